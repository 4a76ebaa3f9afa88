// From an observation to its fields: in the calculator, the element and the library.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Fit } from "../../www/src/generated/types";
import {
  control,
  downloaded,
  enter,
  expect,
  expectAccessible,
  link,
  openCalculator,
  plotOf,
  problemInAddress,
  ROOT,
  solved,
  test,
} from "./fixtures";
import {
  button,
  dragAcross,
  drop,
  FIELD,
  FIELD_KEYS,
  GUESS,
  library,
  observe,
  PROMINENCE,
  pointsIn,
  pressFit,
} from "./observations";
import { print } from "./paper";

const STRENGTH = "medium.field.gauss";
/** A search of the field in an atmosphere, which takes long enough to be cancelled. */
const SLOW = {
  medium: { kind: "atmosphere", line: "sr-i-4607", field: FIELD },
  numerics: { accuracy: "draft" },
} as const;

/** One of the solutions that explain the data is the true field, to four of its errors. */
function expectTruthIn({ solutions }: Fit): void {
  const isTrue = ({ values, errors }: Fit["solutions"][0]): boolean =>
    Object.values(FIELD).every((truth, part) => {
      const key = FIELD_KEYS[part];
      return Math.abs(Number(values[key]) - truth) % 360 < 4 * Number(errors[key]);
    });
  expect(
    solutions.filter(({ explains }) => explains).some(isTrue),
    JSON.stringify(solutions.map(({ values }) => values)),
  ).toBe(true);
}

test("by mouse alone: a file with a blend and no errors gives the field, its twin, a map and files", async ({
  page,
  site,
}) => {
  const points = pointsIn(await observe(PROMINENCE));
  const blended = points.map(([at, i, q, ...rest]) => [at, i, Math.abs(at - 10829.6) < 0.1 ? 0.05 : q, ...rest]);
  const calculator = await openCalculator(page, site, { problem: GUESS, panels: "i" });
  await expect(calculator.locator(".observation-bar, .fit")).toHaveCount(0);
  await drop(page, { "mine.txt": `wavelength I Q U V\n${blended.map((row) => row.join(" ")).join("\n")}` });
  await button(calculator, "Confirm").click();
  await solved(calculator);
  await expect(button(calculator, "Fit")).toBeDisabled();
  await expect(calculator.getByText("A fit needs the noise of I, Q, U, V")).toBeVisible();

  await dragAcross(calculator, "q", [10826.55, 10828.2]);
  await calculator.getByRole("radio", { name: "Mask" }).check();
  await dragAcross(calculator, "q", [10829.4, 10829.8]);
  await dragAcross(calculator, "i", [10830, 10830.6]);
  await calculator.getByRole("button", { name: /Remove: Mask 1083|Remove: Mask 10829.9/ }).click();
  const { x, series } = await plotOf(calculator, "u");
  expect(x.bands?.flatMap(({ range }) => range)).toEqual(
    [10829.4, 10829.8, 10826.55, 10828.2].map((end) => expect.closeTo(end, 1.4)),
  );
  expect(series[0]).toMatchObject({ scattered: true, x: points.map(([at]) => expect.closeTo(at, 4)) });
  for (const name of ["Optical depth", "Doppler width", "Velocity", "Damping"])
    await calculator.locator(".fit").getByRole("checkbox", { name, exact: true }).uncheck();

  const fit = await pressFit(calculator);
  expect(fit.free).toEqual(FIELD_KEYS);
  expectTruthIn(fit);
  const [best, twin] = fit.solutions;
  expect(best.chiSquare).toBeLessThan(2);
  await expect(calculator.locator(".solutions li").nth(1)).toContainText(/180° ambiguity.*B [\d.]+ ± [\d.]+ G/s);
  await expect(calculator.locator('[data-panel="chi-square"] canvas')).toBeVisible();
  const map = (await plotOf(calculator, "chi-square")).field;
  expect([map?.x.length, Math.min(...(map?.values.flat() ?? [])) > 0.9 * best.chiSquare]).toEqual([19, true]);
  const residuals = (await plotOf(calculator, "residuals")).series.flatMap(({ y }) => y);
  expect(Math.max(...residuals.map(Math.abs))).toBeLessThan(6);
  await expectAccessible(page);

  const azimuth = async (): Promise<unknown> => Object(await problemInAddress(page)).medium.field.azimuth;
  await calculator.getByRole("button", { name: "Take solution 2" }).click();
  expect(await azimuth()).toBeCloseTo(Number(twin.values["medium.field.azimuth"]), 1);
  const problem = JSON.parse(String(await downloaded(page, button(calculator, "Save the problem"))));
  expect(problem).toEqual(twin.problem);
  const [head, ...rows] = String(await downloaded(page, button(calculator, "Save the profiles")))
    .trim()
    .split("\n");
  const column = head.split(",").indexOf("model_U");
  expect(rows.map((row) => Number(row.split(",")[column]))).toEqual(twin.rays[0].u?.model);
  await page.goBack();
  await expect(calculator.getByRole("button", { name: "solution 1" })).toHaveText("Shown");
  expect(await azimuth()).toBeCloseTo(Number(best.values["medium.field.azimuth"]), 1);
});

