import { signalOf } from "../../attributes.ts";
import { ALL_PLACES, placeNamed, routeContext } from "../../contexts/places.ts";
import { RELATIONS } from "../../contexts/related.ts";
import { describeRoute, sourceAt } from "../../contexts/sources.ts";
import { type Arm, valueIn } from "../../evidence/arm.ts";
import type { Comparison } from "../../evidence/comparison.ts";
import { listValues } from "../../evidence/evidence.ts";
import { groupBy } from "../../group.ts";
import { type Observation, TOP_PAGE } from "../../schemas/observation.ts";
import { isEvidence, markerOf, type Value, valueKey } from "../../schemas/value.ts";
import type { ListedValues, MaskModel } from "../../schemas/verdict.ts";
import type { Check, Found, Subject } from "../check.ts";
import { AGREEMENTS, type Agreement } from "./agreements.ts";

interface Pair {
  readonly value: Value;
  readonly other: Value;
  readonly holds: boolean;
}

/** The `route` of a value that is wrong in itself. */
const FORM = "form";

/** Values that contradict each other with the PET, and agree without it. */
export const contradictions: Check = {
  id: "contradictions",
  kind: "inconsistent",
  title: "Contradicts itself",
  meaning: "Two values that agree without the PET disagree with it.",
  gives: "sign",
  isPlain: ({ context = TOP_PAGE, route }) => context === TOP_PAGE && route === FORM,
  run: ({ comparisons, contexts, sweeps }, model, { earlier }) => ({
    findings: AGREEMENTS.filter(({ attribute }) => Object.hasOwn(model, attribute)).flatMap((agreement) => {
      const found = (context: string, evidence: ListedValues[]): Found[] =>
        evidence.length > 0 ? [describe(agreement, context, evidence, earlier)] : [];
      const findIn = (context: string): Found[] =>
        found(
          context,
          comparisons.flatMap((comparison) => contradictionIn(comparison, context, agreement)),
        );
      // A contradiction in the top page is in most other places too, and has one cause.
      const onTop = findIn(TOP_PAGE);
      if (onTop.length > 0 || "route" in agreement.other) return onTop;
      const swept = found(TOP_PAGE, contradictionInSweeps(sweeps, model, agreement));
      return swept.length > 0
        ? swept
        : Object.keys(ALL_PLACES)
            .filter((place) => contexts.includes(place))
            .flatMap(findIn);
    }),
  }),
};

function contradictionIn(comparison: Comparison, context: string, agreement: Agreement): ListedValues[] {
  const { platform, baseline, pet } = comparison;
  const broken = pairsIn(pet, context, agreement).filter(
    ({ value, other, holds }) =>
      !holds &&
      comparison.originOf(valueKey(value), agreement.attribute) !== "discarded" &&
      comparison.originOf(valueKey(other), otherAttribute(agreement)) !== "discarded",
  );
  if (broken.length === 0) return [];
  const usual = pairsIn(baseline, baseline.lines(context).length > 0 ? context : TOP_PAGE, agreement);
  if (usual.length === 0 || usual.some(({ holds }) => !holds)) return [];
  return [listPairs(platform, agreement, usual, broken)];
}

/**
 * A constant beside a value that is left real may fit every platform, and not a larger screen.
 * Any other mask may have worked from what it read before the sweep moved it, so only these two count.
 */
