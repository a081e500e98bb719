import { placeNamed } from "../../contexts/places.ts";
import { FIXES } from "../../contexts/routes.ts";
import type { Source } from "../../contexts/sources.ts";
import type { Subject } from "../check.ts";

/** What is known when a remedy is chosen. */
interface Situation extends Pick<Subject, "injection"> {
  /** The contexts that leak through this gap. */
  readonly contexts: readonly string[];
  /** The manifest keys that would bring the patch there, and that its content scripts lack. */
  readonly keys: readonly string[];
  /** The page's first script is not masked either. */
  readonly isLate: boolean;
  /** The page's first script did see some mask, so the PET's script runs before it. */
  readonly startsInTime: boolean;
}

const AT_ONCE = "patch at once, without waiting for a message, a timer or stored settings";
const REGISTER =
  'Register the patch with scripting.registerContentScripts, at "document_start" in the "MAIN" world';
const SERVICE_WORKER =
  "A service worker is out of an extension's reach, short of blocking it; a config can accept this cause.";

/** By a leak's `fix`: the advice for any PET, and that for an extension. */
const REMEDIES: Readonly<Record<string, readonly [string, (situation: Situation) => string]>> = {
  workers: [
    "Apply the mask in every kind of worker.",
    ({ contexts }) => {
      const wrap =
        "Content scripts do not run in workers. Wrap the Worker and SharedWorker constructors so that your patch runs first, whatever the script's address and type.";
      return [...new Set(contexts.map((context) => (context === "service-worker" ? SERVICE_WORKER : wrap)))]
        .sort()
        .reverse()
        .join(" ");
    },
  ],
  frames: [
    "Apply the mask in every frame and window, as soon as it exists.",
    ({ injection, keys, isLate, startsInTime, contexts }) => {
      const first = isLate
        ? "First mend leak:early, since a patch that is late in the page is late in its frames too. "
        : "";
      if (injection === "api" && !startsInTime)
        return `${REGISTER}, with allFrames and matchOriginAsFallback.`;
      if (injection === "api" && !isLate)
        return "Give the script that you register allFrames and matchOriginAsFallback.";
      if (keys.length > 0) return `${first}Give your content scripts ${keys.join(", ")} in the manifest.`;
      if (isLate) return first.trimEnd();
      // A page cannot be patched from a parent of another origin, and need not be where its own scripts run first.
      if (contexts.some((context) => placeNamed(context).hasHeaders))
        return "Your content scripts reach these frames. Have the patch act there too, and not only in the top window.";
      return `Patch each new frame and window from its parent, before the page can reach it: by contentWindow, by window[n] and by open().`;
    },
  ],
  early: [
    "Apply the mask before the page's first script.",
    ({ injection, keys, startsInTime }) => {
      if (startsInTime || (injection !== "api" && keys.length === 0))
        return `The script starts in time, so ${AT_ONCE}.`;
      if (injection === "api") return `${REGISTER}, since executeScript comes too late, and ${AT_ONCE}.`;
      return `Give your content scripts ${keys.join(", ")} in the manifest, and ${AT_ONCE}.`;
    },
  ],
  "strict-csp": [
    "Apply the mask whatever the page's content security policy is.",
    ({ injection }) =>
      injection === "page-world" || injection === "api"
        ? "Have the patch do without what the policy stops: eval, and any script element that it adds."
        : 'The policy stops a script element that you add. Run the patch as a content script with "world": "MAIN".',
  ],
  requests: [
    "Change the headers of every kind of request.",
    () => "Have your header rule cover every resource type, and the requests of workers.",
  ],
};

/** What would mend the leaks with this `fix`. `leaks` are the sources of all the PET's leaks. */
export function remedyFor(
  fix: string,
  { leaks, startsInTime }: { leaks: readonly Source[]; startsInTime: boolean },
  { form, lacks, injection }: Subject,
): string {
  const [forAny, forExtension] = (Object.hasOwn(REMEDIES, fix) && REMEDIES[fix]) || [];
  if (!forAny || !forExtension)
    return Object.hasOwn(FIXES, fix)
      ? `Mask ${FIXES[fix as keyof typeof FIXES]}.`
      : "Apply the mask there too.";
  if (form !== "extension") return forAny;
  const contexts = leaks.filter((leak) => leak.fix === fix).map(({ context }) => context);
  const keys = lacks.filter((key) => contexts.some((context) => placeNamed(context).keys?.includes(key)));
  return forExtension({
    injection,
    contexts,
    keys,
    startsInTime,
    isLate: leaks.some((leak) => leak.fix === "early"),
  });
}
