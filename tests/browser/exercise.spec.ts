// Exercises: what a seed draws, the lecturer's dialog, and the student's page.

import type { Locator, Page } from "@playwright/test";
import { hiddenValues, lockOf } from "../../www/src/fitting/exercise/draws";
import { simulated } from "../../www/src/fitting/simulation";
import type { Solution } from "../../www/src/generated/types";
import type { Simulation } from "../../www/src/model/figure";
import {
  axesOf,
  calculatorOf,
  control,
  downloaded,
  enter,
  expect,
  expectAccessible,
  link,
  openCalculator,
  plotOf,
  solved,
  test,
} from "./fixtures";
import { button } from "./observations";

const [STRENGTH, INCLINATION] = ["medium.field.gauss", "medium.field.inclination"];
const HIDDEN: Simulation["hidden"] = { [STRENGTH]: [10, 40, "log"], [INCLINATION]: [20, 50] };

async function typeIn(box: Locator, text: string): Promise<void> {
  await box.fill(text);
  await box.press("Enter");
}

async function openDialog(page: Page): Promise<Locator> {
  await button(calculatorOf(page), "Make an exercise").click();
  return calculatorOf(page).getByRole("dialog", { name: "Make an exercise" });
}

async function chiSquareOf(figure: Locator): Promise<number> {
  await solved(figure);
  return Number(await figure.locator(".runner b").innerText());
}

/** The rows of one of the dialog's files, with each cell as it is written. */
async function saved(page: Page, dialog: Locator, name: string): Promise<string[][]> {
  const text = String(await downloaded(page, button(dialog, name)));
  return text
    .trim()
    .split("\r\n")
    .map((row) => row.match(/"(?:[^"]|"")*"|[^,]+/g) ?? []);
}

// Answer keys that were handed out hold these numbers. If this fails, mend the draws.
test("a seed gives the values and the noise that it always gave", () => {
  const values = (seed: string | number, lock?: string): number[] =>
    Object.values(hiddenValues({ hidden: HIDDEN, seed, lock }));
  expect(lockOf("k7m2-9xqp")).toBe("00b616ff");
  expect([values(1), values("Zoë Müller"), values(1, lockOf("k7m2-9xqp"))]).toEqual([
    [21.9, 44.3],
    [20.6, 32.5],
    [10.35, 48.6],
  ]);
  expect(values("1")).toEqual(values(1));
  expect(values(" ZOE\u0308   mu\u0308ller\t")).toEqual(values("Zoë Müller"));

  const flat = { frequencies: [0], rays: [{ mu: 1, azimuth: 0, i: [1], q: [0], u: [0], v: [0] }] } as Solution;
  const noise = (simulation: Simulation): number[] =>
    simulated({}, flat, { noise: 1, ...simulation })
      .trim()
      .split("\n")
      .at(-1)
      ?.split(",")
      .slice(4, 7)
      .map((draw) => Number(Number(draw).toFixed(9))) ?? [];
  expect(noise({ seed: 7 })).toEqual([-1.534876926, 1.402996252, -0.377240913]);
  expect(noise({ seed: "Ada", hidden: HIDDEN })).toEqual([0.655820887, 0.675881629, -0.785834764]);
});

test("a class fills its ranges evenly, with no tie between two keys", () => {
  const draws = Array.from({ length: 2000 }, (_, seed) => Object.values(hiddenValues({ hidden: HIDDEN, seed })));
  const shares = draws.map(([gauss, inclination]) => [Math.log(gauss / 10) / Math.log(4), (inclination - 20) / 30]);
  expect(shares.flat().filter((share) => share < 0 || share > 1)).toEqual([]);
  const cells = Array(9).fill(0);
  for (const [across, up] of shares) cells[3 * Math.floor(2.999 * across) + Math.floor(2.999 * up)]++;
  for (const count of cells) expect(Math.abs(count - 2000 / 9)).toBeLessThan(50);
});

