// PETs whose masks are known are measured in a real browser, and each score is set against the exact answer.
import { beforeAll, expect, test } from "vitest";
import { seededRandom } from "../../analysis/scoring/random.ts";
import { writeFile } from "../support/extension.ts";
import { directMetrics } from "../support/populations.ts";
import { evaluate } from "../support/run-cli.ts";

const SCREENS = [
  [1920, 1080],
  [1366, 768],
  [1536, 864],
  [1440, 900],
  [2560, 1440],
  [1280, 720],
  [1600, 900],
  [1680, 1050],
  [1280, 800],
  [1920, 1200],
];
const random = seededRandom(7);
const skewed = (values) => values[Math.floor(random() ** 2 * values.length)];
/** Synthetic visitors. */
const visitors = Array.from({ length: 3000 }, () => {
  const [width, height] = skewed(SCREENS);
  return {
    width,
    height,
    cores: skewed([8, 4, 12, 16, 6, 2]),
    offset: skewed([300, -60, 480, 0, -330, -480]),
  };
});

/** Each runs in the page, and on the rows. */
const MASKS = {
  buckets: ({ cores }) => ({ cores: cores < 8 ? 4 : 8 }),
  clamp: ({ width }) => ({ width: Math.min(width, 1500) }),
  constant: () => ({ offset: 0 }),
  window: ({ width, height }) => ({
    width: Math.min(Math.floor(width / 200) * 200, 1400),
    height: Math.min(Math.floor((height - 100) / 100) * 100, 900),
  }),
  nothing: () => ({}),
};

function scriptOf(mask) {
  return `{
    const real = { width: screen.width, height: screen.height, cores: navigator.hardwareConcurrency };
    const { offset, cores, ...sides } = (${mask})(real);
    const give = (owner, name, value) => Object.defineProperty(owner, name, { get: () => value });
    if (offset !== undefined) Date.prototype.getTimezoneOffset = () => offset;
    if (cores) give(Navigator.prototype, "hardwareConcurrency", cores);
    for (const [side, value] of Object.entries(sides)) give(Screen.prototype, side, value);
  }`;
}

const bitsUnder = (mask) =>
  directMetrics(visitors.map((real) => Object.values({ ...real, ...mask(real) }))).entropy;
let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  const rows = visitors.map((visitor) => `chromium,${Object.values(visitor)}\n`).join("");
  const header = "browser,screen.width,screen.height,hardwareConcurrency,timezone.offset\n";
  run = await evaluate({
    population: writeFile("visitors.csv", header + rows),
    reloads: 1,
    libraries: false,
    lateSeconds: 0,
    draws: 3,
    timeoutSeconds: 90,
    pets: Object.entries(MASKS).map(([id, mask]) => ({
      id,
      browser: "chromium",
      script: writeFile("pet.js", scriptOf(mask)),
    })),
  });
});

test.each(Object.entries(MASKS))(
  "%s is within 0.15 bits of the exact answer, and its bounds hold it",
  (id, mask) => {
    const { low, estimate, high } = run.pet(id).score.trackers.plain;
    const exact = bitsUnder(mask);
    expect(Math.abs(estimate.entropy - exact)).toBeLessThan(0.15);
    expect(low.entropy).toBeLessThan(exact + 1e-9);
    expect(high.entropy).toBeGreaterThan(exact - 1e-9);
  },
);

test("a mask that leaks in workers earns nothing against a determined tracker", () => {
  expect(run.pet("buckets").attributes.hardwareConcurrency.extent).toBe("partial");
  expect(run.pet("buckets").score.trackers.determined.estimate.entropy).toBeCloseTo(
    bitsUnder(MASKS.nothing),
    6,
  );
});
