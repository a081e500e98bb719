import type { Task } from "../../task.ts";

export const trustedTypes: Task = {
  title: "running a page that requires Trusted Types",
  seen: "A mail client or an office suite stops with an error.",
  spoilsPage: true,
  async run({ check, same, next, scriptAt, callCommonApis }) {
    type Policy = { createScriptURL(address: string): string };
    const { trustedTypes } = window as {
      trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
    };
    const policy = trustedTypes?.createPolicy("sample", { createScriptURL: (address) => address });
    check(policy, "there are no Trusted Types");
    const rule = { httpEquiv: "Content-Security-Policy", content: "require-trusted-types-for 'script'" };
    document.head.append(Object.assign(document.createElement("meta"), rule));
    await callCommonApis();
    if (!window.Worker) return;
    const worker = new Worker(policy?.createScriptURL(scriptAt("postMessage(1)")) ?? "");
    same((await next(worker)).data, 1, "a worker's message");
    worker.terminate();
  },
};
