import type { Browser } from "../../analysis/schemas/names.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { listNames } from "../pets/list-names.ts";

/** These decide where the browser's traffic goes. */
const CONFINING: Record<Browser, RegExp> = {
  firefox:
    /^(network\.(proxy|trr)\.|network\.dns\.(disabled|disablePrefetch|localDomains)$|media\.peerconnection\.(nat_simulator\.|(use_document|default)_iceservers$|ice\.(tcp|obfuscate_host_addresses)$))/,
  chromium: /^(proxy\.|webrtc\.ip_handling_policy$)/,
};

/** A PET's prefs without those that could undo the confinement, and a note that names them. */
export function withoutConfinement(browser: Browser, all: Prefs): { prefs: Prefs; notes: string[] } {
  const leftOut = Object.keys(all).filter((name) => CONFINING[browser].test(name));
  const note = `Left out, since maskmeter confines the browser to its two sites and the PET's hosts: ${listNames(leftOut)}.`;
  return {
    prefs: Object.fromEntries(Object.entries(all).filter(([name]) => !leftOut.includes(name))),
    notes: leftOut.length > 0 ? [note] : [],
  };
}
