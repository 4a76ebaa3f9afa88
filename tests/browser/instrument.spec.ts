// The instrument's controls, fields at several heights, and the response panels.

import {
  ATMOSPHERE,
  choosePanel,
  control,
  enter,
  expect,
  expectAccessible,
  openCalculator,
  plotOf,
  problemInAddress,
  solved,
  test,
} from "./fixtures";
import { PROMINENCE } from "./observations";

test("the instrument lowers a peak and names its unit, and a response is the slope of its profile", async ({
  page,
  site,
}) => {
  const problem = { ...PROMINENCE, output: { rays: [{ mu: 0 }] } };
  const view = { errors: false, stokes: "v" };
  const calculator = await openCalculator(page, site, { problem, view, panels: "i v response" });
  const profile = async (panel: string): Promise<number[]> => (await plotOf(calculator, panel)).series[0].y;
  const [before, slopes] = [await profile("v"), await profile("response")];
  expect((await plotOf(calculator, "response")).y.label).toBe("∂V/∂B ÷ Imax (% per G)");
  await enter(calculator, "medium.field.gauss", "25.1");
  await solved(calculator);
  const largest = Math.max(...slopes.map(Math.abs));
  expect((await profile("v")).map((value, point) => (value - before[point]) / 0.1 / largest)).toEqual(
    slopes.map((slope) => expect.closeTo(slope / largest, 1)),
  );

  const sharp = Math.max(...(await profile("i")));
  await calculator.getByText("Instrument", { exact: true }).click();
  await control(calculator, "spectrograph").getByRole("switch").check();
  await enter(calculator, "output.instrument.resolvingPower", "1e4");
  await solved(calculator);
  expect(Math.max(...(await profile("i")))).toBeLessThan(0.8 * sharp);
  await control(calculator, "output.instrument.unit").getByRole("combobox").selectOption("The peak of I");
  await solved(calculator);
  expect((await plotOf(calculator, "i")).y.label).toBe("I (peak = 1)");
  expect(Math.max(...(await profile("i")))).toBeCloseTo(1, 2);
});

test("a field and a flow take several heights, and a map of heights has both signs", async ({ page, site }) => {
  const field = { gauss: 20, inclination: 60, azimuth: 30 };
  const problem = { ...ATMOSPHERE, medium: { ...ATMOSPHERE.medium, field } };
  const view = { errors: false, stokes: "i", quantity: "velocity" };
  const calculator = await openCalculator(page, site, { problem, view, panels: "response-map" });
  const map = (await plotOf(calculator, "response-map")).field;
  const values = map?.values.flat() ?? [];
  expect([map?.y.length, Math.sign(Math.min(...values)), Math.sign(Math.max(...values))]).toEqual([12, -1, 1]);
  await expect(calculator.locator(".shades")).toHaveCount(2);
  await expectAccessible(page);

  await choosePanel(calculator, "U/I");
  await choosePanel(calculator, "Response by height", false);
  const uniform = (await solved(calculator)).rays[0].u;
  const heights = control(calculator, "field-heights").getByRole("combobox");
  await heights.selectOption("2 heights");
  await expect(control(calculator, "medium.field.gauss")).toHaveCount(0);
  await enter(calculator, "medium.fieldNodes.0.gauss", "2");
  await calculator.getByText("Collisions, continuum and flows").click();
  await control(calculator, "flow-heights").getByRole("combobox").selectOption("Uniform");
  await enter(calculator, "medium.velocityNodes.0.velocity", "1");
  expect((await solved(calculator)).rays[0].u).not.toEqual(uniform);
  expect((await problemInAddress(page)).medium).toMatchObject({
    fieldNodes: [{ ...field, gauss: 2 }, field],
    velocityNodes: [{ velocity: 1 }],
  });
  await heights.selectOption("Uniform");
  expect((await problemInAddress(page)).medium).toMatchObject({ field: { ...field, gauss: 2 } });
  await solved(calculator);
});

test("an embed fetches the instrument's controls, and sweeps one over its slider", async ({ page, site, host }) => {
  const key = "output.instrument.strayLight";
  const figure = page.locator("stokes-lab");
  await page.goto(
    host.page(`<script type="module" src="${site}stokeslab.js"></script>
      <stokes-lab preset="filament" panels="sweep-i" controls="${key} nothing" sweep='{"key": "${key}", "points": 3}'></stokes-lab>`),
  );
  await expect(control(figure, key)).toContainText("Stray light");
  await solved(figure);
  await expect(figure.locator(".error")).toHaveText("There is no control for “nothing”.");
  expect((await plotOf(figure, "sweep-i")).series[0].x).toEqual([0, 0.15, 0.3]);
});
