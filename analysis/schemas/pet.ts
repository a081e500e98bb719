import { z } from "zod";
import { shareSchema } from "./linking.ts";
import { browserSchema, idSchema, runnerSchema } from "./names.ts";

const sha256 = z
  .string()
  .regex(/^[0-9a-fA-F]{64}$/, "a SHA-256 is 64 hexadecimal digits")
  .optional();

export const extensionSourceSchema = z.union([
  z.string().min(1).describe("A folder, a zip, xpi or crx file, or an https URL."),
  z.strictObject({ url: z.url(), sha256 }),
  z.strictObject({ amo: z.string().min(1).describe("An addons.mozilla.org slug."), sha256 }),
  z.strictObject({
    chromeWebStore: z.string().regex(/^[a-p]{32}$/, "an id is 32 letters from a to p"),
    sha256,
  }),
]);
export type ExtensionSource = z.infer<typeof extensionSourceSchema>;

const prefs = z.record(z.string(), z.union([z.boolean(), z.number(), z.string()])).optional();
const flags = z.array(z.string().regex(/^-/, "a flag starts with a dash")).optional();

export const petSchema = z.strictObject({
  id: idSchema,
  name: z.string().min(1).max(200).optional(),
  browser: browserSchema,
  extension: extensionSourceSchema.optional(),
  settings: z
    .record(z.string(), z.json())
    .optional()
    .describe("Written to the extension's storage.local before the visit."),
  syncSettings: z
    .record(z.string(), z.json())
    .optional()
    .describe("Written to the extension's storage.sync before the visit."),
  with: z
    .array(idSchema)
    .optional()
    .describe("Ids of other PETs of the same browser, installed together with this one."),
  prefs,
  prefsFile: z.string().min(1).optional().describe("A Firefox user.js or prefs.js."),
  profile: z
    .string()
    .min(1)
    .optional()
    .describe("A profile folder, whose settings and extensions are the PET."),
  flags,
  script: z
    .string()
    .min(1)
    .optional()
    .describe("A JavaScript file that runs in every frame before the page's own code."),
  executable: z
    .string()
    .min(1)
    .optional()
    .describe("Another browser of the same family: a path, or a command on PATH."),
  baseline: z
    .strictObject({ executable: z.string().min(1).optional(), prefs, flags })
    .optional()
    .describe("The browser to compare with, in place of the machine's stock one."),
  hosts: z
    .array(
      z
        .string()
        .regex(
          /^(\*\.)?[A-Za-z0-9.-]+(:\d{1,5})?$/,
          "use a host name such as lists.example.org or *.example.org, with an optional port",
        ),
    )
    .optional()
    .describe("Hosts that the browser may reach besides the two sites."),
  claims: z.array(z.string()).optional().describe("The attributes that its documentation says it masks."),
  accept: z
    .array(z.string().min(1))
    .optional()
    .describe("Ids of known causes. They stay in the report, and fail no gate."),
  users: z.int().min(1).optional(),
  share: shareSchema.optional(),
  runner: runnerSchema.optional().describe("By default the planner picks one."),
  settleSeconds: z
    .number()
    .min(0)
    .max(600)
    .optional()
    .describe("A pause after each launch, for a PET that starts slowly."),
});

/** What stays a partner's own in a combination. Its flags and hosts are merged into the combination's. */
export const partnerSchema = petSchema.pick({
  id: true,
  browser: true,
  extension: true,
  settings: true,
  syncSettings: true,
  prefs: true,
  prefsFile: true,
  profile: true,
  script: true,
  executable: true,
});
export type Partner = z.infer<typeof partnerSchema>;

export const resolvedPetSchema = petSchema.extend({
  partners: z.array(partnerSchema).optional().describe("The PETs that `with` leads to, directly or not."),
});
export type Pet = z.infer<typeof resolvedPetSchema>;

export type Prefs = NonNullable<Pet["prefs"]>;
