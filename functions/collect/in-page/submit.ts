import type { ContextValues } from "../protocol.ts";
import { pause } from "./read.ts";

const RETRY_MS = [200, 1000];

/** Stores readings under the page's ticket. The first write wins, so trying again is safe. */
export async function submit(path: string, readings: readonly ContextValues[]): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    const response = await postJson(path, { readings }).catch((error: unknown) => `${error}`);
    if (typeof response !== "string" && response.ok) return;
    const mayPass = typeof response === "string" || response.status >= 500 || response.status === 429;
    const delay = RETRY_MS[attempt];
    if (!mayPass || delay === undefined) {
      throw new Error(typeof response === "string" ? response : await faultIn(response));
    }
    await pause(delay);
  }
}

/** The collector gives its reasons in plain text. Anything else is the error page of something on the way. */
async function faultIn(response: Response): Promise<string> {
  const isPlain = response.headers.get("content-type")?.startsWith("text/plain");
  return `${response.status} ${isPlain ? await response.text() : "from a server between the browser and the collector"}`;
}

export async function postJson(path: string, data: object, signal?: AbortSignal): Promise<Response> {
  const body = new TextEncoder().encode(JSON.stringify(data));
  // CloudFront signs requests to a function URL, but leaves the hash of the body to the sender.
  const headers = { "content-type": "application/json", "x-amz-content-sha256": await sha256(body) };
  return fetch(path, { method: "POST", headers, body, signal });
}

async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
