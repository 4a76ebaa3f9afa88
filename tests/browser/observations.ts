// Simulated observations in other people's formats, and the ways to bring them to the page.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Locator, Page } from "@playwright/test";
import { simulated } from "../../www/src/fitting/simulation";
import type { Fit, ProblemInput } from "../../www/src/generated/types";
import { DIST, dragMouse, expect, pointOf } from "./fixtures";

export const FIELD = { gauss: 25, inclination: 35, azimuth: 50 };
export const FIELD_KEYS = Object.keys(FIELD).map((part) => `medium.field.${part}`);

/** A prominence, with a dark stretch on the blue side of its line. */
export const PROMINENCE: ProblemInput = {
  medium: { kind: "cloud", height: 20000, field: FIELD },
  output: {
    rays: [{ mu: 0 }],
    airWavelengths: Array.from({ length: 80 }, (_, point) => 10826.5 + 0.06 * point),
    instrument: { unit: "peak" },
  },
};

/** The same cloud, with a field that is far off. */
export const GUESS: ProblemInput = {
  medium: { kind: "cloud", height: 20000, field: { gauss: 3, inclination: 90, azimuth: 0 } },
};

export function library(): Promise<typeof import("../../www/src/node")> {
  return import(pathToFileURL(join(DIST, "stokeslab.node.js")).href);
}

/** In our own column text. */
export async function observe(problem: ProblemInput, noise = 2e-4): Promise<string> {
  return simulated(problem, await (await library()).solve(problem), { noise });
}

/** The wavelength, I, Q, U and V of each point of such a text. */
export function pointsIn(text: string): number[][] {
  const rows = text.split("\n").filter((row) => /^\d/.test(row));
  return rows.map((row) => row.split(",").map(Number).slice(2, 7));
}

export function hazelFiles(points: number[][], sigma: number): Record<string, string> {
  const head =
    "# LOS theta_LOS, phi_LOS, gamma_LOS\n90.0 0.0 90.0\n\n# Boundary condition\n0 0 0 0\n\n# SI SQ SU SV sigmaI sigmaQ sigmaU sigmaV\n";
  return {
    "cloud.1d":
      head + points.map(([, ...stokes]) => `${stokes.join(" ")} ${Array(4).fill(sigma).join(" ")}\n`).join(""),
    "cloud.wavelength": `# lambda\n${points.map(([at]) => at).join("\n")}\n`,
  };
}

/** A FITS file of images in double precision. Each image is a list of rows. */
export function fitsFile(images: number[][][]): Buffer {
  const padded = (content: Buffer, fill: string): Buffer =>
    Buffer.concat([content, Buffer.alloc((2880 - (content.length % 2880)) % 2880, fill)]);
  const units = images.flatMap((rows, hdu) => {
    const shape = rows.length > 1 ? [rows[0].length, rows.length] : [rows[0].length];
    const cards = [
      hdu ? ["XTENSION", "'IMAGE   '".padEnd(20)] : ["SIMPLE", "T"],
      ["BITPIX", -64],
      ["NAXIS", shape.length],
      ...shape.map((length, axis) => [`NAXIS${axis + 1}`, length]),
      ...(hdu ? Object.entries({ PCOUNT: 0, GCOUNT: 1 }) : [["EXTEND", "T"]]),
    ].map(([key, value]) => `${String(key).padEnd(8)}= ${String(value).padStart(20)}`);
    const head = [...cards, "END"].map((card) => card.padEnd(80)).join("");
    return [padded(Buffer.from(head), " "), padded(Buffer.from(Float64Array.from(rows.flat()).buffer).swap64(), "\0")];
  });
  return Buffer.concat(units);
}

export function drop(page: Page, files: Record<string, Buffer | string>): Promise<void> {
  const contents = Object.entries(files).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] }));
  return page.evaluate((contents) => {
    const dataTransfer = new DataTransfer();
    for (const { name, bytes } of contents) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, contents);
}

export function button(within: Locator, name: string): Locator {
  return within.getByRole("button", { name, exact: true });
}

/** Drags the mouse across a panel's plot, between two values of its x axis. */
export async function dragAcross(figure: Locator, panel: string, range: [number, number]): Promise<void> {
  const chart = figure.locator(`[data-panel="${panel}"] stokes-chart`);
  await chart.scrollIntoViewIfNeeded();
  const [from, to] = await chart.evaluate(
    (chart, ends) => ends.map((at) => Reflect.get(chart, "layout").x.share(at)),
    range,
  );
  const area = chart.locator(".area");
  await dragMouse(figure.page(), await pointOf(area, from), await pointOf(area, to));
}

/** Presses Fit, and gives what the `fitted` event holds. */
export async function pressFit(figure: Locator): Promise<Fit> {
  await figure.evaluate((element) => {
    const keep = (event: Event): boolean => Reflect.set(element, "lastFit", (event as CustomEvent).detail);
    Reflect.set(element, "lastFit", undefined);
    element.addEventListener("fitted", keep, { once: true });
  });
  await button(figure, "Fit").click();
  await expect(figure.getByText("Best fit").or(figure.locator(".error"))).toHaveText("Best fit");
  return figure.evaluate((element) => Reflect.get(element, "lastFit"));
}
