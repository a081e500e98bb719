// The loads that could have shown a finding, and those that did.
import { CHECKS } from "../checks/list.ts";
import { ESTIMATES, routeContext, TRACES } from "../contexts/places.ts";
import { describeRoute, sourcesOf } from "../contexts/sources.ts";
import { taskContext } from "../costs/records.ts";
import { valueIn } from "../evidence/arm.ts";
import { Comparison } from "../evidence/comparison.ts";
import { Evidence } from "../evidence/evidence.ts";
import { pathAt } from "../evidence/sheet.ts";
import { givesAway, readingsAt, realAt } from "../evidence/sources.ts";
import type { Measured } from "../report/measure.ts";
import type { Finding } from "../schemas/finding.ts";
import { type Observation, SECOND_READ, TOP_PAGE } from "../schemas/observation.ts";
import { isEvidence, markerOf, TIMED_OUT } from "../schemas/value.ts";
import { SURVEY } from "../survey/records.ts";

export interface Read extends Pick<Observation, "install" | "session"> {
  readonly isHit: boolean;
}

/** The checks that one load is enough for. */
const OF_ONE_LOAD = ["signs", "contradictions", "forms", "removable-noise"];

export function readsOf(finding: Finding, measured: Measured, platform: string): Read[] {
  const comparison = measured.evidence.comparisons.find((one) => one.platform === platform);
  if (!comparison) return [];
  if (finding.route === SURVEY) return surveysOf(finding, comparison);
  if (finding.check === "leaks") return atSources(finding, measured.evidence, comparison);
  if (finding.check === "mask-off") return inTopPage(finding, comparison);
  const showsIn = judgeOfLoads(finding, measured, comparison);
  return linesFor(finding, comparison).map((line) => ({ ...line, isHit: showsIn(line) }));
}

export function triesOf(task: string, { evidence }: Measured): Read[] {
  return evidence.comparisons
    .flatMap(({ costLines }) => costLines.pet)
    .filter(({ context }) => context === taskContext(task))
    .map((line) => ({ ...line, isHit: Boolean(line.values.fault) }));
}

function atSources({ attribute = "", context, route }: Finding, evidence: Evidence, own: Comparison): Read[] {
  const series = evidence.series(attribute);
  const platform = series.masked.find(({ comparison }) => comparison === own);
  if (!platform) return [];
  // Two sources may go by one name, and a load counts only if it read both.
  const [first = [], ...others] = sourcesOf(attribute, evidence.contexts)
    .filter((source) => source.context === context && source.route === route)
    .map((source) => ({ source, real: realAt(source, platform, series) }))
    .filter(({ real }) => real.size > 0)
    .map(({ source, real }) =>
      readingsAt(source, platform, attribute).map((reading) => ({
        ...reading,
        isHit: real.has(reading.key) && givesAway(reading, source, platform, series) !== false,
      })),
    );
  return first.flatMap((read) => {
    const same = others.map((reads) => reads.find((other) => loadOf(other) === loadOf(read)));
    return same.includes(undefined) ? [] : { ...read, isHit: [read, ...same].some((one) => one?.isHit) };
  });
}

function inTopPage({ attribute = "", route }: Finding, { baseline, pet }: Comparison): Read[] {
  return pet
    .readings(attribute)
    .filter(({ late, load, site }) =>
      route === "late" ? late : route !== "first-visit" || load + site === 0,
    )
    .map((reading) => ({ ...reading, isHit: baseline.shows(reading.key, attribute) }));
}

/** The surveys that read each of its paths. */
function surveysOf({ paths = [], context }: Finding, { baseline, pet }: Comparison): Read[] {
  const realm = context === "worker" ? "worker" : "page";
  const spots = (baseline.sheets[0]?.spotsWhere(() => true) ?? []).filter(
    (spot) => spot.group.realm === realm && paths.includes(pathAt(spot)),
  );
  return pet.sheets
    .filter((sheet) => (realm === "page" || sheet.hasWorker) && spots.every((at) => isEvidence(sheet.at(at))))
    .map((_, install) => ({ install, session: 0, isHit: true }));
}

/** One line for each load that read all that the finding rests on. */
function linesFor(finding: Finding, { pet }: Comparison): Observation[] {
  const { check, attribute, context = TOP_PAGE, route = "" } = finding;
  const has = (line: Observation, where: string, name = attribute): boolean =>
    isEvidence(valueIn(pet.lineAt(line, where), name ?? ""));
  const isRead = (line: Observation): boolean => {
    if (check === "signs" && attribute === undefined)
      return has(line, TRACES, route) || (route === "headers" && pet.lines(TRACES).length === 0);
    if (check === "removable-noise" && route !== "across-loads") {
      const estimates = ESTIMATES.filter(
        (name) => name.startsWith("known") === (route === "known-input"),
      ).flatMap((name) => pet.lineAt(line, routeContext(name)) ?? []);
      const isCutOff = (one: Observation): boolean =>
        one.unread !== undefined || markerOf(valueIn(one, attribute ?? "")) === TIMED_OUT.$probe;
      return has(line, TOP_PAGE) && estimates.length > 0 && !estimates.some(isCutOff);
    }
    if (route === "two-reads") return has(line, TOP_PAGE) && has(line, SECOND_READ);
    if (check === "third-party-only") return has(line, TOP_PAGE) && has(line, "third-party-frame");
    // A place with no request of its own is compared with the top page's headers.
    const hasIn = (name: string): boolean =>
      has(line, context, name) ||
      (name.startsWith("header.") &&
        pet.lineAt(line, context)?.unread === undefined &&
        pet.lineAt(line, context) !== undefined &&
        has(line, TOP_PAGE, name));
    if (attribute !== undefined && !hasIn(attribute)) return false;
    if (check !== "contradictions") return true;
    if (Object.hasOwn(line.values, route)) return hasIn(route);
    return describeRoute(route) === undefined || has(line, routeContext(route));
  };
  return pet.lines().filter(isRead);
}

/** Runs the finding's own check on one load. What takes many loads counts as shown by each. */
function judgeOfLoads(finding: Finding, { model }: Measured, { platform, baseline, pet }: Comparison) {
  const check = CHECKS.find(({ id }) => id === finding.check && OF_ONE_LOAD.includes(id));
  const stock = baseline.contexts.flatMap((context) => baseline.lines(context));
  return (top: Observation): boolean => {
    if (!check || finding.route === "across-loads") return true;
    if (finding.route === "two-reads") {
      const [first, again] = [top, pet.lineAt(top, SECOND_READ)].map((line) =>
        valueIn(line, finding.attribute ?? ""),
      );
      return JSON.stringify(first) !== JSON.stringify(again);
    }
    const lines = [...stock, ...pet.contexts.flatMap((context) => pet.lineAt(top, context) ?? [])];
    const evidence = new Evidence([new Comparison(platform, lines, top.pet, [...baseline.lines()])]);
    const { findings } = check.run(evidence, model, { form: "other", lacks: [], earlier: [] });
    return findings.some((one) =>
      (["attribute", "context", "route"] as const).every((key) => one[key] === finding[key]),
    );
  };
}

function loadOf({
  install,
  session,
  site,
  load,
}: Pick<Observation, "install" | "session" | "site" | "load">): string {
  return `${install} ${session} ${site} ${load}`;
}
