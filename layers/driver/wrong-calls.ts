/**
 * A deep load calls a PET's functions wrongly on purpose. It reports these two as errors of its own, before and after,
 * since only an error reaches the log of both browsers in order with the PET's. This file is bundled into the page.
 */
export const WRONG_CALLS = {
  begin: "maskmeter: wrong calls begin",
  end: "maskmeter: wrong calls end",
} as const;
