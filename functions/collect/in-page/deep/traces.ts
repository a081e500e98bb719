import { readValues, type Values } from "../read.ts";
import { realmOf } from "../realm.ts";
import { objectAt, WATCHED_PATHS } from "../watch.ts";
import { oddFailures, strayNoise } from "./behaviour.ts";
import { oddMembers, oddSignatures } from "./patches.ts";
import { callingWrongly } from "./wrong-calls.ts";

/** Beyond the objects that the probes rely on, those that PETs patch to guard frames or to hide. */
const FURTHER_PATHS = [
  "Function.prototype Object Reflect document Node.prototype HTMLIFrameElement.prototype",
  "OffscreenCanvasRenderingContext2D.prototype WebGL2RenderingContext.prototype AnalyserNode.prototype",
  "Range.prototype SVGGraphicsElement.prototype SVGTextContentElement.prototype StorageManager.prototype",
].flatMap((line) => line.split(" "));

const MOST_NAMES = 2000;
const LONGEST_NAME = 80;

/** Starts to note the messages, errors and passing scripts that reach the window. The page itself causes none before its traces are read. */
export function listen(): ReadonlySet<string> {
  const heard = new Set<string>();
  addEventListener("message", ({ data }) =>
    heard.add(`a message with ${Object(data) === data ? Object.keys(data).join(", ") : typeof data}`),
  );
  addEventListener("error", ({ message }) => heard.add(`the error ${message}`));
  new MutationObserver((changes) => {
    for (const { nodeName } of changes.flatMap(({ removedNodes }) => Array.from(removedNodes)))
      if (nodeName === "SCRIPT") heard.add("a <script> that came and went");
  }).observe(document, { childList: true, subtree: true });
  return heard;
}

/** Lists what a PET may have left in the page. The analysis takes away what the baseline has too. */
export async function readTraces(heard: ReadonlySet<string>): Promise<Values> {
  const paths = [...WATCHED_PATHS, ...FURTHER_PATHS];
  const sources = {
    globals: () => Reflect.ownKeys(window).map(String),
    patches: () => paths.flatMap((path) => oddMembers(path, objectAt(window, path))),
    markup,
    storage,
    messages: () => [...heard],
    signatures: () => paths.flatMap((path) => oddSignatures(path, objectAt(window, path))),
    noise: strayNoise,
  };
  const stacks = async (): Promise<string[]> => {
    const prototypes = paths.filter((path) => path.endsWith(".prototype"));
    return (await Promise.all(prototypes.map((path) => oddFailures(path, objectAt(window, path))))).flat();
  };
  return { ...(await readLists(sources)), ...(await callingWrongly(() => readLists({ stacks }))) };
}

/** Runs them as probes, for their isolation. The lists are too long to go through a probe's encoding. */
async function readLists(sources: Record<string, () => string[] | Promise<string[]>>): Promise<Values> {
  const lists: Record<string, string[]> = {};
  const probes = Object.entries(sources).map(([kind, list]) => [
    kind,
    async () => {
      lists[kind] = (await list()).slice(0, MOST_NAMES).map((name) => name.slice(0, LONGEST_NAME));
    },
  ]);
  await readValues(Object.fromEntries(probes), realmOf(window));
  return { ...lists };
}

/** Each element and attribute, numbered so that one more of a kind shows. */
function markup(): string[] {
  const counts = new Map<string, number>();
  return Array.from(document.querySelectorAll("*")).flatMap((element) => {
    const count = (counts.get(element.localName) ?? 0) + 1;
    counts.set(element.localName, count);
    const tag = `<${element.localName}>`;
    return [`${tag} number ${count}`, ...element.getAttributeNames().map((name) => `${name} on ${tag}`)];
  });
}

async function storage(): Promise<string[]> {
  const stores = {
    cookie: () => document.cookie.split("; ").flatMap((cookie) => cookie.split("=")[0] || []),
    localStorage: () => Object.keys(localStorage),
    sessionStorage: () => Object.keys(sessionStorage),
    indexedDB: async () => (await indexedDB.databases()).map(({ name }) => name),
  };
  const lists = Object.entries(stores).map(async ([store, keys]) =>
    (await keys()).map((key) => `${store}: ${key}`),
  );
  // A store that the PET has turned off shows in its attribute.
  return (await Promise.allSettled(lists)).flatMap((list) => (list.status === "fulfilled" ? list.value : []));
}
