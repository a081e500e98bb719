import { distinctValues, isObject, markerOf, type Value, valueKey } from "../../schemas/value.ts";
import { oddityOfNumber } from "./numbers.ts";
import { oddityOfText } from "./text.ts";

const NOT_A_NUMBER = valueKey({ $probe: "number", text: "NaN" });

/**
 * Why no stock browser would show `value`, as a phrase that follows the value's name. `stock` is all that stock
 * browsers showed in its place. They are few, so a value is never odd merely for being new.
 */
export function oddityOf(value: Value, stock: readonly Value[]): string | undefined {
  const key = valueKey(value);
  if (stock.some((one) => valueKey(one) === key)) return undefined;
  const known = distinctValues(stock.filter((one) => typeOf(one) !== undefined));
  if (key === NOT_A_NUMBER && stock.length > 0 && stock.every((one) => typeof one === "number"))
    return "is NaN where a stock browser has a number";
  const type = typeOf(value);
  // A digest stands for a value of any type and form.
  if (!type || known.length === 0 || stock.some((one) => markerOf(one) === "digest")) return undefined;

  const types = [...new Set(known.map(typeOf))];
  if (!types.includes(type)) return `is ${type} where a stock browser has ${types.join(" or ")}`;
  if (typeof value === "string")
    return oddityOfText(
      value,
      known.filter((one) => typeof one === "string"),
    );
  if (typeof value === "number")
    return oddityOfNumber(
      value,
      known.filter((one) => typeof one === "number"),
    );
  if (Array.isArray(value))
    return oddityOfItems(
      value,
      known.filter((one) => Array.isArray(one)),
    );
  return isObject(value) ? oddityOfFields(value, known.filter(isObject)) : undefined;
}

/** Null and markers have no type: any machine may lack a device or an API. */
function typeOf(value: Value): string | undefined {
  if (value === null || markerOf(value) !== undefined) return undefined;
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a record";
  return typeof value === "string" ? "text" : `a ${typeof value}`;
}

function oddityOfItems(items: readonly Value[], stock: readonly Value[][]): string | undefined {
  const isTuple = stock.every(({ length }) => length === items.length);
  const all = distinctValues(stock.flat());
  const usual = new Set(all.map(valueKey));
  for (const [index, item] of items.entries()) {
    if (!isTuple && usual.has(valueKey(item))) continue;
    const oddity = oddityOf(item, isTuple ? stock.map((list) => list[index] ?? null) : all);
    if (oddity) return `has an item that ${oddity}`;
  }
  return undefined;
}

function oddityOfFields(
  record: Record<string, Value>,
  stock: readonly Record<string, Value>[],
): string | undefined {
  for (const [name, field] of Object.entries(record)) {
    const usual = stock.filter((one) => Object.hasOwn(one, name)).map((one) => one[name] ?? null);
    const oddity = oddityOf(field, usual);
    if (oddity) return `has a field ${JSON.stringify(name.slice(0, 60))} that ${oddity}`;
  }
  return undefined;
}
