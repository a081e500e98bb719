import type { Task } from "../../task.ts";

export const frameStorage: Task = {
  title: "keeping settings in an embedded widget",
  seen: "An embedded widget forgets its settings, or stops with an error.",
  async run({ same, add, hear, sampleAt }) {
    const frame = add("iframe");
    frame.src = sampleAt("embedded.html", true);

    same((await hear(() => frame.contentWindow)).data.stored, "kept", "what the frame had stored");
  },
};
