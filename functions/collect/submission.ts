import { z } from "zod";
import { isAttributeId } from "../../analysis/attributes.ts";
import {
  AFTER_ROUTES,
  ALL_PLACES,
  ESTIMATES,
  FETCHING_PLACES,
  PRIVATE_WINDOW,
  routeContext,
  TRACE_KINDS,
  TRACES,
} from "../../analysis/contexts/places.ts";
import { REQUESTS } from "../../analysis/contexts/requests.ts";
import { ROUTES } from "../../analysis/contexts/routes.ts";
import { TASK_IDS } from "../../analysis/costs/list.ts";
import { APIS, isCostContext, taskContext } from "../../analysis/costs/records.ts";
import { LIBRARY_NAMES } from "../../analysis/schemas/library.ts";
import { LIBRARIES, type Observation, SECOND_READ, TOP_PAGE } from "../../analysis/schemas/observation.ts";
import { type Value, valueSchema } from "../../analysis/schemas/value.ts";
import { HOLE, isSurveyContext, partIn, SURVEY } from "../../analysis/survey/records.ts";
import { type Admission, requireDeep, requirePrivate, requireSurvey, requireTasks } from "./admission.ts";
import { isSealed } from "./headers.ts";
import { Refusal } from "./http.ts";
import { withoutOwnAddress } from "./own-address.ts";
import type { ContextValues, SealedHeaders } from "./protocol.ts";

const DEEPEST_BODY = 16;
const FETCH = routeContext("fetch");
const CONTEXTS = [
  ...[TOP_PAGE, SECOND_READ, AFTER_ROUTES, TRACES, LIBRARIES, FETCH, PRIVATE_WINDOW, SURVEY],
  ...[APIS, ...TASK_IDS.map(taskContext)],
  ...Object.keys(ALL_PLACES),
  ...[...Object.keys(ROUTES), ...ESTIMATES].map(routeContext),
];
const REQUEST_CONTEXTS = [
  ...Object.keys(REQUESTS).map(routeContext),
  ...FETCHING_PLACES.map((place) => `${place}/fetch`),
];
/** Each kind of request has its own Accept header, and more. Only the headers that all share can be compared. */
const SHARED_HEADERS = /^header\.(acceptLanguage|userAgent|clientHints|dnt|secGpc)$/;

const valuesSchema = z.record(z.string(), valueSchema);
const readingSchema = z.strictObject({
  context: z.string().refine((context) => CONTEXTS.includes(context) || partIn(context)),
  values: valuesSchema,
  headers: z.strictObject({ values: valuesSchema, names: z.array(z.string()), seal: z.string() }).optional(),
  unread: z.enum(["timeout", "unavailable"]).optional(),
});
const bodySchema = z.strictObject({ readings: z.array(readingSchema).min(1).max(CONTEXTS.length) });

/** The observations in a page's request, whose own headers are `posted`. One bad reading refuses them all. */
export function observationsOf(body: unknown, admission: Admission, posted: SealedHeaders): Observation[] {
  return parseReadings(body).map((reading) => {
    const { context, unread } = reading;
    const isPlanned = {
      [TOP_PAGE]: true,
      [SECOND_READ]: admission.load.twice,
      [LIBRARIES]: admission.load.libraries,
    };
    if (context === PRIVATE_WINDOW) requirePrivate(admission);
    else if (isCostContext(context)) requireTasks(admission);
    else if (isSurveyContext(context)) requireSurvey(admission);
    else if (!isPlanned[context as keyof typeof isPlanned]) requireDeep(admission);
    const values = { ...headerValues(reading, admission, posted), ...withoutOwnAddress(reading.values) };
    return { ...observationOf(context, values, admission), ...(unread && { unread }) };
  });
}

/** What a request that a deep load makes for that purpose says of itself. */
export function observationOfRequest(
  context: string,
  admission: Admission,
  headers: SealedHeaders,
): Observation {
  if (!REQUEST_CONTEXTS.includes(context)) throw new Refusal(404, "There is no such kind of request.");
  return observationOf(context, sharedIn(headers), admission);
}

function observationOf(
  context: string,
  values: Observation["values"],
  { claim, grant, load: planned }: Admission,
): Observation {
  const { pet, browser, platform, install, runner, emulated, baselineOf, sweep, genuine } = grant.cell;
  const { session, site, load, run, attempt } = claim;
  return {
    ...{
      pet,
      browser,
      platform,
      install,
      session,
      site,
      load,
      context,
      values,
      run,
      runner,
      attempt,
      emulated,
    },
    ...(baselineOf && { baselineOf }),
    ...(sweep && { sweep: sweep[load] }),
    ...(genuine && { genuine }),
    ...(planned.late && { late: true }),
  };
}

function sharedIn({ values }: SealedHeaders): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).filter(([id]) => SHARED_HEADERS.test(id)));
}

function parseReadings(body: unknown): ContextValues[] {
  // The schema recurses, and would overflow the stack.
  if (isDeeperThan(body, DEEPEST_BODY)) throw new Refusal(400, "The body is nested too deeply.");
  const { data, error } = bodySchema.safeParse(body);
  if (!data) throw new Refusal(400, `The body is malformed at "${error.issues[0]?.path.join(".")}".`);
  if (new Set(data.readings.map(({ context }) => context)).size < data.readings.length) {
    throw new Refusal(400, "The body reports a context twice.");
  }
  for (const { context, values } of data.readings) {
    const foreign = Object.keys(values).find((key) => !mayReport(context, key));
    if (foreign !== undefined) throw new Refusal(400, `A page cannot report "${foreign.slice(0, 80)}".`);
  }
  return data.readings;
}

function mayReport(context: string, key: string): boolean {
  if (context === TRACES) return key !== "headers" && TRACE_KINDS.some((kind) => kind === key);
  if (isCostContext(context))
    return (context === APIS ? ["names"] : ["fault", "hung", "milliseconds"]).includes(key);
  if (partIn(context)) return key.includes(HOLE);
  if (context === LIBRARIES) return Object.hasOwn(LIBRARY_NAMES, key);
  return isAttributeId(key) && !key.startsWith("header.");
}

function headerValues(
  reading: ContextValues,
  admission: Admission,
  posted: SealedHeaders,
): Record<string, Value> {
  const { context, headers } = reading;
  if (context === FETCH) return sharedIn(posted);
  if (!headers && context !== TOP_PAGE) return {};
  const scope = {
    secret: admission.grant.cell.secret,
    ticket: admission.ticket,
    context: context === TRACES ? TOP_PAGE : context,
  };
  if (!headers || !isSealed(headers, scope))
    throw new Refusal(403, "The headers are not those of this load.");
  return context === TRACES ? { headers: [...headers.names] } : headers.values;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => isDeeperThan(item, levels - 1));
}
