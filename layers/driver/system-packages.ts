import { spawnSync } from "node:child_process";
import { MaskmeterError } from "../../analysis/errors.ts";
import packages from "./system-packages.json" with { type: "json" };

/** What a full run needs from apt. The container image installs the same list. */
export const SYSTEM_PACKAGES: readonly string[] = packages;

/** Undefined on a system without dpkg, where nobody can tell. */
export function missingPackages(): string[] | undefined {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: these placeholders are dpkg's
  const format = "--showformat=${Package} ${db:Status-Status}\n";
  const query = spawnSync("dpkg-query", ["--show", format, ...SYSTEM_PACKAGES], { encoding: "utf8" });
  if (query.error) return undefined;
  const lines = new Set(query.stdout.split("\n"));
  return SYSTEM_PACKAGES.filter((name) => !lines.has(`${name} installed`));
}

export function installCommand(names: readonly string[]): string {
  return `sudo apt-get install --no-install-recommends ${names.join(" ")}`;
}

export function missingProgram(program: string, debianPackage: string): MaskmeterError {
  return new MaskmeterError(`there is no ${program}; to add it: ${installCommand([debianPackage])}`);
}
