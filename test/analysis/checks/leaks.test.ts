import { describe, expect, test } from "vitest";
import { ABSENT, TIMED_OUT, threw } from "../../../analysis/schemas/value.ts";
import { checked, findingsIn, found, namesOf, platform } from "../../support/findings.ts";

const cores = (hardwareConcurrency) => ({ hardwareConcurrency });
const both = (page, worker = page) => ({ page: cores(page), worker: cores(worker) });

describe("a leak", () => {
  test("names its context, and carries the values", () => {
    expect(findingsIn(platform("a", both(8), both(4, 8)), platform("b", both(2), both(4)))).toEqual([
      {
        kind: "leak",
        attribute: "hardwareConcurrency",
        context: "worker",
        check: "leaks",
        cause: "leak:workers",
        message: expect.stringContaining("in a dedicated worker"),
        evidence: [{ platform: "a", baseline: [8], pet: [8] }],
      },
    ]);
  });

  test("is found though an emulated platform's worker shows the same, the machine's own value", () => {
    const emulated = platform("b", both(24, 2), both(8, 2), { emulated: ["hardwareConcurrency"] });
    expect(found(platform("a", both(2), both(8, 2)), emulated)).toEqual(["leak hardwareConcurrency worker"]);
  });

  test("is found where only the PET's arm has the context, and in a context of someone else's naming", () => {
    const pet = { page: cores(4), popup: cores(8) };
    expect(found(platform("a", { page: cores(8) }, pet))).toEqual(["leak hardwareConcurrency popup"]);
  });

  test.each([{}, cores(TIMED_OUT)])("is found where the baseline's context gave only %j", (worker) => {
    const baseline = { page: cores(8), worker };
    expect(found(platform("a", baseline, both(4, 8)))).toEqual(["leak hardwareConcurrency worker"]);
    expect(found(platform("a", baseline, both(4)))).toEqual([]);
  });

  test("can run through another attribute", () => {
    const page = (offset, name) => ({ page: { "timezone.offset": offset, "timezone.name": name } });
    expect(found(platform("a", page(-360, "Asia/Dhaka"), page(0, "Asia/Dhaka")))).toContain(
      "leak timezone.offset page intl",
    );
    expect(found(platform("a", page(-360, "Asia/Dhaka"), page(0, "UTC")))).toEqual([]);
  });

  test("can be a mask that is off on one site", () => {
    const pet = { page: (at) => ({ canvas: at.site === 0 ? "real" : `noise ${Object.values(at)}` }) };
    expect(found(platform("a", { page: { canvas: "real" } }, pet))).toEqual(["leak canvas page some-loads"]);
  });
});

describe("no leak", () => {
  test("of an attribute that is not masked", () => {
    expect(found(platform("a", both(8), both(8)), platform("b", both(2), both(2)))).toEqual([]);
  });

  test("where the standard value is one platform's own", () => {
    expect(found(platform("a", both(8), both(4)), platform("b", both(4), both(4)))).toEqual([]);
  });

  test.each([ABSENT, threw("SecurityError"), TIMED_OUT])("where both arms give %j", (marker) => {
    expect(found(platform("a", both(8, marker), both(4, marker)))).toEqual([]);
  });

  test("where the context shows the same on every platform", () => {
    expect(found(platform("a", both(8, 1), both(4, 1)), platform("b", both(2, 1), both(4, 1)))).toEqual([]);
  });

  test("where the baseline's context hung, and shows that same value on another platform", () => {
    const hung = platform("a", both(1, TIMED_OUT), both(4, 1));
    expect(found(hung, platform("b", both(2, 1), both(4, TIMED_OUT)))).toEqual([]);
  });

  test("through a route that does not tell the part that is masked", () => {
    const page = (clientHints) => ({ page: { clientHints, "header.clientHints": "Linux" } });
    const real = page({ platform: "Linux", model: "X" });
    expect(found(platform("a", real, page({ platform: "Linux", model: "" })))).toEqual([]);
    expect(found(platform("a", real, page(ABSENT)))).toEqual(["leak clientHints page header"]);
  });

  test("where a random mask hits the real value once", () => {
    const drawn = ({ site, load }) => cores([2, 4, 8, 16][2 * site + load]);
    const pet = (worker) => ({ page: drawn, worker: cores(worker) });
    expect(found(platform("a", both(8), pet(8)), platform("b", both(2), pet(4)))).toEqual([]);
  });

  test("where a mask with few values could have drawn it, which stays an open question", () => {
    const under = (drawn) => checked([platform("a", both(8), { page: drawn, worker: cores(8) })]);
    const few = under(({ site, load }) => cores(100 + 2 * site + load));
    expect([few.findings, few.open]).toMatchObject([[], [{ question: "leak", context: "worker" }]]);
    const many = under((position) => cores(Number(`1${Object.values(position).join("")}`)));
    expect([namesOf(many.findings), many.open]).toEqual([["leak hardwareConcurrency worker"], []]);
  });

  test("where the PET only discards an emulated value", () => {
    const emulated = { emulated: ["hardwareConcurrency"] };
    expect(found(platform("a", both(2), both(2)), platform("b", both(1), both(2, 1), emulated))).toEqual([]);
  });
});

