// Numbers as people read them.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function round(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

function needsExponent(value: number): boolean {
  return value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e4);
}

/** For a number box: exact, and readable by `readNumber`. */
export function editableNumber(value: number): string {
  // A wavelength such as 10829.0911 reads best as it is.
  const plain = Math.abs(value) > 1 && !Number.isInteger(value);
  return needsExponent(value) && !plain ? value.toExponential().replace("e+", "e") : String(value);
}

export function powerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
  return `10${exponent < 0 ? "⁻" : ""}${digits}`;
}

/** For display, to at most `digits` significant figures: `−0.25`, `2×10⁹`. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(round(value, digits));
  const sign = value < 0 ? "−" : "";
  if (!needsExponent(size)) return sign + size;
  const [mantissa, exponent] = size.toExponential().split("e");
  return sign + (mantissa === "1" ? "" : `${mantissa}×`) + powerOfTen(Number(exponent));
}

/** An angular momentum: `1`, `−3/2`. */
export function halves(value: number): string {
  return value % 1 ? `${formatNumber(2 * value)}/2` : formatNumber(value);
}

/** The value of the polyline through (xs, ys) at x, or undefined outside it. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number | undefined {
  for (let index = 0; index < xs.length; index++) {
    const [from, to = from] = [xs[index] as number, xs[index + 1]];
    if (x === from) return ys[index];
    if ((x - from) * (x - to) < 0) {
      const share = (x - from) / (to - from);
      return (1 - share) * (ys[index] as number) + share * (ys[index + 1] as number);
    }
  }
  return undefined;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The least and the greatest. Of no values, the first is not below the second. */
export function boundsOf(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}
