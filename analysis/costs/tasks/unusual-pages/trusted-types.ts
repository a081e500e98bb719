import type { Task } from "../../task.ts";

export const trustedTypes: Task = {
  title: "running a page that requires Trusted Types",
  seen: "A mail client or an office suite stops with an error.",
  spoilsPage: true,
  async run({ check, next, scriptAt, commonApisSurvive }) {
    type Policy = { createScriptURL(address: string): string };
    const { trustedTypes } = window as {
      trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
    };
    const policy = trustedTypes?.createPolicy("sample", { createScriptURL: (address) => address });
    check(policy, "there are no Trusted Types");
    const rule = { httpEquiv: "Content-Security-Policy", content: "require-trusted-types-for 'script'" };
    let addressOf = scriptAt;
    const requireThem = (): void => {
      document.head.append(Object.assign(document.createElement("meta"), rule));
      addressOf = (source) => policy?.createScriptURL(scriptAt(source)) ?? "";
    };
    await commonApisSurvive(requireThem, {
      worker: async () => (await next(new Worker(addressOf("postMessage(1); close()")))).data === 1,
    });
  },
};
