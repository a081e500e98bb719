import { ATTRIBUTE_IDS } from "../../analysis/attributes.ts";

// Synthetic reports, for testing what reads a report.

export const VARIES = { verdict: "masked", reason: "varies", boundary: "load" };
export const PER_SESSION = { verdict: "masked", reason: "varies", boundary: "session" };
export const FULL = { verdict: "masked", reason: "standardized", extent: "full" };
export const PARTIAL = { verdict: "masked", reason: "standardized", extent: "partial" };
export const UNCHANGED = { verdict: "unmasked", reason: "unchanged" };
export const TAG = { verdict: "unmasked", reason: "install-tag" };
export const TOO_FEW = { verdict: "inconclusive", reason: "too-few-values" };
export const MISSING = { verdict: "inconclusive", reason: "missing-evidence" };

export const MARKUP = "</script><img src=x onerror=\"document.title='run'\"><!--";

export function metrics(entropy: number) {
  return { entropy, unique: entropy / 20, atMost10: entropy / 12 };
}

export function score(best: number, worst: number, extra = {}) {
  return { best: metrics(best), worst: metrics(worst), ...extra };
}

export function petOf(id: string, fields = {}) {
  return { id, browser: "firefox", status: "ok", attributes: {}, findings: [], ...fields };
}

/** With no `fields`, it has only what the first version of the format requires. */
export function reportOf(pets, fields = {}) {
  const family = { size: 1000, noMask: metrics(9), baseMask: metrics(7) };
  return {
    schemaVersion: 1,
    population: { source: "test", synthetic: true, attributes: ["screen.width", "userAgent"], dropped: {} },
    browsers: { firefox: family, chromium: family },
    pets,
    ...fields,
  };
}

export function experimentOf(day: number, fields = {}) {
  const startedAt = new Date(Date.UTC(2026, 0, day)).toISOString();
  const platforms = [{ id: "a" }, { id: "b" }, { id: "c" }];
  const run = startedAt.replace(/[-:]|\.\d+/g, "");
  return {
    runs: [run],
    startedAt,
    settings: { deepChecks: true },
    platforms,
    baselines: [],
    notes: [],
    ...fields,
  };
}

/** A verdict with evidence. Each platform gives the baseline's value, then the PET's values. */
export function seen(verdict, platforms) {
  const evidence = Object.entries(platforms).map(([platform, [baseline, ...pet]]) => ({
    platform,
    baseline: [baseline],
    pet,
  }));
  return { ...verdict, evidence };
}

/** Every attribute for every PET, with evidence from six platforms, and every optional part filled in. */
export function largeReport(size: number, day = 1) {
  const sets = (share) => [
    { min: 1, max: 1, sets: 100, share },
    { min: 2, max: 10, sets: 50, share: (1 - share) / 2 },
    { min: 11, max: 100, sets: 5, share: (1 - share) / 2 },
  ];
  const pets = Array.from({ length: size }, (_, index) => {
    const verdicts = ATTRIBUTE_IDS.map((attribute, row) => {
      const masked = row % 3 === 0 && (row * 7 + (index % 5) * 11) % 60 < ((index * 13 + day) % 40) + 1;
      const verdict = masked ? [VARIES, FULL, PARTIAL][(row / 3) % 3] : [UNCHANGED, TOO_FEW][row % 2];
      const values = [..."abcdef"].map((platform) => {
        const own = `${attribute} on ${platform}`;
        return [platform, [own, masked ? `${attribute} with PET ${index}` : own]];
      });
      return [attribute, seen(verdict, Object.fromEntries(values))];
    });
    const [leaky] = verdicts.find(([, { verdict }]) => verdict === "masked") ?? [];
    const best = 2 + ((index * 37 + day * 3) % 50) / 10;
    return petOf(`pet-${index}`, {
      name: `Example PET number ${index}`,
      browser: index % 2 ? "chromium" : "firefox",
      version: `1.${day}`,
      claims: ["canvas"],
      attributes: Object.fromEntries(verdicts),
      findings:
        leaky && index % 3 === 0
          ? [{ kind: "leak", attribute: leaky, context: "worker", message: "It leaks." }]
          : [],
      score: score(best, best + 2, {
        anonymitySets: sets(best / 10),
        maskNext: [{ attribute: "screen.width", bits: 1.5 }],
        atPopularity: { users: 500, mean: metrics(best - 1), sem: metrics(0.01) },
      }),
    });
  });
  const family = { size: 1000, noMask: metrics(9), baseMask: metrics(7), anonymitySets: sets(0.9) };
  return reportOf(pets, { experiment: experimentOf(day), browsers: { firefox: family, chromium: family } });
}

export const WORKS = { outcome: "works" };
export const BROKEN = { outcome: "broken", title: "uploading a picture", detail: "It comes out as stripes." };
export const SLOW = { outcome: "slow", title: "opening a page", slowdown: 3.42 };
export const UNTESTED = { outcome: "untested" };
export const UNSETTLED = { outcome: "untested", unsettled: true };

export function costsOf(tasks, removed: string[] = []) {
  return { tasks, removed };
}
