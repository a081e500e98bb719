import type { Task } from "../../task.ts";

export const frameName: Task = {
  title: "solving a captcha",
  seen: "A captcha or a payment form never finishes, since its frame cannot find out who it is.",
  async run({ check, same, add, hear, sampleAt }) {
    const frame = document.createElement("iframe");
    add("div").append(Object.assign(frame, { name: "box-1", src: sampleAt("embedded.html", true) }));

    same((await hear(() => frame.contentWindow)).data.name, "box-1", "the frame's name, as it sees it");
    check(
      (frames as unknown as Record<string, unknown>)["box-1"] === frame.contentWindow,
      "the frame was not found by its name",
    );
  },
};
