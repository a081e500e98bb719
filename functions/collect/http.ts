import { createHash } from "node:crypto";
import type { LambdaFunctionURLEvent } from "aws-lambda";
import { MaskmeterError } from "../../analysis/errors.ts";
import type { Site } from "../../layers/stores/store.ts";

export const LARGEST_BODY = 384 * 1024;

export type CollectEvent = LambdaFunctionURLEvent;

export interface Reply {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
  readonly isBase64Encoded?: boolean;
}

export interface Route {
  readonly method: "GET" | "POST";
  /** A whole path, or a pattern whose first group is handed on as `parameter`. */
  readonly path: string | RegExp;
  answer(event: CollectEvent, site: Site, parameter: string): Reply | Promise<Reply>;
}

/** A request that the collector turns down. The client gets the status and the message. */
export class Refusal extends MaskmeterError {
  override readonly name: string = "Refusal";
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function reply(statusCode: number, type: string, body: string): Reply {
  return {
    statusCode,
    headers: { "content-type": type, "cache-control": "no-store", "x-content-type-options": "nosniff" },
    body,
  };
}

export function textReply(statusCode: number, text: string): Reply {
  return reply(statusCode, "text/plain; charset=utf-8", text);
}

export function readJsonBody(event: CollectEvent): unknown {
  const bytes = Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8");
  if (bytes.length > LARGEST_BODY) throw new Refusal(413, `A body may have at most ${LARGEST_BODY} bytes.`);
  const declared = event.headers["x-amz-content-sha256"];
  if (declared !== undefined && declared !== createHash("sha256").update(bytes).digest("hex")) {
    throw new Refusal(400, "The body does not match x-amz-content-sha256.");
  }
  try {
    return JSON.parse(bytes.toString("utf8"));
  } catch {
    throw new Refusal(400, "The body is not JSON.");
  }
}
