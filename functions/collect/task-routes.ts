import { PAGE_START } from "../../analysis/costs/records.ts";
import type { CollectStore, Site } from "../../layers/stores/store.ts";
import { admit, requireTasks, thirdPartyOf } from "./admission.ts";
import sampleLibraries from "./generated/sample-libraries.ts";
import tasksScript from "./generated/tasks.ts";
import { type CollectEvent, Refusal, type Reply, type Route, reply, textReply } from "./http.ts";
import { measuringPage } from "./pages.ts";
import { CLOCK_PATH, SAMPLES_PATH } from "./protocol.ts";

const START_LOADS = 6;

/** A widget of another site, in a frame or a pop-up. It says what it found, and repeats what it is asked. */
const EMBEDDED = `<!doctype html><title>A sample</title><script>
const attempt = (work) => { try { return work(); } catch (error) { return error.name; } };
const tell = (more) => (opener ?? parent).postMessage({ sample: true, ...more }, "*");
const cookie = (text) => { document.cookie = "sample=" + text + "; SameSite=None; Secure; Partitioned"; };
addEventListener("message", ({ data }) => data?.question && tell({ question: data.question }));
const found = {
  name,
  stored: attempt(() => (localStorage.setItem("sample", "kept"), localStorage.getItem("sample"))),
  cookie: attempt(() => (cookie("kept"), /sample=(\\w*)/.exec(document.cookie)?.[1] ?? null)),
};
attempt(() => (cookie("; Max-Age=0"), localStorage.removeItem("sample")));
tell(found);
</script>`;

const SAMPLES: Readonly<Record<string, string>> = {
  "embedded.html": EMBEDDED,
  "libraries.js": sampleLibraries,
  "part.js": "self.part = 42;",
  "plain.html": '<!doctype html><title>A sample</title><script src="part.js"></script>',
  "worker.js": `importScripts("part.js");
fetch("./part.js").then(({ ok }) => ok, () => false)
  .then((fetched) => postMessage({ part, fetched, path: location.pathname, search: location.search }));`,
  "module.js": 'import "./part.js"; onmessage = ({ data }) => postMessage(import.meta.url && part + data);',
  "service.js": "onmessage = ({ data, ports }) => ports[0].postMessage(data + 1);",
};

/** The pages on which a browser does its tasks, and what those use. */
export function taskRoutes(store: CollectStore): Route[] {
  return [
    { method: "GET", path: CLOCK_PATH, answer: () => textReply(200, `${Date.now()}`) },
    {
      method: "GET",
      path: new RegExp(`^${SAMPLES_PATH}(.*)$`),
      answer: (_event, _site, name) => sample(name),
    },
    { method: "GET", path: /^\/t\/([^/]*)\/start$/, answer: start },
    { method: "GET", path: /^\/t\/([^/]*)\/tasks$/, answer: tasks },
  ];

  async function tasks(event: CollectEvent, site: Site, ticket: string): Promise<Reply> {
    const { grant } = requireTasks(await admit(store, ticket, site));
    const query = new URLSearchParams(event.rawQueryString);
    const planned = grant.cell.tasks ?? [];
    // Only the loads before the first page of tasks time a page's start.
    const all = planned.filter((id) => id !== PAGE_START || query.has("start"));
    const first = Math.max(0, all.indexOf(query.get("from") ?? query.get("stuck") ?? ""));
    const setup = { base: `/t/${ticket}/`, otherSite: thirdPartyOf(grant, site), tasks: all.slice(first) };
    return measuringPage({ ...setup, headers: { values: {}, names: [] } }, tasksScript);
  }
}

/**
 * An all but empty page that leads to itself a few times, and then to the tasks. The time from one answer to the next
 * request is a page's start, by a clock that no PET can change. The address carries it, since the collector keeps nothing.
 */
function start({ rawQueryString }: CollectEvent): Reply {
  const query = new URLSearchParams(rawQueryString);
  const numberIn = (name: string, otherwise: number): number =>
    Number.parseInt(query.get(name) ?? "", 10) || otherwise;
  const shortest = Math.min(numberIn("shortest", Date.now()), Math.max(1, Date.now() - numberIn("since", 0)));
  const loads = numberIn("loads", 0) + 1;
  const next =
    loads < START_LOADS
      ? `start?loads=${loads}&shortest=${shortest}&since=${Date.now()}`
      : `tasks?start=${shortest}`;
  const page = `<!doctype html><title>maskmeter</title><link rel="icon" href="data:,"><script>addEventListener("load", () => location.replace("${next}"))</script>`;
  return reply(200, "text/html; charset=utf-8", page);
}

function sample(name: string): Reply {
  if (!Object.hasOwn(SAMPLES, name)) throw new Refusal(404, "There is no such sample.");
  return reply(
    200,
    `text/${name.endsWith(".html") ? "html" : "javascript"}; charset=utf-8`,
    SAMPLES[name] ?? "",
  );
}
