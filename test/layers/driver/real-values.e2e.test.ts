import { expect, test } from "vitest";
import { platformForSweep } from "../../../layers/driver/real-values.ts";
import { drive } from "../../support/drive.ts";

const step = ([width, height, availWidth, availHeight], cores, vendor, renderer) => ({
  "screen.width": width,
  "screen.height": height,
  "screen.availWidth": availWidth,
  "screen.availHeight": availHeight,
  hardwareConcurrency: cores,
  "webgl.vendor": vendor,
  "webgl.renderer": `${renderer}, or similar`,
});
const STEPS = [
  step([1920, 1080, 1280, 720], 16, "Apple", "Apple M1"),
  step(
    [1536, 864, 1536, 816],
    1,
    "Google Inc. (AMD)",
    "ANGLE (AMD, Radeon R9 200 Series Direct3D11 vs_5_0 ps_5_0)",
  ),
];
const READ = `{
  const gl = document.createElement("canvas").getContext("webgl");
  const names = gl.getExtension("WEBGL_debug_renderer_info");
  [
    screen.width, screen.height, screen.availWidth, screen.availHeight, navigator.hardwareConcurrency,
    gl.getParameter(names.UNMASKED_VENDOR_WEBGL), gl.getParameter(names.UNMASKED_RENDERER_WEBGL),
  ];
}`;

test("a Firefox with no PET shows a page just what each step of a sweep sets", async () => {
  const platform = platformForSweep({ id: "plain", emulate: { cores: 1 } }, STEPS);
  const profile = await drive({ browser: "firefox" }, { platform, sweep: STEPS });
  await profile.session(async (_, { sweep }) => {
    for (const one of STEPS) {
      const tab = await sweep(one);
      await tab.load(`${profile.sites[0]}/warm`, 120);
      expect(await tab.page.evaluate(READ)).toEqual(Object.values(one));
    }
  });
});
