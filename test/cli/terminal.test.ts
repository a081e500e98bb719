import { expect, test } from "vitest";
import { formatBlock } from "../../cli/tables/text.ts";
import { formatTable, inertLines } from "../../cli/terminal.ts";

const COMMAND = /^[\s\u200b]*::|##(vso)?\[/m;

test.each(["::error::x", "\u00a0\u200b::add-mask::x", "##[error]x", "###[group]x", "##vso[task.complete]"])(
  "%j is no workflow command, wherever a line breaks",
  (text) => {
    for (let length = 0; length < 110; length++)
      expect(inertLines(formatBlock(text, [`${"a".repeat(length)} ${text} and more`]))).not.toMatch(COMMAND);
    expect(inertLines(formatTable(["PET"], [[text]]))).not.toMatch(COMMAND);
    const json = inertLines(JSON.stringify([text], null, 2));
    expect(json).not.toMatch(COMMAND);
    expect(JSON.parse(json)).toEqual([text]);
  },
);

test("colons and number signs elsewhere stay", () => {
  expect(inertLines("## at [::1]")).toBe("## at [::1]");
});
