import { WRONG_CALLS } from "../../../../layers/driver/wrong-calls.ts";
import { pause } from "../read.ts";

/** Tells the driver that what the PET throws during `work` is our doing. No proper call should be under way. */
export async function callingWrongly<Result>(work: () => Promise<Result>): Promise<Result> {
  await letErrorsOut();
  globalThis.reportError?.(WRONG_CALLS.begin);
  try {
    return await work();
  } finally {
    await letErrorsOut();
    globalThis.reportError?.(WRONG_CALLS.end);
  }
}

/** A browser takes one task to find that a rejection is unhandled, and another to log it. */
async function letErrorsOut(): Promise<void> {
  await pause(5);
  await pause(5);
}
