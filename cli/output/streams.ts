import { fstatSync, writeFileSync } from "node:fs";
import { WriteError } from "../../layers/full-disk.ts";
import { tell } from "../terminal.ts";

/** Lets a command finish its files when stdout or stderr fails. Lost output on stdout gets one message, and exit code 1. */
export function guardStreams(): void {
  // There is nowhere left to say that progress could not be shown.
  process.stderr.on("error", () => {});

  let isLost = false;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` closes the pipe once it has what it wants.
    if (error.code === "EPIPE" || isLost) return;
    isLost = true;
    const cause = error.code === "EBADF" ? new Error("it is closed") : error;
    tell(`maskmeter: ${new WriteError("stdout", cause).message}`);
    process.on("exit", () => {
      process.exitCode ||= 1;
    });
  });
  if (isFile(process.stdout.fd)) process.stdout._write = writeAll;
}

/** Node's own writer to a file drops, with no error, the rest of a text during which the disk fills. */
function writeAll(chunk: Buffer, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    done(error as Error);
    return;
  }
  done();
}

function isFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}
