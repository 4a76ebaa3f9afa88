// Inside a computed atmosphere: handles on its temperature, its departure coefficients and its contribution function.

import type { Solution } from "../../www/src/generated/types";
import {
  choosePanel,
  control,
  downloaded,
  expect,
  expectAccessible,
  openCalculator,
  plotOf,
  pointOf,
  problemInAddress,
  solved,
  test,
} from "./fixtures";
import { print } from "./paper";

const DRAFT = { numerics: { accuracy: "draft" } };

function core({ i }: Pick<Solution["rays"][0], "i">): number {
  return i[Math.floor(i.length / 2)];
}

test("the core of Ca II K rises while the chromosphere is dragged, and the keys and Restore bring it back", async ({
  page,
  site,
}) => {
  const calculator = await openCalculator(page, site, { preset: "chromosphere", panels: "temperature i" });
  const quiet = core((await solved(calculator)).rays[0]);
  const drawn = async (): Promise<number> => core({ i: (await plotOf(calculator, "i")).series[0].y });
  const handle = calculator.getByRole("slider", { name: "Temperature at 1200 km" });
  const [x, y] = await pointOf(handle, 0.5, 0.2);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 10, y - 40);
  expect((await pointOf(handle, 0.5, 0.2))[1]).toBeCloseTo(y - 40, 0);
  await expect.poll(drawn).toBeGreaterThan(1.5 * quiet);
  // A draft would shift the curve by itself.
  await expect(calculator.locator(".status")).not.toContainText("draft");
  await page.mouse.up();
  const { model } = await solved(calculator);
  expect((await plotOf(calculator, "temperature")).series).toMatchObject([
    { label: "Original", dimmed: true, y: model?.originalTemperature },
    { y: model?.temperature },
  ]);

  for (const key of ["0", "Shift+ArrowUp", "ArrowDown"]) await handle.press(key);
  await expect(handle).toHaveAttribute("aria-valuetext", /^67\d\d K, 400 K hotter$/);
  expect(await problemInAddress(page)).toMatchObject({
    medium: { temperatureChange: [0, 0, 0, 0, 400, 0, 0, 0].map((kelvin, n) => ({ height: 300 * n, kelvin })) },
  });
  await calculator.getByRole("button", { name: "Restore the original temperature" }).click();
  expect(core((await solved(calculator)).rays[0])).toBe(quiet);
  await expect(calculator.getByRole("combobox", { name: "Example" })).toHaveValue("chromosphere");
});

test("FAL-C is computed when a panel needs it, and a tabulated pin beside it is named as such", async ({
  page,
  site,
}) => {
  const calculator = await openCalculator(page, site, {
    preset: "sr-i-4607",
    problem: DRAFT,
    panels: "i sweep-i",
    sweep: { points: 2 },
  });
  const tabulated = await solved(calculator);
  await calculator.getByRole("button", { name: "Pin curve" }).click();
  const legend = calculator.locator(".results > .legend span");
  await expect(legend).toHaveText(["Current", "Pinned"]);

  await choosePanel(calculator, "Temperature");
  await expect(calculator.getByText("For this panel FAL-C is computed here.")).toBeVisible();
  const labels = ["Current (computed)", "Pinned (tabulated)"];
  await expect(legend).toHaveText(labels);
  await expect(calculator.locator(".message")).toContainText(["mix tabulated populations with ones computed"]);
  expect((await plotOf(calculator, "sweep-i")).series.slice(0, 2).map(({ label }) => label)).toEqual(labels);
  expect(await problemInAddress(page)).toMatchObject({ medium: { temperatureChange: [] } });

  await control(calculator, "populations").getByRole("combobox").selectOption("Tabulated");
  expect((await solved(calculator)).rays).toEqual(tabulated.rays);
  await expect(calculator.locator("[data-panel=temperature]")).toHaveCount(0);
  await expect(calculator.locator(".message")).toHaveCount(0);
  // No faint computed curve is left behind the tabulated one.
  const traces = await calculator
    .locator("[data-panel=i] stokes-chart")
    .evaluate((chart) => Reflect.get(chart, "comparison").before(Reflect.get(chart, "shown")));
  expect(traces).toEqual([]);
});

test("the three panels hold the result, and are accessible, exported and printed", async ({ page, site }, info) => {
  await page.emulateMedia({ colorScheme: "dark" });
  const panels = "temperature contributions departure";
  const calculator = await openCalculator(page, site, { preset: "chromosphere", problem: DRAFT, panels });
  const { model, rays, airWavelengths } = await solved(calculator);
  const { height = [], i = [] } = rays[0].contributions ?? {};
  const departures = async (): Promise<number[][]> => (await plotOf(calculator, "departure")).series.map(({ y }) => y);
  expect(await departures()).toEqual([0, 4].map((level) => model?.levels[level].departure));
  await control(calculator, "view.allLevels").getByRole("switch").check();
  expect(await departures()).toHaveLength(6);
  expect(await plotOf(calculator, "contributions")).toMatchObject({
    field: { x: airWavelengths, y: height },
    series: [{ label: "τ = 1", y: rays[0].formationHeight }],
  });
  expect(page.url()).not.toContain("contributions%22");

  // Down the middle of the map, the darkest shade is where the core forms: in the top fifth.
  const darkest = await calculator
    .locator("[data-panel=contributions] canvas")
    .evaluate((canvas: HTMLCanvasElement) => {
      const column = canvas.getContext("2d")?.getImageData(canvas.width / 2, 0, 1, canvas.height).data ?? [];
      const blues = Array.from(
        { length: canvas.height },
        (_, row) => (column[4 * row + 2] - column[4 * row]) * column[4 * row + 3],
      );
      return blues.indexOf(Math.max(...blues)) / canvas.height;
    });
  expect(darkest).toBeGreaterThan(0);
  expect(darkest).toBeLessThan(0.2);
  await calculator.getByRole("button", { name: "Data table: Contribution to I" }).click();
  await expect(calculator.getByRole("columnheader")).toHaveText([/^Wavelength/, "Height (km)", /^dI\/dz/]);
  await expectAccessible(page);

  const exported = async (name: string): Promise<string> => {
    await calculator.getByRole("button", { name: "Export" }).click();
    return String(await downloaded(page, calculator.getByRole("button", { name })));
  };
  const csv = await exported("Charts as plain CSV");
  expect(csv).toMatch(/^chart,series,x,y,value\n1,1,[^,]+,[^,]+,\n/);
  expect(csv).toContain(`\n2,2,${airWavelengths?.[7]},${height[30]},${i[7][30]}\n`);
  expect(await exported("Charts as SVG")).toContain("each wavelength's peak");
  const text = (await print(page, info)).map((sheet) => sheet.text).join();
  for (const words of ["Original", "each wavelength's", "Lower: CA II", "Populations: Computed", "82 depths"])
    expect(text).toContain(words);
  expect(text).not.toContain("Drag");
});
