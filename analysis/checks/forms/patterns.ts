/** A pattern that holds in every zone and language. It binds a text once all stock texts in that place have it. */
interface Pattern {
  readonly name: string;
  /** What a stock text must hold besides, where the pattern alone would fit texts of another kind. */
  readonly mark?: RegExp;
  fits(text: string): boolean;
}

const DAY = "(Sun|Mon|Tue|Wed|Thu|Fri|Sat)";
const MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
const CLOCK = String.raw`\d\d:\d\d:\d\d`;
const DATE = String.raw`${DAY} ${MONTH} \d\d -?\d{4,6}`;
const TIME = String.raw`${CLOCK} GMT[+-]\d{4} \(.+\)`;
const TAG = String.raw`[A-Za-z]{1,8}(-[A-Za-z\d]{1,8})*`;
const LANGUAGES = new RegExp(String.raw`^${TAG}(,${TAG};q=0\.\d{1,3})*$`);

const PATTERNS: readonly Pattern[] = [
  whole("Date's toString", `${DATE} ${TIME}`),
  whole("Date's toDateString", DATE),
  whole("Date's toTimeString", TIME),
  whole("Date's toUTCString", String.raw`${DAY}, \d\d ${MONTH} -?\d{4,6} ${CLOCK} GMT`),
  whole("Date's toISOString", String.raw`(\d{4}|[+-]\d{6})-\d\d-\d\dT${CLOCK}\.\d{3}Z`),
  { name: "Accept-Language, with falling weights", mark: /;q=/, fits: isLanguageList },
];

export function brokenPattern(text: string, stock: readonly string[]): string | undefined {
  const broken = PATTERNS.find(
    ({ mark, fits }) => stock.every(fits) && stock.some((one) => mark?.test(one) ?? true) && !fits(text),
  );
  return broken && `lacks the pattern of ${broken.name}, which every stock browser in this run keeps`;
}

function whole(name: string, source: string): Pattern {
  const pattern = new RegExp(`^${source}$`);
  return { name, fits: (text) => pattern.test(text) };
}

function isLanguageList(text: string): boolean {
  const weights = [...text.matchAll(/;q=([\d.]+)/g)].map(([, weight]) => Number(weight));
  return LANGUAGES.test(text) && weights.every((weight, index) => weight <= (weights[index - 1] ?? 1));
}
