import {
  type FURTHER_PLACES,
  type PLACES,
  type Place,
  routeContext,
  TRACES,
} from "../../../../analysis/contexts/places.ts";
import { forSandboxes } from "../../../../analysis/contexts/sandboxes.ts";
import { type ContextValues, type PageSetup, TOP_PAGE_STORED } from "../../protocol.ts";
import { FRAME_PROBES } from "../probes/index.ts";
import { readValues, within } from "../read.ts";
import { realmOf } from "../realm.ts";
import { submit } from "../submit.ts";
import * as frames from "./frames.ts";
import { readKnownInputs } from "./known-input.ts";
import { readEstimates } from "./noise.ts";
import { sendRequests } from "./requests.ts";
import { DRIVEN_ROUTES, PLAIN_ROUTES, readRoutes, TIMER_ROUTES } from "./routes.ts";
import { listen, readTraces } from "./traces.ts";
import { readDedicatedWorker, readServiceWorker, readSharedWorker } from "./workers.ts";
import { readAudioWorklet } from "./worklet.ts";

/** Gives what was read in a place. Whatever it had to set up, it has undone by the functions in `cleanUps`. */
export type PlaceReader = (cleanUps: (() => unknown)[]) => Promise<Pick<ContextValues, "values" | "headers">>;

/** The places share the processor, so those still out are given up only when none has answered for this long. */
const STALL_MS = 8000;
/** A tab that is out of sight gets few timers, and its processes come last. */
const HIDDEN_STALL_MS = 20_000;
const AT_ONCE = 3;
/** These share the page's thread, and would take the other places with them if they never gave it back. */
const READ_LAST: readonly string[] = ["sandboxed-frame", "blank-frame"] satisfies Place[];

/** Takes the early reading at once. The function that it returns reads and stores everything else. */
export function startDeepLoad(setup: PageSetup, source: string): () => Promise<void> {
  const store = (readings: readonly ContextValues[]): Promise<void> =>
    submit(`${setup.base}result`, readings);
  if (setup.routesOnly)
    return async () => {
      console.debug(TOP_PAGE_STORED);
      await store(await readRoutes(PLAIN_ROUTES));
    };
  const heard = listen();
  const early = readValues(FRAME_PROBES, realmOf(window));
  return async () => {
    console.debug(TOP_PAGE_STORED);
    await store([
      // First, while the page holds nothing of ours but its own script.
      { context: TRACES, values: await readTraces(heard), headers: setup.headers },
      { context: "early", values: await early },
      // The collector fills in the headers of this very request.
      { context: routeContext("fetch"), values: {} },
      ...(await readRoutes(PLAIN_ROUTES)),
      ...(await readEstimates()),
      ...(await readKnownInputs()),
    ]);
    const seen = (place: Place): string => `${setup.base}seen/${place}/fetch`;
    const written =
      (place: (html: string) => Record<string, string>): PlaceReader =>
      (cleanUps) =>
        frames.readWrittenFrame(source, cleanUps, place);
    const readers: Record<Exclude<keyof typeof PLACES, "early">, PlaceReader> = {
      worker: (cleanUps) => readDedicatedWorker(cleanUps, { name: seen("worker") }),
      "shared-worker": (cleanUps) => readSharedWorker(cleanUps, seen("shared-worker")),
      "service-worker": (cleanUps) =>
        readServiceWorker(cleanUps, seen("service-worker"), `${setup.base}none/`),
      "third-party-frame": (cleanUps) => frames.readFrameAt(`${setup.otherSite}${setup.base}inner`, cleanUps),
      "sandboxed-frame": written((srcdoc) => ({ sandbox: "allow-scripts", srcdoc })),
      "blank-frame": frames.readBlankFrame,
    };
    await readPlaces(readers, store);
    if (!setup.further) return;

    await sendRequests(setup);
    await store(await readRoutes([...TIMER_ROUTES, ...(setup.isDriven ? DRIVEN_ROUTES : [])]));
    const blobOf = (text: string, type: string): string => URL.createObjectURL(new Blob([text], { type }));
    const further: Record<Exclude<keyof typeof FURTHER_PLACES, "strict-csp" | "popup">, PlaceReader> = {
      "blob-worker": (cleanUps) => readDedicatedWorker(cleanUps, {}, blobOf(source, "text/javascript")),
      "module-worker": (cleanUps) => readDedicatedWorker(cleanUps, { type: "module" }),
      "same-site-frame": (cleanUps) => frames.readFrameAt(`${setup.base}own`, cleanUps),
      "srcdoc-frame": written((srcdoc) => ({ srcdoc })),
      "blob-frame": written((html) => ({ src: blobOf(html, "text/html") })),
      "data-frame": written((html) => ({ src: `data:text/html,${encodeURIComponent(html)}` })),
      "content-window": frames.readContentWindow,
      "markup-frame": frames.readMarkupFrame,
      "nested-frame": frames.readNestedFrame,
      ...forSandboxes(
        (flags): PlaceReader =>
          (cleanUps) =>
            frames.readSandbox(flags, cleanUps),
      ),
      "audio-worklet": readAudioWorklet,
    };
    // A few at a time, since a browser allows only so many WebGL contexts. A new window takes the focus, so it is last.
    const entries = Object.entries({ ...further, popup: frames.readPopup });
    while (entries.length > 0) await readPlaces(Object.fromEntries(entries.splice(0, AT_ONCE)), store);
  };
}

async function readPlaces(
  readers: Readonly<Record<string, PlaceReader>>,
  store: (readings: readonly ContextValues[]) => Promise<void>,
): Promise<void> {
  const { stalled, postpone } = stallTimer();
  const visit = async ([context, read]: [string, PlaceReader]): Promise<void> => {
    const cleanUps: (() => unknown)[] = [];
    const reading = await Promise.race([
      (async () => read(cleanUps))().catch(() => ({ values: {}, unread: "unavailable" }) as const),
      stalled.then(() => ({ values: {}, unread: "timeout" }) as const),
    ]);
    postpone();
    await store([{ context, ...reading }]);
    await Promise.race([Promise.allSettled(cleanUps.map(async (cleanUp) => cleanUp())), stalled]);
  };
  const places = Object.entries(readers);
  postpone();
  const first = Promise.all(places.filter(([context]) => !READ_LAST.includes(context)).map(visit));
  await within(STALL_MS / 2, first);
  postpone();
  await Promise.all([first, ...places.filter(([context]) => READ_LAST.includes(context)).map(visit)]);
}

function stallTimer(): { stalled: Promise<void>; postpone(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let giveUp = (): void => {};
  const stalled = new Promise<void>((resolve) => {
    giveUp = resolve;
  });
  return {
    stalled,
    postpone(): void {
      clearTimeout(timer);
      timer = setTimeout(giveUp, document.hidden ? HIDDEN_STALL_MS : STALL_MS);
    },
  };
}
