// Input that could be misread: nothing is dropped in silence, and nothing comes from what was on screen.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "@playwright/test";
import type { Solution } from "../../www/src/generated/types";
import {
  calculatorOf,
  control,
  enter,
  expect,
  expectSameProfiles,
  link,
  openCalculator,
  pick,
  plotOf,
  problemInAddress,
  ROOT,
  solved,
  solveNatively,
  test,
  WARM,
} from "./fixtures";

/** Sr I 4607, with no levels. */
const TABLE = readFileSync(join(ROOT, "tests/interface/files/four-rows.csv"), "utf8");
const DRAFT = { numerics: { accuracy: "draft" } } as const;
const MAGNESIUM = {
  medium: { kind: "atmosphere", line: "mg-ii-k", field: { gauss: 20, inclination: 60 } },
  output: { rays: [{ mu: 0.5 }] },
  ...DRAFT,
} as const;

function warnings(figure: Locator): Locator {
  return figure.locator(".message:not(.error)");
}

function polarization({ rays: [{ q, i }] }: Solution, point = Math.floor(i.length / 2)): number {
  return (100 * q[point]) / i[point];
}

test("a table opens as the command solves it, and the settings on screen are only offered", async ({ page, site }) => {
  const curves = [{ set: { "medium.velocityGradient": 0.001 } }];
  const calculator = await openCalculator(page, site, { problem: MAGNESIUM, curves, panels: "q" });
  await pick(calculator, "mine.csv", TABLE);
  await expect(calculator.getByText("Read 4 rows. The other settings are at their defaults.")).toBeVisible();
  const result = await solved(calculator);
  expectSameProfiles(result, solveNatively({ medium: { kind: "atmosphere", table: TABLE }, ...DRAFT }), WARM);
  expect(polarization(result)).toBeCloseTo(3.92, 1);
  await expect(warnings(calculator)).toHaveCount(0);

  await calculator.getByRole("button", { name: "Keep my settings" }).click();
  expect(await problemInAddress(page)).toMatchObject({
    medium: { table: TABLE, field: { gauss: 20 } },
    transition: { lowerJ: 0, upperJ: 1 },
    output: MAGNESIUM.output,
  });
});

test("a table with no line asks for one", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { problem: MAGNESIUM, panels: "q" });
  await pick(calculator, "mine.csv", TABLE.replace(/^#.*\n/gm, ""));
  await expect(calculator.locator(".error")).toContainText("does not say which line");
  const menu = control(calculator, "medium.line").getByRole("combobox");
  await expect(menu).toHaveAttribute("aria-invalid", "true");
  await menu.selectOption("Sr I 4607");
  expect(polarization(await solved(calculator))).toBeCloseTo(3.92, 1);
});

test("levels that were set for one line stay with it", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { problem: MAGNESIUM, panels: "q" });
  await calculator.getByText("Atom", { exact: true }).click();
  await enter(calculator, "transition.upperLande", "1.2");
  await control(calculator, "medium.line").getByRole("combobox").selectOption("Sr I 4607");
  await expect(control(calculator, "transition.upperLande").getByRole("textbox")).toHaveValue("1");
  expect((await problemInAddress(page)).transition).toBeUndefined();
});

test("one Landé factor leaves a line its levels, in an attribute and in a curve", async ({ page, site, host }) => {
  const table = String(readFileSync(join(ROOT, "src/medium/table/fal-c/mg-ii-k.csv")));
  await page.goto(
    host.page(`<script type="module" src="${site}stokeslab.js"></script>
      <stokes-lab preset="mg-ii-k" problem='{"transition":{"upperLande":1.334}}' panels="q"
        controls="transition.lowerLande transition.upperJ"></stokes-lab>`),
  );
  const figure = page.locator("stokes-lab");
  expect(polarization(await solved(figure))).toBeCloseTo(0.462, 2);
  await expect(control(figure, "transition.lowerLande").getByRole("textbox")).toHaveValue("2");
  await expect(control(figure, "transition.upperJ").locator("option:checked")).toHaveText("3/2");

  const problem = { ...MAGNESIUM, medium: { kind: "atmosphere", table, field: MAGNESIUM.medium.field } };
  const curves = [{ set: { "transition.upperLande": 4 / 3 } }];
  expectSameProfiles(
    await solved(await openCalculator(page, site, { problem, curves })),
    solveNatively(MAGNESIUM),
    WARM,
  );
});

