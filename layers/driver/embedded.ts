import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress } from "node:zlib";
import { unpackTar } from "modern-tar/fs";
import { cachedFolder } from "./cache-folder.ts";

/** The unpacked @sparticuz/chromium. */
export interface EmbeddedChromium {
  readonly executable: string;
  /** The system libraries that it brings, so that it runs where no browser was ever installed. */
  readonly libraries: string;
  readonly fonts: string;
}

export const PACKAGE = "@sparticuz/chromium";

/** Where the Lambda layer keeps libraries for a system that lacks them. */
export const SPARE_LIBRARIES = "spare";

/** The package leaves this library to the system, and Chromium crashes at its first HTTPS request without it. */
export function findSqlite(): string | undefined {
  return ["/usr/lib64", "/usr/lib/x86_64-linux-gnu", "/usr/lib"]
    .map((folder) => join(folder, "libsqlite3.so.0"))
    .find(existsSync);
}

/** Its folder, if this machine can run it. */
export function findEmbeddedPackage(): string | undefined {
  return process.platform === "linux" && process.arch === "x64" ? findPackageFolder() : undefined;
}

/** Looks where `require` would, which includes `NODE_PATH` and so a Lambda layer. */
export function findPackageFolder(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths(PACKAGE) ?? [];
  return folders
    .map((folder) => join(folder, PACKAGE))
    .find((folder) => existsSync(join(folder, "bin/chromium.br")));
}

/**
 * Unpacks it once per version. The package's own loader would trust whatever is at `/tmp/chromium`, even half
 * written or of another version, and holds its libraries back outside Lambda.
 */
export async function unpackEmbedded(packageFolder: string): Promise<EmbeddedChromium> {
  const { version } = JSON.parse(await readFile(join(packageFolder, "package.json"), "utf8")) as {
    version: string;
  };
  const inflate = (name: string, target: NodeJS.WritableStream): Promise<void> =>
    pipeline(
      createReadStream(join(packageFolder, "bin", name)),
      createBrotliDecompress({ chunkSize: 2 ** 21 }),
      target,
    );
  const folder = await cachedFolder(`chromium-${version}`, (draft) =>
    Promise.all([
      inflate("chromium.br", createWriteStream(join(draft, "chromium"), { mode: 0o755 })),
      inflate("swiftshader.tar.br", unpackTar(draft)),
      inflate("al2023.tar.br", unpackTar(join(draft, "system"))),
      inflate("fonts.tar.br", unpackTar(join(draft, "fonts"))),
    ]),
  );
  return {
    executable: join(folder, "chromium"),
    libraries: [
      join(folder, "system/lib"),
      ...(findSqlite() ? [] : [join(packageFolder, SPARE_LIBRARIES)]),
    ].join(":"),
    fonts: join(folder, "fonts"),
  };
}
