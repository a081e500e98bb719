// The one data file in a zip or a tar, streamed. Nothing is written to disk.
import { crc32 } from "node:zlib";
import { InputError, messageOf } from "../../analysis/errors.ts";
import { mayBeData, plainName } from "./archive-names.ts";

const BLOCK = 512;
const WORKBOOK = ["[Content_Types].xml", "mimetype"];
const STORED_OR_DEFLATED = [0, 8];

export async function* onlyFileInZip(path: string): AsyncGenerator<Buffer> {
  const { default: yauzl } = await import("yauzl");
  // Decoding the names here lets in those that would be unsafe to unpack.
  const zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false }).catch((error) => {
    throw new InputError(
      `${path}: this is a zip archive or a workbook, and cannot be opened: ${messageOf(error)}`,
    );
  });
  try {
    const members = [];
    for await (const entry of zip.eachEntry()) {
      const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
      members.push({
        entry,
        name: plainName(yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false)),
      });
    }
    const names = members.map(({ name }) => name);
    if (names.some((name) => WORKBOOK.includes(name)))
      throw new InputError(`${path}: this is a workbook; save the sheet as CSV`);
    const [member, another] = members.filter(({ name }) => mayBeData(name));
    if (!member || another) throw notOne(path, names);
    const { entry, name } = member;
    if (entry.isEncrypted())
      throw new InputError(
        `${path}: the archive has a password; unpack it, and name ${JSON.stringify(name)}`,
      );
    if (!STORED_OR_DEFLATED.includes(entry.compressionMethod)) {
      throw new InputError(
        `${path}: the archive is packed by another method than Deflate; unpack it, and name ${JSON.stringify(name)}`,
      );
    }
    let checksum = 0;
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32)
      throw new InputError(`${path}: ${name} is damaged: its checksum does not match`);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path}: the zip archive is damaged: ${messageOf(error)}`, { cause: error });
  } finally {
    zip.close();
  }
}

/** modern-tar's decoder waits for ever on an archive that is cut short within a file, so this reads the blocks itself. */
export async function* onlyFileInTar(path: string, bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const names: string[] = [];
  let hasData = false;
  let rest: Buffer = Buffer.alloc(0);
  let [toYield, toSkip] = [0, 0];
  for await (const chunk of bytes) {
    rest = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    while (rest.length >= (toYield + toSkip > 0 ? 1 : BLOCK)) {
      const length = Math.min(rest.length, toYield || toSkip || BLOCK);
      const piece = rest.subarray(0, length);
      rest = rest.subarray(length);
      if (toYield > 0) {
        toYield -= length;
        yield piece;
      } else if (toSkip > 0) toSkip -= length;
      else if (piece[0] !== 0) {
        const { name, size, isFile } = readHeader(piece);
        if (Number.isNaN(size)) throw new InputError(`${path}: the tar archive is damaged`);
        const isData = isFile && mayBeData(name);
        if (isFile) names.push(name);
        if (isData && hasData) throw notOne(path, names);
        hasData ||= isData;
        toYield = isData ? size : 0;
        toSkip = Math.ceil(size / BLOCK) * BLOCK - toYield;
      }
    }
  }
  if (toYield > 0) throw new InputError(`${path}: the tar archive is cut short`);
  if (!hasData) throw notOne(path, names);
}

function readHeader(block: Buffer): { name: string; size: number; isFile: boolean } {
  const text = (start: number, end: number): string =>
    block.toString("utf8", start, end).replace(/\0.*/s, "");
  // GNU tar writes a size of 8 GiB or more in binary.
  const size = block[124] === 0x80 ? block.readUIntBE(130, 6) : Number.parseInt(text(124, 136), 8);
  // Only POSIX's header keeps the folders of a long name apart.
  const folders = text(257, 263) === "ustar" ? text(345, 500) : "";
  return { name: plainName(`${folders}/${text(0, 100)}`), size, isFile: ["", "0"].includes(text(156, 157)) };
}

function notOne(path: string, names: readonly string[]): InputError {
  const data = names.filter(mayBeData);
  const listed = (data.length > 0 ? data : names.filter((name) => /[^/]$/.test(name)))
    .slice(0, 10)
    .map((name) => JSON.stringify(name))
    .join(", ");
  return new InputError(
    data.length === 0
      ? `${path}: the archive holds no data file${listed && `, only ${listed}; if one of them is the data, unpack it and name it`}`
      : `${path}: the archive holds several files (${listed}); unpack it, and name one`,
  );
}
