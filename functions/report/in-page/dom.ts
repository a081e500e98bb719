/** Strings among `children` become text nodes, so nothing here can make markup of a value. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>>,
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svgElement(
  tag: keyof SVGElementTagNameMap,
  attributes: Readonly<Record<string, string | number>>,
  ...children: readonly (Node | string)[]
): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function tableOf(
  head: readonly string[],
  rows: readonly (readonly (Node | string)[])[],
): HTMLTableElement {
  const bodyRows = rows.map(([first = "", ...rest]) =>
    element("tr", {}, element("th", { scope: "row" }, first), ...rest.map((cell) => element("td", {}, cell))),
  );
  const headRow = element("tr", {}, ...head.map((title) => element("th", { scope: "col" }, title)));
  return element("table", {}, element("thead", {}, headRow), element("tbody", {}, ...bodyRows));
}

export function find<Found extends Element = HTMLElement>(selector: string): Found | null {
  return document.querySelector<Found>(selector);
}

/** Calls `apply` when a control changes. After Back, the browser refills controls late and may send no event. */
export function onChoice(controls: string, apply: () => void): void {
  find(controls)?.addEventListener("input", apply);
  for (const type of ["pageshow", "popstate"]) addEventListener(type, () => setTimeout(apply));
}

/** The data that the page was written with. Reading it also reveals the parts that need this script. */
export function startPage<Data>(): Data {
  document.documentElement.classList.add("has-script");
  return JSON.parse(find("#data")?.textContent ?? "null") as Data;
}

function fill<Parent extends Element>(
  parent: Parent,
  attributes: Readonly<Record<string, string | number>>,
  children: readonly (Node | string)[],
): Parent {
  for (const [name, value] of Object.entries(attributes)) parent.setAttribute(name, String(value));
  parent.append(...children);
  return parent;
}
