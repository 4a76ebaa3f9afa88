// Figures that teach: axes that hold still, open where it matters, and can be read.

import type { Locator } from "@playwright/test";
import type { Spacing } from "../../www/src/charts/plot";
import { Scale } from "../../www/src/charts/scale";
import { ticksOf } from "../../www/src/charts/ticks";
import { readFigure } from "../../www/src/model/attributes";
import { PRESETS } from "../../www/src/model/presets";
import {
  axesOf,
  control,
  dragMouse,
  enter,
  expect,
  expectLabelledAxes,
  openCalculator,
  plotOf,
  pointOf,
  solved,
  test,
} from "./fixtures";

const DRAFT = { numerics: { accuracy: "draft" } };

/** How much of a canvas's height is spanned by the first curve's blue: in full ink, and as a faint trace. */
function inkOf(figure: Locator, panel: string): Promise<{ full: number; faint: number }> {
  return figure.locator(`[data-panel=${panel}] canvas`).evaluate(async (canvas: HTMLCanvasElement) => {
    await new Promise(requestAnimationFrame);
    const { width, height } = canvas;
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
    const span = (least: number): number => {
      const rows: number[] = [];
      for (let at = 0; at < pixels.length; at += 4)
        if (pixels[at + 2] - pixels[at] > 120 && pixels[at + 3] > least) rows.push(Math.floor(at / 4 / width));
      return (rows[rows.length - 1] - rows[0]) / height;
    };
    return { full: span(200), faint: span(30) };
  });
}

async function extentOf(figure: Locator, panel: string): Promise<number> {
  const [{ y }] = (await plotOf(figure, panel)).series;
  return Math.max(...y) - Math.min(...y);
}

test("a signal is seen to shrink, during a drag and after it, beside a trace of where it began", async ({
  page,
  site,
}) => {
  await page.clock.install();
  const calculator = await openCalculator(page, site, {
    panels: "u",
    problem: { medium: { field: { hanle: 1.5 } } },
    preset: "hanle-slab",
  });
  const [axes, ink, signal] = [
    await axesOf(calculator, "u"),
    await inkOf(calculator, "u"),
    await extentOf(calculator, "u"),
  ];
  expect(ink.full).toBeGreaterThan(0.85);
  const expectShrunk = async (): Promise<void> => {
    const share = (await extentOf(calculator, "u")) / signal;
    const { full, faint } = await inkOf(calculator, "u");
    expect(share).toBeLessThan(0.4);
    expect(Math.abs(full / ink.full - share)).toBeLessThan(0.02);
    expect(faint).toBeCloseTo(ink.faint, 1);
    expect(await axesOf(calculator, "u")).toEqual(axes);
  };
  // Straight from 1.5 to 0.06, so that no stronger signal is passed on the way.
  await page.mouse.move(...(await pointOf(control(calculator, "medium.field.hanle").getByRole("slider"), 0.18)));
  await page.mouse.down();
  await expect.poll(() => extentOf(calculator, "u")).toBeLessThan(0.4 * signal);
  await expectShrunk();
  await page.mouse.up();
  await solved(calculator);
  await page.clock.runFor(3000);
  await expectShrunk();

  await calculator.getByRole("button", { name: "Fit the axes" }).click();
  await expect.poll(async () => (await inkOf(calculator, "u")).full).toBeGreaterThan(0.85);
});

test("the Hanle lesson's last figure shows the signal fall", async ({ page, site }) => {
  await page.goto(`${site}lessons/hanle.html`);
  await page.waitForFunction("crossOriginIsolated");
  const figure = page.locator("stokes-lab").last();
  await figure.scrollIntoViewIfNeeded();
  await solved(figure);
  await enter(figure, "medium.field.gauss", "0");
  await solved(figure);
  const axes = await axesOf(figure, "q");
  const [{ y: before }] = (await plotOf(figure, "q")).series;
  const slider = control(figure, "medium.field.gauss").getByRole("slider");
  await dragMouse(page, await pointOf(slider), await pointOf(slider, 1));
  await solved(figure);
  const [{ y: after }] = (await plotOf(figure, "q")).series;
  expect(Math.max(...after) / Math.max(...before)).toBeLessThan(0.4);
  expect(await axesOf(figure, "q")).toEqual(axes);
});

test("an axis widens for a curve, and narrows for a new example or, saying so, for one too small to read", async ({
  page,
  site,
}) => {
  const calculator = await openCalculator(page, site, { panels: "u" });
  const top = async (): Promise<number> => (await axesOf(calculator, "u")).y[1];
  const peak = async (): Promise<number> => Math.max(...(await plotOf(calculator, "u")).series[0].y);
  const set = async (key: string, text: string): Promise<void> => {
    await enter(calculator, key, text);
    await solved(calculator);
  };
  const first = await top();
  await set("medium.field.hanle", "0.001");
  await expect(calculator.locator(".magnified")).toHaveText(/^Magnified ×\d+$/);
  expect((await peak()) / (await top())).toBeGreaterThan(0.8);
  await set("medium.field.hanle", "1");
  await expect(calculator.locator(".magnified")).toHaveCount(0);
  const widened = await top();
  expect(widened).toBeGreaterThan(first);
  await set("medium.field.hanle", "0");
  expect(await top()).toBe(widened);
  await calculator.getByRole("button", { name: "Start again" }).click();
  await solved(calculator);
  expect((await top()) / first).toBeCloseTo(1, 2);
});

