import { randomBytes } from "node:crypto";
import { ATTRIBUTES, PUBLIC_ATTRIBUTE_IDS } from "../../analysis/attributes.ts";
import { describeValue } from "../../analysis/schemas/value.ts";
import pageScript from "./generated/page.ts";
import showScript from "./generated/show.ts";
import { type Reply, reply } from "./http.ts";
import type { PageSetup } from "./protocol.ts";

// Names that EasyList hides on every site.
const BAITS = ['id="ad_banner"', 'id="AdSense1"', 'class="ad-slot"', 'class="sponsored-ad"']
  .map((name) => `<div data-bait ${name}></div>`)
  .join("");

const STYLE = `
:root { color-scheme: light dark; }
main { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }
table { width: 100%; table-layout: fixed; border-collapse: collapse; }
th, td { padding: 0.4rem 0.5rem; border-top: 1px solid #8886; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
thead th:first-child { width: 38%; }
th small { display: block; font-weight: normal; }
td { font: 0.85rem/1.5 ui-monospace, monospace; }
.unread { font-family: inherit; font-style: italic; opacity: 0.7; }`;

/**
 * The page that the plan's browsers load. It shows next to nothing, since painting costs more than probing.
 * It has no content security policy, which would stop the PETs that work by adding a script to the page.
 */
export function measuringPage(setup: PageSetup, script: string = pageScript): Reply {
  return page(setup, script, "", "");
}

/** The same under a policy that lets no script run but its own. */
export function strictPage(setup: PageSetup, script: string): Reply {
  const nonce = randomBytes(16).toString("hex");
  const { headers, body, statusCode } = measuringPage(setup, script);
  return {
    statusCode,
    headers: {
      ...headers,
      "content-security-policy": `script-src 'nonce-${nonce}'; object-src 'none'; base-uri 'none'`,
    },
    body: body.replace("<script ", `<script nonce="${nonce}" `),
  };
}

/**
 * The page for a person's own browser. `extra` is our own markup, placed above the table.
 * It is written for a browser without scripts, and its script takes those words away. `<noscript>` would not do:
 * it stays hidden where a blocker stops scripts with a content security policy.
 */
export function publicPage(setup: PageSetup, extra = ""): Reply {
  const rows = PUBLIC_ATTRIBUTE_IDS.map((id) => {
    const value = setup.headers.values[id];
    const cell =
      value === undefined
        ? '<td class="unread">needs scripts</td>'
        : `<td>${escapeHtml(describeValue(value, Number.POSITIVE_INFINITY))}</td>`;
    return `<tr data-attribute="${id}"><th scope="row">${id}<small>${escapeHtml(ATTRIBUTES[id].description)}</small></th>${cell}</tr>`;
  });
  const body = `<main>
<h1>Your browser's fingerprint</h1>
<p>This page sets no cookies, and viewing it stores nothing.</p>
<p id="status" role="status">Scripts are off, so the table shows only the headers that your browser sent to the server.
To see the rest, allow scripts for this page and reload it.</p>
${extra}
<table><thead><tr><th scope="col">Attribute</th><th scope="col">Value</th></tr></thead><tbody>${rows.join("\n")}</tbody></table>
</main><script>${showScript}</script>`;
  const head = `<meta name="viewport" content="width=device-width,initial-scale=1"><style>${STYLE}</style>`;
  const shown = page(setup, pageScript, head, body);
  return { ...shown, headers: { ...shown.headers, "content-security-policy": "frame-ancestors 'none'" } };
}

function page(setup: PageSetup, script: string, head: string, body: string): Reply {
  return reply(
    200,
    "text/html; charset=utf-8",
    `<!doctype html><html lang="en"><head><title>maskmeter</title><link rel="icon" href="data:,">${head}</head><body>` +
      `<script data-setup="${escapeHtml(JSON.stringify(setup))}">${script}</script>${BAITS}${body}</body></html>`,
  );
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