test("a lecturer makes an exercise, and a student measures what the answer key says", async ({
  page,
  site,
  context,
}) => {
  await openCalculator(page, site, { preset: "prominence", panels: "q" });
  const dialog = await openDialog(page);
  await dialog.getByRole("checkbox", { name: "Field azimuth" }).uncheck();
  await typeIn(dialog.getByLabel("Field inclination, least"), "60");
  await typeIn(dialog.getByLabel("Field inclination, most"), "85");
  await typeIn(dialog.getByLabel("Password", { exact: true }), "autumn");
  await dialog.getByLabel("Students may then").selectOption("truth");
  await dialog.getByLabel("Names or numbers").fill('Ada Lovelace\n\n=1+1\nO"Neil, Pat;@x\nada  lovelace\n');
  await expect(dialog.getByText("“ada lovelace” is in the list twice")).toBeVisible();
  const [head, ...key] = await saved(page, dialog, "Save the answer key");
  expect(head).toEqual(['"seed"', `"${STRENGTH} (G)"`, `"${INCLINATION} (°)"`, '"password"']);
  expect(key.map(([seed]) => seed)).toEqual(['"Ada Lovelace"', `"'=1+1"`, `"O""Neil, Pat;'@x"`, '"ada lovelace"']);
  const [, gauss, inclination] = key[0];
  const [, [, own]] = await saved(page, dialog, "Save a link for each");
  const common = await dialog.getByLabel("The exercise's link").inputValue();
  await solved(dialog.locator("stokes-lab"));
  await expectAccessible(page);

  const student = await context.newPage();
  const figure = student.locator("stokes-lab");
  await student.goto(common);
  await expect(figure.getByText("Type your name or number")).toBeVisible();
  await expect(button(figure, "Fit")).toBeDisabled();
  await typeIn(figure.getByLabel("Your name or number"), "ada lovelace");
  await expect(button(figure, "Fit")).toBeEnabled();
  expect(await chiSquareOf(figure)).toBeGreaterThan(2);
  const points = (await plotOf(figure, "q")).series[0];
  const links = decodeURIComponent([student.url(), await figure.getByRole("link").getAttribute("href"), own].join());
  const numbers = `${links} ${await figure.locator(":is(.observation-bar, .values, .fit)").allTextContents()}`.match(
    /[\d.]+/g,
  );
  expect(numbers).toContain("85");
  for (const value of [gauss, inclination]) expect(numbers).not.toContain(value);

  await figure.getByRole("slider", { name: "Field strength" }).press("ArrowRight");
  await expect(control(figure, STRENGTH).getByRole("textbox")).toHaveValue("20.1");
  await enter(figure, STRENGTH, gauss);
  await enter(figure, INCLINATION, inclination);
  expect(await chiSquareOf(figure)).toBeCloseTo(1, 0.5);
  await expect.poll(async () => (await axesOf(figure, "residuals")).y[1]).toBeLessThan(6);
  await enter(figure, STRENGTH, "33");
  const byHand = await chiSquareOf(figure);
  // The second fit starts from the first one's values, which are not the student's.
  for (const _ of [1, 2]) {
    await button(figure, "Fit").click();
    await expect(figure.getByRole("table")).toBeVisible();
    await solved(figure);
  }
  const cells = (row: string): Locator => figure.getByRole("row", { name: row }).getByRole("cell");
  await expect(cells("Field strength")).toHaveText(["33 G", /±.* G/]);
  await expect(cells("χ² per point").first()).toHaveText(String(byHand));
  await button(figure, "Show the true values").click();
  await expect(cells("Field strength").last()).toHaveText(`${gauss} G`);
  await expect(figure.getByText("The fit is within three of its errors")).toBeVisible();
  await expectAccessible(student);
  await button(figure, "Back to my values").click();
  await expect(control(figure, STRENGTH).getByRole("textbox")).toHaveValue("33");
  await button(figure, "Reset").click();
  await expect(control(figure, STRENGTH).getByRole("textbox")).toHaveValue("20");
  await expect(figure.getByLabel("Your name or number")).toHaveValue("ada lovelace");

  await student.goto("about:blank");
  await student.goto(own.slice(1, -1));
  await expect(button(figure, "Fit")).toBeEnabled();
  expect((await plotOf(figure, "q")).series[0]).toEqual(points);
});