test("an author can fix a panel's range", async ({ page, site }) => {
  const axes = { u: { x: [-4, 4], y: [-0.1, 0.5] } };
  const calculator = await openCalculator(page, site, { panels: "q u", view: { axes, errors: false } });
  for (const hanle of ["2", "1e-4"]) {
    await enter(calculator, "medium.field.hanle", hanle);
    await solved(calculator);
    const { x, y } = await axesOf(calculator, "u");
    expect([...x, ...y]).toEqual([-4, 4, -0.1, 0.5].map((end) => expect.closeTo(end, 9)));
  }
  expect((await axesOf(calculator, "q")).x[1]).toBeGreaterThan(10);
  for (const wrong of [{ w: { y: [0, 1] } }, { q: { y: [1, 0] } }, { q: { z: [0, 1] } }, { q: [0, 1] }, [0, 1]])
    expect(readFigure({ view: { axes: wrong } }).complaints).toEqual([expect.stringContaining("axes")]);
});

test("the Embed dialog fixes the axes that its preview has reached", async ({ page, site, host }) => {
  const calculator = await openCalculator(page, site, { panels: "q" });
  await calculator.getByRole("button", { name: "Embed" }).click();
  const dialog = calculator.getByRole("dialog");
  const preview = dialog.locator("stokes-lab");
  await solved(preview);
  const opening = await axesOf(preview, "q");
  await enter(preview, "medium.field.hanle", "0");
  await solved(preview);
  const { y } = await axesOf(preview, "q");
  expect(y[1]).toBeGreaterThan(opening.y[1]);
  await dialog.getByRole("checkbox", { name: "Fix the y axes" }).check();
  await page.goto(host.page(await dialog.getByRole("textbox", { name: "The script snippet" }).inputValue()));
  await solved(page.locator("stokes-lab"));
  expect((await axesOf(page.locator("stokes-lab"), "q")).y).toEqual(y.map((end) => expect.closeTo(end, 0.9)));
});

test("Mg II k opens on its core, on an axis that says it is stretched, and zooms out from there", async ({
  page,
  site,
}) => {
  const calculator = await openCalculator(page, site, { preset: "mg-ii-k", problem: DRAFT, panels: "i" });
  // The line is at 2795.53 Å in air, and h, which the model leaves out, at 2802.70.
  expect((await axesOf(calculator, "i")).x).toEqual([expect.closeTo(2794.53, 1), expect.closeTo(2796.53, 1)]);
  await expect(calculator.locator(".axis-label")).toHaveText("Wavelength in air (Å) · stretched");
  await calculator.getByRole("button", { name: "Zoom out" }).click();
  expect((await axesOf(calculator, "i")).x[1]).toBeGreaterThan(2800);
  await calculator.getByText("Display", { exact: true }).click();
  await control(calculator, "view.axis").getByRole("combobox").selectOption("Linear");
  await expect(calculator.locator(".axis-label")).toHaveText("Wavelength in air (Å)");
});

test("in every example, each axis has three labels and each plot has most of its card", async ({ page, site }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  for (const preset of PRESETS.keys()) {
    const calculator = await openCalculator(page, site, { preset, problem: DRAFT });
    await expectLabelledAxes(calculator);
    const shares = await calculator.locator(".area").evaluateAll((areas) => {
      const size = (box: Element | null): number => (box ? box.clientWidth * box.clientHeight : 0);
      // The plots of a spectrograph share one card.
      const cardOf = (area: Element): Element | null => area.closest(".panel");
      return areas.map(
        (area) => (size(area) * areas.filter((other) => cardOf(other) === cardOf(area)).length) / size(cardOf(area)),
      );
    });
    expect(Math.min(...shares), preset).toBeGreaterThan(0.5);
  }
});

test("any axis has three different labels", () => {
  let seed = 1;
  const random = (): number => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  for (let trial = 0; trial < 3000; trial++) {
    const spacing = (["linear", "log", "stretched"] as Spacing[])[trial % 3];
    const [centre, width, digits] = trial % 2 ? [4226.73, 0.08, 7] : [0, 2, 3];
    const low = spacing === "log" ? 10 ** (24 * random() - 12) : centre + width * Math.sinh(12 * random() - 6);
    const high = spacing === "log" ? low * (1 + 10 ** (12 * random() - 3)) : low + width * 10 ** (5 * random() - 2);
    const scale = Scale.around({ label: "", spacing, centres: [centre], width, digits }, [low, high], 0);
    const labels = ticksOf(scale, 2 + 10 * random()).map(({ label }) => label);
    if (new Set(labels).size < Math.max(labels.length, 3)) throw new Error(`${spacing}, ${low} to ${high}: ${labels}`);
  }
  const stretched = Scale.around({ label: "", spacing: "stretched", width: 2 }, [-300, 300], 0);
  expect(ticksOf(stretched, 9).map(({ label }) => label)).toEqual(
    expect.arrayContaining(["−100", "−10", "0", "10", "100"]),
  );
});
