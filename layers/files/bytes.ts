import { createReadStream, statSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../../analysis/errors.ts";
import { onlyFileInTar, onlyFileInZip } from "./archive.ts";
import { describeSize, LIMITS } from "./limits.ts";

const CHUNK_BYTES = 64 * 1024;
const HEAD_BYTES = 512;
const GZIP = "1f8b";
const ZIP = "504b0304";

/** Formats that people bring by mistake, by their first bytes. */
const NOT_TEXT: Readonly<Record<string, string>> = {
  [ZIP]: "a zip archive or a workbook within another archive; unpack it once",
  d0cf11e0: "an Office file; save the sheet as CSV",
  "5041523115": "a Parquet file; export it as CSV or JSON Lines",
  "53514c69746520666f726d6174": "an SQLite database; export the table as CSV",
  "28b52ffd": "packed with zstd; unpack it, or use gzip",
  fd377a585a: "packed with xz; unpack it, or use gzip",
  "425a6839314159": "packed with bzip2; unpack it, or use gzip",
  "377abcaf271c": "a 7z archive; unpack it, or use zip",
  "526172211a07": "a RAR archive; unpack it, or use zip",
  "504b0506": "an empty zip archive",
  "504b0708": "one part of a split zip archive; unpack it",
  [GZIP]: "gzipped twice; unpack it once",
};

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  Z_BUF_ERROR: "the gzip data is cut short",
  Z_DATA_ERROR: "the gzip data is damaged",
};

/** A file's bytes, unpacked if it is gzipped or the one file of an archive. The first chunk is long enough to tell the encoding by. */
export async function* readBytes(path: string): AsyncGenerator<Buffer> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  try {
    const stored = await peek(file);
    const gunzip = startsWith(stored.head, GZIP) ? createGunzip({ chunkSize: CHUNK_BYTES }) : undefined;
    // A failed pipeline destroys its last stream with the error, so the loop below sees it.
    const plain = gunzip ? await peek(pipeline(Readable.from(stored.all), gunzip, () => {})) : stored;
    const zipBytes = startsWith(stored.head, ZIP) ? statSync(path).size : undefined;
    const isTar = plain.head.toString("latin1", 257, 262) === "ustar" && plain.head.includes(0);
    const member = zipBytes === undefined ? isTar && onlyFileInTar(path, plain.all) : onlyFileInZip(path);
    const { head, all } = member ? await peek(member) : plain;
    const mistaken = Object.entries(NOT_TEXT).find(([magic]) => startsWith(head, magic));
    if (mistaken) throw new InputError(`${path}: this is ${mistaken[1]}`);
    let size = 0;
    for await (const chunk of all) {
      size += chunk.length;
      checkSize(path, size, zipBytes ?? gunzip?.bytesWritten ?? size);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new InputError(`${path}: ${cause}`, { cause: error });
  } finally {
    file.destroy();
  }
}

/** Looks at the start of a stream without losing it, since a pipe cannot be read twice. */
async function peek(source: AsyncIterable<Buffer>): Promise<{ head: Buffer; all: AsyncIterable<Buffer> }> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* replay(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: replay() };
}

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString("hex", 0, hex.length / 2) === hex;
}

function checkSize(path: string, unpacked: number, packed: number): void {
  if (unpacked > LIMITS.unpackedBytes) {
    throw new InputError(`${path}: it holds more than the limit of ${describeSize(LIMITS.unpackedBytes)}`);
  }
  if (unpacked > LIMITS.packingRatioAfterBytes && unpacked > packed * LIMITS.packingRatio) {
    throw new InputError(
      `${path}: it unpacks to more than the limit of ${LIMITS.packingRatio} times its size; if it is real data, unpack it first`,
    );
  }
}
