import { z } from "zod";

export const browserSchema = z.enum(["firefox", "chromium"]);
export type Browser = z.infer<typeof browserSchema>;

/** `check` also measures WebKit, which maskmeter cannot start and no population has visitors for. */
export const familySchema = z.enum([...browserSchema.options, "webkit"]);
export type Family = z.infer<typeof familySchema>;

/** `desktop` is a full browser on a virtual display. `headless` is the embedded Chromium, the one that Lambda runs. */
export const runnerSchema = z.enum(["desktop", "headless"]);
export type Runner = z.infer<typeof runnerSchema>;

/** The id of a PET or a platform in a config. Ids appear in file names and storage keys. */
export const idSchema = z
  .string()
  .regex(
    /^[A-Za-z0-9][\w.-]{0,63}$/,
    "use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit",
  );

/** What the two sites' names end in, where one machine serves them. */
export const siteDomainSchema = z.enum(["localhost", "example"]);
export type SiteDomain = z.infer<typeof siteDomainSchema>;
