/** Rows of numbers beneath a row of headings. A missing number, or NaN, leaves its cell empty. */
export function csv(head: string[], rows: (number | null | undefined)[][]): string {
  return [head, ...rows].map((row) => `${row.map((cell) => (Number.isNaN(cell) ? "" : cell)).join()}\n`).join("");
}
