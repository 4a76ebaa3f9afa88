// The tour: every claim in its text, against what its figures get from the solver.

import type { Locator, Page } from "@playwright/test";
import { lines } from "../../www/src/generated/constants";
import { expectBetween, expectNear, Line } from "./content-claims";
import { calculatorOf, expect, expectAccessible, solved, test } from "./fixtures";
import { between, edgeOf, lightnessAt, rowsOf, ticksOf } from "./pictures";

/** A stop's picture, once its one control has this value. */
async function stopAt(page: Page, id: string, value?: number): Promise<Locator> {
  const figure = page.locator(`#${id} > stokes-stop`);
  await figure.scrollIntoViewIfNeeded();
  await solved(figure);
  if (value !== undefined) {
    await figure.getByRole("textbox").fill(String(value));
    await figure.getByRole("textbox").press("Enter");
    await solved(figure);
  }
  await expect(figure.locator("stokes-control")).toHaveCount(1);
  await expect(figure.locator(".message")).toHaveCount(0);
  return figure.locator("stokes-picture");
}

test("the tour says what its figures show, and is accessible at 360 px in both themes", async ({ page, site }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto(`${site}tour/`);
  await page.waitForFunction("crossOriginIsolated");

  await test.step("near the Sun about half gets through, and far from it the sky goes from bright to nearly black", async () => {
    for (const tilt of [0, 45, 90]) {
      const sky = await stopAt(page, "sunglasses", tilt);
      const words = (await sky.getByRole("img").getAttribute("aria-label")) ?? "";
      const [near, far] = [...words.matchAll(/(\d+)% gets/g)].map((match) => Number(match[1]));
      // Rayleigh's sin²Θ/(1 + cos²Θ) at 78°, and Malus's law.
      expectNear(far, 50 * (1 + 0.917 * Math.cos((tilt * Math.PI) / 90)), 0.8);
      expectNear(near, 50, 4);
    }
  });

  await test.step("the edge is darkest across the filter's lines, and the middle never changes", async () => {
    const seen = async (angle: number): Promise<number[]> => {
      const disc = await stopAt(page, "filter", angle);
      return [await lightnessAt(disc, 0, 0.97), await lightnessAt(disc, 0.97, 0), await lightnessAt(disc, 0, 0)];
    };
    const [[top, side, middle], turned] = [await seen(0), await seen(90)];
    expect(top).toBeLessThan(side / 2);
    for (const [index, value] of [side, top, middle].entries()) expectNear(turned[index], value, 4);
  });

  const [beside] = edgeOf(await ticksOf(await stopAt(page, "colours")));
  const [bare] = edgeOf(await ticksOf(await stopAt(page, "colours", 0)));
  await test.step("a dark blue line, about 2% polarized in its middle and hardly beside it", () => {
    expectBetween(lines["sr-i-4607"].line.wavelength, 4500, 4900);
    expect(bare.i).toBeLessThan(0.6 * beside.i);
    expectBetween(bare.linear, 1.5, 2.5);
    expect(beside.linear).toBeLessThan(bare.linear / 10);
    expect(bare.turn).toBeCloseTo(0, 6);
  });

  await test.step("the atom fades in a few billionths of a second; a field opens its line, and turns and fades the light", async () => {
    expectBetween(1e9 / lines["sr-i-4607"].line.einsteinA, 2, 7);
    const seen = async (gauss: number): Promise<number[]> => {
      const spread = Math.max(...(await rowsOf(await stopAt(page, "atom", gauss))).map(([, y]) => Math.abs(y)));
      const line = new Line(await solved(page.locator("#atom > stokes-stop")));
      return [spread, Math.hypot(line.at("q"), line.at("u")), (Math.atan2(line.at("u"), line.at("q")) * 90) / Math.PI];
    };
    const [still, turning] = [await seen(0), await seen(40)];
    expect([still[0], still[2]]).toEqual([0, 0]);
    expect(turning[0]).toBeGreaterThan(0.5);
    expect(turning[1]).toBeLessThan(still[1] / 2);
    expectBetween(turning[2], 10, 45);
  });

  await test.step("a magnet turns and shortens most dashes round the edge", async () => {
    const disc = await stopAt(page, "magnet", 30);
    await expect(disc.getByText("N", { exact: true })).toBeVisible();
    const edge = edgeOf(await ticksOf(disc));
    expect(
      edge.filter(({ turn, linear }) => between(turn, 0) > 5 && linear < 0.9 * bare.linear).length,
    ).toBeGreaterThan(edge.length / 2);
  });

  await test.step("in a tangle no dash turns, all shrink, and by 30 G about half is gone", async () => {
    const before = await ticksOf(await stopAt(page, "tangle"));
    const after = await ticksOf(await stopAt(page, "tangle", 30));
    for (const [index, { linear, turn, v }] of [...after.entries()].slice(1)) {
      expect(between(turn, before[index].turn)).toBeCloseTo(0, 6);
      expect(linear).toBeLessThan(before[index].linear);
      expect(v).toBe(0);
    }
    expectNear(edgeOf(after)[0].linear / bare.linear, 0.5, 0.07);
  });

  const text = await page.locator("main").innerText();
  expect(text).not.toMatch(/[=$]|Stokes|Q\/I/);
  // Five minutes, with time left for the figures.
  expect(text.split(/\s+/).length).toBeLessThan(800);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Switch between light and dark" }).click();
  await expect(page.locator('.frame:not([data-theme="dark"])')).toHaveCount(0);
  await expectAccessible(page);

  await page.getByRole("link", { name: "The Sun in the calculator" }).click();
  await solved(calculatorOf(page));
  await expect(calculatorOf(page).getByRole("img", { name: /^The Sun's disc/ })).toBeVisible();
});
