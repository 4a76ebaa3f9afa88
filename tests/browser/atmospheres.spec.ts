// Any atmosphere: plain models and atoms from files, the lines that need them, and the table that is computed.

import type { Locator } from "@playwright/test";
import type { ProblemInput } from "../../www/src/generated/types";
import {
  calculatorOf,
  control,
  downloaded,
  enter,
  expect,
  expectSameProfiles,
  link,
  openCalculator,
  pick,
  plotOf,
  problemInAddress,
  solved,
  solveNatively,
  test,
} from "./fixtures";
import { ATOM, COLUMNS, MULTI } from "./models";

const DRAFT = { numerics: { accuracy: "draft" } } as const;
const STRONTIUM: ProblemInput = { medium: { kind: "atmosphere", line: "sr-i-4607" }, ...DRAFT };
/** The populations of a warm solve stop at another iterate than those of a cold one. */
const POPULATIONS = 2e-2;

function lineMenu(figure: Locator): Locator {
  return control(figure, "medium.line").getByRole("combobox");
}

test("a plain model keeps the line, says what was assumed, takes another line, and is saved as a table", async ({
  page,
  site,
}) => {
  const calculator = await openCalculator(page, site, { problem: STRONTIUM, panels: "i atmosphere" });
  await pick(calculator, "rough.atmos", MULTI);
  await expect(calculator.getByText("Read a MULTI/RH model with 8 rows.")).toBeVisible();
  const { model } = await solved(calculator);
  expect(await problemInAddress(page)).toEqual({ ...STRONTIUM, medium: { ...STRONTIUM.medium, table: MULTI } });
  await expect(calculator.locator(".settings .assumptions li")).toHaveText(model?.notes ?? ["notes"]);
  expect((await plotOf(calculator, "atmosphere")).series[0].x).toEqual(model?.height);
  await calculator.getByRole("combobox", { name: "Column" }).selectOption("microturbulence_km_s");
  expect((await plotOf(calculator, "atmosphere")).x.label).toMatch(/^Column mass/);

  await lineMenu(calculator).selectOption("Na I D2");
  await calculator.getByText("Collisions, continuum and flows").click();
  await enter(calculator, "medium.elasticScale", "3");
  const sodium = await solved(calculator);
  const medium = { kind: "atmosphere", table: MULTI, line: "na-i-d2", elasticScale: 3 } as const;
  expectSameProfiles(sodium, solveNatively({ medium, ...DRAFT }), POPULATIONS);

  await calculator.getByRole("button", { name: "Export" }).click();
  const table = await downloaded(page, calculator.getByRole("button", { name: "Computed atmosphere as a table" }));
  await pick(calculator, "saved.csv", table);
  await expect(calculator.locator("[data-panel=temperature]")).toContainText("already has its populations");
  await expect(calculator.locator(".grips")).toHaveCount(0);
  expectSameProfiles(await solved(calculator), sodium, POPULATIONS);
  await pick(calculator, "atom.json", JSON.stringify(ATOM));
  await expect(calculator.locator(".error")).toContainText("an atom needs FAL-C or a plain model");
});

test("a binary, spherical or damaged file is named as such, and changes nothing", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { problem: STRONTIUM, panels: "i" });
  const files: [Buffer | string, RegExp][] = [
    [Buffer.from(new Float64Array(500).fill(5000).buffer), /binary file/],
    [Buffer.alloc(23e6, 1), /binary file/],
    [MULTI.replace("4.44\n8", "4.44 696000\n8 4 4"), /spherical/],
    [COLUMNS.replace("5900", "warm"), /line 4/],
    [JSON.stringify({ ...ATOM, mass_amu: "heavy" }), /medium\.atom\.mass_amu/],
  ];
  for (const [index, [content, reason]] of files.entries()) {
    await pick(calculator, `file ${index}`, content);
    await expect(calculator.locator(".error")).toContainText(`“file ${index}” was not opened`);
    await expect(calculator.locator(".error")).toContainText(reason);
  }
  expect(await problemInAddress(page)).toEqual(STRONTIUM);
});

