import { type Routes, within } from "../read.ts";
import { type Probe, type Realm, UNKNOWN } from "../realm.ts";
import { onStage, setStage } from "../stage.ts";

const STYLES = [
  "font:17.3px serif;padding:1.37px;transform:rotate(23.7deg) scale(1.0731)",
  "font:11.9px sans-serif;border:0.7px solid;transform:skewX(11.3deg) translate(3.141px,0.577px)",
];
const TEXT = "Waltz, nymph";
/** An observer reports with the next frame, which a hidden tab never gets. */
const FRAME_MS = 1500;
const SVG = "http://www.w3.org/2000/svg";

export const domRect = rectanglesBy((element) => element.getBoundingClientRect());

export const rectangleRoutes: Routes = {
  range: { domRect: rectanglesBy((element) => rangeOf(element).getBoundingClientRect()) },
  "range-rects": { domRect: rectanglesBy((element) => rangeOf(element).getClientRects()[0] as DOMRect) },
  "client-rects": { domRect: rectanglesBy((element) => element.getClientRects()[0] as DOMRect) },
  "intersection-observer": { domRect: observedRectangles },
};

export function svgGeometry(realm: Realm): number[] {
  return onStage(realm, [""], "", ([holder]) => {
    const { document } = realm.global;
    const [text, path] = [document.createElementNS(SVG, "text"), document.createElementNS(SVG, "path")];
    text.textContent = TEXT;
    text.style.cssText = "font:17.3px serif;text-rendering:geometricPrecision";
    path.setAttribute("d", "M1.1 2.3C13.7 41.9 57.1 3.3 71.3 29.9");
    holder?.appendChild(document.createElementNS(SVG, "svg")).append(text, path);
    const { y, width, height } = text.getBBox();
    return [y, width, height, text.getComputedTextLength(), path.getTotalLength()];
  });
}

async function observedRectangles(realm: Realm): Promise<unknown> {
  const { stage, elements } = setStage(realm, STYLES, TEXT);
  const observed = new Promise<IntersectionObserverEntry[]>((resolve) => {
    const observer = new realm.global.IntersectionObserver((entries) => {
      observer.disconnect();
      resolve(entries);
    });
    for (const element of elements) observer.observe(element);
  });
  const entries = await within(FRAME_MS, observed).finally(() => stage.remove());
  return entries?.map(({ boundingClientRect: { x, y, width, height } }) => [x, y, width, height]) ?? UNKNOWN;
}

function rangeOf(element: HTMLElement): Range {
  const range = element.ownerDocument.createRange();
  range.selectNode(element);
  return range;
}

function rectanglesBy(measure: (element: HTMLElement) => DOMRect): Probe {
  return (realm) =>
    onStage(realm, STYLES, TEXT, (elements) =>
      elements.map(measure).map(({ x, y, width, height }) => [x, y, width, height]),
    );
}
