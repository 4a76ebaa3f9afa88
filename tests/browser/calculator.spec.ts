// The calculator as a visitor meets it: its first sight, the sentence, the panels' menu, and presenting.

import type { Locator, Page } from "@playwright/test";
import {
  calculatorOf,
  choosePanel,
  control,
  enter,
  expect,
  expectAccessible,
  link,
  openCalculator,
  pointOf,
  problemInAddress,
  solved,
  test,
} from "./fixtures";
import { print } from "./paper";

const FIRST = { preset: "hanle-zeeman-slab" };
const [GAMMA, INCLINATION] = ["medium.field.hanle", "medium.field.inclination"];
const SENTENCE = /^Scattering polarizes .* Try: slide the field strength/;

const dataOf = (elements: Locator, name: string): Promise<unknown[]> =>
  elements.evaluateAll((all, name) => all.map((element) => element.dataset[name]), name);

for (const [colorScheme, width, height, inSight] of [
  ["light", 1280, 720, 5],
  ["dark", 360, 740, 2],
] as const) {
  test.describe(`${colorScheme}, ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height } });

    test("the first sight has the tour, the lessons, a sentence and the profiles", async ({ page, site }) => {
      await page.goto(site);
      const calculator = calculatorOf(page);
      await solved(calculator);
      const panels = calculator.locator(".panel");
      expect(await dataOf(panels, "panel")).toEqual(["i", "q", "u", "v", "geometry"]);
      await expect(control(calculator, "scattering.magnetic").getByRole("combobox")).toHaveValue("Hanle-Zeeman");
      await expect(calculator.locator(".caption")).toHaveText(SENTENCE);
      const [tour, lessons] = [/tour/, /Lessons/].map((name) => calculator.getByRole("link", { name }));
      for (const part of [tour, lessons, calculator.locator(".caption"), ...(await panels.all()).slice(0, inSight)])
        await expect(part).toBeInViewport({ ratio: 0.99 });
      await calculator.getByRole("button", { name: "Panels" }).click();
      await expect(calculator.getByRole("group", { name: "Panels" })).toBeInViewport({ ratio: 1 });
      await expectAccessible(page);
      await expect(lessons).toHaveJSProperty("href", `${site}lessons/`);
      await tour.click();
      await expect(page.getByRole("heading", { level: 1 })).toHaveText("The Sun through sunglasses");
    });
  });
}

test("the sentence stays through its try, a link and undo, and gives way for another figure", async ({
  page,
  site,
}, info) => {
  const calculator = await openCalculator(page, site, FIRST);
  const caption = calculator.locator(".caption");
  await enter(calculator, GAMMA, "0");
  // A new entry of the history has only the address to go by.
  const address = page.url();
  await page.goto("about:blank");
  await page.goto(address);
  await solved(calculator);
  await expect(caption).toHaveText(SENTENCE);
  expect((await print(page, info))[0].text).toMatch(/A glowing slab.*Scattering polarizes.*Field strength Γ = 0/s);

  await enter(calculator, "medium.damping", "0.1");
  await expect(caption).toHaveText("Like “A glowing slab in a magnetic field”, but with a = 0.1, Γ = 0.");
  await page.goBack();
  await expect(caption).toHaveText(SENTENCE);
  await choosePanel(calculator, "V/I", false);
  await expect(caption).toContainText("but with other panels");
  await calculator.getByRole("button", { name: "Start again" }).click();
  await expect(caption).toHaveText(SENTENCE);
  await expect(control(calculator, GAMMA).getByRole("textbox")).toHaveValue("1");
  await expect(calculator.getByRole("combobox", { name: "Example" })).toBeFocused();

  await page.goto(site + link({ preset: "prominence", simulation: { seed: 2 }, panels: "q u v" }));
  await expect(caption).toContainText("A figure of your own");
  await page.goto(site + link({}));
  await expect(calculator.getByRole("combobox", { name: "Example" })).toHaveValue("hanle-slab");
  await calculator.getByRole("button", { name: "Reset" }).click();
  await expect(caption).toHaveText(SENTENCE);
});

test("panels are chosen from their groups by keyboard", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { ...FIRST, panels: "q" });
  const opener = calculator.getByRole("button", { name: "Panels" });
  await expect(calculator.getByRole("checkbox")).toHaveCount(0);
  await opener.press("Enter");
  await expect(calculator.getByRole("group", { name: "Inside the medium" }).getByRole("checkbox")).toHaveCount(3);
  for (const key of ["Tab", "Space", "Tab", "Tab", "Space", "Escape"]) await page.keyboard.press(key);
  await expect(opener).toBeFocused();
  expect(await dataOf(calculator.locator(".panel"), "panel")).toEqual(["i", "q", "u"]);
});

test("no control comes or goes during a drag, and the dragged one keeps its place after it", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { preset: "illuminated-slab", panels: "q" });
  const key = "medium.elasticRatio";
  await calculator.getByText("Collisions, continuum and flows").click();
  const slider = control(calculator, key).getByRole("slider");
  await slider.evaluate((input) => input.scrollIntoView({ block: "center" }));
  const [before, place] = [await dataOf(calculator.locator("stokes-control"), "key"), await pointOf(slider)];
  await page.mouse.move(...(await pointOf(slider, 0.02)));
  await page.mouse.down();
  await page.mouse.move(...place, { steps: 3 });
  await expect(control(calculator, key).getByRole("textbox")).not.toHaveValue("0");
  expect(await dataOf(calculator.locator("stokes-control"), "key")).toEqual(before);
  await page.mouse.up();
  // This one comes above the slider.
  await expect(control(calculator, "scattering.typeThree")).toBeVisible();
  await expect.poll(async () => Math.abs((await pointOf(slider))[1] - place[1]), { timeout: 5000 }).toBeLessThan(1);
});

test("an embed shows a control that the calculator hides", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { preset: "illuminated-slab", panels: "q" });
  await expect(control(calculator, INCLINATION)).toHaveCount(0);
  await page.goto(`${site}embed.html${link({ preset: "illuminated-slab", controls: INCLINATION })}`);
  await expect(control(page.locator("stokes-lab"), INCLINATION)).toBeVisible();
});

/** Every panel and control is on the screen, and together they fill it. */
async function expectFilled(page: Page): Promise<void> {
  const calculator = calculatorOf(page);
  for (const part of await calculator.locator(".panel, .at-hand stokes-control").all())
    await expect(part).toBeInViewport({ ratio: 0.99 });
  const { width = 0, height = 0 } = (await calculator.locator(".panels").boundingBox()) ?? {};
  expect(width * height).toBeGreaterThan(0.7 * (await page.evaluate(() => innerWidth * innerHeight)));
}

for (const [width, height, fullScreen, labelHeight] of [
  [1920, 1080, true, 30],
  [1024, 768, false, 21],
] as const) {
  test(`a presentation fills ${width} × ${height} ${fullScreen ? "in" : "without"} full screen`, async ({
    page,
    site,
  }) => {
    await page.setViewportSize({ width, height });
    if (!fullScreen)
      await page.addInitScript("Element.prototype.requestFullscreen = () => Promise.reject(new Error())");
    const calculator = await openCalculator(page, site, FIRST);
    const present = calculator.getByRole("button", { name: "Present" });
    const isFullScreen = (): Promise<boolean> => page.evaluate(() => document.fullscreenElement !== null);
    await enter(calculator, "medium.thickness", "20");
    await present.click();
    await expect(calculator.getByRole("region", { name: "Results" })).toBeFocused();
    await expect.poll(isFullScreen).toBe(fullScreen);
    await expectFilled(page);
    expect((await calculator.locator(".axis-label").first().boundingBox())?.height).toBeGreaterThan(labelHeight);
    const atHand = calculator.locator(".at-hand stokes-control");
    expect(await dataOf(atHand, "key")).toEqual([GAMMA, INCLINATION, "medium.field.azimuth", "medium.thickness"]);
    await page.mouse.click(...(await pointOf(control(calculator, INCLINATION).getByRole("slider"))));
    expect((await problemInAddress(page)).medium?.field?.inclination).toBe(90);
    await expectAccessible(page);

    await calculator.getByRole("combobox", { name: "Example" }).selectOption("prominence");
    await solved(calculator);
    await expectFilled(page);
    await calculator.getByRole("button", { name: "All controls" }).click();
    await expect(control(calculator, "medium.kind")).toBeVisible();
    // Esc closes the menu, and only the next one leaves.
    await choosePanel(calculator, "Alignment", false);
    await expect(page.getByRole("banner")).toBeHidden();
    await (fullScreen ? page.evaluate(() => document.exitFullscreen()) : page.keyboard.press("Escape"));
    await expect(present).toBeFocused();
    await expect(page.getByRole("banner")).toBeVisible();
  });
}
