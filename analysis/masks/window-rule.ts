import type { Size } from "../schemas/tradeoff.ts";

export interface WindowRule {
  readonly cap: Size;
  readonly quantum: Size;
}

/** An index into a `Size`: 0 is the width, 1 the height. */
export type Side = 0 | 1;

export const TOR: WindowRule = { cap: [1000, 1000], quantum: [200, 100] };

/** How much of a screen a window's content can fill: a share of it, less borders and toolbars. */
export interface WindowFit {
  readonly share: number;
  readonly frame: Size;
}

export const TOR_FIT: WindowFit = { share: 0.95, frame: [0, 70] };

/** The length that Tor's rule reports for one side of a screen. */
export function reportedLength(
  side: Side,
  screen: number,
  cap: number,
  quantum: number,
  fit = TOR_FIT,
): number {
  const usable = Math.floor(fit.share * screen) - fit.frame[side];
  return usable > cap ? cap : Math.max(1, Math.floor(usable / quantum)) * quantum;
}

export function parseSize(text: string): Size | undefined {
  const [, width, height] = /^\s*([1-9]\d{0,4})\s*[x×]\s*([1-9]\d{0,4})\s*$/i.exec(text) ?? [];
  return width ? [Number(width), Number(height)] : undefined;
}
