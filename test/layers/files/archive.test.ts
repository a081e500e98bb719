import { expect, test } from "vitest";
import { mayBeData } from "../../../layers/files/archive-names.ts";
import { readText } from "../../../layers/files/text.ts";
import { entriesOf, writeFile, zip } from "../pets/archives.ts";

const read = (bytes: Buffer) => readText(writeFile("set.zip", bytes));

test.each(["./a.csv", "././set/a.csv", "../a.csv", "/home/a.csv", ".\\set\\a.csv"])(
  "%s is read",
  async (name) => {
    expect(await read(zip(entriesOf({ "./": "", [name]: "rows", "./LICENSE": "terms" })))).toBe("rows");
  },
);

test.each([
  "licensees.csv",
  "license_holders.txt",
  "readme.json",
  "changelog.tsv",
  ".old.csv",
  "copying_users",
])("%s could be the data", async (name) => {
  await expect(read(zip(entriesOf({ [name]: "a", "b.csv": "b" })))).rejects.toThrow("several files");
});

test.each([
  "LICENSE-CC-BY-4.0.txt",
  "a/README_FIRST.txt",
  "a/.DS_Store",
  "._a.csv",
  ".git/a.json",
  "Thumbs.db",
  "a/",
])("%s is passed over", (name) => expect(mayBeData(name)).toBe(false));

test("an archive without data says what it holds", async () => {
  await expect(read(zip(entriesOf({ "notes.md": "a" })))).rejects.toThrow('no data file, only "notes.md"');
});

test.each([
  ["has a password", { flags: 1, method: 8 }],
  ["has a password", { flags: 1, method: 99 }],
  ["another method than Deflate", { flags: 0, method: 14 }],
])("%s: %j", async (message, { flags, method }) => {
  const bytes = zip(entriesOf({ "a.csv": "rows" }));
  const listing = bytes.indexOf("PK\x01\x02");
  bytes.writeUInt16LE(flags, listing + 8);
  bytes.writeUInt16LE(method, listing + 10);
  await expect(read(bytes)).rejects.toThrow(message);
});
