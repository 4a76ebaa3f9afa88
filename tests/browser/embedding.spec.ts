// Each way of embedding, from a second origin; and the site offline.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Locator, Page } from "@playwright/test";
import { serve } from "../../pkg-config/serve.mjs";
import {
  ATMOSPHERE,
  calculatorOf,
  control,
  DIST,
  downloaded,
  enter,
  expect,
  expectSameProfiles,
  openCalculator,
  ROOT,
  setProblem,
  solved,
  solveNatively,
  test,
  WARM,
} from "./fixtures";
import { MULTI } from "./models";

const PROBLEM = { medium: { thickness: 300, field: { hanle: 2, inclination: 45 } } };

/** The HTML examples of the manual, with `site` for its SITE. */
function examples(site: string): string[] {
  const manual = readFileSync(join(ROOT, "docs/embedding.md"), "utf8").replaceAll("SITE/", site);
  return [...manual.matchAll(/^```html\n(.*?)^```/gms)].map((match) => match[1]);
}

async function openDialog(page: Page, site: string): Promise<Locator> {
  const calculator = await openCalculator(page, site, { problem: PROBLEM });
  await calculator.getByRole("button", { name: "Embed" }).click();
  const dialog = calculator.getByRole("dialog");
  for (const title of ["Panels", "Controls"]) await dialog.getByText(title, { exact: true }).click();
  await dialog.getByRole("checkbox", { name: "Damping" }).check();
  await dialog.getByRole("checkbox", { name: "I", exact: true }).uncheck();
  await solved(dialog.locator("stokes-lab"));
  return dialog;
}

async function expectChosenFigure(figure: Locator): Promise<void> {
  expectSameProfiles(await solved(figure), solveNatively(PROBLEM));
  await expect(figure.locator(".panel canvas")).toHaveCount(2);
  await expect(control(figure, "medium.damping")).toBeVisible();
}

