import { readFileSync } from "node:fs";
import { join } from "node:path";
import stripJsonComments from "strip-json-comments";

export interface Description {
  readonly name?: string | null;
  readonly description?: string | null;
}

const SECRETS = /pass(word|wort|key)|keepass|\bvault|wallet|authenticator|two-factor|\b(2fa|totp)\b/i;

/** Whether an extension calls itself a keeper of passwords or keys. Its stored data is then no setting. */
export function keepsSecrets({ name, description }: Description): boolean {
  return SECRETS.test(`${name} ${description}`);
}

export function sayKept(ids: string): string {
  return `What ${ids} had stored was left behind, since it may hold passwords.`;
}

/** What an unpacked extension says of itself, in its own language. Empty if it cannot be read, which loading reports. */
export function descriptionIn(folder: string): Description {
  const manifest = readJson<Description & { default_locale: string }>(join(folder, "manifest.json"));
  const messages = readJson<Record<string, { message?: string }>>(
    join(folder, "_locales", `${manifest.default_locale}`, "messages.json"),
  );
  const translate = (text: unknown): string =>
    `${text ?? ""}`.replace(/__MSG_(\w+?)__/g, (_, key: string) => {
      const entry = Object.entries(messages).find(([known]) => known.toLowerCase() === key.toLowerCase());
      return entry?.[1]?.message ?? "";
    });
  return { name: translate(manifest.name), description: translate(manifest.description) };
}

export function readJson<Content>(path: string): Partial<Content> {
  try {
    return Object(JSON.parse(stripJsonComments(new TextDecoder().decode(readFileSync(path)))));
  } catch {
    return {};
  }
}
