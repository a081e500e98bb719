// What the pages hand to their scripts. Every string is untrusted, and may only ever become a text node.
import type { Ends } from "../../../analysis/scoring/linking/outcome.ts";

/** One platform's values, column by column. Numbers are places in `EvidenceData.texts`. */
export type EvidenceRow = readonly [platform: number, outcome: number, cells: readonly (readonly number[])[]];

/** What the dialog shows for one cell or finding. `rows` are places in `EvidenceData.rows`. */
export type EvidenceView = readonly [
  heading: number,
  lines: readonly number[],
  columns: readonly number[],
  rows: readonly number[],
];

/** Most values repeat across PETs, so each text, row and view is stored once. */
export interface EvidenceData {
  readonly texts: readonly string[];
  readonly rows: readonly EvidenceRow[];
  readonly views: readonly EvidenceView[];
}

export interface RankingData {
  readonly groups: readonly { readonly names: readonly string[]; readonly maskedCount: number }[];
  /** From a group to each one directly below it. */
  readonly edges: readonly (readonly [above: number, below: number])[];
}

export interface AnonymityData {
  readonly browser: string;
  readonly sizes: readonly string[];
  /** `shares` follow `sizes`. */
  readonly rows: readonly { readonly name: string; readonly shares: readonly number[] }[];
}

export interface PopularityData {
  readonly browser: string;
  /** The fewest and the most users in any of the browser's charts, which share this axis. */
  readonly domain: readonly [number, number];
  readonly curves: readonly {
    readonly name: string;
    readonly points: readonly { users: number; unique: number }[];
  }[];
}

/** A user's look-alikes per million, which run in a straight line from a share of none to one of all. */
export interface LinkingData extends Readonly<Record<"plain" | "low" | "high" | "determined", Ends>> {
  /** The id of the element to draw in. */
  readonly host: string;
  readonly title: string;
  readonly without: number;
  readonly share: number | undefined;
  readonly breakEven: number | null;
}

/** PETs that lie too close together to be told apart. The ring is drawn around the first. */
export interface CostSpot {
  readonly letter: string;
  /** The ring's place, as a part of each scale's length. */
  readonly x: number;
  readonly y: number;
  readonly pets: readonly {
    readonly name: string;
    readonly label: string;
    readonly cost: number;
    readonly gain: number;
    /** Some tasks are unsettled, so `cost` may be too low. */
    readonly isOpen: boolean;
  }[];
}

export interface CostPlotData {
  readonly host: string;
  readonly mostCost: number;
  readonly floor: number;
  readonly ceiling: number;
  readonly spots: readonly CostSpot[];
}

export interface TrendPoint {
  readonly status: string;
  readonly versions: string;
  readonly masked?: number;
  readonly findings?: number;
  readonly estimate?: number;
  readonly best?: number;
  readonly worst?: number;
}

export interface TrendData {
  /** Dates, oldest first. */
  readonly runs: readonly string[];
  /** `points` follow `runs`, with null where a run did not have the PET. */
  readonly pets: readonly { readonly name: string; readonly points: readonly (TrendPoint | null)[] }[];
}

export interface ReportData {
  readonly evidence: EvidenceData;
  readonly linking: readonly LinkingData[];
  readonly costPlots: readonly CostPlotData[];
  readonly ranking: RankingData;
  readonly anonymity: readonly AnonymityData[];
  readonly popularity: readonly PopularityData[];
  readonly trend: TrendData;
}

export interface StrategyPoint {
  readonly label: string;
  readonly entropy: number;
  readonly unique: number;
  readonly atMost10: number;
  readonly lostPixels: number;
  readonly lostShare: number;
}

export interface TradeoffData {
  readonly reference: StrategyPoint;
  readonly better: readonly StrategyPoint[];
  readonly frontier: readonly StrategyPoint[];
}
