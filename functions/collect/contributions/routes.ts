import { InputError } from "../../../analysis/errors.ts";
import { lackOfRoom } from "../../../layers/full-disk.ts";
import type { ContributionStore } from "../../../layers/stores/contribution-store.ts";
import { type CollectEvent, Refusal, type Reply, type Route, readJsonBody, textReply } from "../http.ts";
import { contribute, withdraw } from "./accept.ts";
import { ANSWER_HEADER, CONTRIBUTE_PATH, WITHDRAW_PATH } from "./terms.ts";

const DEEPEST_NESTING = 16;

/**
 * Only a request's body gets past these routes. Its address and its headers are never stored or counted.
 * `onError` is told of a full disk.
 */
export function contributionRoutes(store: ContributionStore, onError: (error: unknown) => void): Route[] {
  function post(path: string, act: (event: CollectEvent) => Promise<Reply>): Route {
    async function answer(event: CollectEvent): Promise<Reply> {
      const reply = await act(event).catch(refusalOf);
      return { ...reply, headers: { ...reply.headers, [ANSWER_HEADER]: "1" } };
    }
    return { method: "POST", path, answer };
  }

  /** Any other failure may have come after the write, so it gets no answer that the page would rely on. */
  function refusalOf(error: unknown): Reply {
    if (error instanceof Refusal) return textReply(error.status, error.message);
    if (error instanceof InputError) return textReply(400, error.message);
    if (!lackOfRoom(error)) throw error;
    onError(error);
    return textReply(507, "This site has no room left to store a fingerprint.");
  }

  return [
    post(CONTRIBUTE_PATH, async (event) => contribute(store, bodyOf(event), Date.now())),
    post(WITHDRAW_PATH, async (event) => withdraw(store, bodyOf(event))),
  ];
}

function bodyOf(event: CollectEvent): unknown {
  // Another site's page cannot send this type unasked, so it cannot contribute for its own visitors.
  if (!/^application\/json\s*(;|$)/i.test(event.headers["content-type"] ?? "")) {
    throw new Refusal(415, "The body must be application/json.");
  }
  const body = readJsonBody(event);
  if (isDeeperThan(DEEPEST_NESTING, body)) throw new Refusal(400, "The body is nested too deeply.");
  return body;
}

function isDeeperThan(depth: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth === 0 || Object.values(value).some((item) => isDeeperThan(depth - 1, item));
}
