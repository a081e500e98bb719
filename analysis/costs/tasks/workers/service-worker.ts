import type { Task } from "../../task.ts";

export const serviceWorker: Task = {
  title: "working offline",
  seen: "An app that works offline, or its notifications, fail to start.",
  async run({ same, next, sampleAt }) {
    const registration = await navigator.serviceWorker.register(sampleAt("service.js"), {
      scope: "/samples/none/",
    });
    const { port1, port2 } = new MessageChannel();
    (registration.installing ?? registration.waiting ?? registration.active)?.postMessage(1, [port2]);
    port1.start();
    const { data } = await next(port1);
    await registration.unregister();
    same(data, 2, "the worker's answer");
  },
};
