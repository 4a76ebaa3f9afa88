// The spectrograph and the atom against the solver, and every picture in a page, in a file and on paper.

import type { Locator, Page } from "@playwright/test";
import type { Field } from "../../www/src/charts/plot";
import type { ProblemInput } from "../../www/src/generated/types";
import { merged } from "../../www/src/model/figure";
import { PRESETS } from "../../www/src/model/presets";
import { colourOf } from "../../www/src/panels/disc/colours";
import { Line } from "./content-claims";
import {
  downloaded,
  enter,
  expect,
  expectAccessible,
  link,
  openCalculator,
  solved,
  solveNatively,
  test,
} from "./fixtures";
import { print } from "./paper";
import { rowsOf } from "./pictures";

const problemOf = (preset: string): ProblemInput => PRESETS.get(preset)?.problem ?? {};
const ALL = "disc spectrograph-limb atom";

async function embed(page: Page, site: string, attributes: Record<string, unknown>): Promise<Locator> {
  await page.goto(`${site}embed.html${link(attributes)}`);
  await solved(page.locator("stokes-lab"));
  return page.locator("stokes-lab");
}

/** I, Q/I, U/I and V/I. */
function imagesOf(figure: Locator): Promise<Field[]> {
  return figure
    .locator(".spectrograph stokes-chart")
    .evaluateAll((charts) => charts.map((chart) => Reflect.get(chart, "shown").field));
}

/** One row of the four images is the solve of this problem, to 2% of each image's peak. */
function expectRow(images: Field[], row: number, problem: ProblemInput): void {
  const line = new Line(solveNatively(merged(problem, { output: { airWavelengths: images[0].x } })));
  for (const [index, stokes] of (["i", "q", "u", "v"] as const).entries()) {
    const { values } = images[index];
    const errors = line.profile(stokes).map((value, point) => Math.abs(value - values[row][point]));
    expect.soft(Math.max(...errors), stokes).toBeLessThan(0.02 * Math.max(...values.flat().map(Math.abs)));
  }
}

test("the slit at the limb has each distance's profiles, and with no field no U or V", async ({ page, site }) => {
  const figure = await embed(page, site, { preset: "spectrograph-limb", controls: "medium.field.gauss" });
  const images = await imagesOf(figure);
  // 49″ inside a limb of 960″.
  expectRow(
    images,
    images[0].y.indexOf(49),
    merged(problemOf("spectrograph-limb"), { output: { rays: [{ mu: Math.sin(Math.acos(911 / 960)) }] } }),
  );
  const peaks = images[1].values.map((row) => Math.max(...row));
  expect(peaks).toEqual(peaks.toSorted((a, b) => b - a));
  await expect(figure.getByRole("img", { name: /^Q\/I: .*An image of Q\/I \(%\), from \S+ at 422/ })).toBeVisible();

  await enter(figure, "medium.field.gauss", "0");
  await solved(figure);
  await expect(figure.locator(".note")).toHaveText([
    "U/I is zero all along the slit.",
    "V/I is zero all along the slit.",
  ]);
});

test("the slit across a region has the field of a buried pole", async ({ page, site }) => {
  const images = await imagesOf(await embed(page, site, { preset: "spectrograph-region" }));
  for (const row of [5, 12, 16]) {
    const aside = images[0].y[row];
    const field = {
      gauss: 2500 / (1 + aside ** 2),
      inclination: (Math.atan(Math.abs(aside)) * 180) / Math.PI,
      azimuth: aside < 0 ? 180 : 0,
    };
    expectRow(images, row, merged(problemOf("spectrograph-region"), { medium: { field } }));
  }
});

test("the examples do what their sentences say of the field", () => {
  const solve = (preset: string, field: object): Line =>
    new Line(solveNatively(merged(problemOf(preset), { medium: { field } })));
  const [strong, weak] = [2500, 500].map((gauss) => Math.abs(solve("spectrograph-region", { gauss }).peak("v").x));
  // g = 2.5, so 2500 G moves the components by 116 mÅ.
  expect(strong).toBeCloseTo(0.116, 1.5);
  expect(weak).toBeLessThan(strong / 2);
  const degrees = [0.5, 1, 3]
    .map((hanle) => solve("atom", { hanle }))
    .map((line) => Math.hypot(line.at("q"), line.at("u")));
  expect(degrees).toEqual(degrees.toSorted((a, b) => b - a));
  const [bare, magnetized] = [0, 20].map((gauss) => solve("spectrograph-limb", { gauss }));
  expect(Math.abs(magnetized.peak("u").x)).toBeLessThan(0.1);
  expect(magnetized.at("q")).toBeLessThan(0.7 * bare.at("q"));
});

