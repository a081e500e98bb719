// A check's finished sessions in its output folder, from which `--resume` takes it up.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../analysis/errors.ts";
import { familySchema, idSchema } from "../../analysis/schemas/names.ts";
import { observationSchema } from "../../analysis/schemas/observation.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";
import type { Check } from "../../functions/check/check.ts";
import { readDocument } from "../../layers/files/document.ts";
import { writeOutput } from "../../layers/output.ts";
import { OBSERVATIONS_FILE, readJsonLines, STOPPED_CHECK_FILE } from "../../layers/stores/folder-files.ts";
import { tell } from "../terminal.ts";

const armSchema = z.object({
  token: z.string().regex(/^[0-9a-f]+$/),
  keepsCookies: z.boolean(),
  sessions: z.array(z.object({ family: familySchema, size: z.string().optional(), lines: z.int() })).max(2),
});

const savedCheckSchema = z.object({
  run: z.string(),
  name: idSchema,
  platform: idSchema,
  // It is part of each site's origin, so a PET that draws by origin would seem to vary if it changed.
  port: z.int().min(1).max(65_535),
  arms: z.tuple([armSchema, armSchema]),
});
export type SavedCheck = z.infer<typeof savedCheckSchema>;

/** The observations go first, so that the other file never names a session that they lack. */
export async function saveCheck(folder: string, check: Check): Promise<void> {
  const { pet: name, platform } = check.arms[1].cell;
  const { observations } = check;
  const arms = check.arms.map(({ token, keepsCookies, cell, sessions }) => ({
    token,
    keepsCookies,
    sessions: sessions.map(({ family, size }, index) => {
      const lines = observations.filter(({ pet, session }) => pet === cell.pet && session === index);
      return { family, size, lines: lines.length };
    }),
  }));
  const saved = { run: check.run, name, platform, port: Number(new URL(check.sites[0]).port), arms };
  await writeOutput(
    join(folder, OBSERVATIONS_FILE),
    observations.map((line) => `${JSON.stringify(line)}\n`).join(""),
  );
  await writeOutput(join(folder, STOPPED_CHECK_FILE), `${JSON.stringify(saved)}\n`);
}

export function holdsStoppedCheck(folder: string): boolean {
  return existsSync(join(folder, STOPPED_CHECK_FILE));
}

/** What is `given` beside `--resume` must describe the check that was stopped. */
export async function readSavedCheck(
  folder: string,
  given: Partial<Pick<SavedCheck, "name" | "platform" | "port">>,
): Promise<SavedCheck> {
  if (!holdsStoppedCheck(folder)) throw new InputError(`${folder}: there is no check to resume here`);
  const path = join(folder, STOPPED_CHECK_FILE);
  const saved = parseInput(savedCheckSchema, await readDocument(path), path);
  const other = (["name", "platform", "port"] as const).find(
    (key) => given[key] && given[key] !== saved[key],
  );
  if (other)
    throw new InputError(
      `${folder}: the stopped check has --${other} ${saved[other]}. Leave out --${other} to finish it, or --resume to start anew.`,
    );
  return saved;
}

/** Gives each arm the sessions that it had finished. */
export async function restoreSessions(folder: string, saved: SavedCheck, check: Check): Promise<void> {
  const path = join(folder, OBSERVATIONS_FILE);
  const all = await readJsonLines(path, observationSchema, tell);
  for (const side of [0, 1] as const) {
    const [arm, { keepsCookies, sessions }] = [check.arms[side], saved.arms[side]];
    arm.keepsCookies = keepsCookies;
    for (const [index, { lines: count, ...rest }] of sessions.entries()) {
      const lines = all.filter(
        ({ run, pet, session }) => run === saved.run && pet === arm.cell.pet && session === index,
      );
      if (lines.length !== count)
        throw new InputError(
          `${path}: it has changed since the check was stopped. Run again without --resume.`,
        );
      arm.sessions.push({ ...rest, lines });
    }
  }
}
