import type { RouteName } from "../../../analysis/contexts/routes.ts";
import type { Value } from "../../../analysis/schemas/value.ts";
import { encodeError, encodeValue, TIMED_OUT } from "./encode.ts";
import type { Probe, Realm } from "./realm.ts";

export type Values = Record<string, Value>;
export type Probes = Readonly<Record<string, Probe>>;
/** Other ways to learn a signal, in the order in which they are read. Each is declared in analysis/contexts/routes.ts. */
export type Routes = Readonly<Partial<Record<RouteName, Probes>>>;

const PATIENCE_MS = 5000;

/** Starts every probe before it returns. One that throws or never answers costs only its own attribute. */
export async function readValues(probes: Probes, realm: Realm): Promise<Values> {
  const values: Values = {};
  const pending = Object.entries(probes).map(async ([id, probe]) => {
    values[id] = TIMED_OUT;
    try {
      const raw = probe(realm);
      values[id] = encodeValue(isPromise(raw) ? await raw : raw);
    } catch (error) {
      values[id] = encodeError(error);
    }
  });
  await within(PATIENCE_MS, Promise.all(pending));
  return { ...values };
}

/** The result of `work`, or undefined if it takes too long. */
export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

function isPromise(raw: unknown): raw is PromiseLike<unknown> {
  return typeof (raw as PromiseLike<unknown> | undefined)?.then === "function";
}
