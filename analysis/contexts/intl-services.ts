// This file is bundled into the pages too.

/** Each resolves the default locale by itself. The attribute is read from the first. */
export const INTL_SERVICES = [
  "DateTimeFormat",
  "Collator",
  "NumberFormat",
  "PluralRules",
  "RelativeTimeFormat",
  "ListFormat",
  "Segmenter",
] as const;
