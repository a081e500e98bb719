// Simulated PETs with their right answers. The platforms have 1, 2 and 3 cores, and each deep load reads two places.
import { checkGates } from "../../../analysis/gate.ts";
import { reportOf } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

const real = (platform) => ({ hardwareConcurrency: 1 + platform });

/** The verdict of each kind of draw, and the causes that it must have. */
const TRUTHS = {
  load: ["varies load"],
  site: ["varies site"],
  session: ["varies session", "cross-site-tag"],
  "site-install": ["varies site", "site-tag", "private-window-link"],
  install: ["install-tag", "install-tag"],
};

/** The small pools hold the real value of two platforms, or of all three. */
const even =
  (size) =>
  (scope) =>
  (_, { draw }) =>
    2 + draw(scope, size);
const skewed =
  (odds) =>
  (scope) =>
  (_, { draw }) =>
    draw(scope, odds + 1) === 0 ? 3 : 2;
const ownValues =
  (scope) =>
  (_, { draw }) =>
    1 + draw(scope, 3);
const HUGE = 2 ** 30;

const drawn = (pools) =>
  Object.entries(TRUTHS).flatMap(([scope, [verdict, finding, ...others]]) =>
    Object.entries(pools).map(([name, pool]) => ({
      name: `${scope}, ${name}`,
      shown: pool(scope),
      verdict,
      finding,
      others,
    })),
  );

export const SOUND_OR_TAGGED = [
  ...drawn(Object.fromEntries([2, 3, 8, HUGE].map((size) => [`pool of ${size}`, even(size)]))),
  { name: "constant", shown: () => 16, verdict: "standardized full" },
  { name: "a real value for all", shown: () => 2, verdict: "standardized full" },
  { name: "buckets", shown: (cores) => (cores < 3 ? 4 : 8), verdict: "standardized partial" },
  { name: "nothing", shown: (cores) => cores, verdict: "unchanged" },
];

export const SKEWED = drawn({ "4 to 1": skewed(4), "9 to 1": skewed(9) });

const MASKS = {
  constant: () => 16,
  "2 by load": even(2)("load"),
  "8 by load": even(8)("load"),
  "2^30 by load": even(HUGE)("load"),
  "2^30 by session": even(HUGE)("session"),
  "4 to 1 by load": skewed(4)("load"),
  "own values by load": ownValues("load"),
  "own values by session": ownValues("session"),
};
const FAULTS = {
  "a worker always leaks": ({ context }) => context === "worker",
  "a worker leaks half of the time": ({ context, coin }) => context === "worker" && coin(),
  "off on one site": ({ site }) => site === 1,
};

export const LEAKING = Object.entries(FAULTS).flatMap(([fault, isReal]) =>
  Object.entries(MASKS).map(([name, mask]) => ({
    name: `${name}, ${fault}`,
    shown: (cores, place) => (isReal(place) ? cores : mask(cores, place)),
    // One run in 27 draws each platform's own value in the first round, and so seems to change nothing.
    isAwkward: name === "own values by session",
    others: name.endsWith("session") ? ["cross-site-tag"] : [],
    leak: fault === "off on one site" ? "leak:some-loads" : "leak:workers",
  })),
);

const POOLS = { 2: even(2), 8: even(8), "2^30": even(HUGE), "4 to 1": skewed(4) };

/** Masks by site and session, with a tracker's frame in each deep load. The flawed ones show a draw in two places. */
export const SHARING = Object.entries(POOLS).flatMap(([name, pool]) =>
  Object.entries({
    "keyed by the top site": [undefined, pool("site")],
    "keyed by the frame": [
      "cross-site-tag",
      (cores, place) => pool(place.context === "third-party-frame" ? "session" : "site")(cores, place),
    ],
    "shared with private windows": [
      "private-window-link",
      (cores, place) =>
        pool("site")(cores, { ...place, draw: (scope, size) => place.draw(scope, size, true) }),
    ],
  }).map(([how, [finding, shown]]) => ({
    name: `pool of ${name}, ${how}`,
    places: ["worker", "third-party-frame"],
    verdict: "varies site",
    finding,
    shown,
  })),
);

/**
 * How one run went. `false` is a tag or a leak that the PET does not have, or a gate that passes it though it has
 * one. `constant` is a drawn value that never varied, and `mistaken` any other wrong verdict.
 */
function outcomeOf(measured, { verdict, finding, leak, others = [] }) {
  const cause = leak ?? finding;
  // The PET's `others` are true too, and must not be what fails the gate.
  const pet = {
    ...measured,
    findings: measured.findings.filter((one) => !others.includes(one.cause)),
    causes: measured.causes.filter(({ id }) => !others.includes(id)),
    unsettled: measured.unsettled.filter((open) => !others.includes(open.cause)),
  };
  const causes = pet.causes.map(({ id }) => id);
  const { reason, boundary, extent } = pet.attributes.hardwareConcurrency;
  if (causes.some((id) => id !== cause)) return "false";
  if (causes.length === 0 && pet.unsettled.length > 0) return "unsettled";
  const isRight = [reason, boundary ?? extent].filter(Boolean).join(" ") === verdict;
  if (!leak && !isRight && reason === "standardized") return "constant";
  if (cause && checkGates(reportOf([pet]), ["leaks"]).passed) return "false";
  return leak || isRight ? "right" : "mistaken";
}

/** The share of each outcome, and the mean launches in follow-ups. */
export function ratesOf(kind, runs) {
  const mask = ({ hardwareConcurrency }, place) => ({
    hardwareConcurrency: kind.shown(hardwareConcurrency, place),
  });
  const tally = { right: 0, false: 0, mistaken: 0, constant: 0, unsettled: 0, launches: 0 };
  for (let seed = 1; seed <= runs; seed++) {
    const { pet, launches } = simulateRun({ real, mask, seed, places: kind.places });
    tally[outcomeOf(pet, kind)] += 1;
    tally.launches += launches;
  }
  return Object.fromEntries(Object.entries(tally).map(([name, count]) => [name, count / runs]));
}
