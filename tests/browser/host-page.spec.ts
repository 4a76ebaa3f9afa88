// A figure as a guest in someone's page: its keys, its pointer, its theme and its share of the processor.

import { cpSync } from "node:fs";
import {
  axesOf,
  control,
  DIST,
  dragMouse,
  enter,
  expect,
  expectLabelledAxes,
  expectTheme,
  link,
  pointOf,
  solved,
  test,
} from "./fixtures";

const HANLE = "medium.field.hanle";

function script(site: string, attributes = `panels="q" controls="${HANLE}"`): string {
  return `<script type="module" src="${site}stokeslab.js"></script><stokes-lab ${attributes}></stokes-lab>`;
}

function frame(site: string, attributes: Record<string, unknown> = { panels: "q", controls: HANLE }): string {
  return `<iframe src="${site}embed.html${link(attributes)}" width="700" height="330"></iframe>`;
}

const resize = (site: string): string => `<script async src="${site}resize.js"></script>`;

/** A host that takes every key that it hears. */
const SHORTCUTS = `<script>heard = []; document.onkeydown = (event) => { heard.push(event.key); event.preventDefault() }</script>`;

for (const [locale, text, complaint] of [
  ["en-US", "10,000", "Write 10000 or 10."],
  ["de-DE", "1.500", "Write 1500 or 1.5."],
]) {
  test.describe(locale, () => {
    test.use({ locale });

    test(`${text} in a box is ambiguous: it stays as typed, and changes nothing`, async ({ page, site, host }) => {
      await page.goto(host.page(script(site, 'panels="q" controls="medium.thickness"')));
      const figure = page.locator("stokes-lab");
      const before = await solved(figure);
      await enter(figure, "medium.thickness", text);
      await expect(control(figure, "medium.thickness").getByRole("alert")).toContainText(complaint);
      await expect(figure.getByRole("textbox")).toHaveValue(text);
      expect(await solved(figure)).toEqual(before);
    });
  });
}

for (const way of ["script", "iframe"]) {
  test(`keys in a control stay in the figure, and a clicker's reach the host: ${way}`, async ({ page, site, host }) => {
    const attributes = { panels: "q geometry", controls: `${HANLE} scattering.redistribution partial-redistribution` };
    const embed =
      way === "script"
        ? script(site, `panels="${attributes.panels}" controls="${attributes.controls}"`)
        : frame(site, attributes) + resize(site) + resize(site);
    await page.goto(host.page(SHORTCUTS + embed));
    const figure = (way === "script" ? page : page.frameLocator("iframe")).locator("stokes-lab");
    await solved(figure);
    const [box, slider] = [figure.getByRole("textbox"), control(figure, HANLE).getByRole("slider")];
    await box.clear();
    await box.pressSequentially("0.25");
    for (const key of ["ArrowLeft", "Enter"]) await box.press(key);
    await expect(box).toHaveValue("0.25");
    await slider.press("ArrowRight");
    await expect(box).toHaveValue("0.28");
    await figure.getByRole("img").press("ArrowRight");
    await figure.getByRole("slider", { name: /^Field: / }).press("ArrowUp");
    await figure.getByRole("button", { name: /^Data table/ }).press(" ");
    await expect(figure.locator(".data")).toBeVisible();
    await figure.getByRole("switch").press(" ");
    await expect(figure.getByRole("switch")).not.toBeChecked();

    const menu = figure.getByRole("combobox");
    const chosen = await menu.inputValue();
    for (const [target, key] of [
      [slider, "PageDown"],
      [box, "PageUp"],
      [menu, "PageDown"],
    ] as const) {
      await expect(target).toBeEnabled();
      await target.press(key);
    }
    await expect.poll(() => page.evaluate("heard")).toEqual(["PageDown", "PageUp", "PageDown"]);
    await expect(box).toHaveValue("0.28");
    await expect(menu).toHaveValue(chosen);
  });
}

