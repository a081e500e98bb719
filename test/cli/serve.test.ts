import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeFile } from "../support/extension.ts";
import { runCli, scratch, startCli } from "../support/run-cli.ts";

const CONTRIBUTION = {
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify({
    code: "a".repeat(32),
    pet: "Mine",
    values: { "header.userAgent": "Firefox/150.0" },
  }),
};

async function serve(...args: string[]) {
  const cwd = scratch();
  const { child, output, finished } = startCli(["serve", ...args], { cwd });
  onTestFinished(() => void child.kill());
  await Promise.race([once(child.stdout, "data"), finished]);
  expect(output.stdout, output.stderr).toMatch(/^http:\/\/localhost:\d+\/\n$/);
  const stop = () => {
    child.kill("SIGINT");
    return finished;
  };
  return { cwd, address: output.stdout.trim(), stop, pid: child.pid };
}

test("by default it shows the page, takes no contribution, and leaves nothing", async () => {
  const { cwd, address, stop } = await serve();
  const page = await (await fetch(address)).text();
  expect(page).toContain("Your browser's fingerprint");
  expect(page).not.toContain("Contribute");
  expect((await fetch(`${address}contribute`, CONTRIBUTION)).status).toBe(404);
  expect((await stop()).code).toBe(130);
  expect(readdirSync(cwd)).toEqual([]);
});

test("with collectPopulation, a contribution ends up in the export", async () => {
  const { cwd, address, stop } = await serve(
    "--config",
    writeFile("collect.yaml", "collectPopulation: true"),
  );
  expect(await (await fetch(address)).text()).toContain("Contribute my fingerprint");
  expect((await fetch(`${address}contribute`, CONTRIBUTION)).status).toBe(201);
  await stop();
  const { stdout } = await runCli(["contributions", "export"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ pet: ["Mine"] });
});

test.runIf(process.platform === "linux")("a lack of room is told once, and withdrawals go on", async () => {
  const { cwd, address, stop, pid } = await serve(
    "--config",
    writeFile("collect.yaml", "collectPopulation: true"),
  );
  const offer = async () => (await fetch(`${address}contribute`, CONTRIBUTION)).status;
  expect(await offer()).toBe(201);
  execFileSync("prlimit", [`--pid=${pid}`, "--fsize=10"]);
  expect([await offer(), await offer()]).toEqual([507, 507]);
  const withdrawal = { ...CONTRIBUTION, body: JSON.stringify({ code: "a".repeat(32) }) };
  expect((await fetch(`${address}withdraw`, withdrawal)).status).toBe(200);
  expect(readdirSync(join(cwd, "maskmeter-contributions"))).toEqual([]);
  expect((await stop()).stderr.match(/cannot write it.*withdrawals still work/g)).toHaveLength(1);
});

test("a port in use, a bad config and a folder that cannot be made are bad input", async () => {
  const { address } = await serve();
  const config = writeFile("collect.yaml", "collectPopulation: true");
  const results = await Promise.all([
    runCli(["serve", "--port", new URL(address).port]),
    runCli(["serve", "--config", writeFile("bad.yaml", "collectPopulation: perhaps")]),
    runCli(["serve", "--config", config, "--contributions", join(config, "below")]),
  ]);
  expect(results).toMatchObject(
    [/in use/, /collectPopulation/, /cannot keep contributions/].map((cause) => ({
      code: 2,
      stderr: expect.stringMatching(cause),
    })),
  );
});
