import type { Kind } from "../check.ts";

export const LEAK: Kind = {
  kind: "leak",
  title: "Leaks the real value",
  meaning: "An attribute is masked in the page, but shows by another route.",
  gives: "real-value",
};
