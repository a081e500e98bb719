import { minVersion, satisfies } from "semver";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import lock from "../../package-lock.json" with { type: "json" };

test("every package that an install brings supports the oldest Node that maskmeter promises", () => {
  const oldest = minVersion(manifest.engines.node);
  const installed = Object.entries(lock.packages).filter(([, { dev }]) => !dev);
  const needNewer = installed.filter(([, { engines }]) => !satisfies(oldest, engines?.node ?? "*"));
  expect(installed.map(([path]) => path)).toContain("node_modules/puppeteer-core");
  expect(needNewer.map(([path]) => path)).toEqual([]);
});