test("air wavelengths are drawn as given, and under the vacuum key they get a warning", async ({ page, site }) => {
  const [medium, air] = [{ kind: "atmosphere", line: "sr-i-4607" }, [4607.23, 4607.33, 4607.43]];
  const problem = { medium, output: { airWavelengths: air }, ...DRAFT };
  // The page's own place in the wing happens to be the air wavelength, and is no slip.
  const view = { at: -1.29, errors: false };
  const calculator = await openCalculator(page, site, { problem, view, panels: "q source centre-to-limb" });
  expect((await plotOf(calculator, "q")).series[0].x).toEqual(air);
  await expect(warnings(calculator)).toHaveCount(0);
  await openCalculator(page, site, { problem: { ...problem, output: { wavelengths: air } }, panels: "q" });
  await expect(warnings(calculator)).toHaveText(/fit it as wavelengths in air/);
});

test("a figure of sweeps alone shows their warnings, once", async ({ page, site }) => {
  const table = TABLE.replace(/^(-?\d)00,/gm, (_, digit) => `${digit / 10},`);
  const problem = { medium: { kind: "atmosphere", table }, ...DRAFT };
  await page.goto(`${site}embed.html${link({ problem, panels: "sweep-q", sweep: { points: 3 } })}`);
  await solved(page.locator("stokes-lab"));
  await expect(warnings(page.locator("stokes-lab"))).toHaveText([/heights in Mm/]);
});

test("a repeated key and the cause of bad JSON are named in an element, a link and a file", async ({
  page,
  site,
  host,
}) => {
  const twice = '{"medium": {"thickness": 10}, "medium": {"damping": 0.01}}';
  await page.goto(
    host.page(`<script type="module" src="${site}stokeslab.js"></script>
      <stokes-lab panels="q" problem='${twice}' view='{"at": .5}'></stokes-lab>`),
  );
  await expect(warnings(page.locator("stokes-lab"))).toHaveText([
    /In “problem”: The key `medium` is given twice/,
    "In “view”: Line 1 column 8: `.5` must be written 0.5",
  ]);

  const calculator = calculatorOf(page);
  await page.goto(`${site}${link({ problem: twice, panel: "q" })}`);
  await expect(warnings(calculator)).toHaveText(/`medium` is given twice/);
  await expect(calculator.locator(".error")).toHaveText("The link's “panel” was ignored: there is no such field.");
  await pick(calculator, "notes.json", "{\n  // thin\n}");
  await expect(calculator.locator(".error")).toContainText("line 2 column 3: JSON has no comments");
  await pick(calculator, "twice.json", twice.replace("0.01", "0.02"));
  await expect(control(calculator, "medium.damping").getByRole("textbox")).toHaveValue("0.02");
  await expect(warnings(calculator)).toHaveText(/^The key `medium` is given twice/);
});

test("the library refuses NaN, and reads a typed array", async ({ page, site, host }) => {
  await page.goto(host.page(""));
  const [refusal, frequencies] = await page.evaluate(async (library) => {
    const { solve } = await import(library);
    const refusal = await solve({ medium: { field: { hanle: Number.NaN } } }).catch((error: Error) => error.message);
    return [refusal, (await solve({ output: { frequencies: new Float64Array([0, 2]) } })).frequencies];
  }, `${site}stokeslab.js`);
  expect(refusal).toBe("medium.field.hanle: must be a finite number");
  expect(frequencies).toEqual([0, 2]);
});
