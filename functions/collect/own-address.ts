import { isIPv6 } from "node:net";
import { networkInterfaces } from "node:os";
import type { Value } from "../../analysis/schemas/value.ts";

const ATTRIBUTE = "webrtc.addresses";
export const OWN_ADDRESS = "this machine's own";

/**
 * WebRTC names the addresses of the machine that runs the browsers. They must not reach a report, and may change during
 * a run. So a list that holds any of them is stored as just that: whatever else it holds, it hides nothing.
 */
export function withoutOwnAddress(values: Record<string, Value>, own = ownAddresses): Record<string, Value> {
  const shown = values[ATTRIBUTE];
  if (!Array.isArray(shown) || shown.length === 0) return values;
  const known = own().map(spelling);
  const isOwn = shown.some((address) => typeof address === "string" && known.includes(spelling(address)));
  return isOwn ? { ...values, [ATTRIBUTE]: [OWN_ADDRESS] } : values;
}

/** Not loopback, which every machine has and a PET may show as its mask. */
function ownAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap(
    (addresses) => addresses?.flatMap(({ address, internal }) => (internal ? [] : address)) ?? [],
  );
}

function spelling(address: string): string {
  const url = `http://[${address}]`;
  return isIPv6(address) && URL.canParse(url) ? new URL(url).hostname : address;
}
