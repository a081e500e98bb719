import { createHash, randomUUID } from "node:crypto";
import type { Account } from "./account.ts";
import { type Answer, serve } from "./serve.ts";
import { ACCOUNT } from "./synth.ts";

const CACHING_DISABLED = "4135ea2d-6df8-44a3-9df3-4b5a84be39ad";
const ALL_VIEWER_EXCEPT_HOST = "b689b0a8-53d0-40ab-baf2-68738e2966ac";
/** A documentation address, which the rehearsal then looks for in all that is stored. */
export const VIEWER_ADDRESS = "203.0.113.77";

/** The distributions in front of a function URL. They act on their settings in the template. */
export function startCloudFront(account: Account) {
  const cache = new Map<string, Answer>();
  return serve(
    async (request, body) => {
      const { stack } = account;
      const distribution = stack
        .all("CloudFront::Distribution")
        .find(({ id }) => account.domainOf(id) === request.headers.host);
      if (!distribution) return { status: 403, body: "No such distribution" };
      const {
        DefaultCacheBehavior,
        CacheBehaviors = [],
        Origins,
      } = distribution.properties.DistributionConfig;
      const [path] = request.url.split("?");
      const behavior =
        CacheBehaviors.find(({ PathPattern }) =>
          PathPattern.endsWith("*") ? path.startsWith(PathPattern.slice(0, -1)) : PathPattern === path,
        ) ?? DefaultCacheBehavior;
      if (!(behavior.AllowedMethods ?? ["GET", "HEAD"]).includes(request.method))
        return { status: 403, body: "The method is not allowed" };
      // The collector says `no-store`, so only a minimum keeps an answer. Here it never ends.
      const isCached =
        behavior.CachePolicyId !== CACHING_DISABLED &&
        stack.find(behavior.CachePolicyId).properties.CachePolicyConfig.MinTTL > 0;
      const key = `${distribution.id} ${request.method} ${path}`;
      if (isCached && cache.has(key)) return cache.get(key);
      const origin = Origins.find(({ Id }) => Id === behavior.TargetOriginId);
      const url = stack.find(origin.DomainName.split(".")[0]).properties;
      if (!isAuthorized(account, distribution.id, origin, url)) return { status: 403, body: "Forbidden" };
      // CloudFront signs the hash that the viewer declares, and Lambda checks it against the body.
      const hash = createHash("sha256").update(body).digest("hex");
      if (body.length > 0 && request.headers["x-amz-content-sha256"] !== hash) {
        return { status: 403, body: "The request signature we calculated does not match" };
      }

      const event = eventOf(request, body, originHeaders(request, behavior, origin, hash));
      if (await account.throttles?.(event)) return { status: 429, body: '{"Message":"Rate Exceeded."}' };
      account.viewerRequests.push({ site: request.headers.host, event });
      const reply = await account.compute.invoke(url.TargetFunctionArn, event).catch((error) => {
        account.faults.push(`The collector crashed: ${error.message}`);
        return { statusCode: 502, body: "Bad gateway" };
      });
      const bytes = Buffer.from(reply.body, reply.isBase64Encoded ? "base64" : "utf8");
      const headers = { ...reply.headers, "content-length": bytes.length };
      const answer = { status: reply.statusCode, headers, body: bytes };
      if (isCached && answer.status === 200) cache.set(key, answer);
      return answer;
    },
    account.noteFault,
    account.speaksTls,
  );
}

/** A function URL wants a signature, and both permissions for the distribution that signs. */
function isAuthorized({ stack }: Account, distribution: string, origin, url) {
  if (url.AuthType === "NONE") return true;
  const control =
    origin.OriginAccessControlId &&
    stack.find(origin.OriginAccessControlId).properties.OriginAccessControlConfig;
  const granted = stack
    .all("Lambda::Permission")
    .map(({ properties }) => properties)
    .filter(
      ({ FunctionName, Principal }) =>
        FunctionName === url.TargetFunctionArn && Principal === "cloudfront.amazonaws.com",
    )
    .filter(({ SourceArn }) => SourceArn === `arn:aws:cloudfront::${ACCOUNT}:distribution/${distribution}`)
    .map(({ Action }) => Action);
  const isSigned =
    control?.OriginAccessControlOriginType === "lambda" && control.SigningBehavior === "always";
  return (
    isSigned &&
    ["lambda:InvokeFunctionUrl", "lambda:InvokeFunction"].every((action) => granted.includes(action))
  );
}

function originHeaders(request, behavior, origin, hash: string) {
  const { connection, cookie, ...sent } = request.headers;
  // Under its default policy, CloudFront drops what the collector measures.
  const forwarded = behavior.OriginRequestPolicyId === ALL_VIEWER_EXCEPT_HOST ? sent : {};
  const headers = {
    "user-agent": "Amazon CloudFront",
    ...forwarded,
    ...Object.fromEntries(
      (origin.OriginCustomHeaders ?? []).map(({ HeaderName, HeaderValue }) => [
        HeaderName.toLowerCase(),
        HeaderValue,
      ]),
    ),
    host: origin.DomainName,
    via: "2.0 stand-in.cloudfront.net (CloudFront)",
    "cloudfront-viewer-address": `${VIEWER_ADDRESS}:${request.socket.remotePort}`,
    // Which of its location headers CloudFront can fill in depends on the viewer's address.
    ...(request.socket.remotePort % 4 < 2 && { "cloudfront-viewer-city": "Nowhere" }),
    "x-amz-cf-id": randomUUID(),
    "x-amz-content-sha256": hash,
    "x-amz-date": new Date().toISOString(),
    "x-amzn-trace-id": `Root=${randomUUID()}`,
    "x-forwarded-for": VIEWER_ADDRESS,
    "x-forwarded-proto": "https",
  };
  // A function URL keeps no order.
  return Object.fromEntries(Object.entries(headers).sort(() => Math.random() - 0.5));
}

function eventOf(request, body: Buffer, headers) {
  const [path, ...query] = request.url.split("?");
  const isText = /^(text\/|application\/json)/.test(headers["content-type"] ?? "");
  const http = {
    method: request.method,
    path,
    protocol: "HTTP/1.1",
    sourceIp: VIEWER_ADDRESS,
    userAgent: headers["user-agent"],
  };
  return {
    version: "2.0",
    routeKey: "$default",
    rawPath: path,
    rawQueryString: query.join("?"),
    headers,
    requestContext: { http },
    ...(body.length > 0 && { body: body.toString(isText ? "utf8" : "base64") }),
    isBase64Encoded: body.length > 0 && !isText,
  };
}
