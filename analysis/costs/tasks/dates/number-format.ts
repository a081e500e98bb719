import type { Task } from "../../task.ts";

export const numberFormat: Task = {
  title: "typing and showing numbers",
  seen: "An amount is shown wrongly, or is read back as another one.",
  async run({ same }) {
    // Sites find the user's decimal sign in this way, to read what is typed.
    const local = new Intl.NumberFormat(undefined, { numberingSystem: "latn" });
    const decimal = local.formatToParts(0.5).find(({ type }) => type === "decimal")?.value ?? ".";
    const digits = (12345.5).toLocaleString(undefined, { numberingSystem: "latn" }).split(decimal);
    same(
      digits.map((part) => part.replace(/\D/g, "")),
      ["12345", "5"],
      "the digits around the decimal sign",
    );
    same(
      new Intl.NumberFormat("de-DE").format(12345.5),
      "12.345,5",
      "a number in a language that the site asked for",
    );
    same(
      [(0.1 + 0.2).toFixed(2), Math.round(2.5), Math.sqrt(144).toFixed(6), Math.log10(1000).toFixed(6)],
      ["0.30", 3, "12.000000", "3.000000"],
      "simple sums",
    );
  },
};
