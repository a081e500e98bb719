import type { Family } from "../../../analysis/schemas/names.ts";
import type { PetReport } from "../../../analysis/schemas/report.ts";
import type { PopulationSummary, Range } from "../../../analysis/schemas/score.ts";

export const BROWSER_NAMES: Record<Family, string> = {
  firefox: "Firefox",
  chromium: "Chromium",
  webkit: "WebKit",
};

export { listOf, perMillion, roundShare } from "../../../analysis/words.ts";

export function nameOf(pet: Pick<PetReport, "id" | "name">): string {
  return pet.name || pet.id;
}

/** For charts, which have no badges. The warning comes first, so that cutting a long name cannot lose it. */
export function nameWithStatus(pet: PetReport): string {
  return pet.status === "ok" ? nameOf(pet) : `(${pet.status}) ${nameOf(pet)}`;
}

export function bits(entropy: number): string {
  return entropy.toFixed(2);
}

/** A share that is not quite none or all never reads as either. */
export function percent(share: number): string {
  if (share > 0 && share < 0.0005) return "<0.1%";
  if (share < 1 && share >= 0.9995) return ">99.9%";
  return `${(share * 100).toFixed(1)}%`;
}

export function whole(amount: number): string {
  return Math.round(amount).toLocaleString("en");
}

export function count(amount: number, noun: string): string {
  return `${whole(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

export function formatTime(time: string | undefined): string | undefined {
  const date = new Date(time ?? "");
  return Number.isNaN(date.getTime()) ? time : `${date.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

export function describeVisitors(size: number, { synthetic }: PopulationSummary): string {
  return count(size, synthetic ? "synthetic visitor" : "visitor");
}

export function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit - 1)}…` : text;
}

export function bitsBetween({ low, high }: Range): string {
  return `${bits(low.entropy)} to ${bits(high.entropy)}`;
}
