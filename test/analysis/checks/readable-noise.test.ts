import { expect, test } from "vitest";
import { found, platform } from "../../support/findings.ts";

/** `mask` gets a platform's real value, and a number from 0 to 15 that differs in each load. */
function findingsUnder(reals, mask, attribute = "x") {
  const numberOf = ({ install, session, site, load }) => 8 * install + 4 * session + 2 * site + load;
  return found(
    ...reals.map((real, index) =>
      platform(
        `p${index}`,
        { page: { [attribute]: real } },
        { page: (at) => ({ [attribute]: mask(real, numberOf(at)) }) },
      ),
    ),
  );
}

test.each([
  ["rounding", [1, 1.25], (real, n) => real + (n + 1) * 1e-8],
  ["rounding", [2, 2], (real, n) => real - (n + 1) * 1e-8],
  [
    "rounding",
    [{ size: [800, 600] }],
    ({ size }, n) => ({ size: size.map((side) => side + (n + 1) * 1e-7) }),
  ],
  ["added-text", ["ANGLE (Intel)", "ANGLE (AMD)"], (real, n) => `${real} ${n}`],
  ["added-text", [[["PDF Viewer", "reads PDF"]]], ([[name, about]], n) => [[name, `${n} ${about}`]]],
  ["added-entries", [["PDF", "Flash"], []], (real, n) => [`junk ${n}`, ...real]],
  ["small-offset", [1920, 1366], (real, n) => real + 1 + n],
  ["small-offset", [2, 24], (real, n) => real + 1 + (n % 2)],
  ["shared-offset", [1080, 768], (real, n) => real + 200 + n],
  [
    "shared-offset",
    [{ height: 764 }, { height: 929 }],
    ({ height }, n) => ({ height: height - 56 - (n % 2) }),
  ],
])("%s gives the real values %j away", (route, reals, mask) => {
  expect(findingsUnder(reals, mask)).toContain(`removable-noise x page ${route}`);
});

test.each([
  ["one pool for all that lies near the real values", [1, 2], (_, n) => 3 + (n % 2) / 2],
  ["a pool of ratios, where every platform has 1", [1, 1], (_, n) => 1.1 + n / 100],
  [
    "noise in the last digits, which are what tells machines apart",
    [0.123456789012345],
    (real, n) => real + (n + 1) * 1e-15,
  ],
  ["a list of all that any platform has", [["a"], ["b"]], (_, n) => ["a", "b", `junk ${n}`]],
  ["a made-up list in place of an empty one", [[], []], (_, n) => [`voice ${n}`]],
  ["noise that is larger than the differences", [1920, 1900], (real, n) => real + 30 + n],
  ["a narrow pool for all, far from the real values", [1080, 768], (_, n) => 600 + (n % 2)],
  ["a large offset, where the platforms have one value", [1080, 1080], (real, n) => real + 200 + n],
  ["a fixed ending", ["one name", "another"], (real) => `${real} PET`],
])("%s is no such noise", (_, reals, mask) => {
  expect(findingsUnder(reals, mask).filter((name) => name.startsWith("removable"))).toEqual([]);
});
