import type { Evidence } from "../evidence/evidence.ts";
import type { Question } from "../evidence/question.ts";
import { groupBy } from "../group.ts";
import type { Cause } from "../schemas/cause.ts";
import type { Finding } from "../schemas/finding.ts";
import type { MaskModel } from "../schemas/verdict.ts";
import { listOf } from "../words.ts";
import { changedIn, type Found, type Subject } from "./check.ts";
import { CHECKS, kindOf } from "./list.ts";
import { unreadQuestions } from "./unread.ts";

export interface Checked {
  /** Worst first, and so are the causes. */
  readonly findings: Finding[];
  readonly causes: Cause[];
  readonly open: Question[];
}

type Named = Found & Pick<Finding, "kind" | "check">;

const MOST_NAMED = 4;
const MOST_SENTENCES = 2;

/** Runs every check, and groups the findings by what an author would fix. */
export function runChecks(evidence: Evidence, model: MaskModel, pet: Omit<Subject, "earlier">): Checked {
  const found: Named[] = [];
  const open = unreadQuestions(evidence, model);
  // Another build has other headers, globals and quirks than the stock browser, with no PET at all.
  const isOwn = ({ attribute = "" }: Found): boolean => changedIn(model).includes(attribute);
  for (const { id, kind, gives, run } of CHECKS) {
    const result = run(evidence, model, { ...pet, earlier: found });
    const counted =
      evidence.design.otherBuild && gives !== "nothing" ? result.findings.filter(isOwn) : result.findings;
    found.push(...counted.map((finding) => ({ kind, ...finding, check: id })));
    open.push(...(result.open ?? []));
  }
  const causes = [...groupBy(found, ({ cause }) => cause)].map(([id, group]): Cause => {
    const [first] = group as [Named];
    const own = group.filter(({ kind }) => kind === first.kind);
    const snippets = own.flatMap(({ snippet }) => snippet ?? []);
    // One that runs as it is serves better than one that begins by saying where to run it.
    const reproduce = snippets.find((snippet) => !snippet.startsWith("//")) ?? snippets[0];
    return {
      id,
      kind: first.kind,
      attributes: [...new Set(group.flatMap(({ attribute }) => attribute ?? []))],
      findings: group.map((finding) => found.indexOf(finding)),
      summary: summarize(first, own),
      remedy: pet.form === "settings" ? remedyForSettings(first) : first.remedy,
      ...(reproduce && { reproduce }),
    };
  });
  return { findings: found.map(({ remedy, way, snippet, ...finding }) => finding), causes, open };
}

export function summarize(first: Found, findings: readonly Found[]): string {
  const attributes = [...new Set(findings.flatMap(({ attribute }) => attribute ?? []))];
  if (findings.some(({ way }) => way)) return summarizeLeaks(attributes, findings);
  const others = attributes.filter((attribute) => attribute !== first.attribute);
  return others.length > 0
    ? `${first.message} Likewise ${listOf(others, MOST_NAMED, "more")}.`
    : first.message;
}

/** Never says that an attribute can be read in a way in which only another one can. */
function summarizeLeaks(attributes: readonly string[], findings: readonly Found[]): string {
  const waysOf = (some: readonly string[]): string[] => [
    ...new Set(findings.flatMap(({ attribute = "", way }) => (way && some.includes(attribute) ? way : []))),
  ];
  const sentence = (some: readonly string[], how: string): string =>
    `The real ${listOf(some, MOST_NAMED, "more")} can be read${how} ${listOf(waysOf(some), MOST_NAMED, "more ways")}.`;
  const alike = [...groupBy(attributes, (attribute) => waysOf([attribute]).sort().join()).values()];
  return alike.length > MOST_SENTENCES
    ? sentence(attributes, ", each in some of these ways:")
    : alike.map((some) => sentence(some, "")).join(" ");
}

function remedyForSettings(finding: Named): string {
  const { gives } = kindOf(finding);
  if (gives === "nothing") return finding.remedy;
  return gives === "sign"
    ? "One of the settings brings this about. Leave that one as the stock browser has it, or accept this cause."
    : `This takes a further setting, or a change to the browser itself. ${finding.remedy}`;
}
