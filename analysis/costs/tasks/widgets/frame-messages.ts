import type { Task } from "../../task.ts";

export const frameMessages: Task = {
  title: "using an embedded player or form",
  seen: "An embedded player, map or payment form does not respond.",
  async run({ same, add, hear, sampleAt }) {
    const frame = add("iframe");
    frame.src = sampleAt("embedded.html", true);

    const { origin } = await hear(() => frame.contentWindow);
    same(origin, new URL(frame.src).origin, "the sender of its message");
    frame.contentWindow?.postMessage({ question: [1, { two: 2 }] }, origin);
    same((await hear(() => frame.contentWindow)).data.question, [1, { two: 2 }], "what it was asked");
  },
};
