import { ANSWER_HEADER } from "../../contributions/terms.ts";
import { postJson } from "../submit.ts";

const PATIENCE_MS = 15_000;

/** What the collector itself said. */
export interface Answer {
  readonly status: number;
  readonly text: string;
  readonly secondsToWait: number;
}

/** The collector's answer did not come, so the request may or may not have been carried out. */
export interface Doubt {
  readonly why: string;
}

export async function ask(path: string, body: object): Promise<Answer | Doubt> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  try {
    const response = await postJson(path, body, signal);
    const { status, headers } = response;
    if (!headers.has(ANSWER_HEADER)) return { why: `${describeStranger(status)} (HTTP ${status}).` };
    return { status, text: await response.text(), secondsToWait: Number(headers.get("retry-after")) };
  } catch {
    return {
      why: signal.aborted
        ? `The site did not answer within ${PATIENCE_MS / 1000} seconds.`
        : "The connection to the site failed. Check your network, and whether a blocker stopped the request.",
    };
  }
}

/** The body of such an answer is somebody's error page, and is never shown. */
function describeStranger(status: number): string {
  if (status < 400) return "Something else answered in the site's place, such as a network's sign-in page";
  if (status === 404) return "The site seems to have stopped taking contributions and withdrawals";
  if (status === 408 || status === 504) return "The site took too long to answer";
  if (status === 413) return "A server on the way found the request too large";
  if (status === 429 || status === 503) return "The site is too busy, or is down for now";
  return status < 500 ? "A proxy or a firewall on the way blocked the request" : "The site failed";
}