test("the truth holds still in the calculator, and neither its dialog nor an edited link gives it away", async ({
  page,
  site,
}) => {
  const simulation = { hidden: HIDDEN, lock: lockOf("autumn"), seed: "Ada", reveal: true };
  const calculator = await openCalculator(page, site, { preset: "prominence", panels: "q fit", simulation });
  await expect(calculator.getByText("The true values stay hidden")).toBeVisible();
  await button(calculator, "Fit").click();
  await expect(button(calculator, "Back to my values")).toBeVisible();
  await expect(button(calculator, "Show the true values")).toHaveCount(0);
  const points = (await plotOf(calculator, "q")).series[0].y;
  await enter(calculator, "medium.opticalDepth", "0.3");
  await page.reload();
  await expect(button(calculator, "Fit")).toBeEnabled();
  expect((await plotOf(calculator, "q")).series[0].y).toEqual(points);

  const dialog = await openDialog(page);
  await dialog.getByLabel("Names or numbers").fill("Ada");
  await expect(dialog.getByText("Type this exercise's password")).toBeVisible();
  await expect(button(dialog, "Save the answer key")).toBeDisabled();
  await typeIn(dialog.getByLabel("Password", { exact: true }), "spring");
  await expect(dialog.getByText("This is not the password")).toBeVisible();
  await typeIn(dialog.getByLabel("Password", { exact: true }), "autumn");
  const [, row] = await saved(page, dialog, "Save the answer key");
  expect(row.slice(1, 3).map(Number)).toEqual(Object.values(hiddenValues(simulation)));
  await dialog.getByLabel("Students may then").selectOption("none");
  const address = await dialog.getByLabel("The exercise's link").inputValue();
  expect(address).not.toMatch(/autumn|reveal|\+fit/);
  expect(address).toContain(simulation.lock);
});

test("the dialog names a bad value, keeps what was typed, and hands out nothing until it is mended", async ({
  page,
  site,
}) => {
  await openCalculator(page, site, { preset: "zeeman-slab", panels: "v" });
  const dialog = await openDialog(page);
  const slips = [
    ["Noise", "lots", "Noise: “lots” is not a number"],
    ["Noise", "0", "Noise: it has to be between"],
    ["Points", "2.5", "Points: it has to be a whole number"],
    ["Window, start", "99", "Window: its start has to be below its end"],
    ["Field inclination, least", "170", "Field inclination: its least value has to be below its most"],
    ["Field inclination, most", "200", /Field inclination \(medium\.field\.inclination: .*180/],
  ] as const;
  for (const [name, text, message] of slips) {
    const box = dialog.getByLabel(name, { exact: true });
    const sound = await box.inputValue();
    await typeIn(box, text);
    await expect(dialog.locator("> [role=alert]")).toContainText(message);
    await expect(box).toHaveValue(text);
    await expect(button(dialog, "Copy the link")).toBeDisabled();
    await typeIn(box, sound);
    await expect(button(dialog, "Copy the link")).toBeEnabled();
  }
});

test("a faulty exercise says which key is wrong, and a seed stays text", async ({ page, site }) => {
  const show = (attributes: object): Promise<unknown> =>
    page.goto(`${site}embed.html${link({ preset: "prominence", ...attributes })}`);
  const faults: [object, string | RegExp][] = [
    [{ hidden: {} }, "“hidden” should have 1 to 12 keys"],
    [{ hidden: { [STRENGTH]: 5 } }, `“${STRENGTH}” should be [least, most]`],
    [{ hidden: { [STRENGTH]: [9, 5] } }, `“${STRENGTH}” needs its least value below its most`],
    [{ hidden: { [STRENGTH]: [0, 5, "log"] } }, `“${STRENGTH}” is logarithmic`],
    [{ hidden: { "output.rays.0.mu": [0, 1] } }, "cannot hide “output.rays.0.mu”"],
    [{ hidden: { "medium.field.gaus": [1, 2] } }, /medium\.field\.gaus: /],
    [{ hidden: { [INCLINATION]: [0, 181] } }, /medium\.field\.inclination: .*181/],
    [{ hidden: HIDDEN, points: 1 }, "“points” cannot be “1”"],
  ];
  for (const [simulation, message] of faults) {
    await show({ simulation: { ...simulation, seed: 1 } });
    await expect(page.locator(".message.error").filter({ hasText: message })).toBeVisible();
  }
  await show({ simulation: { hidden: HIDDEN, seed: "<img src=x>" } });
  await expect(page.getByLabel("Your name or number")).toHaveValue("<img src=x>");
  await expect(page.locator(".runner b")).toBeVisible();
  await expect(page.locator("stokes-control")).toHaveCount(2);
  await expect(page.locator(".message, img")).toHaveCount(0);
});

test("noise over the dark wings of an emission line does not swamp Q/I", async ({ page, site }) => {
  const simulation = { hidden: { "medium.thickness": [0.05, 0.2] }, window: [-13, 9], noise: 0.003, seed: 1 };
  await page.goto(`${site}embed.html${link({ preset: "doublet-slab", panels: "q", simulation })}`);
  await expect(page.locator(".runner b")).toBeVisible();
  const drawn = (await plotOf(page.locator("stokes-lab"), "q")).series[0].y.filter((value) => value !== null);
  expect(drawn.length).toBeGreaterThan(20);
  expect(Math.max(...drawn.map(Math.abs))).toBeLessThan(50);
});
