import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { KINDS } from "../../../analysis/checks/list.ts";
import { ALL_PLACES, TRACE_KINDS } from "../../../analysis/contexts/places.ts";
import { RELATIONS } from "../../../analysis/contexts/related.ts";
import { REQUESTS } from "../../../analysis/contexts/requests.ts";
import { ROUTES } from "../../../analysis/contexts/routes.ts";
import { ROOT } from "../../support/run-cli.ts";

const manual = readFileSync(join(ROOT, "docs/findings.md"), "utf8").replace(/ +/g, " ");

test("the manual's table has each route under its cause, and no other", () => {
  const listed = [...manual.matchAll(/^\| `leak:([\w-]+)` \|(.*)/gm)].flatMap(([, cause, routes]) =>
    routes.match(/[\w-]+/g).map((route) => `${cause} ${route}`),
  );
  const declared = [
    ...Object.entries(ROUTES).map(([route, { fix }]) => `${fix} ${route}`),
    ...RELATIONS.map(([, , route, fix]) => `${fix} ${route}`),
    ...Object.keys(REQUESTS).map((kind) => `requests ${kind}`),
  ];
  expect(new Set(listed)).toEqual(new Set(declared));
});

test("the manual has a row for each place, each kind of trace and each kind of finding", () => {
  const names = [...Object.keys(ALL_PLACES), ...TRACE_KINDS, ...KINDS];
  expect(names.filter((name) => !new RegExp(`^\\| [^|]*\`${name}\``, "m").test(manual))).toEqual([]);
});
