import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, unlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../../analysis/errors.ts";
import { type Contribution, contributionSchema, hasExpired } from "../../analysis/schemas/contribution.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";
import { lackOfRoom, WriteError } from "../full-disk.ts";
import type { ContributionStore } from "./contribution-store.ts";

const STORED = /^[0-9a-f]{64}\.json$/;
const DRAFT = /^[0-9a-f-]{36}\.draft$/;
const HOUR = 60 * 60 * 1000;

/** One file for each contribution, so that a withdrawal leaves nothing behind. Only their owner can read them. */
export class ContributionFolder implements ContributionStore {
  readonly #folder: string;
  /** In memory, since a count by the minute on the disk would tell when each visitor came. */
  readonly #counters = new Map<string, { count: number; expiresAt: number }>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Makes the folder, and deletes what has expired: now, and every hour until the result is called. */
  async open(onError: (error: unknown) => void): Promise<() => void> {
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    } catch (error) {
      if (lackOfRoom(error)) throw new WriteError(this.#folder, error);
      throw new InputError(`${this.#folder}: cannot keep contributions there: ${messageOf(error)}`);
    }
    await this.sweep();
    const timer = setInterval(() => this.sweep().catch(onError), HOUR).unref();
    return () => clearInterval(timer);
  }

  async put(contribution: Contribution): Promise<void> {
    const draft = join(this.#folder, `${randomUUID()}.draft`);
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await writeFile(draft, JSON.stringify(contribution), { mode: 0o600 });
      await rename(draft, this.#pathOf(contribution.id));
    } catch (error) {
      // A draft that stays is swept later.
      await rm(draft, { force: true }).catch(() => {});
      throw new WriteError(this.#folder, error);
    }
  }

  async remove(id: string): Promise<boolean> {
    return (await unlessGone(unlink(this.#pathOf(id)).then(() => true))) ?? false;
  }

  async *list(): AsyncIterable<Contribution> {
    for (const name of await this.#names(STORED)) {
      const contribution = await this.#read(name);
      if (contribution) yield contribution;
    }
  }

  async increment(counter: string, expiresAt: number): Promise<number> {
    const count = (this.#counters.get(counter)?.count ?? 0) + 1;
    for (const [name, old] of this.#counters) {
      if (old.expiresAt * 1000 <= Date.now()) this.#counters.delete(name);
    }
    this.#counters.set(counter, { count, expiresAt });
    return count;
  }

  /** Deletes expired contributions, and drafts that a crash left, which nobody could withdraw. */
  async sweep(now = Date.now()): Promise<void> {
    for (const name of await this.#names(DRAFT)) {
      const draft = join(this.#folder, name);
      const status = await unlessGone(stat(draft));
      if (status && now - status.mtimeMs > HOUR) await rm(draft, { force: true });
    }
    // One damaged file must not keep the others from expiring.
    const faults: unknown[] = [];
    for (const name of await this.#names(STORED)) {
      const contribution = await this.#read(name).catch((error: unknown) => void faults.push(error));
      if (contribution && hasExpired(contribution, now)) await rm(join(this.#folder, name), { force: true });
    }
    if (faults.length > 0) throw faults[0];
  }

  /** Nothing if its visitor has withdrawn it meanwhile. */
  async #read(name: string): Promise<Contribution | undefined> {
    const path = join(this.#folder, name);
    const text = await unlessGone(readFile(path, "utf8"));
    return text === undefined ? undefined : parseInput(contributionSchema, parseJson(path, text), path);
  }

  async #names(pattern: RegExp): Promise<string[]> {
    return ((await unlessGone(readdir(this.#folder))) ?? []).filter((name) => pattern.test(name));
  }

  #pathOf(id: string): string {
    return join(this.#folder, `${contributionSchema.shape.id.parse(id)}.json`);
  }
}

function unlessGone<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return work.catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw error;
  });
}

function parseJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${path}: this contribution is damaged; delete the file to go on`);
  }
}
