import { copyFileSync, cpSync, mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { MaskmeterError } from "../../analysis/errors.ts";
import { findPackageFolder, findSqlite, PACKAGE, SPARE_LIBRARIES } from "../driver/embedded.ts";

/** Lays out the embedded Chromium as a Lambda layer. The driver unpacks it itself, so it needs none of its code. */
export function assembleChromiumLayer(folder: string): void {
  const source = findPackageFolder();
  if (!source) throw new MaskmeterError(`${PACKAGE} is not installed, and Lambda needs it as its browser.`);
  for (const part of ["package.json", "LICENSE", "bin"]) {
    cpSync(join(source, part), join(folder, "nodejs/node_modules", PACKAGE, part), { recursive: true });
  }
  const sqlite = findSqlite();
  if (!sqlite || process.arch !== "x64") return;
  const spare = join(folder, "nodejs/node_modules", PACKAGE, SPARE_LIBRARIES, basename(sqlite));
  mkdirSync(dirname(spare), { recursive: true });
  copyFileSync(sqlite, spare);
}
