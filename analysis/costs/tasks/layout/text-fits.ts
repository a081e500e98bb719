import type { Task } from "../../task.ts";

export const textFits: Task = {
  title: "fitting text into a box",
  seen: "Labels overflow, overlap or are cut off.",
  async run({ near, add, paper }) {
    const pen = paper(1, 1);
    pen.font = "16px sans-serif";
    const label = add("span", "font:16px sans-serif;white-space:pre");
    for (const text of ["Total", "A label that has to fit its box", "illicit WWW"]) {
      label.textContent = text;
      const { width } = pen.measureText(text);
      near(width, label.getBoundingClientRect().width, 2 + width / 50, `the measured width of "${text}"`);
      near(label.offsetWidth, width, 2 + width / 50, "the width of its box");
    }
  },
};
