// The calculator solves: on threads and without, while a slider moves, and when it takes long.

import type { Locator, Page } from "@playwright/test";
import { ISOLATION, serve } from "../../pkg-config/serve.mjs";
import { PRESETS } from "../../www/src/model/presets";
import {
  calculatorOf,
  control,
  enter,
  expect,
  expectSameProfiles,
  link,
  openCalculator,
  plotOf,
  problemInAddress,
  ROOT,
  solved,
  solveNatively,
  test,
  WARM,
} from "./fixtures";

/** Λ iteration in so thick a slab goes on for as long as it is allowed. */
const ENDLESS = {
  medium: { thickness: 1e12, epsilon: 1e-12 },
  numerics: { solver: "lambda", maxIterations: 100_000, accuracy: "fine" },
};

/** Presses the mouse on a slider and moves it through shares of its length, without letting go. */
async function drag(page: Page, slider: Locator, shares: number[]): Promise<void> {
  await slider.scrollIntoViewIfNeeded();
  const box = await slider.boundingBox();
  if (!box) throw new Error("the slider is not shown");
  for (const [index, share] of shares.entries()) {
    await page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 8 });
    if (index === 0) await page.mouse.down();
  }
}

for (const [threads, serviceWorkers] of [
  [2, "allow"],
  [1, "block"],
] as const) {
  test.describe(`on ${threads} thread(s)`, () => {
    test.use({ serviceWorkers });

    test("a dragged slider ends on the numbers of the native run", async ({ page, site }) => {
      await page.goto(site);
      const calculator = calculatorOf(page);
      const opening = await solved(calculator);
      expect(opening.threads).toBe(threads);
      await expect(calculator.locator(".status")).toContainText(new RegExp(`s · ${threads} threads? · \\d+ iteration`));
      expectSameProfiles(opening, solveNatively(PRESETS.get("hanle-zeeman-slab")?.problem ?? {}));

      await drag(page, control(calculator, "medium.field.hanle").getByRole("slider"), [0.4, 0.9, 0.1, 0.6]);
      await page.mouse.up();
      const problem = await problemInAddress(page);
      expect(problem).not.toMatchObject({ medium: { field: { hanle: 1 } } });
      const native = solveNatively(problem);
      expectSameProfiles(await solved(calculator), native, WARM);
      const [drawn] = (await plotOf(calculator, "u")).series;
      const { i, u } = native.rays[0];
      expect(drawn.dimmed).toBe(false);
      for (const [n, value] of drawn.y.entries()) expect(value).toBeCloseTo((100 * u[n]) / i[n], 2);
    });

    test("a long solve shows progress, can be cancelled, and gives way to new settings", async ({ page, site }) => {
      await page.goto(site + link({ problem: ENDLESS }));
      const calculator = calculatorOf(page);
      await expect(calculator.getByRole("progressbar")).toBeVisible();
      await calculator.getByRole("button", { name: "Cancel" }).click();
      await expect(calculator).toHaveAttribute("data-state", "cancelled");
      await calculator.getByRole("button", { name: "Run" }).click();
      await expect(calculator.getByRole("progressbar")).toBeVisible();
      await calculator.getByRole("button", { name: "Reset" }).click();
      expect(await solved(calculator)).toMatchObject({ converged: true, threads });
    });

    test("solve() reports progress, aborts, and names a bad key", async ({ page, site }) => {
      await openCalculator(page, site);
      const outcome = await page.evaluate(
        async ([url, endless]) => {
          const { solve, ProblemError } = await import(url);
          const stop = new AbortController();
          const aborted = await solve(endless, { signal: stop.signal, onProgress: () => stop.abort() }).catch(
            (error: Error) => error.name,
          );
          const refusal = await solve({ medium: { epsilon: 2 } }).catch((error: Error) => error);
          return { aborted, key: refusal instanceof ProblemError && refusal.key, result: await solve({}) };
        },
        [`${site}stokeslab.js`, ENDLESS] as const,
      );
      expect(outcome).toMatchObject({ aborted: "AbortError", key: "medium.epsilon", result: { threads } });
      expectSameProfiles(outcome.result, solveNatively({}), WARM);
    });
  });
}

