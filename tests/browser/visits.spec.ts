// Visits to the site and its embeds: a normal one, from disk, with a failing server, and under a security policy.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { ISOLATION, serve } from "../../pkg-config/serve.mjs";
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

const SMALL = { problem: { medium: { thickness: 10 } }, panels: "q" };

function embed(site: string): string {
  return `<link rel="icon" href="data:,"><script type="module" src="${site}stokeslab.js"></script>
    <stokes-lab controls="medium.field.hanle" panels="q geometry" curves='[{}, {"set": {"medium.field": null}}]'></stokes-lab>`;
}

/** The warnings and errors in the console, from now on. Those of workers are among them. */
function complaintsOf(page: Page): string[] {
  const complaints: string[] = [];
  page.context().on("console", (message) => {
    if (["warning", "error"].includes(message.type())) complaints.push(message.text());
  });
  return complaints;
}

test("a normal visit leaves no warning in the console, on one thread or on several", async ({ page, site, host }) => {
  const complaints = complaintsOf(page);
  const isolating = await serve(host.folder, { headers: ISOLATION });
  const visits: [string, number][] = [
    [host.page(embed(site)), 1],
    [`${isolating.url}notes.html`, 1],
    [`${site}embed.html${link(SMALL)}`, 1],
    [site, 2],
    [`${site}lessons/hanle.html`, 2],
  ];
  for (const [address, threads] of visits) {
    await page.goto(address);
    const figure = page.locator("stokes-lab, stokes-calculator").first();
    await expect(figure).toHaveAttribute("data-state");
    await figure.scrollIntoViewIfNeeded();
    expect((await solved(figure)).threads, address).toBe(threads);
    expect(complaints, address).toEqual([]);
  }
  await isolating.close();
});

test("a page opened from disk says what to do", async ({ page }) => {
  for (const file of ["index.html", "embed.html", "lessons/hanle.html"]) {
    await page.goto(pathToFileURL(join(DIST, file)).href);
    await expect(page.getByRole("alert")).toContainText(/opened from disk.*Upload the whole folder/);
    await expect(page.getByText("is loading")).toHaveCount(0);
  }
});

test("after one visit, the offline copy stands in for a server that fails or stalls", async ({ page }) => {
  const first = await serve(DIST);
  await openCalculator(page, first.url, SMALL);
  await expect.poll(() => page.evaluate(async () => !!(await caches.match("index.html")))).toBe(true);
  await first.close();
  const failures: ((response: ServerResponse) => unknown)[] = [
    (response) => response.writeHead(503).end("Unavailable"),
    () => "never answers",
    (response) => response.writeHead(200, { "Content-Type": "text/html" }).write("<!doctype html>and no more"),
  ];
  for (const failure of failures) {
    const server = createServer((_, response) => failure(response));
    await once(server.listen(Number(new URL(first.url).port), "127.0.0.1"), "listening");
    await page.reload({ waitUntil: "commit", timeout: 60_000 });
    expect((await solved(calculatorOf(page))).threads).toBe(2);
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
  }
});

test.describe("under a Content Security Policy", () => {
  function policy(site: string): string {
    const manual = readFileSync(join(ROOT, "docs/hosting.md"), "utf8");
    return (manual.match(/^Content-Security-Policy: (.*)/m)?.[1] ?? "").replaceAll("SITE/", site);
  }

  function guarded(rules: string, site: string): string {
    return `<meta http-equiv="Content-Security-Policy" content="${rules}; img-src data:">${embed(site)}`;
  }

  test("the manual's policy is enough for both engines, with threads too", async ({ page, site, host }) => {
    const complaints = complaintsOf(page);
    const isolating = await serve(host.folder, { headers: ISOLATION });
    const figure = page.locator("stokes-lab");
    for (const [address, threads] of [
      [host.page(guarded(policy(site), site)), 1],
      [`${isolating.url}notes.html`, 2],
    ] as const) {
      await page.goto(address);
      await solved(figure);
      await setProblem(figure, ATMOSPHERE);
      expect((await solved(figure)).threads).toBe(threads);
    }
    await isolating.close();
    expect(complaints).toEqual([]);
  });

  test("the folder for notes needs no connect-src", async ({ page, site, host }) => {
    const rules = policy(site).replace(/connect-src[^;]*/, "connect-src 'none'");
    await page.goto(host.page(guarded(rules, `${site}notes/`).replace('type="module"', "defer")));
    await solved(page.locator("stokes-lab"));
  });

  test("the figure names what the policy lacks", async ({ page, site, host }) => {
    for (const [without, lack] of [
      [/connect-src[^;]*/, `connect-src ${new URL(site).origin}`],
      [/'wasm-unsafe-eval'/, "script-src 'wasm-unsafe-eval'"],
      [/worker-src[^;]*/, "worker-src blob:"],
    ] as const) {
      await page.goto(host.page(guarded(policy(site).replace(without, ""), site)));
      await expect(page.locator("stokes-lab .error")).toContainText(
        `Security Policy blocks the solver. It needs ${lack}`,
      );
    }
  });
});
