import type { ContextValues, PageSetup } from "../../protocol.ts";
import { FRAME_PROBES, GROUNDWORK, INSTANT_PROBES, LAYOUT_PROBES } from "../probes/index.ts";
import { pause, readValues, type Values } from "../read.ts";
import { readSettled } from "../read-settled.ts";
import { type Global, realmOf } from "../realm.ts";
import { readNow } from "./read-now.ts";

type Report = Pick<ContextValues, "values" | "headers">;
type CleanUps = (() => unknown)[];

const LAYOUT_POLL_MS = 20;

/** Reads the frame in the task that made it, and by its index: PETs often guard only `contentWindow`. */
export function readBlankFrame(cleanUps: CleanUps): Promise<Report> {
  attach(document.createElement("iframe"), cleanUps);
  return readWindow(lastFrame());
}

export function readContentWindow(cleanUps: CleanUps): Promise<Report> {
  return readWindow(attach(document.createElement("iframe"), cleanUps).contentWindow);
}

export async function readSandbox(flags: string, cleanUps: CleanUps): Promise<Report> {
  const frame = document.createElement("iframe");
  frame.setAttribute("sandbox", flags);
  const inner = attach(frame, cleanUps).contentWindow;
  // This throws if a PET has made the frame another origin's, which then cannot leak.
  if (!inner?.document) throw new Error("There is no such window");
  return { values: readNow(INSTANT_PROBES, realmOf(inner as Global)) };
}

export function readMarkupFrame(cleanUps: CleanUps): Promise<Report> {
  attach(document.createElement("div"), cleanUps).innerHTML = "<iframe></iframe>";
  return readWindow(lastFrame());
}

export function readNestedFrame(cleanUps: CleanUps): Promise<Report> {
  const outer = attach(document.createElement("iframe"), cleanUps).contentWindow as Global;
  outer.document.body.append(outer.document.createElement("iframe"));
  return readWindow(outer[0]);
}

export function readPopup(cleanUps: CleanUps): Promise<Report> {
  const popup = open("");
  cleanUps.push(() => popup?.close());
  return readWindow(popup);
}

/** A frame that runs `source` as its own first script. `place` gives the frame's attributes for that document. */
export function readWrittenFrame(
  source: string,
  cleanUps: CleanUps,
  place: (html: string) => Record<string, string>,
): Promise<Report> {
  const frame = document.createElement("iframe");
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><body><script data-setup='{"role":"at-once"}'>${source}</script>`;
  for (const [name, value] of Object.entries(place(html))) frame.setAttribute(name, value);
  return reportOf(frame, cleanUps);
}

export function readFrameAt(address: string, cleanUps: CleanUps): Promise<Report> {
  return reportOf(Object.assign(document.createElement("iframe"), { src: address }), cleanUps);
}

/** Runs inside a frame. */
export async function reportFromFrame({ role, headers }: PageSetup): Promise<void> {
  const values = await (role === "settled" ? readOnceSettled() : readAtOnce());
  parent.postMessage({ fingerprint: { values, headers } }, "*");
}

async function readWindow(inner: Window | null | undefined): Promise<Report> {
  if (!inner) throw new Error("There is no such window");
  return { values: await readValues(FRAME_PROBES, realmOf(inner as Global)) };
}

function lastFrame(): Window | undefined {
  return window[window.length - 1];
}

/** A frame with an address of its own settles like the top page, so that the two can be compared. */
async function readOnceSettled(): Promise<Values> {
  await laidOut();
  return readSettled(FRAME_PROBES, GROUNDWORK);
}

async function readAtOnce(): Promise<Values> {
  const hadLayout = hasLayout();
  const values = await readValues(FRAME_PROBES, realmOf(window));
  if (hadLayout) return values;
  await laidOut();
  return { ...values, ...(await readValues(LAYOUT_PROBES, realmOf(window))) };
}

/** A frame in a process of its own has no layout until its parent has sent it a size. Everything then measures zero. */
function hasLayout(): boolean {
  return innerWidth > 0 && document.documentElement.offsetWidth > 0;
}

/** No event will do: a tab that is out of sight is not drawn, and so hears of no resize. */
async function laidOut(): Promise<void> {
  while (!hasLayout()) await pause(LAYOUT_POLL_MS);
}

function reportOf(frame: HTMLIFrameElement, cleanUps: CleanUps): Promise<Report> {
  return new Promise((resolve) => {
    addEventListener("message", ({ source, data }: MessageEvent<{ fingerprint?: Report } | null>) => {
      // Extensions post messages of their own.
      if (data?.fingerprint && source === inner) resolve(data.fingerprint);
    });
    attach(frame, cleanUps);
    const inner = lastFrame();
    // A tab that is out of sight gives a frame its size only when asked for it.
    frame.addEventListener("load", () => frame.offsetWidth);
  });
}

function attach<Holder extends HTMLElement>(frame: Holder, cleanUps: CleanUps): Holder {
  // A frame that is not displayed has no layout, and one outside the viewport is throttled.
  frame.style.cssText = "position:fixed;left:0;top:0;width:120px;height:120px;border:0";
  document.body.append(frame);
  cleanUps.push(() => frame.remove());
  return frame;
}
