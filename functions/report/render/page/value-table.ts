import { sourcesOf } from "../../../../analysis/contexts/sources.ts";
import type { Finding } from "../../../../analysis/schemas/finding.ts";
import { TOP_PAGE } from "../../../../analysis/schemas/observation.ts";
import { type Value, valueKey } from "../../../../analysis/schemas/value.ts";
import type { ListedValues, Verdict } from "../../../../analysis/schemas/verdict.ts";

/** What a column holds, where that was read, and its values on one platform. */
export interface ValueColumn {
  readonly title: string;
  readonly where?: string;
  pick(row: ListedValues): readonly Value[];
}

/** The values behind a verdict or a finding. */
export interface ValueTable {
  readonly rows: readonly ListedValues[];
  readonly columns: readonly ValueColumn[];
}

const IN_TOP_PAGE = "in the top page";

/** The leaks that the top page has at times, by their `route`. */
const TIMES = new Map([
  ["some-loads", "on some loads"],
  ["first-visit", "on a site's first loads"],
  ["late", "late in the session"],
]);

/** The ways to remove noise whose evidence is their result, by their `route`. */
const WORKED_OUT = new Map([
  [undefined, "from repeated reads in the top page"],
  ["known-input", "from a known input in the top page"],
]);

export function verdictTable({ evidence = [] }: Verdict): ValueTable {
  return { rows: evidence, columns: bothArms(IN_TOP_PAGE) };
}

/** A finding that gives the real value away lists only that. The masked one is in its attribute's verdict. */
export function findingTable(finding: Finding, verdict: Verdict | undefined): ValueTable {
  return { rows: finding.evidence ?? [], columns: columnsOf(finding, verdict) };
}

function columnsOf(finding: Finding, verdict: Verdict | undefined): ValueColumn[] {
  const { kind, attribute, route } = finding;
  const own = ({ pet }: ListedValues): readonly Value[] => pet;
  const inTopPage = ({ platform }: ListedValues): ListedValues | undefined =>
    verdict?.evidence?.find((row) => row.platform === platform);
  const real: ValueColumn = { title: "Real", where: "without the PET", pick: ({ baseline }) => baseline };
  const masked: ValueColumn = {
    title: "Masked",
    where: IN_TOP_PAGE,
    pick: (row) => splitByReal(inTopPage(row)).others,
  };

  if (kind === "reveals-pet" && attribute === undefined) return [{ title: "Only with the PET", pick: own }];
  if (kind === "removable-noise" && WORKED_OUT.has(route))
    return [real, masked, { title: "Worked out", where: WORKED_OUT.get(route), pick: own }];
  if (kind !== "leak") return bothArms(kind === "inconsistent" ? undefined : IN_TOP_PAGE);
  if (route === "third-party-only") {
    return [
      real,
      { title: "Masked", where: "in a third-party frame", pick: own },
      { title: "Leaked", where: IN_TOP_PAGE, pick: (row) => inTopPage(row)?.pet ?? [] },
    ];
  }
  const time = TIMES.get(route ?? "");
  if (!time) return [real, masked, { title: "Leaked", where: whereItShows(finding), pick: own }];
  return [
    real,
    { ...masked, where: `${IN_TOP_PAGE} at other times`, pick: (row) => splitByReal(row).others },
    { title: "Leaked", where: `${IN_TOP_PAGE} ${time}`, pick: (row) => splitByReal(row).real },
  ];
}

function bothArms(where: string | undefined): ValueColumn[] {
  return [
    { title: "Without the PET", where, pick: ({ baseline }) => baseline },
    { title: "With the PET", where, pick: ({ pet }) => pet },
  ];
}

/** The PET's values that the baseline has too, and the others. */
function splitByReal(row: ListedValues | undefined): { real: Value[]; others: Value[] } {
  const { baseline = [], pet = [] } = row ?? {};
  const isReal = (value: Value): boolean => baseline.some((real) => valueKey(real) === valueKey(value));
  return { real: pet.filter(isReal), others: pet.filter((value) => !isReal(value)) };
}

/** Two sources may go by one name, and then the message tells which it was. */
function whereItShows({ attribute = "", context, route, message }: Finding): string | undefined {
  const place = context ?? TOP_PAGE;
  const named = sourcesOf(attribute, [route ? `${place}/${route}` : place]).filter(
    (source) => source.context === place && source.route === route,
  );
  const source = named.find(({ words }) => message?.includes(words)) ?? named[0];
  return source?.words ?? (route && `through ${route}`);
}
