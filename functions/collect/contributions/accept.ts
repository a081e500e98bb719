import { createHash } from "node:crypto";
import { z } from "zod";
import { PUBLIC_ATTRIBUTE_IDS } from "../../../analysis/attributes.ts";
import { parseInput } from "../../../analysis/schemas/parse.ts";
import { valueSchema } from "../../../analysis/schemas/value.ts";
import type { ContributionStore } from "../../../layers/stores/contribution-store.ts";
import { type Reply, textReply } from "../http.ts";
import { PLAIN_CODE, plainCode, TERMS } from "./terms.ts";

const DAY_SECONDS = 24 * 60 * 60;

/** In this order, so that what the minute turns away does not use up the day. */
const WINDOWS = [
  { name: "minute", seconds: 60, most: TERMS.perMinute },
  { name: "day", seconds: DAY_SECONDS, most: TERMS.perDay },
];

// The page draws the code, so that a visitor holds it even if the answer is lost, and a second try is no second row.
const codeSchema = z
  .string()
  .transform(plainCode)
  .pipe(z.string().regex(PLAIN_CODE, "a withdrawal code is 32 hexadecimal digits"));

const offerSchema = z.strictObject({
  code: codeSchema,
  pet: z
    .string()
    .max(TERMS.longestPetName)
    .transform((text) => text.replace(/[\s\p{C}]+/gu, " ").trim())
    .default(""),
  // Keys that are no attribute are dropped. Without a user agent, a row would belong to no browser family.
  values: z.object({
    ...Object.fromEntries(PUBLIC_ATTRIBUTE_IDS.map((id) => [id, valueSchema.optional()])),
    "header.userAgent": z.string().min(1),
  }),
});

/** `now` is in milliseconds since the epoch. */
export async function contribute(store: ContributionStore, body: unknown, now: number): Promise<Reply> {
  const { code, pet, values } = parseInput(offerSchema, body, "contribution");
  if (Buffer.byteLength(JSON.stringify(values)) > TERMS.largestBytes) {
    return textReply(413, `A fingerprint may have at most ${TERMS.largestBytes / 1024} KiB.`);
  }
  const seconds = Math.floor(now / 1000);
  const wait = await secondsToWait(store, seconds);
  if (wait > 0) {
    const refused = textReply(429, "Too many people are contributing. Try again later.");
    return { ...refused, headers: { ...refused.headers, "retry-after": String(wait) } };
  }
  const expiresAt = startOf(DAY_SECONDS, seconds) + TERMS.keptDays * DAY_SECONDS;
  await store.put({ id: idOf(code), day: dayOf(seconds), expiresAt, pet, values });
  return textReply(201, `Thank you. Your fingerprint expires on ${dayOf(expiresAt)}.`);
}

/** Never rate-limited: a flood must not keep anyone from withdrawing, and a code is too long to guess. */
export async function withdraw(store: ContributionStore, body: unknown): Promise<Reply> {
  const { code } = parseInput(z.strictObject({ code: codeSchema }), body, "withdrawal");
  if (await store.remove(idOf(code))) return textReply(200, "Your fingerprint is deleted.");
  return textReply(404, "Nothing is stored under this code. It may have expired or been withdrawn.");
}

/** Counts one contribution. If that is one too many for a window, gives the time to that window's end. */
async function secondsToWait(store: ContributionStore, now: number): Promise<number> {
  for (const { name, seconds, most } of WINDOWS) {
    const end = startOf(seconds, now) + seconds;
    if ((await store.increment(`${name}-${end}`, end)) > most) return end - now;
  }
  return 0;
}

function startOf(length: number, seconds: number): number {
  return seconds - (seconds % length);
}

function idOf(code: string): string {
  return createHash("sha256").update(code).digest("hex");
}

function dayOf(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 10);
}