test("the rosette, summed over the atom's life, is the light that the solver finds", async ({ page, site }) => {
  // Edge-on and along the field, the one dipole that is drawn is all that is seen.
  const problem = merged(problemOf("atom"), { medium: { thickness: 1e-6 }, output: { rays: [{ mu: 0 }] } });
  const figure = await embed(page, site, {
    problem,
    panels: "atom",
    controls: "medium.field.hanle medium.field.azimuth",
  });
  const atom = figure.locator("stokes-picture");
  for (const [hanle, azimuth] of [
    [0, 0],
    [0.5, 0],
    [1.5, 180],
  ]) {
    await enter(figure, "medium.field.hanle", String(hanle));
    await enter(figure, "medium.field.azimuth", String(azimuth));
    const line = new Line(await solved(figure));
    // The first point is shared with the time before it.
    const rows = await rowsOf(atom);
    const sum = (term: (x: number, y: number) => number): number =>
      rows.reduce((total, [x, y], point) => total + term(x, y) / (point ? 1 : 2), 0);
    const intensity = sum((x, y) => x * x + y * y);
    expect(sum((x, y) => x * x - y * y) / intensity).toBeCloseTo(line.at("q") / 100, 1.7);
    expect(sum((x, y) => 2 * x * y) / intensity).toBeCloseTo(line.at("u") / 100, 1.7);
  }
  // 1/√(1 + 4Γ²), and half of atan 2Γ.
  await expect(atom.getByRole("img")).toHaveAccessibleName(
    /turns by 86° in its lifetime.* 32% polarized, −36° from the limb/,
  );
});

test("positive V goes round clockwise, and a reader who prefers no motion gets none unasked", async ({
  page,
  site,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const problem = merged(problemOf("zeeman-slab"), { medium: { field: { inclination: 0 } } });
  const figure = await embed(page, site, { problem, panels: "atom", view: { at: 1.5 } });
  expect(new Line(await solved(figure)).at("v", 1.5)).toBeGreaterThan(10);
  const atom = figure.locator("stokes-picture");
  await expect(atom.getByRole("img")).toHaveAccessibleName(/polarized, clockwise/);
  const tips = await atom.evaluate((element) =>
    [0, 0.1, 0.2].map((time) =>
      Reflect.get(element, "scene")
        .moving(time)
        .at(-1)
        .path.match(/M(\S+) (\S+)h/)
        .slice(1)
        .map(Number),
    ),
  );
  const [[ax, ay], [bx, by], [cx, cy]] = tips;
  // y is downward.
  expect((bx - ax) * (cy - by) - (by - ay) * (cx - bx)).toBeGreaterThan(0);

  const movesIn = (frames: number): Promise<boolean> =>
    atom.locator(".moving").evaluate(async (moving, frames) => {
      const before = moving.innerHTML;
      for (let frame = 0; frame < frames; frame++) await new Promise(requestAnimationFrame);
      return moving.innerHTML !== before;
    }, frames);
  expect(await movesIn(10)).toBe(false);
  await atom.getByRole("button", { name: "Play" }).click();
  expect(await movesIn(10)).toBe(true);
  await atom.getByRole("button", { name: "Pause" }).click();
  await movesIn(2);
  expect(await movesIn(10)).toBe(false);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.reload();
  await solved(figure);
  expect(await movesIn(10)).toBe(true);
});

test("the disc's colours are told apart with each kind of colour blindness", async ({ page }) => {
  const swatches = [[0.9, -1], [0.9, 0], [0.9, 1], ...[0.1, 0.3, 0.5, 0.7, 0.9].map((brightness) => [brightness])];
  const boxes = swatches.map(
    ([brightness, tint]) => `<div style="height: 4px; background: rgb(${colourOf(brightness, tint)})"></div>`,
  );
  await page.setContent(`<body style="margin: 0">${boxes.join("")}`);
  const browser = await page.context().newCDPSession(page);
  for (const type of ["protanopia", "deuteranopia", "tritanopia"] as const) {
    await browser.send("Emulation.setEmulatedVisionDeficiency", { type });
    const picture = [...(await page.screenshot({ clip: { x: 0, y: 0, width: 4, height: 4 * swatches.length } }))];
    const [negative, none, positive, ...ramp] = await page.evaluate(async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext(
        "2d",
      ) as OffscreenCanvasRenderingContext2D;
      context.drawImage(image, 0, 0);
      return Array.from({ length: image.height / 4 }, (_, row) => [
        ...context.getImageData(2, 4 * row + 2, 1, 1).data.slice(0, 3),
      ]);
    }, picture);
    // Warm against cool, which no darkening of the limb can mimic.
    const warmth = ([red, , blue]: number[]): number => red - blue;
    expect(warmth(negative) - warmth(none), type).toBeGreaterThan(80);
    expect(warmth(none) - warmth(positive), type).toBeGreaterThan(80);
    const lightness = ramp.map(([red, green, blue]) => 0.21 * red + 0.72 * green + 0.07 * blue);
    for (const [step, value] of lightness.slice(1).entries()) expect(value - lightness[step], type).toBeGreaterThan(25);
  }
});

