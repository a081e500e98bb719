import { type Routes, within } from "../read.ts";
import { MISSING, type Probe, type Realm, UNKNOWN } from "../realm.ts";

/** A connection that has gathered its candidates. It has no server and no peer, so it has sent nothing. */
interface Gathered {
  readonly connection: RTCPeerConnection;
  readonly candidates: readonly RTCIceCandidate[];
}
type Addresses = readonly (string | null | undefined)[];
type Read = (gathered: Gathered) => Addresses | Promise<Addresses>;

const GATHERING_MS = 4000;
const IN_CANDIDATE = /^(?:a=)?candidate:(?:\S+ ){4}(\S+)/gm;
const IN_CONNECTION_LINE = /^c=IN IP[46] (\S+)/gm;
const NO_ADDRESSES = ["0.0.0.0", "::"];

const inCandidates: Read = ({ candidates }) =>
  candidates.flatMap(({ candidate }) => matchesIn(candidate, IN_CANDIDATE));

export const webrtcAddresses = addressesBy(inCandidates, []);

export const webrtcRoutes: Routes = {
  "rtc-ipv6": route(inCandidates, true),
  "rtc-address": route(({ candidates }) => candidates.map(({ address }) => address)),
  "rtc-description": route(({ connection }) => matchesIn(connection.localDescription?.sdp, IN_CANDIDATE)),
  "rtc-connection-line": route(({ connection }) =>
    matchesIn(connection.localDescription?.sdp, IN_CONNECTION_LINE),
  ),
  "rtc-stats": route(async ({ connection }) => {
    const addresses: (string | undefined)[] = [];
    (await connection.getStats()).forEach(({ type, address }: { type: string; address?: string }) => {
      if (type === "local-candidate") addresses.push(address);
    });
    return addresses;
  }),
};

/** A route that shows no address gives nothing away, though the stock browser's shows none either. */
function route(read: Read, isIpv6 = false): { "webrtc.addresses": Probe } {
  return { "webrtc.addresses": addressesBy(read, MISSING, isIpv6) };
}

/** Only some machines have IPv6, so it has a route of its own, and changes no other finding. */
function addressesBy(read: Read, none: unknown, isIpv6 = false): Probe {
  return async ({ global }: Realm) => {
    if (!global.RTCPeerConnection) return MISSING;
    const connection = new global.RTCPeerConnection();
    try {
      const candidates = await within(GATHERING_MS, gather(connection));
      if (!candidates) return UNKNOWN;
      const found = (await read({ connection, candidates })).filter(
        (one) => one && !NO_ADDRESSES.includes(one) && one.includes(":") === isIpv6,
      );
      return found.length > 0 ? [...new Set(found)].sort() : none;
    } finally {
      connection.close();
    }
  };
}

async function gather(connection: RTCPeerConnection): Promise<RTCIceCandidate[]> {
  const candidates: RTCIceCandidate[] = [];
  const ended = new Promise<void>((resolve) => {
    connection.onicecandidate = ({ candidate }) => (candidate ? candidates.push(candidate) : resolve());
  });
  connection.createDataChannel("");
  await connection.setLocalDescription(await connection.createOffer());
  await ended;
  return candidates;
}

function matchesIn(text: string | undefined, pattern: RegExp): Addresses {
  return Array.from(text?.matchAll(pattern) ?? [], ([, address]) => address);
}
