// To take a mask away ends its leaks, its signs and its costs, and mends nothing.
import { changedIn } from "../checks/check.ts";
import { givesRealValue, kindOf } from "../checks/list.ts";
import { showsReal } from "../evidence/off-at-times.ts";
import type { Measured } from "../report/measure.ts";
import type { Inquiry } from "./inquiry.ts";

export interface LostMask {
  readonly attribute: string;
  readonly platform: string;
  /** In the run too, it showed the real value at times. */
  readonly mayBeLuck: boolean;
}

/** The masks that a cause rests on, and that these visits did not see. */
export function lostMasks(inquiry: Inquiry, now: Measured): LostMask[] {
  const { whole } = inquiry.earlier;
  const isChanged = ({ model, evidence }: Measured, attribute: string, platform: string): boolean =>
    changedIn(model).includes(attribute) &&
    evidence.series(attribute).masked.some((one) => one.platform === platform);
  // To leave out a header that only marks its users is the mend.
  const signs = whole.findings.flatMap(({ check, attribute, route }) =>
    check === "signs" ? [attribute, route === "headers" && "header.order"] : [],
  );
  const all = changedIn(whole.model).filter((attribute) => !signs.includes(attribute));

  return inquiry.needs.flatMap(({ finding, platform }) => {
    // A leak or a tag is of one attribute, and a contradiction of two. Any mask may be behind a sign or a cost.
    const isOfOne = finding && (givesRealValue(finding) || kindOf(finding).gives === "tag");
    const named = [finding?.attribute, ...(isOfOne ? [] : [finding?.route])];
    const own = (isOfOne ? changedIn(whole.model) : all).filter((attribute) => named.includes(attribute));
    const held = (isOfOne || own.length > 0 ? own : all).filter((id) => isChanged(whole, id, platform));
    // What only third parties got must now be masked in the top page.
    const wanted = finding?.check === "third-party-only" ? [finding.attribute ?? ""] : held;
    return wanted
      .filter((attribute) => !isChanged(now, attribute, platform))
      .map((attribute) => ({
        attribute,
        platform,
        mayBeLuck: whole.evidence.series(attribute).masked.some(showsReal),
      }));
  });
}

export function doesNothing({ evidence }: Measured): boolean {
  return evidence.changed.length + evidence.surveys.suspects.length === 0;
}
