import type { Task } from "../../task.ts";

export const workerFiles: Task = {
  title: "loading a worker's own files",
  seen: "A map, a PDF viewer or an editor fails to load its parts.",
  async run({ same, next, sampleAt }) {
    const worker = new Worker(new URL(sampleAt("worker.js?mode=fast")));
    const right = { part: 42, fetched: true, path: "/samples/worker.js", search: "?mode=fast" };
    same((await next(worker)).data, right, "what the worker found");
    worker.terminate();
  },
};
