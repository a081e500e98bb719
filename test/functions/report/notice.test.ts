import { expect, test } from "vitest";
import { indexEntryOf } from "../../../analysis/history.ts";
import { composeNotice } from "../../../functions/report/publish/notice.ts";
import { BROKEN, costsOf, experimentOf, petOf, reportOf, UNSETTLED, WORKS } from "../../support/reports.ts";

/** The notice of the last night, given one task's result in each. */
function noticeAfter(nights) {
  const [report, ...older] = nights
    .map((upload, day) =>
      reportOf([petOf("mine", { costs: upload && costsOf({ upload }) })], {
        experiment: experimentOf(day + 1),
      }),
    )
    .reverse();
  return composeNotice({
    run: "tonight",
    report,
    earlier: older.map((then) => indexEntryOf(then)),
    failedJobs: 0,
    address: "here",
    findReport: async (run) => older.find((then) => indexEntryOf(then).run === run),
  });
}

test.each([[[WORKS, BROKEN]], [[WORKS, UNSETTLED, UNSETTLED, BROKEN]]])(
  "a task that breaks is news (%#)",
  async (nights) => {
    expect(await noticeAfter(nights)).toEqual({
      subject: "maskmeter: 1 regression in run tonight",
      message: expect.stringContaining("mine: [breaks:upload] uploading a picture: works → broken."),
    });
  },
);

test.each([
  ["was broken before", [WORKS, BROKEN, UNSETTLED, BROKEN]],
  ["is accepted", [WORKS, { ...BROKEN, accepted: true }]],
  ["was not measured before", [undefined, BROKEN]],
  ["is unsettled", [WORKS, UNSETTLED]],
])("a task that %s is no news", async (_, nights) => {
  expect(await noticeAfter(nights)).toBeUndefined();
});
