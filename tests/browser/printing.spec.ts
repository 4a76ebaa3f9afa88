// Figures on paper, printed from a wide, dark screen.

import { enter, expect, link, openCalculator, solved, test } from "./fixtures";
import { print } from "./paper";

test.use({ colorScheme: "dark", viewport: { width: 1280, height: 720 } });

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

for (const way of ["script", "iframe"]) {
  test(`figures in and out of sight print whole, in light ink, with their values: ${way}`, async ({
    page,
    site,
    host,
  }, info) => {
    const attributes = { panels: "q u", controls: "medium.field.hanle scattering.redistribution", theme: "dark" };
    const figure =
      way === "script"
        ? `<stokes-lab panels="q u" controls="${attributes.controls}" theme="dark"></stokes-lab>`
        : `<iframe src="${site}embed.html${link(attributes)}" width="100%" height="330" loading="lazy" style="border: 0"></iframe>`;
    const script = way === "script" ? `type="module" src="${site}stokeslab.js"` : `async src="${site}resize.js"`;
    await page.goto(host.page(`${figure}<div style="height: 9000px"></div>${figure}<script ${script}></script>`));
    const [near, far] = [0, 1].map((index) =>
      way === "script"
        ? page.locator("stokes-lab").nth(index)
        : page.frameLocator(`iframe >> nth=${index}`).locator("stokes-lab"),
    );
    await solved(far);
    await enter(near, "medium.field.hanle", "2.5");
    await solved(near);

    const sheets = (await print(page, info)).filter(({ text }) => text.trim());
    expect(sheets.map(({ text }) => text.match(/Field strength Γ = \S+/)?.[0])).toEqual([
      "Field strength Γ = 2.5",
      "Field strength Γ = 1",
    ]);
    for (const sheet of sheets) {
      // Both ends of both axes, and a curve that runs all the way between them.
      expect(sheet.text).toMatch(/−10 .*\b0 .*10 −10 .*\b0 .*10\n/);
      expect(count(sheet.text, /Frequency x/g)).toBe(2);
      expect(sheet.curves).toEqual([expect.closeTo(0.38, 1), expect.closeTo(0.38, 1)]);
      expect(sheet.dark).toBeLessThan(0.01);
      expect(sheet.text).toContain("Redistribution: Angle-averaged");
      expect(sheet.text).not.toMatch(/Data|Reset|iterations|precession/);
    }
    await expect(near.locator("canvas").first()).toBeVisible();
    await expect(near.getByRole("slider")).toBeVisible();
  });
}

test("a lesson prints with every figure, though it was never scrolled", async ({ page, site }, info) => {
  await page.goto(`${site}lessons/hanle.html`);
  await page.waitForFunction("crossOriginIsolated");
  await expect(page.locator("stokes-lab[data-state=solved]")).toHaveCount(3);
  const sheets = await print(page, info);
  const text = sheets.map((sheet) => sheet.text).join();
  const labels = await page.locator(".axis-label").allInnerTexts();
  for (const label of labels)
    expect(text.split(label).length - 1, label).toBeGreaterThanOrEqual(
      labels.filter((other) => other === label).length,
    );
  expect(text).not.toContain("Not solved");
  expect(count(text, /Field strength \S+ = /g)).toBeGreaterThanOrEqual(2);
  expect(Math.max(...sheets.map(({ dark }) => dark))).toBeLessThan(0.05);
});

test("the calculator prints its charts and settings on one sheet, and a manual figure says what to do", async ({
  page,
  site,
  host,
}, info) => {
  await openCalculator(page, site, { preset: "hanle-slab", problem: { numerics: { accuracy: "draft" } } });
  const sheets = await print(page, info);
  expect(sheets).toHaveLength(1);
  for (const text of ["Optical thickness T = 10", "Accuracy: Draft", "Convergence"])
    expect(sheets[0].text).toContain(text);
  expect(sheets[0].text).not.toContain("Pin curve");

  await page.goto(
    host.page(`<script type="module" src="${site}stokeslab.js"></script><stokes-lab manual></stokes-lab>`),
  );
  await page.getByRole("button", { name: "Run" }).waitFor();
  expect((await print(page, info))[0].text).toContain("press Run before you print");
});
