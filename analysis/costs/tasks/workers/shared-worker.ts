import type { Task } from "../../task.ts";

export const sharedWorker: Task = {
  title: "sharing work between tabs",
  seen: "A chat or a mail client fails to connect.",
  async run({ same, next, scriptAt }) {
    const address = scriptAt("let tabs = 0; onconnect = ({ ports }) => ports[0].postMessage(++tabs);");
    for (const tab of [1, 2]) {
      const worker = new SharedWorker(address, "tabs");
      worker.port.start();
      same((await Promise.race([next(worker.port), next(worker)])).data, tab, "the number of tabs");
    }
  },
};
