import { describeError } from "../../../../analysis/report/notes.ts";
import type { Experiment, PetReport, Report } from "../../../../analysis/schemas/report.ts";
import type { PopulationSummary } from "../../../../analysis/schemas/score.ts";
import { attributesOf } from "../attribute-rows.ts";
import { lackingSignals } from "../caveats.ts";
import { BROWSER_NAMES, count, formatTime, whole } from "../format.ts";
import { describeLibraries } from "../libraries.ts";
import type { Section } from "./document.ts";
import { type Content, type Html, html } from "./html.ts";
import { bullets, codes, disclosure, factList, numbers, petLabel, table } from "./parts.ts";

export function provenanceSection(report: Report): Section {
  const { experiment, population } = report;
  const absent = attributesOf(report).filter((attribute) => !population.attributes.includes(attribute));
  const petHead = ["PET", "Id", "Version", "Browser", "SHA-256", "Notes"];
  const lacks = html`${lackingSignals(report).join(", ")}
    ${absent.length > 0 && disclosure(`${count(absent.length, "attribute")} with verdicts but no score`, codes(absent))}`;
  return {
    id: "provenance",
    label: "Provenance",
    title: "Where this comes from",
    body: html`<div class="card"><h3>PETs</h3>${table("PETs and their versions", petHead, report.pets.map(petRow))}</div>
      ${populationCard(population, lacks)}
      ${experiment && experimentCards(experiment)}`,
  };
}

export function populationCard(population: PopulationSummary, lacks?: Content): Html {
  const dropped = Object.entries(population.dropped).map(([reason, rows]) => `${reason}: ${whole(rows)}`);
  return html`<div class="card"><h3>Population</h3>${factList([
    ["Source", population.source],
    [
      "Synthetic",
      population.synthetic ? "Yes: its visitors are generated, not observed" : "Not marked as synthetic",
    ],
    ["Layout", population.layout],
    ["Rows read", population.rows === undefined ? undefined : whole(population.rows)],
    ["Rows dropped", dropped.join(", ") || "none"],
    ["Has", codes(population.attributes)],
    ["Lacks", lacks],
    ["Unused columns", population.unmappedColumns?.join(", ")],
    ["Notes", population.notes?.length ? bullets(population.notes) : undefined],
  ])}</div>`;
}

function petRow(pet: PetReport): Content[] {
  const gaps = (pet.missing ?? []).map(
    ({ arm, platform, install, cause }) =>
      `${arm === "pet" ? "With" : "Without"} the PET on ${platform}${install ? ` (install ${install + 1})` : ""}: ${cause}`,
  );
  const remarks = [
    ...(pet.notes ?? []),
    ...(pet.errors ?? []).map((error) => `It threw: ${describeError(error)}`),
    ...describeLibraries(pet),
  ];
  return [
    petLabel(pet),
    html`<code class="id">${pet.id}</code>`,
    pet.version,
    [BROWSER_NAMES[pet.browser], pet.browserVersion, pet.runner && `(${pet.runner})`]
      .filter(Boolean)
      .join(" "),
    pet.sha256 && html`<code class="hash">${pet.sha256}</code>`,
    [
      pet.message,
      remarks.length > 0 && bullets(remarks),
      gaps.length > 0 && disclosure(`${count(gaps.length, "visit")} missing`, bullets(gaps)),
    ],
  ];
}

function experimentCards({
  runs,
  startedAt,
  maskmeterVersion,
  settings,
  platforms,
  baselines,
}: Experiment): Html {
  const platformRows = platforms.map(({ id, timezone, locale, screen, ...rest }) => [
    id,
    timezone,
    locale,
    screen,
    html`<small>${describeSettings(rest)}</small>`,
  ]);
  const baselineRows = baselines.map(({ browser, runner, version, platforms: visited, resolved }) => [
    [BROWSER_NAMES[browser], runner && `(${runner})`].filter(Boolean).join(" "),
    version,
    visited.join(", "),
    resolved.length,
  ]);
  return html`<div class="card"><h3>Run</h3>
      ${factList([
        ["Id", runs.join(", ")],
        ["Started", formatTime(startedAt)],
        ["maskmeter", maskmeterVersion],
        ["Settings", describeSettings(settings)],
      ])}
      ${table("Baselines", ["Baseline", "Version", "Platforms", ...numbers("Attributes resolved")], baselineRows)}
    </div>
    <div class="card"><h3>Simulated platforms</h3>
      ${table("Simulated platforms", ["Platform", "Time zone", "Locale", "Screen", "Other settings"], platformRows)}
    </div>`;
}

function describeSettings(settings: object, prefix = ""): string {
  return Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]: [string, unknown]) =>
      typeof value === "object" && value !== null && !Array.isArray(value)
        ? describeSettings(value, `${prefix}${key}.`)
        : `${prefix}${key}: ${Array.isArray(value) ? value.join(", ") : String(value)}`,
    )
    .filter(Boolean)
    .join(" · ");
}
