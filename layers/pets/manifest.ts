import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { parseExpressionAt } from "acorn";
import stripJsonComments from "strip-json-comments";
import { z } from "zod";
import { messageOf, PetError } from "../../analysis/errors.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";

const paths = z.array(z.string()).optional();
const browserSettings = z
  .looseObject({ gecko: z.looseObject({ id: z.string().optional() }).optional() })
  .optional();

/** The keys that maskmeter reads. The rest is the browser's to judge. */
const manifestSchema = z.looseObject({
  manifest_version: z.literal([2, 3]),
  name: z.string().min(1),
  version: z.string().min(1),
  default_locale: z.string().optional(),
  permissions: z.array(z.unknown()).optional(),
  optional_permissions: z.array(z.unknown()).optional(),
  icons: z.record(z.string(), z.string()).optional(),
  background: z
    .looseObject({
      scripts: paths,
      page: z.string().optional(),
      service_worker: z.string().optional(),
      type: z.string().optional(),
    })
    .optional(),
  content_scripts: z
    .array(z.looseObject({ js: paths, css: paths, world: z.unknown().optional() }))
    .optional(),
  declarative_net_request: z
    .looseObject({ rule_resources: z.array(z.looseObject({ path: z.string() })).optional() })
    .optional(),
  browser_specific_settings: browserSettings,
  applications: browserSettings,
});
export type Manifest = z.infer<typeof manifestSchema>;

/** The folder with the manifest: `folder` itself, or the one folder in which a zip wrapped the extension. */
export async function findRoot(folder: string): Promise<string> {
  const entries = await readdir(folder, { withFileTypes: true });
  const visible = entries.filter(({ name }) => !name.startsWith(".") && name !== "__MACOSX");
  const wrapper = visible.length === 1 && visible[0]?.isDirectory() ? visible[0].name : "";
  const root = join(folder, wrapper);
  if (existsSync(join(root, "manifest.json"))) return root;
  if (existsSync(join(root, "install.rdf"))) {
    throw new PetError("failed", "it is a legacy add-on (install.rdf), which today's browsers cannot load");
  }
  const nested = visible.filter(({ name }) => existsSync(join(folder, name, "manifest.json")));
  const hint = nested.length > 0 ? `; there is one in ${nested.map(({ name }) => name).join(", ")}` : "";
  throw new PetError("failed", `it has no manifest.json${hint}`);
}

export async function readManifest(root: string): Promise<Manifest> {
  const data = parseJson(await readFile(join(root, "manifest.json")));
  try {
    return parseInput(manifestSchema, data, "manifest.json");
  } catch (error) {
    throw new PetError("failed", messageOf(error), { cause: error });
  }
}

/** Browsers allow a byte-order mark and comments in a manifest, but only UTF-8. */
function parseJson(bytes: Buffer): unknown {
  let text: string;
  try {
    if (bytes.includes(0)) throw new Error("UTF-16 without a byte-order mark passes for UTF-8");
    text = stripJsonComments(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    throw new PetError("failed", "manifest.json is not in UTF-8, which browsers require", { cause: error });
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const line = lineOfFault(text, messageOf(error));
    const cause = messageOf(error).replace(/( in JSON)? at position .*|, (\.\.\.)?".*/s, "");
    throw new PetError("failed", `manifest.json${line ? `, line ${line},` : ""} is not JSON: ${cause}`);
  }
}

/** V8 gives a position for only some faults. Most of the others are faults in JavaScript too. */
function lineOfFault(text: string, message: string): number | undefined {
  let position = Number(/at position (\d+)/.exec(message)?.[1] ?? text.search(/,\s*\]/));
  try {
    if (position < 0) parseExpressionAt(text, 0, { ecmaVersion: "latest" });
  } catch (error) {
    position = (error as { pos?: number }).pos ?? -1;
  }
  return position < 0 ? undefined : text.slice(0, position).split("\n").length;
}

/** A permission with which a Firefox extension could leave the confinement, and for which nothing can stand in. */
export function escapingPermission({ permissions }: Manifest): string | undefined {
  return permissions?.includes("nativeMessaging") ? "nativeMessaging" : undefined;
}
