import { placeNamed } from "../../contexts/places.ts";
import { FIXES } from "../../contexts/routes.ts";
import type { Source } from "../../contexts/sources.ts";
import { listOf } from "../../words.ts";
import type { Subject } from "../check.ts";

/** What is known when a remedy is chosen. */
interface Situation extends Pick<Subject, "injection" | "lacks"> {
  /** The contexts that leak through this gap. */
  readonly contexts: readonly string[];
  /** The places in which some mask of the PET's holds, so that its code does run there. */
  readonly reached: readonly string[];
  /** The page's first script is not masked either. */
  readonly isLate: boolean;
}

const AT_ONCE = "patch at once, without waiting for a message, a timer or stored settings";
const REGISTER =
  'Register the patch with scripting.registerContentScripts, at "document_start" in the "MAIN" world';
const SERVICE_WORKER =
  "A service worker is out of an extension's reach, short of blocking it; a config can accept this cause.";
const FROM_PARENT =
  "Patch each new frame and window from its parent, before the page can reach it: by contentWindow, by window[n] and by open().";

/** By a leak's `fix`: the advice for any PET, and that for an extension that puts scripts into pages. */
const REMEDIES: Readonly<Record<string, readonly [string, (situation: Situation) => string]>> = {
  workers: ["Apply the mask in every kind of worker.", forWorkers],
  frames: ["Apply the mask in every frame and window, as soon as it exists.", forFrames],
  "scriptless-frames": [
    "Apply the mask in frames that may run no script.",
    () => `No script of yours runs in the page's world there. ${FROM_PARENT}`,
  ],
  worklets: [
    "Apply the mask in audio worklets.",
    () => "Wrap audioWorklet.addModule so that it loads your patch first.",
  ],
  early: ["Apply the mask before the page's first script.", forFirstScript],
  "strict-csp": [
    "Apply the mask whatever the page's content security policy is.",
    ({ injection }) =>
      injection === "page-world" || injection === "api"
        ? "Have the patch do without what the policy stops: eval, and any script element that it adds."
        : 'The policy stops a script element that you add. Run the patch as a content script with "world": "MAIN".',
  ],
  requests: [
    "Change the headers of every kind of request.",
    () => "Have your header rule cover every resource type, wss: addresses, and the requests of workers.",
  ],
};

/** What would mend the leaks with this `fix`. `leaks` are the sources of all the PET's leaks. */
export function remedyFor(
  fix: string,
  { leaks, reached }: { leaks: readonly Source[]; reached: readonly string[] },
  { form, lacks, injection }: Subject,
): string {
  const [forAny, forExtension] = (Object.hasOwn(REMEDIES, fix) && REMEDIES[fix]) || [];
  if (!forAny || !forExtension)
    return Object.hasOwn(FIXES, fix)
      ? `Mask ${FIXES[fix as keyof typeof FIXES]}.`
      : "Apply the mask there too.";
  if (form !== "extension" || injection === "none") return forAny;
  return forExtension({
    injection,
    lacks,
    contexts: leaks.filter((leak) => leak.fix === fix).map(({ context }) => context),
    reached,
    isLate: leaks.some((leak) => leak.fix === "early"),
  });
}

function forWorkers({ contexts, reached }: Situation): string {
  const missed = contexts.filter((context) => !reached.includes(context));
  return sentences(
    missed.some((context) => context !== "service-worker") &&
      "Content scripts do not run in workers. Wrap the Worker and SharedWorker constructors so that your patch runs first, whatever the script's address and type.",
    whereItRuns(contexts, reached),
    missed.includes("service-worker") && SERVICE_WORKER,
  );
}

function forFrames({ injection, lacks, contexts, reached, isLate }: Situation): string {
  const missed = contexts.filter((context) => !reached.includes(context));
  // Only a mask in a third-party frame, which no parent can patch, shows that the script is given to all frames.
  if (injection === "api" && missed.length > 0 && (isLate || !reached.includes("third-party-frame")))
    return `${REGISTER}, with allFrames and matchOriginAsFallback. executeScript misses the frames that come after it.`;
  // A late patch misses a new frame whatever the manifest says, so only this key is known to be needed.
  if (isLate)
    return sentences(
      "First mend leak:early, since a patch that is late in the page is late in its frames too.",
      lacks.includes("all_frames") && giveKeys(["all_frames"]),
      whereItRuns(contexts, reached),
    );

  const keys = keysFor(missed, lacks);
  const rest = missed.filter((context) => keysFor([context], keys).length === 0);
  const outOfReach = rest.filter(isOutOfParentsReach);
  return sentences(
    keys.length > 0 && giveKeys(keys),
    outOfReach.length > 0 &&
      (injection === "api" && !outOfReach.some(hasAddress)
        ? "Give the script that you register matchOriginAsFallback, and let it do without a request of the frame's own."
        : `Your scripts reach ${inWords(outOfReach)}. Have the patch act there at once, and not only in the top window.`),
    rest.length > outOfReach.length && FROM_PARENT,
    whereItRuns(contexts, reached),
  );
}

function forFirstScript({ injection, lacks, contexts, reached }: Situation): string {
  const keys = keysFor(contexts, lacks);
  if (reached.includes("early") || (injection !== "api" && keys.length === 0))
    return `The script starts in time, so ${AT_ONCE}.`;
  if (injection === "api") return `${REGISTER}, since executeScript comes too late, and ${AT_ONCE}.`;
  return `Give your content scripts ${keys.join(", ")} in the manifest, and ${AT_ONCE}.`;
}

/** For the contexts that leak one value and mask another. No way of getting there would help. */
function whereItRuns(contexts: readonly string[], reached: readonly string[]): string | false {
  const places = reached.filter((place) => contexts.includes(place));
  return (
    places.length > 0 &&
    `Your patch already runs in ${inWords(places)}. Have it cover there, from the start, all that it masks in the top page.`
  );
}

/** Of the manifest keys that are `lacking`, those that would bring a content script to these contexts. */
function keysFor(contexts: readonly string[], lacking: readonly string[]): string[] {
  return lacking.filter((key) => contexts.some((context) => placeNamed(context).keys?.includes(key)));
}

function giveKeys(keys: readonly string[]): string {
  return `Give your content scripts ${keys.join(", ")} in the manifest.`;
}

function hasAddress(context: string): boolean {
  const { fix, hasHeaders = false } = placeNamed(context);
  return fix === "frames" && hasHeaders;
}

/** A parent cannot patch a frame of another origin, or one that loads a document of its own. */
function isOutOfParentsReach(context: string): boolean {
  return hasAddress(context) || keysFor([context], ["match_origin_as_fallback"]).length > 0;
}

function inWords(places: readonly string[]): string {
  return listOf([...new Set(places.map((place) => placeNamed(place).words))], 3, "more places");
}

function sentences(...parts: (string | false)[]): string {
  return parts.filter(Boolean).join(" ");
}
