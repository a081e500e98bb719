import type { Page } from "puppeteer-core";
import { messageOf, PetError } from "../../analysis/errors.ts";
import { blame } from "../../layers/pets/partners.ts";
import type { PreparedPet } from "../../layers/pets/prepared.ts";

export const WARM_UP_PATH = "/warm";

/**
 * Injects the scripts of a PET and its partners. The returned check, made on the warm-up page, throws unless
 * each ran to its end. Their marks are left on that page alone, so no recorded load can see them.
 */
export async function injectScripts(page: Page, prepared?: PreparedPet): Promise<() => Promise<void>> {
  const scripts = [{ id: undefined, script: prepared?.script }, ...(prepared?.partners ?? [])].filter(
    ({ script }) => script !== undefined,
  );
  const errors: string[] = [];
  if (scripts.length > 0) page.on("pageerror", (error) => void errors.push(messageOf(error)));
  for (const [index, { script }] of scripts.entries()) {
    await page.evaluateOnNewDocument(
      `${script}\n;if (location.pathname === "${WARM_UP_PATH}") document.petRan${index} = true;\n`,
    );
  }
  return async () => {
    for (const [index, { id }] of scripts.entries()) {
      if (await page.evaluate(`document.petRan${index} === true`)) continue;
      const cause = errors[0] ? `: ${errors[0].slice(0, 300)}` : "";
      throw blame(id, new PetError("failed", `the script did not run to its end${cause}`));
    }
  };
}
