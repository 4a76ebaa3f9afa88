// The addresses of release 0.1.0, and the files that its calculator saves. Never edited: see released.spec.ts.

import type { Locator, Page } from "@playwright/test";
import { FIGURE, FILES, PAGES } from "../released/names";
import { control, downloaded, expect, link, openCalculator, plotOf, solved, test } from "./fixtures";

test("every page, anchor and file is at its address", async ({ request, site }) => {
  for (const path of [...Object.keys(PAGES), ...FILES]) {
    const response = await request.get(site + path);
    expect(response.status(), path).toBe(200);
    const text = await response.text();
    expect(
      (PAGES[path] ?? []).filter((id) => !text.includes(`id="${id}"`)),
      path,
    ).toEqual([]);
  }
});

test("embed.html takes every attribute from its fragment, and follows a change", async ({ page, site }) => {
  const attributes = {
    ...FIGURE,
    preset: "zeeman-slab",
    panels: "q u",
    controls: "view.at",
    theme: "dark",
    manual: "",
  };
  await page.goto(`${site}embed.html${link(attributes)}`);
  const figure = page.locator("stokes-lab");
  await expect(figure).toHaveAttribute("data-state", "waiting");
  await expect(control(figure, "view.at")).toHaveCSS("color-scheme", "dark");
  const onward = new URL(await figure.getByRole("link").evaluate((anchor: HTMLAnchorElement) => anchor.href));
  const { v, panels, ...fields } = Object.fromEntries(new URLSearchParams(onward.hash.slice(1)));
  const { problem, ...rest } = Object.fromEntries(
    Object.entries(fields).map(([name, text]) => [name, JSON.parse(text)]),
  );
  expect([onward.origin + onward.pathname, v, panels]).toEqual([site, "1", "q u"]);
  expect({ ...rest, problem: FIGURE.problem }).toEqual(FIGURE);
  expect(problem.medium).toMatchObject({ thickness: 10, field: { splitting: 1.5 } });

  await page.goto(`${site}embed.html#v=1&preset=illuminated-slab&panels=q+u`);
  expect((await solved(figure)).converged).toBe(true);
});

test("an iframe posts its height, again when asked, and resize.js fits it", async ({ page, site, host }) => {
  await page.goto(
    host.page(`<script>heights = []; onmessage = ({ data }) => data.type === "stokeslab:height" && heights.push(data.height)</script>
      <iframe src="${site}embed.html#v=1&preset=hanle-slab&panels=q+u&manual" width="100%" height="20"></iframe>`),
  );
  await expect.poll(() => page.evaluate("heights.at(-1)")).toBeGreaterThan(150);
  await page.evaluate('heights = []; frames[0].postMessage({ type: "stokeslab:measure" }, "*")');
  await expect.poll(() => page.evaluate("heights.at(-1)")).toBeGreaterThan(150);
  await page.addScriptTag({ url: `${site}resize.js` });
  await expect.poll(() => page.evaluate('document.querySelector("iframe").clientHeight - heights.at(-1)')).toBe(0);
});

test.describe("the calculator", () => {
  const SUN = { preset: "continuum", problem: { numerics: { accuracy: "draft" } }, panels: "q" };
  const PROFILES = "curve,mu,azimuth,vacuum_wavelength,air_wavelength,i,q,u,v,formation_height_km";
  const CHARTS = "chart,series,x,y";

  async function exported(page: Page, calculator: Locator, item: Locator): Promise<string> {
    await calculator.getByRole("button", { name: "Export" }).click();
    return String(await downloaded(page, item));
  }

  /** The headings of a CSV file that has the problem in a comment row. */
  const headingsOf = (csv: string): string | undefined => csv.match(/^# curve 1: .*?^([^#][^\n]*)$/ms)?.[1];

  test("opens a link, and offers results with the same keys and CSV files with the same columns", async ({
    page,
    site,
  }) => {
    const curves = [{ label: "A" }];
    const sweep = { key: "output.rays.0.mu", from: 0.5, to: 1, points: 2 };
    const calculator = await openCalculator(page, site, { ...SUN, panels: "q sweep-q", curves, sweep });
    expect((await plotOf(calculator, "sweep-q")).series[0].x).toEqual([0.5, 1]);
    const items = (name: RegExp): Locator => calculator.getByRole("button", { name, includeHidden: true });
    expect(JSON.parse(await exported(page, calculator, items(/JSON/)))).toMatchObject({
      format: "stokeslab-results",
      version: 1,
      conventions: Object.fromEntries(
        ["axes", "stokes", "linear", "circular", "frequency"].map((key) => [key, expect.any(String)]),
      ),
      curves: [
        { label: "A", problem: { ...SUN.problem, medium: { continuumOnly: true } }, result: { converged: true } },
      ],
    });
    const headings = [];
    for (const item of await items(/CSV/).all()) headings.push(headingsOf(await exported(page, calculator, item)));
    expect(headings).toEqual(expect.arrayContaining([PROFILES, CHARTS]));
  });

  test("saves those CSV files under the same menu items", async ({ page, site }) => {
    const calculator = await openCalculator(page, site, SUN);
    for (const [name, headings] of [
      ["Profiles as CSV", PROFILES],
      ["Charts as CSV", CHARTS],
    ]) {
      const csv = await exported(page, calculator, calculator.getByRole("button", { name }));
      expect(csv.match(/^[^#\n].*/m)?.[0]).toBe(headings);
    }
  });
});
