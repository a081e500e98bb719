import { expect, test } from "vitest";
import { fixturePet } from "../support/extension.ts";
import { evaluate } from "../support/run-cli.ts";

test.each(["firefox", "chromium"])(
  "%s lists a true error, and none that our wrong calls caused",
  async (browser) => {
    const run = await evaluate({
      pets: [{ id: "mine", browser, extension: fixturePet("trusts-its-caller") }],
      platforms: ["los-angeles"],
      reloads: 1,
      rounds: 0,
      libraries: false,
      timeoutSeconds: 90,
    });
    expect(run.pet("mine").errors).toMatchObject([{ file: "page.js", message: "Error: a true fault" }]);
  },
);
