import { signalOf } from "../../attributes.ts";
import { type Check, changedIn, type Found, type Subject } from "../check.ts";
import { signs } from "../signs.ts";
import { oddHeaders } from "./headers.ts";
import { oddMargins } from "./margins.ts";
import { unsteadyValue } from "./stillness.ts";
import { oddValue } from "./values.ts";

/** Values whose form no stock browser has. The forms are learned from the run's own baselines. */
export const forms: Check = {
  ...signs,
  id: "forms",
  run(evidence, model, { earlier }) {
    const changed = changedIn(model);
    const ofForm = [
      ...changed.flatMap((attribute) => oddValue(evidence, attribute)),
      ...(changed.includes("header.order") ? oddHeaders(evidence) : []),
      ...oddMargins(evidence, changed),
    ];
    return {
      findings: [
        ...ofForm.filter((found) => !isReported(found, earlier)),
        ...changed.flatMap((attribute) => unsteadyValue(evidence, attribute)),
      ],
    };
  },
};

/** A value that is impossible in itself is so wherever it is repeated, as in a header. */
function isReported({ attribute = "" }: Found, earlier: Subject["earlier"]): boolean {
  return earlier.some(
    (one) =>
      one.kind === "inconsistent" &&
      one.route === "form" &&
      signalOf(one.attribute ?? "") === signalOf(attribute),
  );
}
