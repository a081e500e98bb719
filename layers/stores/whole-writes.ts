import { appendFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { WriteError } from "../full-disk.ts";

/** Appends all of the text or none, since half a line would spoil the file once the next one follows it. */
export function appendWhole(path: string, text: string): void {
  let size: number | undefined;
  try {
    size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    appendFileSync(path, text);
  } catch (error) {
    undo(() => size !== undefined && truncateSync(path, size));
    throw new WriteError(path, error);
  }
}

/** Leaves the old text or the new, never half of either. */
export function replaceWhole(path: string, text: string): void {
  const draft = `${path}.draft`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (error) {
    undo(() => rmSync(draft, { force: true }));
    throw new WriteError(path, error);
  }
}

function undo(step: () => unknown): void {
  try {
    step();
  } catch {
    // The failed write is what the user needs to hear of.
  }
}
