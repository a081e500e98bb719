import { runChecks } from "../../analysis/checks/run.ts";
import { compareArms } from "../../analysis/evidence/comparison.ts";
import { Evidence } from "../../analysis/evidence/evidence.ts";
import { inferMaskModel } from "../../analysis/verdicts/mask-model.ts";
import { arm } from "./observations.ts";

export const DEEP_LOAD = { install: 0, session: 0, site: 1, load: 1 };

/** A finding's identity, as one line. */
export function namesOf(findings, kind?: string) {
  return findings
    .filter((finding) => kind === undefined || finding.kind === kind)
    .map((finding) =>
      [finding.kind, finding.attribute, finding.context, finding.route].filter(Boolean).join(" "),
    );
}

/** Synthetic observations of one platform. Each arm is its values by context; `page` may be a function. */
export function platform(id: string, baseline, pet, extra = {}) {
  const linesOf = (name, { page, ...others }) => [
    ...arm(name, id, page, extra),
    ...Object.entries(others).map(([context, values]) => ({
      pet: name,
      browser: "firefox",
      platform: id,
      ...DEEP_LOAD,
      context,
      values,
      ...extra,
    })),
  ];
  return [...linesOf(null, baseline), ...linesOf("pet", pet)];
}

/** What the checks make of them, for an extension of which nothing more is known. */
export function checked(platforms, subject = {}) {
  const evidence = new Evidence(compareArms(platforms.flat(), "pet", "firefox"));
  const model = inferMaskModel(evidence, { f: 0.75, alpha: 0.1 });
  return runChecks(evidence, model, { form: "extension", lacks: [], ...subject });
}

export function findingsIn(...platforms) {
  return checked(platforms).findings;
}

export function found(...platforms) {
  return namesOf(findingsIn(...platforms));
}