test("pictures in another site's page are accessible at 360 px in both themes, and print", async ({
  page,
  site,
  host,
}, info) => {
  await page.setViewportSize({ width: 360, height: 700 });
  const policy = `default-src 'none'; script-src ${site} 'wasm-unsafe-eval' blob:; worker-src blob:; connect-src ${site}`;
  await page.goto(
    host.page(`<meta http-equiv="Content-Security-Policy" content="${policy}"><html lang="en"><main><h1>Notes</h1>
      <stokes-lab preset="hanle-slab" panels="${ALL}" view='{"filter": 20}' controls="globe"></stokes-lab></main>
      <script type="module" src="${site}stokeslab.js"></script>`),
  );
  const figure = page.locator("stokes-lab");
  await solved(figure);
  await expect(figure.getByRole("img", { name: /^The Sun's disc\. The limb is/ })).toBeVisible();
  await expect(figure.getByRole("combobox", { name: "Field over the disc" })).toHaveValue("Global dipole");
  await figure.getByRole("button", { name: "Data table: The Sun" }).click();
  await expect(figure.getByRole("row")).toHaveCount(118);
  for (const theme of ["light", "dark"]) {
    await figure.evaluate((element, theme) => element.setAttribute("theme", theme), theme);
    await expectAccessible(page);
  }
  await figure.getByRole("button", { name: "Data table: The Sun" }).click();
  const sheets = await print(page, info);
  const text = sheets.map((sheet) => sheet.text).join("");
  for (const words of ["The Sun", "brightest", "Distance inside the limb", "One atom", "Global dipole"])
    expect(text).toContain(words);
  expect(text).not.toMatch(/Click|Pause/);
  // The gold of the disc.
  expect(sheets.find((sheet) => sheet.text.includes("The Sun"))?.dark).toBeGreaterThan(0.01);
});

test("pictures are exported as SVG, PNG and CSV, in the order of their panels", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { preset: "hanle-slab", panels: `${ALL} q` });
  const save = async (name: string): Promise<Buffer> => {
    await calculator.getByRole("button", { name: "Export" }).click();
    return downloaded(page, calculator.getByRole("button", { name }));
  };
  const svg = String(await save("Charts as SVG"));
  expect(svg).not.toContain("var(");
  const found = await page.evaluate((text) => {
    const picture = new DOMParser().parseFromString(text, "image/svg+xml");
    return [...picture.querySelectorAll("parsererror, image, [font-size='26']")].map(
      (part) => part.textContent || part.tagName,
    );
  }, svg);
  expect(found).toEqual(["The Sun", "image", "I", "Q/I", "U/I", "V/I", "The atom", "Q/I (%)"]);
  expect((await save("Charts as PNG")).subarray(1, 4).toString()).toBe("PNG");

  const lines = String(await save("Charts as CSV with comments")).split("\n");
  expect(lines.find((line) => line.startsWith("# chart 1"))).toContain('"series":["μ", "I", "Linear (%)"');
  const linear = lines.filter((line) => line.startsWith("1,3,")).map((line) => line.split(",").slice(2).map(Number));
  const rows = await rowsOf(calculator.locator("stokes-picture").first());
  expect(linear).toEqual(rows.map(([x, y, , , percent]) => [x, y, percent]));
  expect(lines.filter((line) => line.startsWith("3,1,")).length).toBeGreaterThan(1000);
});