/** The site's files among these addresses come to at most 320 kB, gzipped. */
function expectWithinBudget(requested: string[], site: string): void {
  const sizes = requested
    .filter((url) => url.startsWith(site))
    .map((url) => gzipSync(readFileSync(join(DIST, url.slice(site.length).replace(/#.*/, "")))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(320_000);
}

test("the dialog's script snippet works on another origin, within 320 kB, and leaves the host alone", async ({
  page,
  site,
  host,
  context,
}) => {
  const dialog = await openDialog(page, site);
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await dialog.getByRole("button", { name: "Copy script snippet" }).click();
  await expect(dialog.getByText("Copied.")).toBeVisible();
  const snippet = await page.evaluate(() => navigator.clipboard.readText());
  expect(snippet.split("\n")).toHaveLength(2);

  const notes = await context.newPage();
  const requested: string[] = [];
  notes.on("request", (request) => requested.push(request.url()));
  const address = host.page(snippet);
  await notes.goto(address);
  await expectChosenFigure(notes.locator("stokes-lab"));
  expect(requested.filter((url) => url === address)).toHaveLength(1);
  expect(await notes.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
  expect(requested.filter((url) => url.startsWith(site))).toHaveLength(2);
  expectWithinBudget(requested, site);
});

test("the dialog's iframe works on another origin, within 320 kB, and takes the height that it reports", async ({
  page,
  site,
  host,
}) => {
  const snippet = await (await openDialog(page, site))
    .getByRole("textbox", { name: "The iframe snippet" })
    .inputValue();
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.goto(host.page(`<div style="width: 400px">${snippet}</div>`));
  const figure = page.frameLocator("iframe").locator("stokes-lab");
  await expectChosenFigure(figure);
  expect(requested.filter((url) => url.endsWith(".wasm"))).toHaveLength(1);
  expectWithinBudget(requested, site);
  const height = async (locator: Locator): Promise<number> => Math.ceil((await locator.boundingBox())?.height ?? 0);
  await expect.poll(() => height(page.locator("iframe"))).toBe(await height(figure));
  expect(await height(figure)).toBeGreaterThan(Number(await page.locator("iframe").getAttribute("height")));
});

test("the single HTML file works from disk, with no network, and has the full engine", async ({
  page,
  site,
  context,
}, info) => {
  const dialog = await openDialog(page, site);
  const file = info.outputPath("figure.html");
  writeFileSync(file, await downloaded(page, dialog.getByRole("button", { name: "Download as one HTML file" })));
  await context.setOffline(true);
  await page.goto(pathToFileURL(file).href);
  const figure = page.locator("stokes-lab");
  await expectChosenFigure(figure);
  await setProblem(figure, ATMOSPHERE);
  expectSameProfiles(await solved(figure), solveNatively(ATMOSPHERE));
});

test("figures share a worker, start in view, when idle or on request, and fire `solved`", async ({
  page,
  site,
  host,
}) => {
  await page.goto(
    host.page(`<script>results = []; addEventListener("solved", (event) => results.push([event.target.id, event.detail]))</script>
      <script type="module" src="${site}stokeslab.js"></script>
      <stokes-lab id="near" panels="q" problem='${JSON.stringify(PROBLEM)}' controls="medium.field.hanle"></stokes-lab>
      <stokes-lab id="manual" panels="q" manual></stokes-lab>
      <div style="height: 3000px"></div><stokes-lab id="far" preset="zeeman-slab"></stokes-lab>`),
  );
  const [near, manual, far] = ["#near", "#manual", "#far"].map((id) => page.locator(id));
  await solved(near);
  await solved(far);
  await expect(far).not.toBeInViewport();
  await enter(near, "medium.field.hanle", "0");
  await solved(near);
  await expect(manual).toHaveAttribute("data-state", "waiting");
  await manual.getByRole("button", { name: "Run" }).click();
  await solved(manual);
  const results = await page.evaluate(() => Reflect.get(window, "results"));
  expect(results.map(([id]: string[]) => id)).toEqual(["near", "far", "near", "manual"]);
  expectSameProfiles(results[2][1], solveNatively({ medium: { thickness: 300 } }), WARM);
  expect(page.workers()).toHaveLength(1);
});

test("styles cross neither in nor out", async ({ page, site, host }) => {
  const stylesUnder = async (style: string): Promise<string[]> => {
    await page.goto(host.page(`<style>${style}</style>${examples(site)[0]}<button id="own">Own</button>`));
    await solved(page.locator("stokes-lab"));
    // The status line's width follows the time that it shows.
    return page.locator("stokes-lab :is(.frame, .frame *):not(.foot *)").evaluateAll((elements) =>
      elements.map((element) => {
        const computed = getComputedStyle(element);
        const properties = [...computed].filter((name) => !name.startsWith("--"));
        return properties.map((name) => computed.getPropertyValue(name)).join();
      }),
    );
  };
  const plain = await stylesUnder("");
  expect(plain.length).toBeGreaterThan(40);
  expect(await page.locator("#own").evaluate((button) => getComputedStyle(button).borderRadius)).toBe("0px");
  const loud =
    "* { color: red; font: italic 30px/3 serif; letter-spacing: 4px; text-align: right; --ink: red; --accent: red }";
  expect(await stylesUnder(`${loud} div, label, input { border: 9px solid; display: none }`)).toEqual(plain);
});

test("the manual's examples work", async ({ page, site, host }) => {
  writeFileSync(join(host.folder, "falp.atmos"), MULTI);
  await page.goto(host.page(examples(site).join("")));
  await expect(page.locator("stokes-lab")).toHaveCount(4);
  await page.locator("#plage").scrollIntoViewIfNeeded();
  await expect(page.locator("#plage")).toContainText("MULTI/RH model with 8 depths");
  for (const figure of await page.locator("stokes-lab").all()) {
    await figure.scrollIntoViewIfNeeded();
    expect((await solved(figure)).converged).toBe(true);
  }
});

test("the site works offline after one visit, takes up a new deployment, and isolates only its own pages", async ({
  page,
  host,
}) => {
  cpSync(DIST, host.folder, { recursive: true });
  const first = await serve(host.folder);
  await openCalculator(page, first.url);
  const kept = (): Promise<number> =>
    page.evaluate(async () => (await (await caches.open((await caches.keys())[0] ?? "")).keys()).length);
  await expect.poll(() => page.evaluate(() => caches.keys())).toHaveLength(1);
  await expect.poll(kept).toBeGreaterThan(5);
  await first.close();
  await page.reload();
  expect((await solved(calculatorOf(page))).threads).toBe(2);
  // On one thread, an embed takes the two engines that the calculator has never asked for.
  await page.goto(`${first.url}embed.html`);
  await page.evaluate(() => Object.defineProperty(self, "crossOriginIsolated", { value: false }));
  await solved(page.locator("stokes-lab"));
  await setProblem(page.locator("stokes-lab"), ATMOSPHERE);
  expect((await solved(page.locator("stokes-lab"))).threads).toBe(1);
  await page.goto(first.url);

  const index = join(host.folder, "index.html");
  writeFileSync(index, readFileSync(index, "utf8").replace("<title>StokesLab", "<title>Newer"));
  const second = await serve(host.folder, { port: Number(new URL(first.url).port) });
  await page.reload();
  await expect(page).toHaveTitle("Newer");
  host.page("A neighbour under the same path");
  await page.goto(`${second.url}notes.html`);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await second.close();
});
