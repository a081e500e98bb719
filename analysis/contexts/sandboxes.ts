// The sandboxes that a parent can reach into. This file is bundled into the pages too.

/** Every flag but those for the origin and for scripts, which alone decide whether a PET's code gets there. */
const OTHER_FLAGS =
  "allow-downloads allow-forms allow-modals allow-orientation-lock allow-pointer-lock allow-popups " +
  "allow-popups-to-escape-sandbox allow-presentation allow-storage-access-by-user-activation allow-top-navigation " +
  "allow-top-navigation-to-custom-protocols";

/** The `sandbox` attribute of each place. */
export const SANDBOXES = {
  "sandbox-origin": "allow-same-origin",
  "sandbox-origin-scripts": "allow-same-origin allow-scripts",
  "sandbox-no-scripts": `allow-same-origin ${OTHER_FLAGS}`,
  "sandbox-all": `allow-same-origin allow-scripts ${OTHER_FLAGS}`,
} as const;
export type Sandbox = keyof typeof SANDBOXES;

/** Something for each of those places, made from its flags. */
export function forSandboxes<Item>(make: (flags: string) => Item): Record<Sandbox, Item> {
  const items = Object.entries(SANDBOXES).map(([place, flags]) => [place, make(flags)]);
  return Object.fromEntries(items) as Record<Sandbox, Item>;
}
