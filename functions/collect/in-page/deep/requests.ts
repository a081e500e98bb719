import { routeContext } from "../../../../analysis/contexts/places.ts";
import type { RequestKind } from "../../../../analysis/contexts/requests.ts";
import type { PageSetup } from "../../protocol.ts";
import { pause, within } from "../read.ts";

type Sender = (address: string) => Promise<unknown>;

const PATIENCE_MS = 2000;
/** Nothing says when a beacon has arrived. */
const BEACON_MS = 50;

/** The headers of a fetch come with the readings that it stores. */
const SENDERS: Record<Exclude<RequestKind, "fetch">, Sender> = {
  beacon: async (address) => navigator.sendBeacon(address) && pause(BEACON_MS),
  xhr(address) {
    const request = new XMLHttpRequest();
    request.open("GET", address);
    request.send();
    return ended(request);
  },
  image: (src) => ended(Object.assign(new Image(), { src })),
  script: (src) => ended(document.head.appendChild(Object.assign(document.createElement("script"), { src }))),
  stylesheet: (href) =>
    ended(
      document.head.appendChild(Object.assign(document.createElement("link"), { rel: "stylesheet", href })),
    ),
  font: (address) => new FontFace("request", `url(${address})`).load(),
  media: (address) => ended(new Audio(address)),
  "event-source": (address) => ended(new EventSource(address)),
  websocket: (address) => ended(new WebSocket(address.replace("http", "ws"))),
  "third-party-request": (address) => fetch(address, { mode: "no-cors" }),
};

/** Makes one request of each kind, in turn, for the collector to see. One that a PET stops tells nothing. */
export async function sendRequests({ base, otherSite }: PageSetup): Promise<void> {
  for (const [kind, send] of Object.entries(SENDERS)) {
    const origin = kind === "third-party-request" ? otherSite : location.origin;
    await within(PATIENCE_MS, (async () => send(`${origin}${base}seen/${routeContext(kind)}`))()).catch(
      () => {},
    );
  }
}

function ended(request: EventTarget): Promise<unknown> {
  return new Promise((resolve) => {
    for (const ending of ["load", "error"]) request.addEventListener(ending, resolve);
  });
}
