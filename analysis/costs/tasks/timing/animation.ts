import type { Task } from "../../task.ts";

export const animation: Task = {
  title: "animating a page",
  seen: "An animation never starts, never ends, or runs backwards.",
  async run({ check, near, add }) {
    const box = add("div", "width:10px;height:10px");
    const slide = box.animate({ left: ["0px", "50px"] }, { duration: 20, fill: "forwards" });
    const [first, second] = [
      await new Promise(requestAnimationFrame),
      await new Promise(requestAnimationFrame),
    ];
    check(second >= first, "the frames' times ran backwards");
    // Scripts start an animation by the one clock, and move it by the other.
    near(second, performance.now(), 10_000, "a frame's time");
    await slide.finished;
    near(box.getBoundingClientRect().left, 50, 1, "where the animation ended");
  },
};
