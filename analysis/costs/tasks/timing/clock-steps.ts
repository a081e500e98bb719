import type { Task } from "../../task.ts";

export const clockSteps: Task = {
  title: "moving smoothly",
  seen: "Games, scrolling and animations move in jerks, since the page's clock does.",
  async run({ check }) {
    for (const now of [(): number => performance.now(), Date.now]) {
      // A busy machine lengthens some steps, so the shortest counts. A frame lasts about 17 ms.
      let [shortest, last, steps] = [Number.POSITIVE_INFINITY, now(), 0];
      for (let read = 0; read < 3e7 && steps < 5 && shortest > 34; read++) {
        const time = now();
        check(time >= last, "the clock ran backwards");
        if (time > last) [shortest, last, steps] = [Math.min(shortest, time - last), time, steps + 1];
      }
      check(
        shortest <= 34,
        steps > 0 ? `the clock moved in steps of ${shortest} ms` : "the clock stood still",
      );
    }
  },
};
