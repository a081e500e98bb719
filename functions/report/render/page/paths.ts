import { whole } from "../format.ts";
import { type Content, type Html, html } from "./html.ts";
import { bullets } from "./parts.ts";

interface Path {
  readonly path: string;
  readonly context?: string;
}

/** A path of the survey, which may be long and have no space to break at. */
export function expression({ path, context }: Path): Html {
  return html`<code class="path">${path}</code>${context && html` <span class="muted">in a ${context}</span>`}`;
}

export function pathList(paths: readonly Path[], most: number): Html {
  return html`${bullets(paths.slice(0, most).map(expression))}${moreOf(paths.length - most)}`;
}

export function moreOf(unlisted: number): Content {
  return unlisted > 0 && html`<p class="muted">And ${whole(unlisted)} more in report.json.</p>`;
}
