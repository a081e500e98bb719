import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratch } from "./run-cli.ts";

/** Installs conda-forge's build, such as `firefox=140.*`, and gives the path of its program. */
export function installFirefox(spec: string) {
  const prefix = join(scratch(), "firefox");
  const source = ["--override-channels", "-c", "conda-forge", "--no-deps"];
  execFileSync("micromamba", ["create", "-qy", "-p", prefix, ...source, spec]);
  return join(prefix, "bin/FirefoxApp/firefox");
}
