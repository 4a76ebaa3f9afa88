// The Embed dialog for a lecturer with no address: its warning, and "Download for my notes".

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Locator, Page } from "@playwright/test";
import { unzipSync } from "fflate";
import { reachOf } from "../../www/src/calculator/address";
import { downloaded, expect, expectSameProfiles, openCalculator, solved, solveNatively, test } from "./fixtures";

const PROBLEM = { medium: { thickness: 30, field: { hanle: 2, inclination: 45 } } };

test.use({ serviceWorkers: "block" });

async function openDialog(page: Page, site: string): Promise<Locator> {
  const calculator = await openCalculator(page, site, { problem: PROBLEM });
  await calculator.getByRole("button", { name: "Embed" }).click();
  return calculator.getByRole("dialog");
}

function snippet(dialog: Locator, kind: string): Promise<string> {
  return dialog.getByRole("textbox", { name: `The ${kind} snippet` }).inputValue();
}

test("an address is known for this computer's, a local network's or the world's", () => {
  const hosts = {
    computer: "localhost:8080 LOCALHOST. app.localhost 127.0.0.1 127.1 0.0.0.0 [::1] [::ffff:127.0.0.1]",
    network: "10.1.2.3 172.16.0.1 192.168.1.20 169.254.0.9 100.64.0.1 [fd12::1] [fe80::1] laptop mac.local",
    world: "example.org localhost.example.org 127.example.org 172.32.0.1 100.128.0.1 [2001:db8::1] [fd::1]",
  };
  for (const [reach, names] of Object.entries(hosts))
    for (const name of names.split(" ")) expect(reachOf(`http://${name}/lab/`), name).toBe(reach);
  expect(reachOf("file:///notes/")).toBe("computer");
});

test("the dialog warns of an address that only this computer can reach, and of no public one", async ({
  page,
  site,
  faults,
}) => {
  const dialog = await openDialog(page, site);
  await expect(dialog).toContainText(`name ${site}, which only this computer can reach`);
  // A lazy frame that was never scrolled to prints empty.
  expect(await snippet(dialog, "iframe")).not.toContain("loading=");

  // The test answers for this name itself: no request leaves the browser.
  const world = "https://lab.example/";
  await page.route(`${world}**`, async (route) =>
    route.fulfill({ response: await route.fetch({ url: route.request().url().replace(world, site) }) }),
  );
  await openDialog(page, world);
  expect(await snippet(dialog, "script")).toContain(`src="${world}stokeslab.js"`);
  await expect(dialog).not.toContainText("can reach");
  await page.goto("about:blank");
  expect(faults.splice(0).filter((fault) => !fault.startsWith(world))).toEqual([]);
});

test("the zip for notes serves both snippets, on a host and from disk", async ({ page, site, host }) => {
  const dialog = await openDialog(page, site);
  const zip = await downloaded(page, dialog.getByRole("button", { name: "Download for my notes" }));
  for (const [name, content] of Object.entries(unzipSync(zip))) {
    mkdirSync(dirname(join(host.folder, name)), { recursive: true });
    writeFileSync(join(host.folder, name), content);
  }
  await expect(dialog).not.toContainText("can reach");
  const [script, iframe] = [await snippet(dialog, "script"), await snippet(dialog, "iframe")];
  const instructions = readFileSync(join(host.folder, "stokeslab-snippet.txt"), "utf8");
  expect(instructions).toContain(script);
  expect(instructions).toContain(iframe.split(" height=")[0]);
  // Old notes, in an old encoding, with the script pasted twice.
  const head = '<!doctype html><meta charset="windows-1252"><body style="width: 600px">';
  writeFileSync(join(host.folder, "notes.html"), head + iframe + script + script);

  const native = solveNatively(PROBLEM);
  for (const folder of [host.url, `${pathToFileURL(host.folder)}/`]) {
    const notes = await page.context().newPage();
    const requested: string[] = [];
    notes.on("request", (request) => requested.push(request.url()));
    await notes.goto(`${folder}stokeslab-example.html`);
    expectSameProfiles(await solved(notes.locator("stokes-lab")), native);

    await notes.goto(`${folder}notes.html`);
    const framed = notes.frameLocator("iframe").locator("stokes-lab");
    for (const figure of [framed, notes.locator("stokes-lab").last()]) {
      await figure.scrollIntoViewIfNeeded();
      expectSameProfiles(await solved(figure), native);
      await expect(figure).toContainText("μ");
      await expect(figure.getByRole("link")).toHaveCount(0);
    }
    await expect(notes.locator("iframe")).toHaveAttribute("style", /height: \d+px/);
    expect(requested.filter((url) => !url.startsWith(folder) && !/^(blob|data):/.test(url))).toEqual([]);
    await notes.close();
  }
});

test("a zip that cannot be made says which file is missing", async ({ page, site }) => {
  const dialog = await openDialog(page, site);
  await page.route("**/notes/stokeslab.js", (route) => route.fulfill({ status: 404 }));
  await dialog.getByRole("button", { name: "Download for my notes" }).click();
  await expect(dialog).toContainText("Not saved: notes/stokeslab.js could not be downloaded (HTTP 404).");
  expect(await snippet(dialog, "script")).toContain(site);
});