test("an atom offers its lines by wavelength, and goes with a model and its edit into a link and a snippet", async ({
  page,
  site,
  host,
}) => {
  const problem = {
    ...STRONTIUM,
    medium: { ...STRONTIUM.medium, table: COLUMNS, field: { gauss: 500, inclination: 40 } },
  };
  const calculator = await openCalculator(page, site, { problem, panels: "temperature departure source" });
  await pick(calculator, "atom.json", JSON.stringify(ATOM));
  await expect(lineMenu(calculator).locator("option")).toHaveText(["4000.0 Å (0 → 2)", "5000.0 Å (0 → 1)"]);
  expect((await solved(calculator)).lineCentre).toBeCloseTo(5000);
  await calculator.getByRole("button", { name: "Pin curve" }).click();
  await lineMenu(calculator).selectOption({ index: 0 });
  await calculator.getByRole("slider", { name: "Temperature at 250 km" }).press("ArrowDown");
  const result = await solved(calculator);
  expect(result.depth?.profiles[0].at).toBeCloseTo(4000);
  const labels = ["4000.0 Å (0 → 2), −100 K at 250 km", "5000.0 Å (0 → 1), original temperature"];
  await expect(calculator.locator(".results > .legend span")).toHaveText(labels);
  await expect(calculator.locator("[data-panel=departure] .legend")).toContainText("Lower: <b>ground</b>");

  await calculator.getByRole("button", { name: "Embed" }).click();
  const snippet = await page.getByRole("textbox", { name: "The script snippet" }).inputValue();
  const places = [
    [host.page(snippet), page.locator("stokes-lab")],
    [page.url(), calculatorOf(page)],
  ] as const;
  for (const [address, figure] of places) {
    await page.goto(address);
    expectSameProfiles(await solved(figure), result, POPULATIONS);
    await expect(figure.locator(".legend").first().locator("span")).toHaveText(labels);
  }
  await calculator.getByRole("button", { name: "Back to built-in lines" }).click();
  await expect(lineMenu(calculator).locator("option:checked")).toHaveText("Ca II K");
});

test("a line that does not scatter says so, has the Zeeman effect, and hides the controls of scattering", async ({
  page,
  site,
}) => {
  const medium = { ...STRONTIUM.medium, field: { gauss: 500, inclination: 30 } };
  const problem = { ...STRONTIUM, medium, scattering: { magnetic: "hanle" } };
  const calculator = await openCalculator(page, site, { problem, panels: "v" });
  await expect(control(calculator, "scattering.effects.hanle")).toBeVisible();
  await lineMenu(calculator).selectOption("Fe I 6302.5");
  await solved(calculator);
  expect(Math.max(...(await plotOf(calculator, "v")).series[0].y)).toBeGreaterThan(0.5);
  for (const key of ["scattering.effects.hanle", "scattering.redistribution", "populations"])
    await expect(control(calculator, key)).toHaveCount(0);
  // Read in the same task as the change, when the curve on show is stale: the message must not flicker in a drag.
  const meanwhile = await control(calculator, "medium.field.gauss")
    .getByRole("slider")
    .evaluate(async (slider: HTMLInputElement) => {
      slider.stepUp();
      slider.dispatchEvent(new Event("input"));
      const root = slider.getRootNode() as ShadowRoot;
      await Reflect.get(root.host, "updateComplete");
      return root.querySelector(".message")?.textContent;
    });
  expect(meanwhile).toContain("Zeeman polarization only");
});

test("an iframe lays a plain model over a preset, and says so if its panels do not arrive", async ({ page, site }) => {
  const problem = { medium: { table: COLUMNS }, ...DRAFT };
  await page.goto(`${site}embed.html${link({ preset: "fe-i-6302", problem, panels: "temperature" })}`);
  const figure = page.locator("stokes-lab");
  await solved(figure);
  await expect(figure.getByRole("slider")).toHaveCount(8);
  await figure.getByText("what was read and assumed").click();
  await expect(figure.getByText(/8 depths/)).toBeVisible();
  await page.route("**/assets/drawings-*.js", (route) => route.abort());
  await page.reload();
  await expect(figure.getByText("This panel could not be downloaded.")).toBeVisible();
});

test("the populations' solve shows progress, and can be cancelled", async ({ page, site }) => {
  // Many changes make many depths, and so a long solve.
  const temperatureChange = Array.from({ length: 200 }, (_, n) => ({ height: 10 * n, kelvin: n % 2 ? 3000 : 0 }));
  const problem = { medium: { kind: "atmosphere", temperatureChange }, numerics: { accuracy: "fine" } };
  const calculator = await openCalculator(page, site, { problem: STRONTIUM, panels: "i" });
  await pick(calculator, "slow.json", JSON.stringify(problem));
  // The page itself presses Cancel at the first sign of progress, so that the test's own pace does not matter.
  const done = await calculator.locator(".status").evaluate(async (status) => {
    while (!status.querySelector<HTMLProgressElement>("[aria-label=Progress]")?.value)
      await new Promise(requestAnimationFrame);
    status.querySelector("button")?.click();
    return status.querySelector("progress")?.value;
  });
  // The populations count as the first half.
  expect(done).toBeLessThan(0.5);
  await expect(calculator).toHaveAttribute("data-state", "cancelled");
  await page.goBack();
  expect((await solved(calculator)).model).toBeUndefined();
});
