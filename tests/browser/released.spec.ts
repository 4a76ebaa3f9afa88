// Compiles and runs tests/released/javascript, a program written against release 0.1.0 of the package.
// Never edit this file or the other released*.spec.ts: if one fails, mend what it tests.

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, ROOT, test } from "./fixtures";

const FINISHED = "16 claims hold";
const STRICT = ["--strict", "--exactOptionalPropertyTypes", "--noUncheckedIndexedAccess", "--verbatimModuleSyntax"];

let app: string;

function run(command: string, ...flags: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, flags, { cwd: app, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim();
}

function compile(module: string, ...rest: string[]): string {
  const flags = [...STRICT, "--target", "es2022", "--resolveJsonModule", "--module", module];
  return run(join(ROOT, "node_modules/.bin/tsc"), ...flags, "program.ts", "types.ts", ...rest);
}

test.beforeAll(() => {
  app = mkdtempSync(join(tmpdir(), "stokeslab-released-"));
  cpSync(join(ROOT, "tests/released/javascript"), app, { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  const { files } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const pattern of ["package.json", ...files]) {
    const path = pattern.includes("*") ? dirname(pattern) : pattern;
    cpSync(join(ROOT, path), join(app, "node_modules/stokeslab", path), { recursive: true });
  }
  compile("nodenext");
});

test.afterAll(() => rmSync(app, { recursive: true }));

test("the released program compiles for Node and runs there", () => {
  expect(run("node", "program.js")).toBe(FINISHED);
});

test("it compiles for a bundler, with the element's types", () => {
  expect(compile("preserve", "element.ts", "--noEmit")).toBe("");
});

async function expectToFinish(page: Page, address: string): Promise<void> {
  await page.goto(address);
  const said = page.waitForEvent("console", (message) => message.text().endsWith("claims hold"));
  await page.evaluate('import("./program.js").then(() => {})');
  expect((await said).text()).toBe(FINISHED);
  expect(await page.evaluate(() => Boolean(customElements.get("stokes-lab")))).toBe(true);
}

test("it runs in Chromium, on the site's script", async ({ page, site, host }) => {
  const imports = { stokeslab: `${site}stokeslab.js`, "stokeslab/": site };
  cpSync(join(app, "program.js"), join(host.folder, "program.js"));
  await expectToFinish(page, host.page(`<script type="importmap">${JSON.stringify({ imports })}</script>`));
});

test("it runs in Chromium, as Vite bundles it", async ({ page, host }) => {
  const rolldownOptions = { input: "program.js", output: { entryFileNames: "program.js" } };
  const config = { build: { outDir: host.folder, rolldownOptions } };
  writeFileSync(join(app, "vite.config.js"), `export default ${JSON.stringify(config)};`);
  run(join(ROOT, "node_modules/.bin/vite"), "build");
  await expectToFinish(page, host.page(""));
});

test("a solver that cannot be loaded is an EngineError, and the next call starts afresh", async ({
  page,
  site,
  host,
}) => {
  const attempt = `import("${site}stokeslab.js").then(({ solve, EngineError }) =>
    solve({ numerics: { accuracy: "draft" } }).then(({ converged }) => converged, (error) => [error instanceof EngineError]))`;
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  await page.goto(host.page(""));
  expect(await page.evaluate(attempt)).toEqual([true]);
  await page.unrouteAll();
  expect(await page.evaluate(attempt)).toBe(true);
});
