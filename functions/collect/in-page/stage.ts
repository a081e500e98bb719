import type { Realm } from "./realm.ts";

/** Lays out elements where nobody sees them, for as long as `measure` takes. */
export function onStage<Result>(
  realm: Realm,
  styles: readonly string[],
  text: string,
  measure: (elements: HTMLElement[]) => Result,
): Result {
  const { stage, elements } = setStage(realm, styles, text);
  try {
    return measure(elements);
  } finally {
    stage.remove();
  }
}

/** The same, until the caller removes the stage. */
export function setStage(
  { global: { document } }: Realm,
  styles: readonly string[],
  text: string,
): { stage: HTMLElement; elements: HTMLElement[] } {
  const stage = document.createElement("div");
  // The page's own styles must not reach the elements: frames do not have them.
  stage.style.cssText =
    "all:initial;position:fixed;left:0;top:0;width:0;height:0;overflow:hidden;visibility:hidden;white-space:nowrap";
  const elements = styles.map((style) => {
    const element = stage.appendChild(document.createElement("div"));
    element.style.cssText = `position:absolute;left:0;top:0;${style}`;
    element.textContent = text;
    return element;
  });
  (document.body ?? document.documentElement).append(stage);
  return { stage, elements };
}
