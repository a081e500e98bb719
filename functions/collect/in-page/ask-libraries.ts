import { type ContextValues, LIBRARIES_PATH } from "../protocol.ts";
import { type Probes, readValues } from "./read.ts";
import { realmOf } from "./realm.ts";

/** The ids that the libraries give this browser. They are fetched only now, so that they cannot disturb a probe. */
export async function askLibraries(): Promise<ContextValues> {
  const script = Object.assign(document.createElement("script"), { src: LIBRARIES_PATH });
  const libraries = await new Promise<Probes>((resolve) => {
    script.addEventListener("libraries", (event) => resolve((event as CustomEvent<Probes>).detail));
    for (const ending of ["load", "error"]) script.addEventListener(ending, () => resolve({}));
    document.head.append(script);
  });
  return { context: "libraries", values: await readValues(libraries, realmOf(window)) };
}
