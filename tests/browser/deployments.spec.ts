// Releases and redeployments: open pages, cached scripts and old snippets go on working.

import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import type { Locator, Page } from "@playwright/test";
import { HASHED } from "../../pkg-config/hashed.mjs";
import { serve } from "../../pkg-config/serve.mjs";
import { siteFiles } from "../../pkg-config/site-files.mjs";
import { PROTOCOL } from "../../www/src/engine/build";
import {
  ATMOSPHERE,
  calculatorOf,
  DIST,
  expect,
  link,
  openCalculator,
  ROOT,
  setProblem,
  solved,
  test,
} from "./fixtures";

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const SMALL = { problem: { medium: { thickness: 10 } }, panels: "q" };

const scratch = (...path: string[]): string => test.info().outputPath(...path);
const hashedIn = (folder: string): string[] => siteFiles(folder).filter((file: string) => HASHED.test(file));

function script(name: string, ...flags: string[]): Promise<unknown> {
  return promisify(execFile)("node", [join(ROOT, "pkg-config", name), ...flags]);
}

/** Stands for another build: this one, with `letter` for the first of each hash. */
function build(letter: string): string {
  const rename = (text: string): string => text.replace(/-(?=[\w-]{8}\.\w+$)./, `-${letter}`);
  const names = new RegExp(
    hashedIn(DIST)
      .map((file) => basename(file))
      .join("|"),
    "g",
  );
  for (const file of siteFiles(DIST)) {
    const copy = scratch(letter, HASHED.test(file) ? rename(file) : file);
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, readFileSync(join(DIST, file), "latin1").replace(names, rename), "latin1");
  }
  return scratch(letter);
}

function editJson(file: string, change: (old: Record<string, unknown>) => object): void {
  const old = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ ...old, ...change(old) }));
}

/** For a latest.json, so that a test can tell its workers from those that a page came with. */
function markWorkers(latest: object): object {
  return JSON.parse(JSON.stringify(latest), (key, value) => (key === "worker" ? `self.newer = true; ${value}` : value));
}

// A host like GitHub Pages: a deployment replaces all of the site, and browsers may cache it for ten minutes.
let live: { url: string; close(): Promise<unknown> };

test.beforeEach(async () => {
  mkdirSync(scratch("releases"), { recursive: true });
  live = await serve(scratch("live"), { base: "/lab/", headers: { "Cache-Control": "max-age=600" } });
});

test.afterEach(() => live.close());

function upload(folder: string): void {
  rmSync(scratch("live"), { recursive: true, force: true });
  renameSync(folder, scratch("live"));
}

/** What the Pages workflow does. */
async function deploy(folder: string): Promise<void> {
  await script("pages.mjs", folder, scratch("releases"), live.url.slice(0, -1), scratch("out"));
  upload(scratch("out"));
}

function notes(site: string): string {
  return `<script type="module" src="${site}stokeslab.js"></script><stokes-lab manual panels="q"></stokes-lab>`;
}

async function run(page: Page): Promise<Locator> {
  await page.getByRole("button", { name: "Run" }).click();
  return page.locator("stokes-lab");
}