function contradictionInSweeps(
  sweeps: readonly Observation[],
  model: MaskModel,
  agreement: Agreement,
): ListedValues[] {
  const ids = [agreement.attribute, otherAttribute(agreement)];
  const pairOf = ([value, other]: (Value | undefined)[], holds: boolean): Pair[] =>
    isEvidence(value) && isEvidence(other) && agreement.holds(value, other) === holds
      ? [{ value, other, holds }]
      : [];
  const isTrusted = (line: Observation, id: string): boolean => {
    const expected = model[id]?.reason === "unchanged" ? line.sweep?.[id] : model[id]?.transform?.constant;
    return expected !== undefined && valueKey(expected) === valueKey(valueIn(line, id) ?? null);
  };
  const steps = sweeps.flatMap((line) => {
    const [real] = pairOf(
      ids.map((id) => line.sweep?.[id]),
      true,
    );
    const [shown] = pairOf(
      ids.map((id) => valueIn(line, id)),
      false,
    );
    return real && shown && ids.every((id) => isTrusted(line, id))
      ? { platform: line.platform, real, shown }
      : [];
  });
  return [...groupBy(steps, ({ platform }) => platform)].map(([platform, own]) =>
    listPairs(
      platform,
      agreement,
      own.map(({ real }) => real),
      own.map(({ shown }) => shown),
    ),
  );
}

function listPairs(platform: string, agreement: Agreement, usual: Pair[], broken: Pair[]): ListedValues {
  const label = ({ value, other }: Pair): Value => ({
    [agreement.attribute]: value,
    [nameOf(agreement)]: other,
  });
  return listValues(platform, usual.map(label), broken.map(label));
}

function pairsIn(arm: Arm, context: string, agreement: Agreement): Pair[] {
  const { attribute, other: source } = agreement;
  return arm.lines(context).flatMap((line) => {
    const otherLine = "route" in source ? arm.lineAt(line, routeContext(source.route)) : line;
    const value = lookUp(arm, line, attribute);
    const other = otherLine && lookUp(arm, otherLine, otherAttribute(agreement));
    if (!isEvidence(value) || !isEvidence(other)) return [];
    // Workers lack parts of `navigator` in every browser, whatever the headers say.
    if (attribute === "doNotTrack" && placeNamed(context).fix === "workers" && markerOf(value)) return [];
    const holds = agreement.holds(value, other);
    return holds === undefined ? [] : [{ value, other, holds }];
  });
}

function lookUp(arm: Arm, line: Observation, attribute: string): Value | undefined {
  const borrows =
    attribute.startsWith("header.") &&
    !Object.hasOwn(line.values, attribute) &&
    !placeNamed(line.context).hasHeaders;
  // A tracker compares with the headers that the context itself sends, or else with the top page's.
  return valueIn(borrows ? (arm.lineAt(line, `${line.context}/fetch`) ?? arm.lineAt(line)) : line, attribute);
}

function otherAttribute({ attribute, other }: Agreement): string {
  return "attribute" in other ? other.attribute : attribute;
}

function nameOf({ other }: Agreement): string {
  return "form" in other ? FORM : "route" in other ? other.route : other.attribute;
}

function describe(
  agreement: Agreement,
  context: string,
  evidence: ListedValues[],
  earlier: Subject["earlier"],
): Found {
  const { attribute, other, remedy } = agreement;
  const route = nameOf(agreement);
  const witness = "route" in other ? describeRoute(other.route) : route;
  const fault = "form" in other ? "has a value that no real browser has" : `contradicts ${witness}`;
  // A value that leaks beside a masked one contradicts it, and mending the leak mends both.
  const leak = earlier.find((one) => one.kind === "leak" && explains(one, attribute, context, route));
  return {
    attribute,
    context,
    route,
    message: `In ${placeNamed(context).words}, ${attribute} ${fault}, which marks the PET's users.`,
    evidence,
    cause: leak?.cause ?? `inconsistent:${remedy ? route : signalOf(attribute).split(".")[0]}`,
    remedy: remedy ?? "Show values that one real browser has together, or leave them all alone.",
  };
}

function explains(leak: Found, attribute: string, context: string, route: string): boolean {
  const pair = [attribute, route];
  if (!pair.map(signalOf).includes(signalOf(leak.attribute ?? ""))) return false;
  if (context !== TOP_PAGE) return leak.cause === `leak:${sourceAt(context, attribute).fix}`;
  const isRelated = RELATIONS.some(
    ([id, other, name]) =>
      id === leak.attribute && name === leak.route && pair.includes(id) && pair.includes(other),
  );
  return leak.context === TOP_PAGE && (leak.route === route || isRelated);
}
