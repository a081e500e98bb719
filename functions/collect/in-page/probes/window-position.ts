import { INPUT_WANTED } from "../../protocol.ts";
import { type Routes, within } from "../read.ts";
import { MISSING, type Realm, UNKNOWN } from "../realm.ts";
import { outerSize } from "./window-size.ts";

const INPUT_MS = 1500;

export function windowPosition(realm: Realm): unknown {
  return outerSize(realm) === UNKNOWN ? UNKNOWN : [realm.global.screenX, realm.global.screenY];
}

export const inputRoutes: Routes = { "pointer-event": { "window.position": viewportCorner } };

/** Where the viewport begins on the screen, by a real move of the pointer. */
async function viewportCorner({ global }: Realm): Promise<unknown> {
  const moved = new Promise<PointerEvent>((resolve) =>
    global.addEventListener("pointermove", resolve, { once: true }),
  );
  console.debug(INPUT_WANTED);
  const event = await within(INPUT_MS, moved);
  if (!event) return UNKNOWN;
  const corner = [event.screenX - event.clientX, event.screenY - event.clientY].map(
    (at) => Math.round(at) + 0,
  );
  // An event that counts from the viewport says nothing of the screen.
  return corner.some(Boolean) ? corner : MISSING;
}
