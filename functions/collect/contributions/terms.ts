/** What the page promises its visitors, and the collector holds to. Both import it. */
export const TERMS = {
  keptDays: 180,
  longestPetName: 100,
  largestBytes: 100 * 1024,
  /** For all visitors together, because nothing that tells them apart may be kept. */
  perMinute: 30,
  perDay: 2000,
} as const;

export const CONTRIBUTE_PATH = "/contribute";
export const WITHDRAW_PATH = "/withdraw";

/** Marks the answers of those two paths, so that the page cannot take a proxy's 200 or 404 for one. */
export const ANSWER_HEADER = "x-maskmeter-answer";

export const PLAIN_CODE = /^[0-9a-f]{32}$/;

/** A withdrawal code as it is compared, however it was typed. */
export function plainCode(typed: string): string {
  return typed.replace(/[\s-]/g, "").toLowerCase();
}
