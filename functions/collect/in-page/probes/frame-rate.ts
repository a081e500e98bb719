import { type Realm, UNKNOWN } from "../realm.ts";

/** A busy machine can hold a lower rate steadily, by dropping every other frame. */
const RATES = [50, 60, 75, 90, 100, 120, 144, 165, 240];
const WATCH_MS = 400;
const STEADY_FRAMES = 8;
/** Firefox rounds each time to a millisecond. */
const FRAME_SLACK_MS = 1.1;
const RATE_SLACK = 0.02;

/** Never waits: it judges the frames that came while the page waited for PETs to settle. */
export function frameRate(realm: Realm): unknown {
  return steadyRate(realm.shared(watchFrames)) ?? UNKNOWN;
}

/** The times of the frames so far. The list grows until they are steady, or the time is up. */
export function watchFrames({ global }: Realm): readonly number[] {
  const times: number[] = [];
  const note = (time: number): void => {
    times.push(time);
    if (time - (times[0] ?? time) < WATCH_MS && times.length < WATCH_MS && !steadyRate(times))
      global.requestAnimationFrame(note);
  };
  global.requestAnimationFrame(note);
  return times;
}

/** The known rate that the last frames all keep to. */
export function steadyRate(times: readonly number[]): number | undefined {
  if (times.length <= STEADY_FRAMES) return undefined;
  const last = times.slice(-STEADY_FRAMES - 1);
  const gaps = last.slice(1).map((time, at) => time - (last[at] ?? 0));
  const mean = gaps.reduce((total, gap) => total + gap) / gaps.length;
  return RATES.find(
    (rate) =>
      Math.abs((mean * rate) / 1000 - 1) < RATE_SLACK &&
      gaps.every((gap) => Math.abs(gap - 1000 / rate) < FRAME_SLACK_MS),
  );
}
