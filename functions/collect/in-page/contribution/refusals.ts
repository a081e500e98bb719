import type { Answer } from "./ask.ts";

/** Why the collector turned a contribution down. Its own texts are written for programs that call the route. */
export function describeRefusal({ status, secondsToWait }: Answer): string {
  if (status === 429) return `Too many people are contributing. Try again in ${describeWait(secondsToWait)}.`;
  if (status === 413) return "Your fingerprint is larger than this site accepts.";
  if (status === 507) return "This site has no room left to store it. Try again another day.";
  return "The site could not read what your browser sent. Reload the page, and try again.";
}

function describeWait(seconds: number): string {
  if (seconds <= 60) return "a minute";
  return seconds <= 3600 ? "an hour" : `${Math.ceil(seconds / 3600)} hours`;
}
