// Firefox and WebKit, in what differs most between browsers: threads, the pointer under a scale, colours and keys.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { FIRST_EXAMPLE } from "../../www/src/calculator/examples";
import type { Result } from "../../www/src/engine/types";
import { trueProblem } from "../../www/src/fitting/exercise/draws";
import { sampled, simulated } from "../../www/src/fitting/simulation";
import type { Simulation } from "../../www/src/model/figure";
import { PRESETS } from "../../www/src/model/presets";
import { type Driver, launchFirefox, launchWebKit, type Point } from "./drivers";
import { ATMOSPHERE, test as base, DIST, expect, expectSameProfiles, solveNatively } from "./fixtures";
import { pointsIn } from "./observations";

const LISTENER = `<script>heard = []; document.addEventListener("keydown", ({ key }) => heard.push(key))</script>`;
/** For `toPass`, since a page that loads, or reloads for isolation, ends any evaluation that is under way. */
const PATIENCE = { timeout: 60_000, intervals: [250] };
const FIGURE = `document.querySelector("stokes-lab, stokes-calculator")`;
const inFigure = (selector: string): string => `${FIGURE}.shadowRoot.querySelector("${selector}")`;

function embed(site: string, attributes = ""): string {
  return `<script type="module" src="${site}stokeslab.js"></script><stokes-lab ${attributes}></stokes-lab>`;
}

/** Opens a page, and waits for its figure to solve. */
async function visit(driver: Driver, url: string): Promise<void> {
  await driver.open(url);
  await expect(async () => expect(await driver.evaluate(`${FIGURE}.dataset.state`)).toBe("solved")).toPass(PATIENCE);
}

/** The number of charts that have a curve on their canvas, which is all that has colour there. */
function paintedCharts(driver: Driver): Promise<number> {
  // From a copy in memory: to read a GPU canvas WebKitGTK compiles a shader, and now and then crashes at that.
  return driver.evaluate(`[...${FIGURE}.shadowRoot.querySelectorAll("stokes-chart canvas")].filter((canvas) => {
    const copy = canvas.cloneNode().getContext("2d", { willReadFrequently: true });
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    return data.some((red, index) => index % 4 === 0 && data[index + 3] > 200 && Math.abs(red - data[index + 2]) > 80);
  }).length`);
}

async function expectSolves(driver: Driver, url: string, threaded: boolean, preset = "hanle-slab"): Promise<void> {
  await visit(driver, url);
  const result = await driver.evaluate<Result>(`${FIGURE}.result`);
  expectSameProfiles(result, solveNatively(PRESETS.get(preset)?.problem ?? {}));
  expect(result.threads > 1).toBe(threaded);
  await expect.poll(() => paintedCharts(driver)).toBeGreaterThanOrEqual(3);
}

