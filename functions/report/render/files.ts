import type { Report } from "../../../analysis/schemas/report.ts";
import { jsonSchemas } from "./json-schemas.ts";
import { type ReportContext, renderReportPage } from "./report-page.ts";

export interface ReportFile {
  /** A relative path, with forward slashes. */
  readonly name: string;
  readonly contentType: string;
  readonly body: string;
}

/** What is written for one report in a local folder. */
export function reportFiles(report: Report, context: ReportContext = {}): ReportFile[] {
  return [
    { name: "report.json", contentType: "application/json", body: formatJson(report) },
    pageFile(report, context),
  ];
}

export function pageFile(report: Report, context: ReportContext): ReportFile {
  return {
    name: "index.html",
    contentType: "text/html; charset=utf-8",
    body: renderReportPage(report, context),
  };
}

/** The JSON Schemas, named `schemas/<format>.schema.json`. */
export function schemaFiles(): ReportFile[] {
  return Object.entries(jsonSchemas()).map(([format, schema]) => ({
    name: `schemas/${format}.schema.json`,
    contentType: "application/schema+json",
    body: formatJson(schema),
  }));
}

function formatJson(document: unknown): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}
