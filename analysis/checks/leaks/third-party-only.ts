import { attributeFacts } from "../../attributes.ts";
import type { Place } from "../../contexts/places.ts";
import { listValues } from "../../evidence/evidence.ts";
import type { Series } from "../../evidence/series.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import type { ListedValues } from "../../schemas/verdict.ts";
import type { Check } from "../check.ts";
import { LEAK } from "./kind.ts";
import { snippetOf } from "./snippet.ts";

const FRAME: Place = "third-party-frame";
const OWN_FRAME: Place = "same-site-frame";

/** Attributes that the PET leaves alone in the top page, but changes in the frame of another site. */
export const thirdPartyOnly: Check = {
  ...LEAK,
  id: "third-party-only",
  run: (all, model) => ({
    findings: Object.entries(model).flatMap(([attribute, { reason }]) => {
      // Denying third parties their storage is a cookie policy, and no mask that the top page lacks.
      if ((reason !== "unchanged" && reason !== "too-few-values") || attributeFacts(attribute).storage)
        return [];
      const evidence = changesInFrame(all.series(attribute));
      if (evidence.length === 0) return [];
      // With few values, the top page may show a mask that equals the real value. Then only a first party's frame tells.
      if (reason === "too-few-values" && changesOwnFrame(all.series(attribute))) return [];
      const where = { attribute, context: TOP_PAGE, route: "third-party-only" };
      const message = `Only third-party frames get a masked ${attribute}, so a tracker's script in the top page reads the real value.`;
      const remedy = "Mask for first parties too.";
      return {
        ...where,
        message,
        evidence,
        cause: "leak:third-party-only",
        remedy,
        snippet: snippetOf(where),
      };
    }),
  }),
};

/**
 * A frame is seldom read, and may not yet know all that its page knows. So the baseline's frame must agree with its
 * page everywhere, and the PET's must show a mask everywhere.
 */
function changesInFrame({ attribute, platforms }: Series): ListedValues[] {
  const framed = platforms
    .map(({ comparison, platform, real }) => ({
      platform,
      real,
      stock: comparison.baseline.readings(attribute, FRAME),
      shown: comparison.pet
        .readings(attribute, FRAME)
        .filter(({ key }) => comparison.originOf(key, attribute) !== "discarded"),
    }))
    .filter(({ stock }) => stock.length > 0);
  if (framed.some(({ real, stock }) => stock.some(({ key }) => !real.has(key)))) return [];

  const changed = framed.filter(({ real, shown }) => shown.some(({ key }) => !real.has(key)));
  // The mask may happen to be another platform's real value.
  const masks = new Set(changed.flatMap(({ shown }) => shown.map(({ key }) => key)));
  if (framed.some(({ shown }) => shown.some(({ key }) => !masks.has(key)))) return [];
  return changed.map(({ platform, real, shown }) =>
    listValues(
      platform,
      real.values(),
      shown.map(({ value }) => value),
    ),
  );
}

function changesOwnFrame({ attribute, platforms }: Series): boolean {
  return platforms.some(({ comparison, real }) =>
    comparison.pet.readings(attribute, OWN_FRAME).some(({ key }) => !real.has(key)),
  );
}