describe("a path that tells less than the attribute", () => {
  const zone = (name, offset = 0) => ({ "timezone.name": name, "timezone.offset": offset });
  const speaks = (language, locale = language) => ({ language, "intl.locale": locale });
  const linux = (platform) => ({ platform, userAgent: "Mozilla/5.0 (X11; Linux x86_64)" });
  const asks = (languages, header = "en-US,en;q=0.9") => ({ languages, "header.acceptLanguage": header });

  /** The stock browser on platform "a", really given what `page` shows. */
  const genuineLines = (genuine, contexts) =>
    Object.entries(contexts).map(([context, values]) => ({
      ...{ pet: null, browser: "firefox", platform: "a", install: 2, session: 0, site: 0, load: 0 },
      ...{ genuine, context, values },
    }));
  const [london, tokyo] = [zone("Europe/London"), zone("Asia/Tokyo", -540)];

  // The attribute, the route, the real page, the mask, and what a genuine browser is given for it.
  describe.each([
    [
      "timezone.name",
      "zone-title",
      london,
      zone("Atlantic/Reykjavik"),
      { "time zone": "Atlantic/Reykjavik" },
    ],
    ["timezone.name", "historical-dates", zone("UTC"), london, { "time zone": "Europe/London" }],
    ["timezone.offset", "last-modified", zone("Atlantic/Azores", 60), zone("UTC"), { "time zone": "UTC" }],
    ["intl.locale", "locale-strings", speaks("en-GB"), speaks("en-US"), { language: "en-US" }],
    ["language", "validation-message", speaks("en-US"), speaks("de"), { language: "de" }],
  ])("%s through %s", (attribute, route, real, mask, given) => {
    const arm = (page, value = "real") => ({ page, [`page/${route}`]: { [attribute]: value } });
    const both = platform("a", arm(real), arm(mask));
    const leak = `leak ${attribute} page ${route}`;

    test("leaks only if a genuine browser gives another value", () => {
      expect(found(both, genuineLines(given, arm(mask, "another")))).toContain(leak);
      expect(checked([both, genuineLines(given, arm(mask))])).toMatchObject({ findings: [], open: [] });
    });

    test("stays open without one, or with one that did not take the value", () => {
      for (const lines of [[], genuineLines(given, arm(real))]) {
        const { findings, open } = checked([both, lines]);
        expect(namesOf(findings)).not.toContain(leak);
        expect(open).toContainEqual(expect.objectContaining({ question: "genuine", attribute, route }));
      }
    });

    test("takes a platform that really has the mask for one", () => {
      expect(found(both, platform("b", arm(mask, "another"), arm(mask, "another")))).toContain(leak);
    });
  });

  test.each([
    ["timezone.name", "zone-title", london, tokyo],
    ["language", "validation-message", speaks("de"), speaks("fr")],
  ])("%s through %s needs none if the mask is far from the real value", (attribute, route, real, mask) => {
    const arm = (page) => ({ page, [`page/${route}`]: { [attribute]: "real" } });
    expect(found(platform("a", arm(real), arm(mask)))).toContain(`leak ${attribute} page ${route}`);
  });

  test("leaks if it tells two platforms apart that are shown as the same", () => {
    const arm = (page, title) => ({ page, "page/zone-title": { "timezone.name": title } });
    const masked = (id, page, title) => platform(id, arm(page, title), arm(zone("UTC"), title));
    expect(found(masked("a", london, "Greenwich"), masked("b", tokyo, "Japan"))).toContain(
      "leak timezone.name page zone-title",
    );
  });

  test("Intl's locale leaks the language unless a genuine browser has it too", () => {
    const leaksWith = (tag, locale) =>
      found(
        platform("a", { page: speaks("de-DE", "de") }, { page: speaks(tag, "de") }),
        genuineLines({ language: tag }, { page: speaks(tag, locale) }),
      );
    expect(leaksWith("de-AT", "de")).toEqual([]);
    expect(leaksWith("en-US", "en-US")).toEqual(["leak language page intl-locale"]);
  });

  test.each([
    ["platform page user-agent", linux("Linux aarch64"), linux("Linux x86_64"), linux("Win32")],
    ["languages page header", asks(["en-US", "en"]), asks(["en-US"]), asks(["fr"])],
    [
      "header.acceptLanguage page navigator",
      asks(["en-US"]),
      asks(["en-US"], "en-US,en;q=0.5"),
      asks(["en-US"], "fr"),
    ],
  ])("%s is a leak only where it contradicts the mask", (name, real, alike, unlike) => {
    expect(found(platform("a", { page: real }, { page: alike }))).not.toContain(`leak ${name}`);
    expect(found(platform("a", { page: real }, { page: unlike }))).toContain(`leak ${name}`);
  });

  test("says nothing of the language that sites are asked for, if the browser itself speaks another", () => {
    const arm = (language) => ({
      page: speaks(language, "en-US"),
      "page/validation-message": { language: "Please" },
    });
    expect(found(platform("a", arm("de"), arm("fr")))).toEqual([]);
  });
});

