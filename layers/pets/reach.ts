import type { Outcome } from "../../analysis/schemas/plan.ts";
import type { Manifest } from "./manifest.ts";

/** What a manifest tells of how the extension's patches get into pages. Remedies are chosen by it. */
export function reachOf({
  content_scripts = [],
  permissions = [],
  optional_permissions = [],
}: Manifest): Pick<Outcome, "injection" | "lacks"> {
  const scripts = content_scripts.filter(({ js, matches }) => js?.length && isForAnySite(matches));
  const inPageWorld = scripts.filter(({ world }) => world === "MAIN");
  if (inPageWorld.length > 0) return { injection: "page-world", lacks: keysLacking(inPageWorld) };
  // No key in the manifest reaches what an extension injects from its own code.
  if (permissions.includes("scripting") || [...permissions, ...optional_permissions].includes("userScripts"))
    return { injection: "api", lacks: [] };
  // It may work through the debugger, rules for requests or the browser's settings.
  if (scripts.length === 0) return { injection: "none", lacks: [] };
  return { injection: "isolated", lacks: keysLacking(scripts) };
}

/** A script for a few named sites is not the one that masks. */
function isForAnySite(matches: unknown): boolean {
  return (
    Array.isArray(matches) && matches.some((pattern) => /^<all_urls>$|:\/\/\*[/:]/.test(String(pattern)))
  );
}

/** The keys that would take these scripts to more places. One that any of them has may be where it is needed. */
function keysLacking(scripts: readonly Record<string, unknown>[]): string[] {
  const lacks = (key: string, value: unknown = true): boolean =>
    scripts.length > 0 && scripts.every((script) => script[key] !== value);
  return [
    ...["all_frames", "match_origin_as_fallback"].filter((key) => lacks(key)),
    ...(lacks("match_about_blank") && lacks("match_origin_as_fallback") ? ["match_about_blank"] : []),
    ...(lacks("run_at", "document_start") ? ["run_at: document_start"] : []),
  ];
}
