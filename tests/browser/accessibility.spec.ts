// axe finds nothing, in both themes; nothing overflows a phone; and the keyboard is enough.

import {
  calculatorOf,
  control,
  expect,
  expectAccessible,
  link,
  openCalculator,
  problemInAddress,
  solved,
  test,
} from "./fixtures";

const DRAFT = { numerics: { accuracy: "draft" } };

for (const [colorScheme, width] of [
  ["light", 1400],
  ["dark", 360],
] as const) {
  test.describe(`${colorScheme}, ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test("the calculator, with everything unfolded", async ({ page, site }) => {
      for (const preset of ["sr-i-4607", "lower-level", "angle-dependent-slab"]) {
        const calculator = await openCalculator(page, site, {
          preset,
          problem: DRAFT,
          curves: [{}, { set: { "output.rays.0.mu": 1 } }],
        });
        await calculator
          .locator("details")
          .evaluateAll((all) => all.map((details) => details.setAttribute("open", "")));
        await calculator.getByRole("button", { name: "Data table: Intensity" }).click();
        await expectAccessible(page);
      }
      await calculatorOf(page).getByRole("button", { name: "Embed" }).click();
      const dialog = page.getByRole("dialog");
      await solved(dialog.locator("stokes-lab"));
      expect(await dialog.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
      await expectAccessible(page);
    });

    test("an embed", async ({ page, site }) => {
      await page.goto(
        `${site}embed.html${link({ panels: "q geometry", controls: "medium.field.hanle scattering.magnetic partial-redistribution" })}`,
      );
      await solved(page.locator("stokes-lab"));
      await expectAccessible(page);
    });
  });
}

test("Tab reaches every control, and the keys work sliders and charts", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  const stops = calculator.locator("button:enabled, select, input, summary, [tabindex]").filter({ visible: true });
  await calculator.evaluate(({ shadowRoot }) =>
    shadowRoot?.addEventListener("focusin", ({ target }) => (target as Element).setAttribute("data-reached", "")),
  );
  for (let press = (await stops.count()) + 8; press > 0; press--) await page.keyboard.press("Tab");
  await expect(stops.and(page.locator(":not([data-reached])"))).toHaveCount(0);

  await control(calculator, "output.rays.0.mu").getByRole("slider").press("ArrowRight");
  expect((await problemInAddress(page)).output?.rays?.[0].mu).toBe(0.12);
  await calculator.getByRole("img", { name: /^Intensity/ }).press("ArrowRight");
  await expect(calculator.locator("[data-panel=q] .readout")).toContainText(/at 0\.\d+/);
});
