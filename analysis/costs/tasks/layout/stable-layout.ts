import type { Task } from "../../task.ts";

export const stableLayout: Task = {
  title: "waiting for a layout to settle",
  seen: "A list, a grid or a tooltip keeps moving, or the page never stops working.",
  async run({ check, near, add }) {
    // Many scripts measure again until nothing has moved by a pixel.
    const rows = Array.from({ length: 100 }, (_, row) =>
      add("div", `top:${row * 3}px;width:100px;height:3px`),
    );
    const measure = (): number[] =>
      rows.flatMap((row) => [row.getBoundingClientRect().top, row.offsetHeight]);
    const [first, second] = [measure(), measure()];
    check(
      first.every((value, at) => Math.abs(value - (second[at] ?? Number.NaN)) < 1),
      "an element that stood still was measured differently",
    );
    const hidden = add("div", "display:none");
    near(hidden.offsetWidth + hidden.getBoundingClientRect().height, 0, 0.5, "the size of a hidden element");
  },
};
