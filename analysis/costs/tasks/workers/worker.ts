import type { Task } from "../../task.ts";

export const worker: Task = {
  title: "working in the background",
  seen: "An upload, a download or an editor fails to start.",
  async run({ check, same, next, scriptAt }) {
    const worker = new Worker(
      scriptAt(
        `"use strict"; onmessage = ({ data }) => postMessage([data + 1, self.name, (function () { return this; })()]);`,
      ),
      { name: "sums" },
    );
    worker.postMessage(1);
    same((await next(worker)).data, [2, "sums", null], "the worker's first message");
    check(worker instanceof Worker, "the worker was no Worker");
    worker.terminate();
  },
};