test("typed masks, noise, weights and bounds reach the fit, and go with the observation into a snippet", async ({
  page,
  site,
  host,
}) => {
  const observation = await observe(PROMINENCE);
  const problem = { medium: PROMINENCE.medium };
  const fit = { free: [STRENGTH], search: "local" };
  const calculator = await openCalculator(page, site, { problem, observation, fit, panels: "q fit" });
  for (const name of ["Masks and noise", "Weights", "Bounds and search"])
    await calculator.getByText(name, { exact: true }).click();
  await calculator.getByRole("textbox", { name: "From" }).fill("10826");
  await calculator.getByRole("textbox", { name: "To", exact: true }).fill("10827,07");
  await page.keyboard.press("Enter");
  await enter(calculator, "fit.weights.i", "0");
  await enter(calculator, "fit.noise.v", "0.001");
  await control(calculator, `fit.bounds.${STRENGTH}`).getByRole("switch").check();
  await enter(calculator, `fit.bounds.${STRENGTH}.1`, "15");
  await page.setViewportSize({ width: 360, height: 740 });
  await expectAccessible(page);

  await button(calculator, "Embed").click();
  const snippet = await calculator.getByRole("textbox", { name: "The script snippet" }).inputValue();
  await page.goto(host.page(snippet));
  const figure = page.locator("stokes-lab");
  await solved(figure);
  const { points, observation: prepared, solutions } = await pressFit(figure);
  expect([points, prepared.rays[0].v?.sigma?.[40], solutions[0].atBound]).toEqual([3 * 70, 0.001, [STRENGTH]]);
  await expect(control(figure, STRENGTH).getByRole("textbox")).toHaveValue("15");
  await expect(figure.getByText("Field strength is at its bound")).toBeVisible();
});

test("the simulated example says so, keeps still while the sliders move, and prints its solutions", async ({
  page,
  site,
}, info) => {
  const attributes = { preset: "simulated-prominence", panels: "q u fit", controls: STRENGTH, theme: "dark" };
  await page.goto(`${site}embed.html${link(attributes)}`);
  const figure = page.locator("stokes-lab");
  await expect(figure.getByText("Simulated observation")).toBeVisible();
  await solved(figure);
  const [points, model] = (await plotOf(figure, "q")).series;
  await enter(figure, STRENGTH, "0.5");
  await solved(figure);
  const after = (await plotOf(figure, "q")).series;
  expect([after[0].y, after[1].y]).toEqual([points.y, expect.not.arrayContaining(model.y)]);

  const fit = await pressFit(figure);
  expectTruthIn(fit);
  expect(fit.solutions[0].chiSquare).toBeCloseTo(1, 0);
  await solved(figure);
  const [{ text }] = await print(page, info);
  expect(text).toMatch(/Simulated observation.*Best fit.*180° ambiguity.*Doppler width/s);
  expect(text).not.toMatch(/Take|Weights|Stray light|Noise window/);
});

test("a cancelled fit keeps its best so far, on one thread too", async ({ page, site, host }) => {
  const problem = { ...SLOW, medium: { ...SLOW.medium, field: { gauss: 1 } } };
  // With three more keys the fit is far from its end when its search first improves.
  const free = [...FIELD_KEYS, "medium.elasticScale", "medium.depolarizingFraction", "medium.velocityGradient"];
  const attributes = { problem, fit: { free }, simulation: { problem: SLOW, noise: 1e-5 } };
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}='${JSON.stringify(value)}'`);
  await page.goto(
    host.page(
      `<script type="module" src="${site}stokeslab.js"></script><stokes-lab panels="q fit" controls="${STRENGTH}" ${pairs.join(" ")}></stokes-lab>`,
    ),
  );
  const figure = page.locator("stokes-lab");
  await button(figure, "Fit").click();
  await expect(figure.getByText("Best so far")).toBeVisible();
  await expect(figure.locator(`.solutions [data-key="${STRENGTH}"] dd`)).not.toHaveText("1 G");
  await expect(figure.getByRole("progressbar", { name: "Progress of the fit" })).toBeVisible();
  await button(figure.locator(".runner"), "Cancel").click();
  await expect(figure.getByRole("button", { name: "Best when cancelled" })).toHaveText("Shown");
  await expect(control(figure, STRENGTH).getByRole("textbox")).not.toHaveValue("1");
  expect((await solved(figure)).threads).toBe(1);
  await expect(button(figure, "Fit")).toBeEnabled();
});

test("the manual's fit runs in a browser, and Node agrees, aborts, and guesses nothing", async ({
  page,
  site,
  host,
}) => {
  const manual = readFileSync(join(ROOT, "docs/api.md"), "utf8");
  const example = manual.match(/^```js\n(import \{ fit.*?)^```/ms)?.[1];
  const observation = await observe({ ...PROMINENCE, medium: { kind: "cloud", field: FIELD } });
  const imports = JSON.stringify({ imports: { stokeslab: `${site}stokeslab.js` } });
  await page.goto(
    host.page(
      `<script type="importmap">${imports}</script><script type="module">${example}; window.measure = measure</script>`,
    ),
  );
  const values = await page.evaluate(
    (text) => Reflect.get(window, "measure")(new TextEncoder().encode(text)),
    observation,
  );
  expect(values[STRENGTH]).toBeCloseTo(FIELD.gauss, -1);

  const { fit, readObservation, ProblemError } = await library();
  const request = {
    problem: { medium: { kind: "cloud" as const } },
    observation: Buffer.from(observation),
    free: FIELD_KEYS,
  };
  expectTruthIn(await fit(request));
  const stop = new AbortController();
  const aborted = fit(request, { signal: stop.signal, onProgress: ({ best }) => best && stop.abort(best) });
  await expect(aborted).rejects.toMatchObject({ values: { [STRENGTH]: expect.any(Number) } });

  const bare = pointsIn(observation).join("\n");
  expect((await readObservation(bare)).questions.map(({ key }) => key)).toContain("scale");
  await expect(fit({ ...request, observation: bare })).rejects.toBeInstanceOf(ProblemError);
});
