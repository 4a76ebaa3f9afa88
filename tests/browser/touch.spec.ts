// On a phone: scrolling scrolls, dragging drags, and the charts that respond stay in view.

import type { Locator, Page } from "@playwright/test";
import { control, expect, openCalculator, pointOf, problemInAddress, solved, test } from "./fixtures";

test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

/** Moves a finger by [right, down]. `held` runs before it is lifted. */
async function swipe(page: Page, [x, y]: number[], [right, down]: number[], held?: () => Promise<void>): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const touch = (type: "touchStart" | "touchMove", share: number) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: x + share * right, y: y + share * down }] });
  await touch("touchStart", 0);
  for (let step = 1; step <= 12; step++) await touch("touchMove", step / 12);
  // A finger that rests before it lifts flings nothing.
  await page.waitForTimeout(150);
  await held?.();
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

async function openNotes(page: Page, address: string): Promise<Locator> {
  await page.goto(address);
  await solved(page.locator("stokes-lab"));
  return page.locator("stokes-lab");
}

function notes(site: string): string {
  return `<meta name="viewport" content="width=device-width"><script type="module" src="${site}stokeslab.js"></script>
    <stokes-lab panels="q geometry" controls="medium.damping medium.field.inclination" style="--stokes-lab-height: 190px"></stokes-lab>
    <div style="height: 2000px"></div>`;
}

test("a scroll that starts on a slider, a chart or the sketch scrolls, and changes nothing", async ({
  page,
  site,
  host,
}) => {
  const figure = await openNotes(page, host.page(notes(site)));
  for (const part of ["[type=range]", ".area", ".sketch"]) {
    await page.evaluate(() => scrollTo(0, 0));
    await swipe(page, await pointOf(figure.locator(part).first(), 0.9, 0.6), [-12, -100]);
    await expect.poll(() => page.evaluate("scrollY"), part).toBeGreaterThan(50);
    await expect(control(figure, "medium.damping").getByRole("textbox")).toHaveValue("0.001");
    await expect(figure.getByRole("button", { name: "Reset" })).toHaveCount(0);
  }
});

test("a finger drags or taps a slider, and drags the sketch's dots in any direction", async ({ page, site, host }) => {
  const figure = await openNotes(page, host.page(notes(site)));
  const inclination = control(figure, "medium.field.inclination");
  const slider = inclination.getByRole("slider");
  const [[from, level], [middle]] = [await pointOf(slider, 0.17), await pointOf(slider)];
  await swipe(page, [from, level], [middle - from, -15]);
  await expect(inclination.getByRole("textbox")).toHaveValue("90");
  await page.touchscreen.tap(...(await pointOf(slider, 0.01)));
  await expect(inclination.getByRole("textbox")).toHaveValue("0");

  const dot = figure.getByRole("slider", { name: /^Field: / });
  for (const [right, down] of [
    [0, 45],
    [-55, 0],
  ]) {
    const [x, y] = await pointOf(dot);
    await swipe(page, [x, y], [right, down]);
    const [endX, endY] = await pointOf(dot);
    expect(Math.hypot(endX - x - right, endY - y - down)).toBeLessThan(4);
  }
  expect(await page.evaluate("scrollY")).toBe(0);
  await solved(figure);
});

test("a finger heats the chromosphere, with the intensity in view", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, {
    preset: "chromosphere",
    problem: { numerics: { accuracy: "draft" } },
  });
  const handle = calculator.getByRole("slider", { name: "Temperature at 1200 km" });
  const [x, y] = await pointOf(handle);
  await swipe(page, [x, y], [3, -40]);
  expect(y - (await pointOf(handle))[1]).toBeCloseTo(40, 0);
  expect(Number(await handle.getAttribute("aria-valuenow"))).toBeGreaterThan(10_000);
  await expect(calculator.locator("[data-panel=i] .area")).toBeInViewport({ ratio: 0.99 });
});

// A slow phone drafts during a drag, which shifts every curve a little, whatever the slider does.
for (const [phone, milliseconds] of [
  ["fast", 0],
  ["slow", 1000],
] as const) {
  test(`the calculator keeps in view the charts that respond, on a ${phone} phone`, async ({ page, site }) => {
    const calculator = await openCalculator(page, site);
    await calculator.evaluate((element, took) => {
      for (const result of Reflect.get(element, "session").schedule.results.values()) result.milliseconds = took;
    }, milliseconds);
    const panel = (name: string): Locator => calculator.locator(`[data-panel=${name}]`);
    const slider = control(calculator, "medium.field.azimuth").getByRole("slider");
    await slider.evaluate((input) => input.scrollIntoView({ block: "end" }));
    await page.evaluate(() => scrollBy(0, 60));
    for (const name of ["i", "q"]) await expect(panel(name)).toBeInViewport({ ratio: 0.99 });
    await expect(panel("u")).not.toBeInViewport({ ratio: 0.2 });

    // The field's azimuth changes U/I most, and I hardly at all.
    await swipe(page, await pointOf(slider), [110, 0], async () => {
      if (phone === "slow") await expect(calculator.getByText(/\bdraft\b/)).toBeVisible();
      for (const name of ["u", "q"]) await expect(panel(name)).toBeInViewport({ ratio: 0.99 });
    });
    expect((await problemInAddress(page)).medium?.field?.azimuth).toBeGreaterThan(90);
  });
}

test("no box makes iOS zoom", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  const sizes = await calculator
    .locator("input[type=text], select, textarea")
    .evaluateAll((boxes) => boxes.map((box) => Number.parseFloat(getComputedStyle(box).fontSize)));
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(16);
});
