import type { Value } from "../../../../analysis/schemas/value.ts";
import { type AreaName, HOLE, pathOf, UNSTEADY } from "../../../../analysis/survey/records.ts";
import { SURVEY_AT } from "../../protocol.ts";
import { encodeError, TIMED_OUT } from "../encode.ts";
import { describe } from "./describe.ts";

export type Groups = Record<string, Record<string, Value>>;

/** What earlier tries at this survey have shown. */
export interface Caution {
  /** The areas in which the page once hung. There it says what it is about to read. */
  readonly slowly: readonly string[];
  /** The paths at which it did. */
  readonly skip: readonly string[];
}

/** The values of one area. A path that throws, or that never answers, costs only itself. */
export class Sheet {
  readonly groups: Groups = {};
  /** The promises that it still waits for. They may add more. */
  readonly pending = new Set<Promise<unknown>>();
  readonly #area: AreaName;
  readonly #caution: Caution | undefined;

  constructor(area: AreaName, caution?: Caution) {
    this.#area = area;
    this.#caution = caution?.slowly.includes(area) ? caution : undefined;
  }

  put(group: string, key: string, value: Value): void {
    this.groups[group] ??= {};
    // A PET may name a member `__proto__`.
    Object.defineProperty(this.groups[group], key, { value, enumerable: true, configurable: true });
  }

  /** Reads a path twice, and gives what it read. `name` is that of the member. */
  readTwice(group: string, key: string, read: () => unknown, name?: string): unknown {
    return this.#attempt(group, key, () => {
      const raw = read();
      if (raw instanceof Promise) {
        raw.catch(() => {});
        return [raw, describe(raw)];
      }
      const again = read();
      const value = describe(raw, name, again);
      const isSteady =
        Object.is(raw, again) || JSON.stringify(value) === JSON.stringify(describe(again, name, raw));
      return [raw, isSteady ? value : UNSTEADY];
    });
  }

  readOnce(group: string, key: string, read: () => unknown, name?: string): unknown {
    return this.#attempt(group, key, () => {
      const raw = read();
      return [raw, describe(raw, name)];
    });
  }

  /** Evaluates a path once, waits for it if it begins with `await`, and hands the result to `use`. */
  make(path: string, make: () => unknown, use: (made: unknown) => void): void {
    const made = this.readOnce(HOLE, path, make);
    if (!path.startsWith("await ") || !(made instanceof Promise)) {
      if (made !== undefined) use(made);
      return;
    }
    this.put(HOLE, path, TIMED_OUT);
    const waiting = made
      .then(
        (result) => use(this.readOnce(HOLE, path, () => result)),
        (error) => this.put(HOLE, path, encodeError(error)),
      )
      .catch(() => {})
      .finally(() => this.pending.delete(waiting));
    this.pending.add(waiting);
  }

  #attempt(group: string, key: string, read: () => [raw: unknown, value: Value]): unknown {
    if (this.#caution) {
      const path = pathOf(group, key);
      if (this.#caution.skip.includes(path)) return void this.put(group, key, TIMED_OUT);
      console.debug(`${SURVEY_AT}${this.#area} ${path}`);
    }
    try {
      const [raw, value] = read();
      this.put(group, key, value);
      return raw;
    } catch (error) {
      return void this.put(group, key, encodeError(error));
    }
  }
}