test.describe("on a host that keeps nothing", () => {
  test.use({ serviceWorkers: "block" });

  test("an open page, and then its cached script, solve with the new engine", async ({ page, host }) => {
    upload(build("1"));
    await page.goto(host.page(notes(live.url)));
    upload(build("2"));
    editJson(scratch("live/engine/latest.json"), markWorkers);
    for (let visit = 0; visit < 2; visit++) {
      await solved(await run(page));
      expect(await page.workers().at(-1)?.evaluate("self.newer")).toBe(true);
      await page.reload();
    }
  });

  test("an engine that an open page could misread is not used", async ({ page, host }) => {
    upload(build("1"));
    await page.goto(host.page(notes(live.url)));
    upload(build("2"));
    editJson(scratch("live/engine/latest.json"), () => ({ protocol: -1 }));
    await expect(await run(page)).toContainText("StokesLab has been updated. Reload");
  });

  test("a page that has the small engine takes the full one from a newer build, if they fit", async ({
    page,
    host,
  }) => {
    upload(build("1"));
    await page.goto(host.page(notes(live.url)));
    const figure = await run(page);
    await solved(figure);
    upload(build("2"));
    const latest = scratch("live/engine/latest.json");
    editJson(latest, () => ({ protocol: -1 }));
    await setProblem(figure, ATMOSPHERE);
    await expect(figure).toContainText("StokesLab has been updated. Reload");
    await setProblem(figure, SMALL.problem);
    await solved(figure);

    editJson(latest, (old) => markWorkers({ ...old, protocol: PROTOCOL }));
    await setProblem(figure, ATMOSPHERE);
    await solved(figure);
    expect(await page.workers().at(-1)?.evaluate("self.newer")).toBe(true);
  });

  test("a page that knows of one size only finds the full engine in latest.json", async ({ page, site }) => {
    await page.goto(`${site}engine/latest.json`);
    const answer = await page.evaluate(async (problem) => {
      const { protocol, worker: script, wasm } = await (await fetch("latest.json")).json();
      const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
      const send = (message: object): Promise<unknown> =>
        new Promise((resolve) => {
          worker.onmessage = ({ data }) => ["received", "progress"].includes(data.type) || resolve(data);
          worker.postMessage(message);
        });
      await send({ type: "start", module: await WebAssembly.compileStreaming(fetch(wasm)) });
      return { protocol, reply: await send({ type: "run", operation: "solve", input: { problem } }) };
    }, ATMOSPHERE);
    expect(answer).toMatchObject({ protocol: PROTOCOL, reply: { type: "done", output: { converged: true } } });
  });

  test("a cached frame whose scripts are gone reloads itself, but only once", async ({ page, host }) => {
    const cache = (): Promise<unknown> =>
      page.evaluate(async (url) => (await fetch(url, { cache: "reload" })).text(), `${live.url}embed.html`);
    upload(build("1"));
    await page.goto(`${live.url}icon.svg`);
    await cache();
    upload(build("2"));
    await page.goto(`${live.url}embed.html${link(SMALL)}`, { waitUntil: "commit" });
    await solved(page.locator("stokes-lab"));

    cpSync(join(DIST, "embed.html"), join(host.folder, "embed.html"));
    await page.goto(`${host.url}embed.html`, { waitUntil: "commit" });
    await expect(page.getByRole("alert")).toContainText("could not be downloaded");
  });
});

test.describe("with the Pages workflow's script", () => {
  test("an open page keeps its own engine through two deployments", async ({ page, host }) => {
    // As the first workflow left it. That build's script has no way to find a newer engine.
    upload(build("1"));
    await page.goto(host.page(notes(live.url)));
    await deploy(build("2"));
    await deploy(build("3"));
    rmSync(scratch("live/engine/latest.json"));
    await solved(await run(page));
    expect(hashedIn(scratch("live"))).toHaveLength(3 * hashedIn(DIST).length);
  });

  test("a replaced build's files go when their time is up", async () => {
    await deploy(build("1"));
    await deploy(build("2"));
    editJson(scratch("live/kept.json"), (kept) => Object.fromEntries(Object.keys(kept).map((file) => [file, "2001"])));
    await deploy(build("3"));
    expect(hashedIn(scratch("live"))).toEqual([...hashedIn(scratch("2")), ...hashedIn(scratch("3"))].sort());
  });

  test("a release stays under its version, with threads, and its snippets name it", async ({ page, host }) => {
    await script("release.mjs", `v${version}`, scratch("releases"));
    expect(readdirSync(scratch("releases"))).toEqual([`stokeslab-${version}.tgz`, `stokeslab-site-${version}.zip`]);
    await deploy(build("1"));
    // Even if the release is then deleted.
    rmSync(scratch("releases", `stokeslab-site-${version}.zip`));
    await deploy(build("2"));
    expect(siteFiles(scratch("live", `v${version}`))).toEqual(siteFiles(DIST));

    // The service worker of the site's root comes first, and has the release within its scope.
    await openCalculator(page, live.url, SMALL);
    await openCalculator(page, `${live.url}v${version}/`, SMALL);
    expect((await solved(calculatorOf(page))).threads).toBe(2);
    await page.getByRole("button", { name: "Embed" }).click();
    const snippet = await page.getByRole("textbox", { name: "The script snippet" }).inputValue();
    expect(snippet).toContain(`${live.url}v${version}/stokeslab.js`);
    await page.goto(host.page(snippet));
    await solved(page.locator("stokes-lab"));
  });

  test("a wrong tag, or a site that does not answer, stops the workflow", async () => {
    await expect(script("release.mjs", "v99.0.0", scratch("out"))).rejects.toThrow(`package.json says ${version}`);
    await live.close();
    await expect(deploy(DIST)).rejects.toThrow(/could not read .*kept\.json.*Run again/);
    expect(existsSync(scratch("out"))).toBe(false);
  });
});
