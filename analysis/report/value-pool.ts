import type { Observation } from "../schemas/observation.ts";
import type { Value } from "../schemas/value.ts";

/** Most of a run's values come again in every load. Returns a function that makes observations share them. */
export function openValuePool(): (line: Observation) => Observation {
  const values = new Map<string, { readonly number: number; readonly value: Value }>();
  const sets = new Map<string, Observation["values"]>();
  const entryOf = (value: Value): { readonly number: number; readonly value: Value } => {
    const text = JSON.stringify(value);
    const entry = values.get(text) ?? { number: values.size, value };
    values.set(text, entry);
    return entry;
  };
  // A PET with noise makes every line differ. So a line is known by the numbers of its values, which is far shorter than its text.
  const sharedSet = (given: Observation["values"]): Observation["values"] => {
    const set = { ...given };
    const numbers = [entryOf(Object.keys(given)).number];
    for (const [id, item] of Object.entries(given)) {
      const { number, value } = entryOf(item);
      numbers.push(number);
      set[id] = value;
    }
    const key = numbers.join();
    if (!sets.has(key)) sets.set(key, set);
    return sets.get(key) ?? set;
  };
  return (line) => ({
    ...line,
    values: sharedSet(line.values),
    ...(line.emulated && { emulated: entryOf(line.emulated).value as string[] }),
  });
}
