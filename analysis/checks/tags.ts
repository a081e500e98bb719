import type { Design } from "../evidence/design.ts";
import type { MaskModel, Verdict } from "../schemas/verdict.ts";
import type { Check, Found } from "./check.ts";

export const installTag: Check = {
  id: "install-tag",
  kind: "install-tag",
  title: "Gives its user an identifier",
  meaning: "A value differs between installs, and stayed fixed within one for as long as it was watched.",
  gives: "tag",
  links: ["acrossSites", "onReturn"],
  run: ({ design }, model) => ({
    findings: tagsIn(model, design, ({ reason }) => reason === "install-tag", {
      cause: "install-tag",
      differs: "differs between installs, and each keeps its value across sites and restarts",
      remedy: "Draw the value again for each top site in each session, or give everyone the same one.",
    }),
  }),
};

export const siteTag: Check = {
  id: "site-tag",
  kind: "site-tag",
  title: "Gives each site an identifier",
  meaning: "Noise differs by site, and survived restarts for as long as it was watched.",
  gives: "tag",
  links: ["onReturn"],
  run: ({ design }, model) => ({
    findings: tagsIn(model, design, isSiteTag, {
      cause: "site-tag",
      differs: "differs between sites and installs, and each site keeps its value across restarts",
      remedy: "Draw each site's noise again in each session.",
    }),
  }),
};

function isSiteTag({ boundary, boundaries }: Verdict): boolean {
  return boundary === "site" && boundaries?.session === "same" && boundaries.install === "varies";
}

function tagsIn(
  model: MaskModel,
  { watchedSeconds }: Design,
  isTag: (verdict: Verdict) => boolean,
  { cause, differs, remedy }: { cause: string; differs: string; remedy: string },
): Found[] {
  const watched = watchedSeconds === undefined ? "only during this run" : `for ${durationOf(watchedSeconds)}`;
  return Object.entries(model)
    .filter(([, verdict]) => isTag(verdict))
    .map(([attribute, { variants, evidence }]) => {
      const message = `${attribute} ${differs}, so it can ${powerOf(variants)} for as long as it lasts: it was watched ${watched}, and may be drawn again later.`;
      return { attribute, message, evidence, watchedSeconds, cause, remedy };
    });
}

/** Ends the sentence "It can …". */
export function powerOf(variants: number | undefined): string {
  return variants === undefined
    ? "identify the user"
    : `help to identify the user (one of about ${variants})`;
}

function durationOf(seconds: number): string {
  return seconds < 120 ? `${Math.floor(seconds)} seconds` : `${Math.floor(seconds / 60)} minutes`;
}
