import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { InputError, messageOf } from "../../analysis/errors.ts";
import type { SiteDomain } from "../../analysis/schemas/names.ts";
import type { Site, Sites } from "../../layers/stores/store.ts";
import { makeCertificate } from "./certificate.ts";
import { type Collector, type CollectorOptions, createCollector } from "./handler.ts";
import { type CollectEvent, LARGEST_BODY } from "./http.ts";

const ADDRESS = "127.0.0.1";

export interface LoopbackOptions extends Omit<CollectorOptions, "siteOf"> {
  /** By default, any free one. */
  readonly port?: number;
  /**
   * Any browser finds the sites under `localhost`, the default, but many PETs spare such names. Under `example`
   * they speak TLS, and only a browser that the driver has given `siteKeyHash` finds and trusts them.
   */
  readonly domain?: SiteDomain;
  /** Puts further routes before the collector's. */
  around?(collector: Collector): Collector;
}

export interface LoopbackServer {
  readonly sites: Sites;
  /** Names the key of the sites' certificate, if they have one. */
  readonly siteKeyHash?: string;
  /** Resolves once the requests in progress have been stored. */
  close(): Promise<void>;
}

/** Serves the collector as `a.<domain>`, `b.<domain>` and `c.<domain>`, to this machine only. */
export async function serveCollector({
  port = 0,
  domain = "localhost",
  around = (inner) => inner,
  ...options
}: LoopbackOptions): Promise<LoopbackServer> {
  const names = [`a.${domain}`, `b.${domain}`, `c.${domain}`] as const;
  const collector = around(createCollector({ ...options, siteOf: (event) => siteOf(event, names) }));
  // The page needs a secure context, which only `localhost` is without TLS.
  const certificate = domain === "localhost" ? undefined : await makeCertificate(names);
  const inProgress = new Set<Promise<unknown>>();
  const server = certificate
    ? createTlsServer({ cert: certificate.cert, key: certificate.key })
    : createServer();
  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    const work = relay(collector, request, response).catch(() => response.destroy());
    inProgress.add(work);
    void work.then(() => inProgress.delete(work));
  });
  // The server's own list of connections lacks those that are still in their TLS handshake.
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
  });
  // A connection that the server closes just as a browser reuses it would cost a load.
  server.keepAliveTimeout = 0;
  try {
    await once(server.listen(port, ADDRESS), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw new InputError(`Cannot listen on port ${port}: ${isTaken ? "it is in use" : messageOf(error)}`);
  }
  const bound = (server.address() as AddressInfo).port;
  const originOf = (name: string): string => `${certificate ? "https" : "http"}://${name}:${bound}`;
  return {
    sites: [originOf(names[0]), originOf(names[1]), originOf(names[2])],
    siteKeyHash: certificate?.keyHash,
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await Promise.all([closed, ...inProgress]);
    },
  };
}

function siteOf(event: CollectEvent, names: readonly string[]): Site | undefined {
  const host = event.headers.host?.replace(/:\d+$/, "").toLowerCase();
  const site = ([0, 1, 2] as const).find((index) => names[index] === host);
  if (site !== undefined) return site;
  // `check` embeds the address as its third party, where a blocker stops the names.
  if (event.rawPath.startsWith("/t/")) return host === ADDRESS ? 2 : undefined;
  // Some people's browsers resolve no subdomain of localhost.
  return host === "localhost" || host === ADDRESS ? 0 : undefined;
}

async function relay(
  collector: Collector,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const answer = await collector(eventOf(request, await readBody(request)));
  const body = Buffer.from(answer.body, answer.isBase64Encoded ? "base64" : "utf8");
  response.writeHead(answer.statusCode, { ...answer.headers, "content-length": body.length }).end(body);
}

/** Keeps only enough of an oversized body for the handler to see that it is one. */
async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if (size <= LARGEST_BODY) chunks.push(chunk);
    size += chunk.length;
  }
  return Buffer.concat(chunks);
}

function eventOf(request: IncomingMessage, body: Buffer): CollectEvent {
  const [path = "/", ...query] = (request.url ?? "/").split("?");
  const headers = Object.fromEntries(
    Object.entries(request.headersDistinct).map(([name, values]) => [name, values?.join(",")]),
  );
  const http = {
    method: request.method ?? "GET",
    path,
    protocol: "HTTP/1.1",
    sourceIp: ADDRESS,
    userAgent: "",
  };
  return {
    version: "2.0",
    routeKey: "$default",
    rawPath: path,
    rawQueryString: query.join("?"),
    headers,
    requestContext: { http } as CollectEvent["requestContext"],
    body: body.toString("base64"),
    isBase64Encoded: true,
  };
}
