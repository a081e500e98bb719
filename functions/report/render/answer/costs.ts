import type { Costs } from "../../../../analysis/schemas/costs.ts";
import { costlyTasks, type Task, testedTasks, unsettledTasks } from "../costs.ts";
import { count, shorten } from "../format.ts";

const LONGEST_TITLE = 60;

/** What a PET breaks and slows, in one sentence. It names tasks, so it is untrusted text. */
export function sayCosts(costs: Costs | undefined): string {
  if (!costs) return "What it breaks was not measured.";
  const costly = costlyTasks(costs);
  const broken = costly.filter(({ outcome }) => outcome === "broken");
  const slow = costly.filter(({ outcome }) => outcome === "slow");
  const open = unsettledTasks(costs).length;
  const unclear = `${count(open, "test")} gave no clear result`;
  if (costly.length > 0) {
    const harms = [
      broken.length > 0 && `breaks ${name(broken, " that sites do")}`,
      slow.length > 0 && `slows ${name(slow, broken.length > 1 ? "" : " that sites do")}`,
    ];
    return `It ${harms.filter(Boolean).join(", and ")}${open > 0 ? `; ${unclear}` : ""}.`;
  }
  const removes =
    costs.removed.length > 0 ? `, but it removes ${count(costs.removed.length, "browser feature")}` : "";
  if (testedTasks(costs).length === 0) return `What it breaks could not be tested${removes}.`;
  return open > 0
    ? `Whether it breaks or slows anything is not known, since ${unclear}${removes}.`
    : `Nothing that was tried broke or slowed${removes}.`;
}

function name([first, ...rest]: readonly Task[], ofSites: string): string {
  const more = rest.length > 0 ? ` and ${count(rest.length, "more thing")}${ofSites}` : "";
  return `${shorten(first?.title ?? "", LONGEST_TITLE)}${more}`;
}
