import Bowser from "bowser";

export const FAMILIES = ["unknown", "firefox", "chromium", "other"] as const;
export const DEVICES = ["unknown", "desktop", "mobile", "other"] as const;
export type Family = (typeof FAMILIES)[number];
export type Device = (typeof DEVICES)[number];

/** A family and a device in one number, which is what a dictionary remembers about a value. */
export function packAgent(family: Family, device: Device): number {
  return FAMILIES.indexOf(family) * DEVICES.length + DEVICES.indexOf(device);
}

export function familyOf(agent: number): Family {
  return FAMILIES[Math.floor(agent / DEVICES.length)] ?? "unknown";
}

export function deviceOf(agent: number): Device {
  return DEVICES[agent % DEVICES.length] ?? "unknown";
}

/** Longer ones are not real, and are slow to parse. */
const LONGEST_USER_AGENT = 512;

const MOST_REMEMBERED = 10_000;

/** `readUserAgent` for a whole column. Most user agents differ only in version numbers, which decide nothing. */
export function userAgentReader(): (text: string) => number {
  const known = new Map<string, number>();
  return (text) => {
    const shape = text.slice(0, LONGEST_USER_AGENT).replace(/\d+(\.\d+)+/g, "1.0");
    if (known.size > MOST_REMEMBERED) known.clear();
    const agent = known.get(shape) ?? readUserAgent(shape);
    known.set(shape, agent);
    return agent;
  };
}

export function readUserAgent(text: string): number {
  const userAgent = text.slice(0, LONGEST_USER_AGENT);
  if (!/\w\/\d/.test(userAgent)) return packAgent("unknown", "unknown");
  const parser = Bowser.getParser(userAgent, true);
  const type = parser.getPlatformType(true);
  const isPhone =
    /^(android|ios|windows phone)$/.test(parser.getOSName(true)) && type !== "tv" && type !== "bot";
  return packAgent(familyOfUserAgent(userAgent), isPhone ? "mobile" : deviceNamed(type));
}

/** A `browser` column: `firefox`, `Chrome 120`, `Chrome Mobile`. */
export function readBrowserName(typed: string): number {
  const text = typed.normalize("NFKC");
  const device = /mobile|android|\bios\b/i.test(text) ? "mobile" : "unknown";
  if (/firefox|\btor\b|librewolf|mullvad|gecko/i.test(text)) return packAgent("firefox", device);
  return packAgent(
    /chrom|edge(?!\W*legacy)|brave|opera|vivaldi|blink/i.test(text) ? "chromium" : "other",
    device,
  );
}

/** A device column: `desktop`, `mobile`, `tablet`. */
export function readDeviceName(text: string): number {
  return packAgent("unknown", deviceNamed(text.normalize("NFKC")));
}

/** Browsers built on Chromium keep its token. The Edge that was not built on it borrowed the token too. */
function familyOfUserAgent(userAgent: string): Family {
  if (/Chrom(e|ium)\//i.test(userAgent) && !/\bEdge\//i.test(userAgent)) return "chromium";
  return /Firefox\//i.test(userAgent) ? "firefox" : "other";
}

function deviceNamed(name: string): Device {
  if (/desktop|laptop|computer|^pc$/i.test(name)) return "desktop";
  if (/mobile|tablet|phone/i.test(name)) return "mobile";
  return /tv|bot|console|wearable/i.test(name) ? "other" : "unknown";
}
