import type { Task } from "../../task.ts";

export const timers: Task = {
  title: "counting down",
  seen: "A countdown or an automatic save runs early, out of order, or never.",
  async run({ check, same, near }) {
    const heard: string[] = [];
    const [began, beganAt] = [performance.now(), Date.now()];
    clearTimeout(setTimeout(() => heard.push("cancelled"), 1));
    setTimeout((word: string) => heard.push(word), 5, "first");
    await new Promise((resolve) => setTimeout(resolve, 30));
    same(heard, ["first"], "the timers that ran");
    check(performance.now() >= began && Date.now() >= beganAt, "a clock ran backwards");
    near(performance.timeOrigin + performance.now(), Date.now(), 60_000, "the time by the page's own clock");
  },
};
