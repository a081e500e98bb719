// Flaws that only a route or a place of their own brings out.

import { createSocket } from "node:dgram";
import { once } from "node:events";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { distinctValues, isEvidence } from "../../analysis/schemas/value.ts";
import { OWN_ADDRESS } from "../../functions/collect/own-address.ts";
import { positionOf } from "../../layers/driver/position.ts";
import { drive } from "../support/drive.ts";
import { kitExtension } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { evaluate } from "../support/run-cli.ts";

const BROWSERS = ["chromium", "firefox"] as const;
const IN_BOTH = [
  "position page watch-position",
  "timerPrecision page event-time",
  "timerPrecision page performance-mark",
  "window.position page pointer-event",
  "domRect page intersection-observer",
  "canvas page jpeg",
  "canvas page webp",
  "canvas page webgl-texture",
  "timezone.offset audio-worklet",
  "hardwareConcurrency sandbox-origin",
  "hardwareConcurrency sandbox-origin-scripts",
  "hardwareConcurrency sandbox-no-scripts",
  "hardwareConcurrency sandbox-all",
];
const IN_FIREFOX = [
  "timezone.offset page xslt",
  "webrtc.addresses page rtc-description",
  "webrtc.addresses page rtc-connection-line",
];

let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  const pets = BROWSERS.flatMap((browser) =>
    [false, true].map((isMended) => ({
      id: `${isMended ? "mended" : "flawed"}-${browser}`,
      browser,
      extension: kitExtension("reach", { isMended }),
    })),
  );
  const small = { costs: false, survey: false, libraries: false, lateSeconds: 0, draws: 2, sweepLaunches: 0 };
  run = await evaluate({ ...small, reloads: 1, rounds: 1, platforms: ["los-angeles"], pets });
});

describe.each(BROWSERS)("in %s", (browser) => {
  const leaks = (id: string) => namesOf(run.pet(`${id}-${browser}`).findings, "leak");

  test.each([...IN_BOTH, ...(browser === "firefox" ? IN_FIREFOX : [])])(
    "%s leaks until it is mended",
    (name) => {
      expect(leaks("flawed")).toContain(`leak ${name}`);
      expect(leaks("mended")).not.toContain(`leak ${name}`);
    },
  );

  test("the stock browser shows the same on every load", () => {
    const { latitude, longitude } = positionOf({ id: "los-angeles" });
    const pages = run.observations.filter(
      (line) => line.pet === null && line.browser === browser && line.context === "page",
    );
    // On a busy machine, a load may give no answer in time.
    const shown = (id) => distinctValues(pages.map(({ values }) => values[id]).filter(isEvidence));
    expect(["position", "timerPrecision", "webrtc.addresses"].map(shown)).toEqual([
      [[latitude, longitude]],
      [browser === "firefox" ? 1 : 0.1],
      [browser === "firefox" ? [OWN_ADDRESS] : []],
    ]);
  });
});

test("Firefox's WebRTC sends nothing, even to a peer that a page names", async () => {
  const heard: unknown[] = [];
  const peer = createSocket("udp4", (packet) => heard.push(packet));
  onTestFinished(() => void peer.close());
  await once(peer.bind(0), "listening");
  const prefs = { "media.peerconnection.nat_simulator.block_udp": false };
  const { ask } = await drive({ browser: "firefox", prefs });
  const pairs = await ask(`(async () => {
    const [caller, callee] = [new RTCPeerConnection(), new RTCPeerConnection()];
    caller.createDataChannel("");
    const offer = await caller.createOffer();
    const own = await new Promise((done) => {
      caller.onicecandidate = ({ candidate }) => /^[\\d.]+$/.test(candidate?.address) && done(candidate.address);
      caller.setLocalDescription(offer);
    });
    await callee.setRemoteDescription(offer);
    await caller.setRemoteDescription(await callee.createAnswer());
    await caller.addIceCandidate({ sdpMid: "0", candidate: "candidate:0 1 UDP 1 " + own + " ${peer.address().port} typ host" });
    await new Promise((done) => setTimeout(done, 1500));
    return [...(await caller.getStats()).values()].filter(({ type }) => type === "candidate-pair").length;
  })()`);
  expect(pairs).toBeGreaterThan(0);
  expect(heard).toEqual([]);
});
