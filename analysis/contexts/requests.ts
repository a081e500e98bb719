/** Kinds of request. The collector stores the headers of each as it sees them. */
export const REQUESTS = {
  fetch: "a fetch request",
  xhr: "an XMLHttpRequest",
  image: "an image's request",
  script: "a script's request",
  stylesheet: "a style sheet's request",
  font: "a font's request",
  media: "a sound's request",
  beacon: "a beacon",
  "event-source": "an EventSource's request",
  websocket: "a WebSocket's request",
  "third-party-request": "a request to another site",
} as const;
export type RequestKind = keyof typeof REQUESTS;
