import { statfsSync } from "node:fs";
import { MaskmeterError, messageOf } from "../analysis/errors.ts";

const REASONS = new Map([
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "the file has reached the largest size allowed"],
]);

/** With less than this, a browser cannot even make its profile. */
const LEAST_BYTES = 2 ** 20;

/** Why there was no room to write, if that is what `error` or one of its causes says. */
export function lackOfRoom(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return ("code" in error ? REASONS.get(String(error.code)) : undefined) ?? lackOfRoom(error.cause);
}

/** An error that names the folder, if its disk is full. */
export function findFullDisk(folder: string): MaskmeterError | undefined {
  try {
    const { blocks, bfree, bavail, bsize } = statfsSync(folder);
    // Root may use the reserve, and some file systems count nothing.
    if (blocks === 0 || (process.getuid?.() === 0 ? bfree : bavail) * bsize >= LEAST_BYTES) return undefined;
  } catch {
    return undefined;
  }
  return new WriteError(folder, Object.assign(new Error("no space left"), { code: "ENOSPC" }));
}

/** The one message of a command that ran out of room. Any other error is given back as it is. */
export function adviseOnRoom(error: unknown, more?: string): unknown {
  if (!lackOfRoom(error)) return error;
  const { message } =
    error instanceof WriteError
      ? error
      : new WriteError((error as NodeJS.ErrnoException).path ?? "a file", error);
  return new MaskmeterError(`${message}. Make room, and run again.${more ? ` ${more}` : ""}`, {
    cause: error,
  });
}

/** A file or a stream that could not be written. */
export class WriteError extends MaskmeterError {
  override readonly name: string = "WriteError";

  constructor(place: string, cause: unknown) {
    super(`${place}: cannot write it: ${lackOfRoom(cause) ?? messageOf(cause)}`, { cause });
  }
}
