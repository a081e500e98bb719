import type { IndexEntry } from "../../../analysis/schemas/index-file.ts";
import { type Report, wasMeasured } from "../../../analysis/schemas/report.ts";
import script from "../generated/report.ts";
import type { ReportData } from "../in-page/data.ts";
import { count, formatTime } from "./format.ts";
import { anonymityData, anonymitySection } from "./page/anonymity.ts";
import { answerSection } from "./page/answer.ts";
import { changesSection, trendData } from "./page/changes.ts";
import { choicesSection } from "./page/choices.ts";
import { costPlotData } from "./page/cost-plot.ts";
import { costsSection } from "./page/costs.ts";
import { renderDocument } from "./page/document.ts";
import { entropySection } from "./page/entropy.ts";
import { EvidencePool, evidenceDialog } from "./page/evidence.ts";
import { findingsSection, maskNextSection } from "./page/findings.ts";
import { html } from "./page/html.ts";
import { linkingData, linkingSection } from "./page/linking.ts";
import { matrixSection } from "./page/matrix.ts";
import { popularityData, popularitySection } from "./page/popularity.ts";
import { provenanceSection } from "./page/provenance.ts";
import { rankingData, rankingSection } from "./page/ranking.ts";
import { surveySection } from "./page/survey.ts";
import { standingsOf } from "./standings.ts";

export interface ReportContext {
  /** The report that the page's changes are counted from. */
  readonly previous?: Report;
  /** Earlier runs, in any order, for the page's trend. The report's own entry may be among them. */
  readonly history?: readonly IndexEntry[];
}

/** The whole report as one file. Its text and tables need no script; the filter, the evidence and the charts do. */
export function renderReportPage(report: Report, { previous, history = [] }: ReportContext = {}): string {
  const standings = standingsOf(report);
  const pets = standings.flatMap(({ scored, unscored }) => [...scored, ...unscored]).filter(wasMeasured);
  const evidence = new EvidencePool();
  const trend = trendData(report, history);
  const sections = [
    linkingSection(report, standings),
    costsSection(report, standings, pets),
    choicesSection(report),
    findingsSection(report, pets, evidence),
    matrixSection(report, pets, evidence),
    surveySection(pets),
    entropySection(report, standings),
    maskNextSection(pets),
    rankingSection(report),
    anonymitySection(report, standings),
    popularitySection(report, standings),
    changesSection(report, previous, trend),
    provenanceSection(report),
  ].filter((section) => section !== undefined);
  const data: ReportData = {
    evidence: evidence.data(),
    linking: linkingData(standings),
    costPlots: standings.flatMap((standing) => costPlotData(report, standing)),
    ranking: rankingData(report),
    anonymity: anonymityData(standings),
    popularity: popularityData(standings),
    trend,
  };
  const date = formatTime(report.experiment?.startedAt);
  const platforms = report.experiment && count(report.experiment.platforms.length, "platform");
  return renderDocument({
    title: ["maskmeter report", date].filter(Boolean).join(", "),
    facts: [date, count(report.pets.length, "PET"), platforms],
    opening: html`${answerSection(report, standings, previous)}${evidenceDialog()}`,
    sections,
    data,
    script,
  });
}
