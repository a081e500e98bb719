import type { Task } from "../../task.ts";

export const workerTransfer: Task = {
  title: "handing data to a worker",
  seen: "Video, maps or large files fail to be processed.",
  async run({ same, next, scriptAt }) {
    const worker = new Worker(
      scriptAt("onmessage = ({ data, ports }) => ports[0].postMessage(data, [data.buffer]);"),
    );
    const [bytes, { port1, port2 }] = [new Uint8Array(1 << 20).fill(7), new MessageChannel()];
    worker.postMessage(bytes, [bytes.buffer, port2]);
    port1.start();
    const { data } = await next(port1);
    same(
      [bytes.length, data instanceof Uint8Array, data.length, data[9]],
      [0, true, 1 << 20, 7],
      "the data here and there",
    );
    worker.terminate();
  },
};
