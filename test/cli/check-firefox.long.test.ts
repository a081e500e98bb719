import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openByAddress, startCheck } from "../support/check.ts";
import { readJsonLines } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

test("Firefox, opened by address alone, is measured with and without resistFingerprinting", async () => {
  const check = await startCheck(["--name", "hardened"]);
  const env = { TZ: "Asia/Dhaka" };
  await openByAddress("firefox", check.addresses[0], { env });
  await openByAddress("firefox", check.addresses[1], {
    env,
    prefs: { "privacy.resistFingerprinting": true },
  });
  expect((await check.finished).code).toBe(0);

  const [pet] = JSON.parse(readFileSync(join(check.out, "report.json"), "utf8")).pets;
  expect(pet).toMatchObject({ id: "hardened", browser: "firefox", status: "ok" });
  expect(attributesThatAre("masked", pet)).toEqual(expect.arrayContaining(["timezone.offset", "canvas"]));
  expect(attributesThatAre("masked", pet)).not.toContain("header.order");
  const contexts = readJsonLines(join(check.out, "observations.jsonl"))
    .filter((line) => !line.unread)
    .map((line) => line.context);
  expect(contexts).toEqual(expect.arrayContaining(["worker", "third-party-frame", "strict-csp"]));
});
