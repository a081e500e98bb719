import type { CollectStore, Grant, Site } from "../../layers/stores/store.ts";
import { ALL_CHECKS, type Load, loadsOf } from "../plan/loads.ts";
import { isGenuine, readTicket, type TicketClaim } from "../plan/ticket.ts";
import { Refusal } from "./http.ts";

/** A load that the plan provides for. Everything that an observation says of its origin comes from here. */
export interface Admission {
  readonly ticket: string;
  readonly claim: TicketClaim;
  readonly grant: Grant;
  /** What the load may report besides the top page. */
  readonly load: Load;
}

/** `site` is where the request came to: the ticket's own site, unless it is for a third party in that site's page. */
export async function admit(
  store: CollectStore,
  ticket: string,
  site: Site,
  isThirdParty = false,
): Promise<Admission> {
  const claim = readTicket(ticket);
  const grant = claim && (await store.findGrant(claim.run, claim.cell));
  // One answer for all three faults, so that nobody learns which runs and cells exist.
  if (!claim || !grant || !isGenuine(ticket, grant.cell.secret))
    throw new Refusal(403, "The ticket is not valid.");
  if (Date.now() > grant.expiresAt) throw new Refusal(403, "The ticket has expired.");
  if ((claim.site !== site) !== isThirdParty) throw new Refusal(403, "The ticket is for the other site.");
  const planned = loadsOf(grant.cell, claim.session, ALL_CHECKS).find(
    (load) => load.site === claim.site && load.load === claim.load,
  );
  if (!planned) throw new Refusal(403, "The ticket is for a load that the plan does not have.");
  return { ticket, claim, grant, load: planned };
}

export function requirePrivate(admission: Admission): Admission {
  if (!admission.load.private) throw new Refusal(403, "The ticket is for a load with no private window.");
  return admission;
}

export function requireTasks(admission: Admission): Admission {
  if (!admission.load.tasks) throw new Refusal(403, "The ticket is for a load with no tasks.");
  return admission;
}

export function requireSurvey(admission: Admission): Admission {
  if (!admission.load.survey) throw new Refusal(403, "The ticket is for a load with no survey.");
  return admission;
}

export function requireDeep(admission: Admission): Admission {
  if (!admission.load.deep)
    throw new Refusal(403, "The ticket is for a load that reports only the top page.");
  return admission;
}

/** The origin that the pages of a site embed. */
export function thirdPartyOf({ sites: [first, second, third] }: Grant, site: Site): string {
  return third ?? (site === 0 ? second : first);
}