test("the engine reads the clock, on one thread and on the pool", async ({ page }) => {
  const server = await serve(ROOT, { headers: ISOLATION });
  await page.goto(`${server.url}benches/worker.mjs`);
  for (const folder of ["single", "threads"]) {
    const [worker] = await Promise.all([
      page.waitForEvent("worker", (worker) => worker.url().endsWith(folder)),
      page.evaluate((name) => void Reflect.set(self, name, new Worker(`worker.mjs?${name}`)), folder),
    ]);
    const outcome = await worker.evaluate(async (folder) => {
      const wasm = await import(`${folder}/stokeslab.js`);
      await wasm.default({ module_or_path: `${folder}/stokeslab_bg.wasm` });
      await wasm.initThreadPool?.(2);
      // Each reading is 10 ms after the last, and there is one for each iteration.
      let readings = 0;
      performance.now = () => 10 * ++readings;
      const heard: number[] = [];
      const onProgress = ({ iteration }: { iteration: number }) => heard.push(iteration);
      const problem = JSON.stringify({ numerics: { solver: "lambda", maxIterations: 12, accuracy: "draft" } });
      new wasm.Solver().solve(problem, { onProgress, interval: 50 });
      const before = readings;
      wasm.probe(problem);
      return { heard, timed: readings > before };
    }, `${server.url}www/wasm/${folder}`);
    expect(outcome, folder).toEqual({ heard: [0, 5, 10], timed: true });
  }
  await server.close();
});

test("every preset solves", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  for (const [name, { panels }] of PRESETS) {
    await calculator.getByRole("combobox", { name: "Example" }).selectOption(name);
    expect((await solved(calculator)).converged, name).toBe(true);
    await expect(calculator.locator(".panel")).toHaveCount(panels.length);
  }
});

test("something heavy is drafted during a drag, and refined on release", async ({ page, site }) => {
  const problem = { ...PRESETS.get("ca-i-4227")?.problem, numerics: { accuracy: "fine" } };
  const calculator = await openCalculator(page, site, { problem, panels: "q" });
  const fine = (await solved(calculator)).grid;
  await drag(page, control(calculator, "medium.field.gauss").getByRole("slider"), [0.5, 0.6]);
  await expect(calculator.locator(".status")).toContainText("draft");
  await page.mouse.up();
  expect((await solved(calculator)).grid.depths).toBe(fine.depths);
  await expect(calculator.locator(".status")).not.toContainText("draft");
});

test("the angle-averaged curve stands in, dimmed and labelled, for an angle-dependent one", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { panels: "q" });
  const averaged = (await plotOf(calculator, "q")).series[0];
  // Reads the chart in the same task as the change, before any answer can come from the worker.
  const meanwhile = await control(calculator, "scattering.redistribution")
    .getByRole("combobox")
    .evaluate(async (menu: HTMLSelectElement) => {
      menu.value = "Angle-dependent";
      menu.dispatchEvent(new Event("change"));
      const root = menu.getRootNode() as ShadowRoot;
      await Reflect.get(root.host, "updateComplete");
      return Reflect.get(root.querySelector("stokes-chart") ?? {}, "plot");
    });
  expect(meanwhile).toMatchObject({ title: "Angle-averaged preview", series: [{ dimmed: true, y: averaged.y }] });
  await solved(calculator);
  const final = await plotOf(calculator, "q");
  expect(final).toMatchObject({ title: "Linear polarization", series: [{ dimmed: false }] });
  expect(final.series[0].y).not.toEqual(averaged.y);
});

test("when idle, the error is drawn as a band and a grid is named", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { view: {} });
  await expect(calculator.locator(".status")).toContainText(/error .* mostly from the \w+/);
  const { error } = await solved(calculator);
  const band = (await plotOf(calculator, "q")).series[0].error ?? [];
  expect(Math.max(...band)).toBeCloseTo(100 * (error?.p ?? Number.NaN), 9);
  expect(Math.max(...band)).toBeGreaterThan(0);
});

test("number boxes read what people type, and a bad value loses nothing", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  await enter(calculator, "medium.epsilon", "0,002");
  await enter(calculator, "medium.damping", "10^−2");
  expect((await problemInAddress(page)).medium).toMatchObject({ epsilon: 0.002, damping: 0.01 });

  await enter(calculator, "medium.thickness", "thick");
  await expect(control(calculator, "medium.thickness").getByRole("alert")).toContainText("“thick” is not a number");
  await enter(calculator, "medium.epsilon", "2");
  await expect(calculator.locator(".error")).toContainText("medium.epsilon: must be from 0 to 1");
  await expect(control(calculator, "medium.epsilon").getByRole("textbox")).toHaveAttribute("aria-invalid", "true");
  await enter(calculator, "medium.epsilon", "1e-3");
  await solved(calculator);
  expect((await problemInAddress(page)).medium).toMatchObject({ epsilon: 0.001, damping: 0.01, thickness: 1e4 });
});