for (const [name, launch] of [
  ["Firefox", launchFirefox],
  ["WebKit", launchWebKit],
] as const) {
  // One browser serves all of its tests.
  const test = base.extend<object, { driver: Driver }>({
    driver: [
      // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
      async ({}, use, { project }) => {
        const driver = await launch(`${project.outputDir}/${name}`);
        await use(driver);
        await driver.close();
      },
      { scope: "worker" },
    ],
  });

  test.describe(name, () => {
    test.skip(name === "WebKit" && process.platform !== "linux", "WebKitGTK is for Linux");

    test("the calculator runs on threads, and an embed from another origin on one", async ({ driver, site, host }) => {
      await visit(driver, site);
      // Under a driver, and only so, Firefox hangs in a worker's `new Worker` on about one visit in twenty. The page
      // then falls back to one thread, so Firefox gets two spare visits.
      const threaded = (): Promise<void> => expectSolves(driver, site, true, FIRST_EXAMPLE);
      await (name === "Firefox" ? threaded().catch(threaded).catch(threaded) : threaded());
      await expectSolves(driver, host.page(embed(site)), false);
    });

    test("an embed goes from the small engine to the full one", async ({ driver, site, host }) => {
      await visit(driver, host.page(embed(site)));
      await driver.evaluate(`void (${FIGURE}.problem = ${JSON.stringify(ATMOSPHERE)})`);
      await expect.poll(() => driver.evaluate(`Boolean(${FIGURE}.result?.wavelengths)`)).toBe(true);
      expectSameProfiles(await driver.evaluate<Result>(`${FIGURE}.result`), solveNatively(ATMOSPHERE));
    });

    test("a seed gives an exercise the same observation", async ({ driver, site, host }) => {
      const problem = { medium: { kind: "cloud" } } as const;
      const hidden: Simulation["hidden"] = { "medium.opticalDepth": [0.1, 2, "log"] };
      const simulation: Simulation = { problem, hidden, window: [10830, 10831], points: 5, seed: "Zoë", noise: 0.01 };
      const text = simulated(problem, solveNatively(sampled(trueProblem(simulation), simulation)), simulation);
      const attributes = `problem='${JSON.stringify(problem)}' simulation='${JSON.stringify(simulation)}' panels="i"`;
      await visit(driver, host.page(embed(site, attributes)));
      const points = `${inFigure("stokes-chart")}?.shown.series.find(({ scattered }) => scattered)?.y ?? []`;
      await expect.poll(() => driver.evaluate(points)).toEqual(pointsIn(text).map(([, i]) => expect.closeTo(i, 9)));
    });

    test("a presentation fills the window with its charts, and gives the focus back", async ({ driver, site }) => {
      await visit(driver, site);
      const click = (selector: string): Promise<void> => driver.evaluate(`${inFigure(selector)}.click()`);
      const share = (): Promise<number> =>
        driver.evaluate(
          `((panels) => panels.offsetHeight / panels.closest(".calculator").clientHeight)(${inFigure(".panels")})`,
        );
      await click("#present");
      await expect.poll(share).toBeGreaterThan(0.7);
      expect(await driver.evaluate(`${inFigure(".results")}.scrollHeight - ${inFigure(".results")}.clientHeight`)).toBe(
        0,
      );
      await expect.poll(() => paintedCharts(driver)).toBe(4);
      await click("[aria-keyshortcuts]");
      await expect.poll(() => driver.evaluate(`${FIGURE}.shadowRoot.activeElement?.id`)).toBe("present");
    });

    test("the disc has its styles and colours, and takes a click", async ({ driver, site, host }) => {
      await visit(driver, host.page(embed(site, `panels="disc" view='{"filter": 0}'`)));
      const rim = `getComputedStyle(${inFigure("stokes-picture [stroke*=accent]")}).stroke`;
      expect(await driver.evaluate(rim)).toBe("rgb(11, 99, 206)");
      const box = await driver.evaluate<DOMRect>(`${inFigure("stokes-picture canvas")}.getBoundingClientRect()`);
      expect(box.height).toBeCloseTo(box.width, 0);
      const place = { x: Math.round(box.x + 0.8 * box.width), y: Math.round(box.y + box.height / 2) };
      await driver.drag(place, place);
      await expect.poll(() => driver.evaluate(`${FIGURE}.result?.rays[0].mu`)).toBeCloseTo(0.8, 1);
    });

    test("the folder for notes works from disk", async ({ driver, host }) => {
      cpSync(join(DIST, "notes"), join(host.folder, "stokeslab"), { recursive: true });
      host.page(`<script defer src="stokeslab/stokeslab.js"></script><stokes-lab></stokes-lab>`);
      for (const file of ["notes.html", "stokeslab/embed.html"]) {
        await expectSolves(driver, pathToFileURL(join(host.folder, file)).href, false);
      }
    });

    test("an iframe gets its height, and hands a clicker's keys to the host", async ({ driver, site, host }) => {
      const frame = `<iframe src="${site}embed.html" width="900" height="200"></iframe>`;
      await driver.open(host.page(`${LISTENER}${frame}<script src="${site}resize.js"></script>`));
      const height = (): Promise<number> => driver.evaluate(`document.querySelector("iframe")?.clientHeight ?? 0`);
      await expect(async () => expect(await height()).toBeGreaterThan(300)).toPass(PATIENCE);
      await driver.drag({ x: 150, y: 150 }, { x: 150, y: 150 });
      await expect.poll(() => driver.evaluate("document.activeElement.tagName")).toBe("IFRAME");
      await driver.press("PageDown");
      await expect.poll(() => driver.evaluate("heard")).toEqual(["PageDown"]);
    });

    for (const style of ["transform: scale(1.5); transform-origin: 0 0", "zoom: 1.5"]) {
      test(`a drag zooms where it was made, under ${style}`, async ({ driver, site, host }) => {
        const figure = embed(site, `panels="q" view='{"axis": "linear"}'`);
        await visit(driver, host.page(`<body style="margin: 0"><div id="host" style="width: 800px">${figure}</div>`));
        const range = `${inFigure("stokes-chart")}.layout.x.range`;
        const [low, high] = await driver.evaluate<number[]>(range);
        // Measured before the scale, since browsers disagree about a box under a zoom.
        const box = await driver.evaluate<DOMRect>(`${inFigure(".area")}.getBoundingClientRect()`);
        await driver.evaluate(`host.style.cssText += "${style}"`);
        const at = (share: number): Point => ({
          x: Math.round(1.5 * (box.x + share * box.width)),
          y: Math.round(1.5 * (box.y + box.height / 2)),
        });
        await driver.drag(at(0.3), at(0.6));
        const shares = async (): Promise<number[]> =>
          (await driver.evaluate<number[]>(range)).map((end) => (end - low) / (high - low));
        await expect.poll(shares).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.6, 2)]);
      });
    }

    test("a figure takes its host's theme, and follows a switch", async ({ driver, site, host }) => {
      const style = "<style>.night { color: oklch(0.9 0.02 250); background: #111 }</style>";
      await visit(driver, host.page(`${style}<body class="night">${embed(site)}`));
      for (const theme of ["dark", "light", "dark"]) {
        await expect.poll(() => driver.evaluate(`${inFigure(".frame")}.dataset.theme`)).toBe(theme);
        await driver.evaluate(`document.body.classList.toggle("night")`);
      }
    });

    test("keys in a control stay in the figure, but a clicker's reach the host", async ({ driver, site, host }) => {
      await visit(driver, host.page(LISTENER + embed(site, `controls="medium.field.hanle"`)));
      const [box, slider] = [inFigure("input[type=text]"), inFigure("input[type=range]")];
      const value = (): Promise<number> => driver.evaluate(`Number(${slider}.getAttribute("aria-valuetext"))`);
      await driver.evaluate(`${box}.focus()`);
      for (const key of ["End", "Backspace", "0", ".", "2", "5", "Enter"] as const) await driver.press(key);
      await expect.poll(value).toBe(0.25);
      await driver.evaluate(`${slider}.focus()`);
      await driver.press("ArrowRight");
      await expect.poll(value).toBeGreaterThan(0.25);
      const stepped = await value();
      await driver.press("PageDown");
      await expect.poll(() => driver.evaluate("heard")).toEqual(["PageDown"]);
      expect(await value()).toBe(stepped);
    });
  });
}

// There WebKit gives the language as "C", which Intl refuses.
base("WebKit works under the locale C", async ({ site, host }, info) => {
  base.skip(process.platform !== "linux", "WebKitGTK is for Linux");
  const driver = await launchWebKit(info.outputPath("home"), "C.UTF-8");
  try {
    await expectSolves(driver, host.page(embed(site)), false);
    expect(await driver.evaluate("navigator.language")).toMatch(/^c$/i);
    await visit(driver, site);
    await expectSolves(driver, site, true, FIRST_EXAMPLE);
  } finally {
    await driver.close();
  }
});
