import type { Task } from "../../task.ts";

export const workerModule: Task = {
  title: "running a module in the background",
  seen: "An app that is built of modules fails to start its worker.",
  async run({ same, next, sampleAt }) {
    const worker = new Worker(new URL(sampleAt("module.js")).pathname, { type: "module" });
    // A message that is sent at once must wait for the worker.
    worker.postMessage(1);
    same((await next(worker)).data, 43, "the worker's answer");
    worker.terminate();
  },
};
