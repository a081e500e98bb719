import type { Task } from "../../task.ts";

export const textSelection: Task = {
  title: "placing the caret in an editor",
  seen: "The caret or a highlight stands in the wrong place, or the editor stops with an error.",
  async run({ check, near, add }) {
    const line = add("div", "left:20px;top:20px;font:16px monospace;white-space:pre");
    const range = document.createRange();
    range.selectNodeContents(line.appendChild(document.createTextNode("0123456789")));
    const whole = range.getBoundingClientRect();
    range.setEnd(range.startContainer, 5);
    const rects = range.getClientRects();
    const [half] = Array.from(rects);
    check(
      half instanceof DOMRect && rects.item(0) && line.getClientRects().length === 1,
      "the rectangles were no list",
    );
    near(half?.right ?? 0, 20 + whole.width / 2, 1.5, "the caret's place");
    near(JSON.parse(JSON.stringify(whole)).left, 20, 1, "the left edge of a copy");
  },
};
