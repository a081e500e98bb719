import { expect, test } from "vitest";
import { ATTRIBUTE_IDS, PUBLIC_ATTRIBUTE_IDS } from "../../../analysis/attributes.ts";
import { EDITION, FURTHER_PLACES, furtherPlacesOf } from "../../../analysis/contexts/places.ts";
import { BUILT_IN_PLATFORMS } from "../../../analysis/platforms.ts";
import { steadyRate } from "../../../functions/collect/in-page/probes/frame-rate.ts";
import { precisionOf } from "../../../functions/collect/in-page/probes/timer.ts";
import { OWN_ADDRESS, withoutOwnAddress } from "../../../functions/collect/own-address.ts";
import { positionOf } from "../../../layers/driver/position.ts";

test.each([
  [0.1, [12.300000000046566, 12.399999999860302, 57]],
  [1, [200, 300, 301]],
  [16.667, [50.001, 66.668]],
  [100, [300]],
  [0, [1.2345678, 1.3]],
])("a clock of precision %s is known, whatever ticks were missed", (precision, readings) => {
  expect(precisionOf(readings)).toBe(precision);
});

test("only a steady rate of 50 frames or more counts", () => {
  const at = (rate: number) => Array.from({ length: 10 }, (_, frame) => Math.floor((1000 * frame) / rate));
  expect([60, 144, 30, 55].map((rate) => steadyRate(at(rate)))).toEqual([60, 144, undefined, undefined]);
  expect(steadyRate(at(60).toSpliced(5, 1))).toBeUndefined();
  expect(steadyRate(at(60).slice(0, 5))).toBeUndefined();
});

test("the machine's own addresses are not stored, and one of them undoes any false one", () => {
  const stored = (...shown: string[]) =>
    withoutOwnAddress({ "webrtc.addresses": shown }, () => ["192.0.2.9", "2001:db8::9"])["webrtc.addresses"];
  expect(stored("192.0.2.9")).toEqual([OWN_ADDRESS]);
  expect(stored("203.0.113.7", "2001:DB8:0::9")).toEqual([OWN_ADDRESS]);
  expect(stored("203.0.113.7")).toEqual(["203.0.113.7"]);
  expect(stored()).toEqual([]);
});

test("each platform has a position of its own", () => {
  const latitudes = BUILT_IN_PLATFORMS.map((platform) => positionOf(platform).latitude);
  expect(new Set(latitudes).size).toBe(latitudes.length);
});

test("a person's whereabouts are not public", () => {
  const others = ATTRIBUTE_IDS.filter((id) => !PUBLIC_ATTRIBUTE_IDS.includes(id));
  expect(others).toEqual(["position", "webrtc.addresses"]);
});

test("a run of the first edition was not to read the later places", () => {
  expect(furtherPlacesOf(EDITION)).toEqual(Object.keys(FURTHER_PLACES));
  expect(furtherPlacesOf().filter((place) => /^(sandbox|audio)-/.test(place))).toEqual([]);
});
