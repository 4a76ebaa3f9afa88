// Numbers as people type them.

export type Reading = { value: number; complaint?: undefined } | { value?: undefined; complaint: string };

/** What may be a whole number with a separator of thousands: `1,500` or `10.000`, but not `0,001`. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?!\d)/;

function readersDecimalMark(): string {
  return (0.5).toLocaleString().includes(",") ? "," : ".";
}

/** In the form that `Number` reads, but for its decimal mark. Spaces may part groups of three digits. */
function plainly(text: string): string {
  return text
    .replace(/[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/, (power) => `^${power.normalize("NFKC")}`)
    .replace(/[−‐-―]/g, "-")
    .replace(/(?<=\d)\s+(?=\d)(?!\d{3}(?!\d))(?<![.,](\d{3}\s+)+)/g, "_")
    .replace(/\s/g, "")
    .replace(/^([+-]?)10(?=\^|\*\*)/, "$11*10")
    .replace(/[x×*·]10(?:\^|\*\*)[({]?([+-]?\d+)[)}]?$/i, "e$1")
    .replace(/d/i, "e");
}

/** Reads `1e-3`, `0,001`, `10^-3`, `2×10⁻³`, `1.0D+05`, `10 000` and the like. */
export function readNumber(text: string, decimalMark: string = readersDecimalMark()): Reading {
  const plain = plainly(text);
  const decimal = plain.replace(",", ".");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(decimal) ? Number(decimal) : Number.NaN;
  const separator = plain.match(THOUSANDS)?.[1];
  if (!Number.isFinite(value)) {
    const advice = separator ? "Write it with no separator of thousands." : "Try 0.001, 1e-3 or 10^-3.";
    return { complaint: `“${text}” is not a number. ${advice}` };
  }
  // The boxes themselves write a point, so one is in doubt only before a zero that no decimal needs.
  const doubtful = separator === "," || (separator === "." && decimalMark === "," && plain.endsWith("0"));
  if (!doubtful || /e/i.test(plain)) return { value };
  return { complaint: `“${text}” is ambiguous. Write ${plain.replace(separator, "")} or ${value}.` };
}
