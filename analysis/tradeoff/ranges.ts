import { InputError } from "../errors.ts";
import { parseSize, type Side } from "../masks/window-rule.ts";
import type { SizeRange } from "../schemas/tradeoff.ts";

/** `1350x1000`, `200x100..300x200`, or `1000x1000..2000x2000/50` for steps of 50. `name` is for errors. */
export function parseRanges(texts: readonly string[], name: string): SizeRange[] {
  const ranges = texts.map((text) => parseRange(text, name));
  for (const [index, range] of ranges.entries()) {
    const earlier = ranges.slice(0, index).findIndex((other) => overlaps(range, other));
    if (earlier !== -1) throw new InputError(`${name}: ${texts[earlier]} and ${texts[index]} overlap`);
  }
  return ranges;
}

export function lengthsOf({ from, to, step }: SizeRange, side: Side): number[] {
  const length = Math.floor((to[side] - from[side]) / step[side]) + 1;
  return Array.from({ length }, (_, index) => from[side] + index * step[side]);
}

export function countSizes(ranges: readonly SizeRange[]): number {
  return ranges.reduce((sum, range) => sum + lengthsOf(range, 0).length * lengthsOf(range, 1).length, 0);
}

function parseRange(text: string, name: string): SizeRange {
  const [, first = "", last = first, stride = "1"] =
    /^([^./]*)(?:\.\.([^./]*)(?:\/([^./]*))?)?$/.exec(text) ?? [];
  const [from, to, step] = [first, last, /^\d+$/.test(stride) ? `${stride}x${stride}` : stride].map(
    parseSize,
  );
  if (!from || !to || !step) {
    throw new InputError(
      `${name}: ${JSON.stringify(text)} is no size. Use 1350x1000, a range such as 200x100..300x200, or 1000x1000..2000x2000/50 for steps of 50, with sides from 1 to 99999`,
    );
  }
  if (from[0] > to[0] || from[1] > to[1])
    throw new InputError(`${name}: ${text} runs backwards; put the smaller size first`);
  return { from, to, step };
}

function overlaps(a: SizeRange, b: SizeRange): boolean {
  return ([0, 1] as const).every((side) => {
    const lengths = new Set(lengthsOf(a, side));
    return lengthsOf(b, side).some((length) => lengths.has(length));
  });
}
