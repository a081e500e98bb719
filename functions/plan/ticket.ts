import { createHmac, timingSafeEqual } from "node:crypto";

/** One page load. A page holds only its own load's ticket, so it cannot speak for any other. */
export interface TicketClaim {
  readonly run: string;
  readonly cell: string;
  readonly attempt: number;
  readonly session: number;
  readonly site: number;
  readonly load: number;
}

// The signature is hexadecimal because a blocker's filter could match a random word in a richer alphabet.
const TICKET = /^([\w-]{1,80})\.(\w{1,20})\.(\d{1,6})\.(\d{1,3})\.([01])\.(\d{1,4})\.[0-9a-f]{32}$/;

export function signTicket(claim: TicketClaim, secret: string): string {
  const text = [claim.run, claim.cell, claim.attempt, claim.session, claim.site, claim.load].join(".");
  return `${text}.${createHmac("sha256", secret).update(text).digest("hex").slice(0, 32)}`;
}

/** What a ticket says of itself. It counts only once `isGenuine` agrees. */
export function readTicket(ticket: string): TicketClaim | undefined {
  const [, run, cell, attempt, session, site, load] = TICKET.exec(ticket) ?? [];
  if (run === undefined || cell === undefined) return undefined;
  return {
    run,
    cell,
    attempt: Number(attempt),
    session: Number(session),
    site: Number(site),
    load: Number(load),
  };
}

export function isGenuine(ticket: string, secret: string): boolean {
  const claim = readTicket(ticket);
  if (!claim) return false;
  const expected = Buffer.from(signTicket(claim, secret));
  return expected.length === ticket.length && timingSafeEqual(expected, Buffer.from(ticket));
}
