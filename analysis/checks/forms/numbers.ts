const FEWEST_WHOLE = 3;
/** Layout counts in 60ths or 64ths of a pixel, and zoom divides by a ratio such as 1.1 or 1.75. */
const LARGEST_DIVISOR = 1000;

/** Whole sizes turn into fractions on a scaled screen, so only a fraction that no scale gives is odd. */
export function oddityOfNumber(number: number, stock: readonly number[]): string | undefined {
  return stock.length >= FEWEST_WHOLE && stock.every(Number.isInteger) && !mayBeScaled(number)
    ? "has a long fraction where every stock browser in this run has a whole number"
    : undefined;
}

/** Browsers measure in 32-bit floats, or in simple fractions. Noise from a script is neither. */
function mayBeScaled(number: number): boolean {
  if (Math.fround(number) === number) return true;
  return Array.from({ length: LARGEST_DIVISOR }, (_, index) => number * (index + 1)).some(
    (multiple) => Math.abs(multiple - Math.round(multiple)) < 1e-9,
  );
}
