import { expect, test } from "vitest";
import { Check } from "../../../functions/check/check.ts";
import { makeReport } from "../../../functions/report/step.ts";

/** The PET shows the window's width as the screen's, as resistFingerprinting can. */
async function widthAfter(restart: { size: string; shown: number }) {
  const check = new Check({ run: "run", pet: "pet", platform: "machine", offersRestart: true });
  for (const arm of check.arms) {
    for (const { size, shown } of [{ size: "1000px,600px", shown: 1000 }, restart]) {
      const { pet } = arm.cell;
      const values = { "screen.width": pet ? shown : 1920 };
      const lines = arm.begin("firefox").loads.map(({ session, site, load }) => ({
        ...{ run: "run", pet, platform: "machine", install: 0, context: "page" },
        ...{ session, site, load, values },
      }));
      arm.sessions.push({ family: "firefox", size, lines });
    }
  }
  const [pet] = (await makeReport({ observations: check.observations })).pets;
  const { verdict, boundaries } = pet.attributes["screen.width"];
  return [verdict, boundaries.session];
}

test("a window that has another size after the restart is not taken for noise", async () => {
  expect(await widthAfter({ size: "1200px,600px", shown: 1200 })).toEqual(["inconclusive", "untested"]);
  expect(await widthAfter({ size: "1200px,600px", shown: 1000 })).toEqual(["masked", "same"]);
  expect((await widthAfter({ size: "1000px,600px", shown: 1200 }))[1]).toBe("varies");
});
