// The Python package's figure: in JupyterLab with a kernel behind it, and in an exported page with none.

import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { pythonTool } from "./browsers.mjs";
import { control, enter, expect, expectSameProfiles, ROOT, solved, solveNatively, test, WARM } from "./fixtures";

function writeNotebook(folder: string, ...sources: string[]): void {
  const empty = { cell_type: "code", metadata: {}, outputs: [], execution_count: null };
  const cells = sources.map((source, id) => ({ ...empty, id: `cell-${id}`, source }));
  const metadata = { kernelspec: { name: "python3", display_name: "Python 3" } };
  writeFileSync(join(folder, "figures.ipynb"), JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));
}

/** Keeps Jupyter from reading or writing the user's own settings. */
function within(folder: string): { cwd: string; env: NodeJS.ProcessEnv } {
  const homes = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"].map((name) => [name, join(folder, name)]);
  return { cwd: folder, env: { ...process.env, ...Object.fromEntries(homes) } };
}

test("an exported notebook's figures are live, with one copy of the engine", async ({ page, host, faults }) => {
  const label = "</script><!-- <b>mine</b>";
  writeNotebook(
    host.folder,
    `import stokeslab
slab = stokeslab.figure({"medium": {"thickness": 10}}, controls="medium.epsilon", curves=[{"label": "${label}"}])
slab`,
    'slab["medium.damping"] = 0.1',
    'stokeslab.figure(preset="filament", panels="v geometry", controls="medium.field.gauss", height=150)',
  );
  execFileSync(pythonTool("jupyter-nbconvert"), ["--execute", "--to=html", "figures.ipynb"], within(host.folder));
  expect(statSync(join(host.folder, "figures.html")).size).toBeLessThan(6e6);

  // Jupyter's own scripts come from local copies, and no request goes out.
  const copies = [
    [/require(\.min)?\.js$/, "requirejs/require.js"],
    [/html-manager.*embed-amd\.js$/, "@jupyter-widgets/html-manager/dist/embed-amd.js"],
    [/anywidget.*\.js$/, "anywidget/dist/index.js"],
  ] as const;
  await page.route(/^https:/, (route) => {
    const copy = copies.find(([pattern]) => pattern.test(route.request().url()))?.[1];
    return copy ? route.fulfill({ path: join(ROOT, "target/cdn", copy) }) : route.abort();
  });
  await page.goto(`${host.url}figures.html`);

  const [slab, cloud] = [0, 1].map((place) => page.locator("stokes-lab").nth(place));
  await solved(slab);
  await expect(slab.getByText(label, { exact: true })).toBeVisible();
  await enter(slab, "medium.epsilon", "0.5");
  const medium = { thickness: 10, damping: 0.1, epsilon: 0.5 };
  expectSameProfiles(await solved(slab), solveNatively({ medium }), WARM);
  await cloud.scrollIntoViewIfNeeded();
  expect((await solved(cloud)).cloud).toBeDefined();
  expect(faults.splice(0).filter((fault) => !/^https:.*(require|mathjax|widget)/i.test(fault))).toEqual([]);
});

/** Runs `code` in the notebook's last cell, as a user would, until it prints `expected`. */
async function expectPrinted(page: Page, code: string, expected: string): Promise<void> {
  const cell = page.locator(".jp-CodeCell").last();
  await cell.getByRole("textbox").fill(code);
  await expect(async () => {
    await cell.getByRole("textbox").press("Control+Enter");
    await expect(cell.locator(".jp-OutputArea-output")).toHaveText(expected, { timeout: 3000 });
  }).toPass({ timeout: 60_000 });
}

test("in JupyterLab, Python and the reader move one figure", async ({ page, host }) => {
  writeNotebook(
    host.folder,
    `import stokeslab
figure = stokeslab.figure(preset="simulated-prominence", panels="q fit", controls="medium.field.gauss", height=120)
figure.fit = {"free": ["medium.opticalDepth"], "search": "local"}
figure`,
    "",
  );
  const token = randomUUID();
  const settings = ["--no-browser", "--allow-root", "--ip=127.0.0.1", `--IdentityProvider.token=${token}`];
  const offline = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
  ];
  const server = spawn(pythonTool("jupyter-lab"), [...settings, ...offline], {
    ...within(host.folder),
    stdio: "ignore",
  });
  try {
    const running = join(host.folder, `JUPYTER_DATA_DIR/runtime/jpserver-${server.pid}.json`);
    await expect(async () => {
      await page.goto(`${JSON.parse(readFileSync(running, "utf8")).url}doc/tree/figures.ipynb?token=${token}`);
    }).toPass({ timeout: 60_000 });
    await expect(page.getByRole("button", { name: /^Python 3.*Idle$/ })).toBeVisible();
    await page.locator(".jp-CodeCell").first().getByRole("textbox").press("Control+Enter");
    const figure = page.locator("stokes-lab");
    await solved(figure);

    // To JupyterLab, these digits would mean "make this cell a heading".
    const box = control(figure, "medium.field.gauss").getByRole("textbox");
    await box.selectText();
    await page.keyboard.type("123\n");
    const { rays } = await solved(figure);
    const same = `abs(figure.result.rays[0].q[30] / ${rays[0].q[30]} - 1) < 1e-6`;
    await expectPrinted(page, `print(figure["medium.field.gauss"], ${same})`, "123 True");

    await expectPrinted(page, 'figure.panels = "u fit"; print("set")', "set");
    await expect(figure.locator('[data-panel="u"]')).toBeVisible();
    await expect(box).toHaveValue("123");
    await expectPrinted(page, 'figure["medium.field.gauss"] = 25; print("again")', "again");
    await expect(box).toHaveValue("25");

    await figure.getByRole("button", { name: "Fit", exact: true }).click();
    const taken = 'abs(figure.fitted.solutions[0].values["medium.opticalDepth"] / figure["medium.opticalDepth"] - 1)';
    await expectPrinted(page, `print(${taken} < 1e-3, figure["medium.opticalDepth"] != 1)`, "True True");
  } finally {
    await page.close();
    server.kill();
  }
});