for (const style of ["transform: scale(1.5); transform-origin: 0 0", "zoom: 1.4", "scale: 0.7; zoom: 0.9"]) {
  test(`the pointer is right under ${style}`, async ({ page, site, host }) => {
    const attributes = `panels="q geometry" view='{"axis": "linear", "range": [-10, 10]}'`;
    await page.goto(host.page(`<div style="width: 800px; ${style}">${script(site, attributes)}</div>`));
    const figure = page.locator("stokes-lab");
    await solved(figure);
    const area = figure.locator(".area");
    await dragMouse(page, await pointOf(area, 0.372), await pointOf(area, 0.628));
    expect((await axesOf(figure, "q")).x).toEqual([expect.closeTo(-2.56, 1), expect.closeTo(2.56, 1)]);

    const dot = figure.getByRole("slider", { name: /^Field: / });
    const [x, y] = await pointOf(dot);
    await dragMouse(page, [x, y], [x - 40, y + 20]);
    const [endX, endY] = await pointOf(dot);
    expect(Math.hypot(endX - (x - 40), endY - (y + 20))).toBeLessThan(4);
  });
}

test.describe("on a dark system", () => {
  test.use({ colorScheme: "dark" });

  test("a figure takes its host's light or dark, however the host sets it", async ({ page, site, host }) => {
    cpSync(DIST, host.folder, { recursive: true });
    const figures = script(site) + frame(site) + resize(site);
    await page.goto(
      host.page(`<style></style><section>${figures}<stokes-lab theme="dark" manual></stokes-lab></section>`),
    );
    const [inPage, fixed] = await page.locator("stokes-lab").all();
    await solved(inPage);
    const pictures = new Map<string, string>();
    for (const [css, theme] of [
      ["", "light"],
      ["html { color-scheme: light dark }", "dark"],
      ["body { color: #222; background: #111 }", "light"],
      ["section { color: oklch(0.9 0.02 250) }", "dark"],
      ["body { color: #0009 }", "light"],
      ["section { color: #888; background: lab(8 0 0) }", "dark"],
      ["body { color: color(display-p3 0.1 0.1 0.2) }", "light"],
    ]) {
      await page.locator("section").evaluate((_, text) => document.querySelector("style")?.replaceChildren(text), css);
      await expectTheme(inPage, theme);
      await expectTheme(page.frameLocator("iframe").locator("stokes-lab"), theme);
      await expectTheme(fixed, "dark");
      pictures.set(theme, await inPage.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL()));
    }
    expect(pictures.get("dark")).not.toBe(pictures.get("light"));

    // On the host's own origin, an iframe needs no script.
    await page.goto(host.page(frame("./")));
    await expectTheme(page.frameLocator("iframe").locator("stokes-lab"), "light");
    await page.evaluate(() => document.body.setAttribute("style", "background: #111"));
    await expectTheme(page.frameLocator("iframe").locator("stokes-lab"), "dark");
  });
});

test("an iframe's figure fits a frame whose height is fixed", async ({ page, site, host }) => {
  await page.goto(host.page(frame(site)));
  const figure = page.frameLocator("iframe").locator("stokes-lab");
  await solved(figure);
  expect(await figure.evaluate((element) => [element.clientHeight, document.documentElement.scrollHeight])).toEqual([
    330, 330,
  ]);
});

test("a policy against inline styles leaves the axes whole", async ({ page, site, host }) => {
  await page.goto(host.page(`<meta http-equiv="Content-Security-Policy" content="style-src 'self'">${script(site)}`));
  await solved(page.locator("stokes-lab"));
  await expectLabelledAxes(page.locator("stokes-lab"));
});

test("a long solve out of sight gives way to the figure in sight", async ({ page, site, host }) => {
  const heavy = `preset="ca-i-4227-angle-dependent" problem='{"numerics": {"accuracy": "fine"}}'`;
  await page.goto(host.page(`${script(site)}<div style="height: 3000px"></div><stokes-lab ${heavy}></stokes-lab>`));
  const [near, far] = await page.locator("stokes-lab").all();
  await far.getByRole("progressbar").waitFor();
  await far.evaluate((element) => {
    const states: unknown[] = [];
    Reflect.set(window, "states", states);
    new MutationObserver(() => states.push(element.dataset.state)).observe(element, { attributes: true });
  });
  await enter(near, HANLE, "3");
  await solved(near);
  await expect.poll(() => page.evaluate("states.join()")).toMatch(/waiting,solving/);
  expect(await page.evaluate("states")).not.toContain("solved");
});
