import { type Reply, reply } from "../collect/http.ts";
import guideScript from "./generated/guide.ts";
import onwardScript from "./generated/onward.ts";
import type { GuideSetup } from "./protocol.ts";

/** A page whose script never ends is left after this long. */
const PATIENCE_SECONDS = 120;

// Nothing here may reach the probes' elements, so every rule starts at `main`, and the page never scrolls.
const STYLE = `<style>
main { position: fixed; inset: 0; box-sizing: border-box; overflow: auto; padding: 12vh max(1.5rem, 50vw - 19rem); color-scheme: light dark; background: Canvas; color: CanvasText; font: 1.05rem/1.55 system-ui, sans-serif; }
main header { font-size: 0.9rem; opacity: 0.75; }
main h1 { margin: 0.3rem 0 1rem; font-size: 1.7rem; line-height: 1.2; }
main progress { width: 100%; accent-color: #1b54c4; }
main pre { padding: 0.8rem 1rem; border-radius: 6px; background: #8882; white-space: pre-wrap; overflow-wrap: anywhere; }
main button { margin: 0.5rem 0.5rem 0 0; padding: 0.5rem 1rem; font: inherit; }
</style>`;

const AGAIN = '<button data-do="begin">Start again here</button>';
const SKIP = '<button data-do="skip">Skip, and show the report</button>';

function panels(hasPet: boolean, { home, sites }: GuideSetup): Record<string, [title: string, body: string]> {
  return {
    measure: ["Starting", "<p>Keep this tab in front. It moves on by itself.</p>"],
    wait: [
      "This half is done",
      `<p>Now open the terminal's other address, in the browser <b>${hasPet ? "without" : "with"}</b> the PET. Leave this tab open: it will show the report.</p>`,
    ],
    restart: [
      "Does the mask outlast a restart?",
      `<p>This step is optional. Quit this browser entirely, start it again, and open the same address:</p><pre>${home}</pre>
<p>Do that with both browsers.</p><button data-do="begin">I have just restarted it</button>${SKIP}`,
    ],
    restarted: [
      "This browser is done",
      `<p>Restart the other browser too, and open its address again.</p>${SKIP}`,
    ],
    finishing: ["Writing the report", "<progress></progress>"],
    gone: ["The check has ended", "<p>The terminal says where its results are, or how to resume it.</p>"],
    replaced: [
      "Another tab has taken over",
      `<p>This address was opened a second time, and the check goes on there. You can close this tab.</p>${AGAIN}`,
    ],
    silent: [
      "The page could not report",
      `<p>Something in this browser stops its script or its requests. Allow both on a.localhost and b.localhost.</p>${AGAIN}`,
    ],
    reloaded: [
      "The pages keep being reloaded",
      `<p>A reloaded page cannot be compared with the others, so the reading has to start again each time. If you did not reload, turn off whatever does.</p>${AGAIN}`,
    ],
    resized: [
      "The tab keeps changing its size",
      `<p>A change of size or zoom would count as the PET's doing. A browser keeps a zoom for each site, so set it back to 100% on ${sites.map((site) => `<a href="${site}/" target="_blank">${new URL(site).hostname}</a>`).join(" and ")}. Then leave the window as it is.</p>
${AGAIN}<button data-do="untouched">I changed nothing: the PET does this</button>`,
    ],
    "other-family": [
      "This is another kind of browser",
      "<p>The two addresses must be opened in browsers with the same engine: Firefox beside Mullvad Browser, Chrome beside Brave, Safari beside Safari. Otherwise every difference would count as a mask.</p>",
    ],
    unreachable: [
      "This browser cannot reach the two sites",
      `<p>The check needs the names a.localhost and b.localhost, which Safari may not resolve. Add this line to <code>/etc/hosts</code> (on Windows, <code>C:\\Windows\\System32\\drivers\\etc\\hosts</code>), and try again:</p>
<pre>127.0.0.1 a.localhost b.localhost</pre>
<p>If the browser uses a proxy, exempt both names from it. If a blocker only stopped this page's test, you can go on.</p><button data-do="home">Try again</button><button data-do="begin">Go on anyway</button>`,
    ],
  };
}

/** The page at an arm's address. Its script shows one of the panels. */
export function guidePage(hasPet: boolean, setup: GuideSetup): Reply {
  const sections = Object.entries(panels(hasPet, setup)).map(
    ([id, [title, body]]) => `<section id="${id}" hidden><h1>${title}</h1>${body}</section>`,
  );
  const page = reply(
    200,
    "text/html; charset=utf-8",
    `<!doctype html><html lang="en"><head><title>maskmeter check</title><link rel="icon" href="data:,"><meta name="viewport" content="width=device-width,initial-scale=1">${STYLE}</head>
<body><main aria-live="polite">${heading(hasPet)}<noscript><h1>Scripts are off</h1><p>Allow them on localhost, a.localhost and b.localhost, and reload.</p></noscript>${sections.join("")}</main>
<script data-setup='${JSON.stringify(setup)}'>${guideScript}</script></body></html>`,
  );
  return { ...page, headers: { ...page.headers, "content-security-policy": "frame-ancestors 'none'" } };
}

interface Progress {
  readonly hasPet: boolean;
  readonly done: number;
  readonly total: number;
  readonly next: string;
  /** Given to the page that is to find out whether the other site can be embedded. */
  readonly otherSite?: string;
}

/** Adds to one of the collector's pages. Both arms get the same elements, so none counts as a trace of the PET. */
export function withProgress(page: Reply, { hasPet, done, total, next, otherSite = "" }: Progress): Reply {
  const nonce = / nonce="\w+"/.exec(page.body)?.[0] ?? "";
  const markup = `${STYLE}<main>${heading(hasPet)}<h1>Reading page ${done + 1} of ${total}</h1><progress aria-label="Pages read" value="${done}" max="${total}"></progress>
<p>Keep this tab in front, and leave the window as it is: after a reload or a change of size, the reading starts again. If the tab closes, open the same address again.</p></main><script${nonce} data-next="${next}" data-other-site="${otherSite}">${onwardScript}</script>`;
  const end = page.body.lastIndexOf("</body>");
  return {
    ...page,
    headers: { ...page.headers, refresh: `${PATIENCE_SECONDS}; url=${next}` },
    body: page.body.slice(0, end) + markup + page.body.slice(end),
  };
}

function heading(hasPet: boolean): string {
  return `<header>maskmeter check · the browser <b>${hasPet ? "with" : "without"}</b> the PET</header>`;
}