describe("masking for third parties only", () => {
  const framed = (page, frame = page) => ({ page: cores(page), "third-party-frame": cores(frame) });

  test("is reported as such, also if the mask is one platform's own value", () => {
    expect(found(platform("a", framed(8), framed(8, 4)), platform("b", framed(4), framed(4)))).toEqual([
      "leak hardwareConcurrency page third-party-only",
    ]);
  });

  test("is not what blocking their cookies is", () => {
    const arm = (cookiesEnabled) => ({
      page: { cookiesEnabled: true },
      "third-party-frame": { cookiesEnabled },
    });
    expect(found(platform("a", arm(true), arm(false)))).toEqual([]);
  });

  test("is not inferred on one machine where the site's own frames change too", () => {
    const arm = (third, own) => ({ ...framed(8, third), "same-site-frame": cores(own) });
    expect(found(platform("a", arm(8, 8), arm(4, 8)))).toEqual([
      "leak hardwareConcurrency page third-party-only",
    ]);
    expect(found(platform("a", arm(8, 8), arm(4, 4)))).toEqual([]);
  });

  test("is not inferred from one odd frame", () => {
    expect(found(platform("a", framed(8), framed(8, 6)), platform("b", framed(2), framed(2)))).toEqual([]);
  });

  test("is not inferred where the baseline's frame is odd too", () => {
    expect(found(platform("a", framed(8), framed(8, 6)), platform("b", framed(2, 6), framed(2)))).toEqual([]);
  });
});

describe("removable noise", () => {
  const noisy = (attribute) => (position) => ({ [attribute]: JSON.stringify(position) });
  const baseline = { page: { canvas: "real" }, "page/vote": { canvas: "real" } };

  test("is noise that a vote takes back to the baseline", () => {
    const pet = (vote) => ({ page: noisy("canvas"), "page/vote": { canvas: vote } });
    expect(found(platform("a", baseline, pet("real")))).toEqual(["removable-noise canvas page"]);
    expect(found(platform("a", baseline, pet("still noise")))).toEqual([]);
  });

  test("is not a load that had no noise", () => {
    const pet = { ...baseline, page: ({ site }) => ({ canvas: site === 0 ? "noise" : "real" }) };
    expect(found(platform("a", baseline, pet))).toEqual(["leak canvas page some-loads"]);
  });

  test.each([
    ["within its error", 0.500_02, 1e-5, ["removable-noise audio page"]],
    ["biased", 0.501, 1e-5, []],
    ["too rough to tell sounds apart", 0.5, 0.01, []],
    ["of samples that the noise spared", 0.5, 0, []],
  ])("a mean of sound that is %s", (_, mean, error, expected) => {
    const real = { page: { audio: "real" }, "page/mean": { audio: { mean: [0.5], error: [0] } } };
    const pet = { page: noisy("audio"), "page/mean": { audio: { mean: [mean], error: [error] } } };
    expect(found(platform("a", real, pet))).toEqual(expected);
  });
});
