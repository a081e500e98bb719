import type { Task } from "../../task.ts";

export const frameCookies: Task = {
  title: "staying signed in to an embedded widget",
  seen: "An embedded comment box or payment form forgets who you are.",
  async run({ same, add, hear, sampleAt }) {
    const frame = add("iframe");
    frame.src = sampleAt("embedded.html", true);

    same(
      (await hear(() => frame.contentWindow)).data.cookie,
      "kept",
      "the frame's cookie for this site alone",
    );
  },
};
