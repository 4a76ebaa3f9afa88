// A link, a snippet and a problem file from version 1. Every release must open them, so never edit version-1/.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "@playwright/test";
import {
  calculatorOf,
  control,
  expect,
  expectSameProfiles,
  openCalculator,
  plotOf,
  solved,
  solveNatively,
  test,
  WARM,
} from "./fixtures";

const path = (name: string): string => join(import.meta.dirname, "version-1", name);
const text = (name: string): string => readFileSync(path(name), "utf8").trim();

async function expectTheProblem(figure: Locator): Promise<void> {
  expectSameProfiles(await solved(figure), solveNatively(JSON.parse(text("problem.json"))), WARM);
  await expect(figure.locator(".error")).toHaveCount(0);
}

test("the link, in the calculator and in an iframe's page", async ({ page, site }) => {
  for (const [address, figure] of [
    [site, calculatorOf(page)],
    [`${site}embed.html`, page.locator("stokes-lab")],
  ] as const) {
    await page.goto(address + text("link.txt"));
    await expectTheProblem(figure);
    expect(await plotOf(figure, "u")).toMatchObject({
      x: { spacing: "linear", range: [-5, 5] },
      series: [{}, { label: "No field" }],
    });
    expect((await plotOf(figure, "sweep-q")).series[0].x).toHaveLength(3);
  }
});

test("the snippet", async ({ page, site, host }) => {
  await page.goto(host.page(text("snippet.html").replace("SITE/", site)));
  const figure = page.locator("stokes-lab");
  await expectTheProblem(figure);
  await expect(control(figure, "output.rays.0.mu").getByRole("slider")).toHaveAttribute("max", "0.9");
  await expect(figure.locator(".frame")).toHaveCSS("color-scheme", "dark");
  expect(new Set((await plotOf(figure, "u")).series[1].y)).toEqual(new Set([0]));
});

test("the problem file", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  await calculator.locator("input[type=file]").setInputFiles(path("problem.json"));
  await expect(control(calculator, "medium.thickness").getByRole("textbox")).toHaveValue("500");
  await expectTheProblem(calculator);
});
