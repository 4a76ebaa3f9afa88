// The npm package, installed from its tarball outside the checkout: in Node, in a Vite app, and with its types.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, expectSameProfiles, ROOT, solved, solveNatively, test } from "./fixtures";

let app: string;

function run(command: string, ...flags: string[]): string {
  return execFileSync(command, flags, { cwd: app, encoding: "utf8" });
}

function tool(name: string, ...flags: string[]): string {
  return run(join(ROOT, "node_modules/.bin", name), ...flags);
}

function write(name: string, text: string): void {
  writeFileSync(join(app, name), text);
}

test.beforeAll(() => {
  app = mkdtempSync(join(tmpdir(), "stokeslab-app-"));
  write("package.json", '{ "type": "module" }');
  const tarball = run("npm", "pack", "--silent", "--ignore-scripts", ROOT).trim().split("\n").at(-1);
  run("npm", "install", "--offline", "--no-audit", `./${tarball}`);
});

test.afterAll(() => rmSync(app, { recursive: true }));

test("the manual's example runs in Node, and the schema is there", () => {
  const manual = readFileSync(join(ROOT, "docs/api.md"), "utf8");
  const example = manual.match(/^```js\n(import \{ solve \}.*?)^```/ms)?.[1];
  write("example.js", `${example}\nconsole.log(JSON.stringify({ problem, result }));`);
  const { problem, result } = JSON.parse(run("node", "example.js").trim().split("\n").at(-1) ?? "");
  expectSameProfiles(result, solveNatively(problem));
  expect(run("node", "-p", "require('stokeslab/problem.schema.json').properties.medium.description")).toContain("gas");
});

test("the types accept a problem and refuse a misspelt one", () => {
  write(
    "typed.ts",
    `import { solve, type Result } from "stokeslab";
     const result: Result = await solve({ medium: { thickness: 10 } });
     export const first: number = result.rays[0].q[0] + result.threads;
     // @ts-expect-error
     await solve({ medium: { thicknes: 10 } });`,
  );
  for (const module of ["nodenext", "preserve"]) {
    expect(tool("tsc", "typed.ts", "--noEmit", "--strict", "--target", "es2022", "--module", module)).toBe("");
  }
});

test("a Vite app solves, and shows a figure", async ({ page, host }) => {
  write("index.html", '<!doctype html><script type="module" src="./main.js"></script><stokes-lab></stokes-lab>');
  write("main.js", 'import { solve } from "stokeslab"; window.answer = solve({});');
  tool("vite", "build", "--outDir", host.folder, "--emptyOutDir");
  await page.goto(host.url);
  expectSameProfiles(await page.evaluate(() => Reflect.get(window, "answer")), solveNatively({}));
  expect((await solved(page.locator("stokes-lab"))).converged).toBe(true);
});
