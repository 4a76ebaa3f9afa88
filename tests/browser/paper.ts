// Prints a page to PDF, and reads it back with Poppler.

import { execFileSync } from "node:child_process";
import type { Page, TestInfo } from "@playwright/test";

const [WIDTH, HEIGHT] = [1000, 1000];
const A4 = { format: "A4", margin: { top: "1cm", right: "1cm", bottom: "1cm", left: "1cm" } };

/** Widths and areas are shares of the sheet's. */
export interface Sheet {
  text: string;
  /** The width of each curve that is in the light theme's blue. */
  curves: number[];
  dark: number;
  white: number;
}

function inkOn(path: string, number: number): Omit<Sheet, "text"> {
  const options = `-f ${number} -l ${number} -scale-to-x ${WIDTH} -scale-to-y ${HEIGHT}`.split(" ");
  const area = WIDTH * HEIGHT;
  const pixels = execFileSync("pdftoppm", [...options, path], { maxBuffer: 1e7, stdio: "pipe" }).subarray(-3 * area);
  const columns = Array(WIDTH).fill(" ");
  let [dark, white] = [0, 0];
  for (let index = 0; index < area; index++) {
    const [red, green, blue] = [pixels[3 * index], pixels[3 * index + 1], pixels[3 * index + 2]];
    if (Math.hypot(red - 0x0b, green - 0x63, blue - 0xce) < 60) columns[index % WIDTH] = "#";
    if (blue < 80) dark++;
    if (red > 250) white++;
  }
  const runs = columns.join("").split(/ {8,}/);
  const curves = runs.map(({ length }) => length / WIDTH).filter((share) => share > 0.05);
  return { curves, dark: dark / area, white: white / area };
}

export async function print(page: Page, info: TestInfo, paper: Parameters<Page["pdf"]>[0] = A4): Promise<Sheet[]> {
  const path = info.outputPath("printed.pdf");
  await page.pdf({ path, ...paper });
  const texts = String(execFileSync("pdftotext", ["-layout", path, "-"]))
    .split("\f")
    .slice(0, -1);
  return texts.map((text, index) => ({ text: text.replace(/ +/g, " "), ...inkOn(path, index + 1) }));
}
