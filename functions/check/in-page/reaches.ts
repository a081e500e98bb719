import { CONTROL_PATH } from "../../collect/protocol.ts";

const REACH_MS = 15_000;

/** Whether this page can request something from that origin. */
export async function reaches(origin: string): Promise<boolean> {
  try {
    await fetch(`${origin}${CONTROL_PATH}`, { mode: "no-cors", signal: AbortSignal.timeout(REACH_MS) });
    return true;
  } catch {
    return false;
  }
}
