import { encodeError, encodeValue } from "../encode.ts";
import type { Probes, Values } from "../read.ts";
import type { Realm } from "../realm.ts";

/** Reads probes that answer at once, for places in which no timer runs and no promise settles. */
export function readNow(probes: Probes, realm: Realm): Values {
  const values: Values = {};
  for (const [id, probe] of Object.entries(probes)) {
    try {
      values[id] = encodeValue(probe(realm));
    } catch (error) {
      values[id] = encodeError(error);
    }
  }
  return values;
}
