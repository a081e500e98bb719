import type { Routes } from "../read.ts";
import { MISSING, type Probe, UNKNOWN } from "../realm.ts";

type Ask = (geolocation: Geolocation, found: PositionCallback, failed: PositionErrorCallback) => void;

const OPTIONS: PositionOptions = { timeout: 4000, maximumAge: 60_000 };

export const position = positionBy((geolocation, found, failed) =>
  geolocation.getCurrentPosition(found, failed, OPTIONS),
);

export const positionRoutes: Routes = {
  "watch-position": {
    position: positionBy((geolocation, found, failed) => {
      const once =
        <Result>(tell: (result: Result) => void) =>
        (result: Result): void => {
          tell(result);
          // A PET may answer before it has returned the watch's number.
          queueMicrotask(() => geolocation.clearWatch(watch));
        };
      const watch = geolocation.watchPosition(once(found), once(failed), OPTIONS);
    }),
  },
};

function positionBy(ask: Ask): Probe {
  return async ({ global: { navigator } }) => {
    if (!navigator.geolocation) return MISSING;
    // A PET's settings may take back the permission that the driver gave, and nobody is there to answer.
    const permission = await navigator.permissions?.query({ name: "geolocation" }).catch(() => undefined);
    if (permission?.state !== "granted" && permission?.state !== "denied") return UNKNOWN;
    return new Promise((resolve, reject) =>
      ask(
        navigator.geolocation,
        ({ coords }) => resolve([coords.latitude, coords.longitude]),
        // Only a refusal is surely the PET's doing. A busy browser can fail in the other ways.
        ({ code }) => (code === 1 ? reject({ name: "PermissionDenied" }) : resolve(UNKNOWN)),
      ),
    );
  };
}
