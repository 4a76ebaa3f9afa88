// Broken links and a failing engine end in a working page or a clear message; and nothing leaks.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ISOLATION, serve } from "../../pkg-config/serve.mjs";
import { calculatorOf, control, DIST, enter, expect, link, openCalculator, ROOT, solved, test } from "./fixtures";

const OWN = { problem: { medium: { thickness: 77 } }, view: { errors: false } };
const POOL = `engine/${readdirSync(join(DIST, "engine")).find((name) => name.startsWith("pool"))}`;

test("a broken or newer link says what is wrong, and leaves a usable page", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  const links: [string, RegExp][] = [
    ["#v=2&problem={}", /newer StokesLab/],
    ["#nonsense", /no version/],
    [link(OWN).slice(0, 30), /“problem” was ignored: it is not valid JSON/],
    [link({ problem: { medium: { thicknes: 1 } } }), /problem was ignored.*thickness/],
    [link({ problem: { medium: 5, output: { rays: "x" } } }), /problem was ignored/],
    [link({ panels: "<img/src=x>" }), /no panel “<img\/src=x>”/],
    [link({ sweep: { points: 1e9 }, panels: "sweep-q" }), /“points” cannot be/],
  ];
  for (const [fragment, complaint] of links) {
    await page.goto(site + fragment);
    await expect(calculator.locator(".error").first()).toContainText(complaint);
    await expect(calculator).toHaveAttribute("data-state", "solved");
  }
  await expect(calculator.locator("img")).toHaveCount(0);
});

test("a link that asks for too much is refused, and the controls mend it", async ({ page, site }) => {
  const numerics = { depths: 20_000, frequencies: 4000, inclinations: 128, azimuths: 64 };
  await page.goto(site + link({ preset: "ca-i-4227-angle-dependent", problem: { numerics } }));
  const calculator = calculatorOf(page);
  await expect(calculator.locator(".error")).toContainText(/[MG]B/);
  await calculator.getByRole("button", { name: "Reset" }).click();
  await solved(calculator);
});

test("a pool that will not start leaves one thread", async ({ page, host }) => {
  cpSync(DIST, host.folder, { recursive: true });
  for (const script of [
    "throw new Error('no')",
    "export default () => {}; export const initThreadPool = () => new Promise(() => {})",
  ]) {
    writeFileSync(join(host.folder, POOL), script);
    await page.goto("about:blank");
    const calculator = await openCalculator(page, host.url, OWN);
    expect([await page.evaluate(() => crossOriginIsolated), (await solved(calculator)).threads]).toEqual([true, 1]);
  }
});

test("a trap in one of the pool's threads leaves one thread", async ({ page, host, faults }) => {
  cpSync(DIST, host.folder, { recursive: true });
  // 16 MB are enough for a slab, but not for an angle-dependent one.
  writeFileSync(
    join(host.folder, POOL),
    readFileSync(join(DIST, POOL), "utf8").replace("maximum:32768", "maximum:240"),
  );
  const problem = {
    medium: { thickness: 77, field: { hanle: 1, inclination: 30 } },
    scattering: { magnetic: "hanle" },
  };
  const calculator = await openCalculator(page, host.url, { problem });
  expect((await solved(calculator)).threads).toBe(2);
  await control(calculator, "scattering.redistribution").getByRole("combobox").selectOption({ index: 2 });
  expect(await solved(calculator)).toMatchObject({ threads: 1, converged: true });
  // Either thread may run out first, or both.
  expect([...new Set(faults.splice(0).map((fault) => fault.includes("unreachable")))]).toEqual([true]);
});

// Chromium tells a thread late that another has grown the memory. That happens most in a pool's first solves.
test("sixty new pools solve while their memory grows", async ({ page }) => {
  const server = await serve(ROOT, { headers: ISOLATION });
  await page.goto(`${server.url}benches/worker.mjs`);
  const failures = await page.evaluate(async () => {
    const failures = [];
    for (let pool = 0; pool < 60; pool++) {
      const worker = new Worker("worker.mjs", { type: "module" });
      for (const depths of [12, 24, 48]) {
        const medium = { thickness: 500, field: { hanle: 2, inclination: 45 } };
        const problem = { medium, scattering: { magnetic: "hanle-domains" }, numerics: { depths, accuracy: "draft" } };
        worker.postMessage({ folder: "www/wasm/threads", threads: 2, problem, warm: true });
        const { data } = await new Promise((resolve) => worker.addEventListener("message", resolve, { once: true }));
        if (!data.result?.converged) failures.push(data.failure);
      }
      worker.terminate();
    }
    return failures;
  });
  await server.close();
  expect(failures).toEqual([]);
});

test.describe("on one thread", () => {
  test.use({ serviceWorkers: "block" });

  test("a failed download says so, keeps the settings, and can be tried again", async ({ page, site }) => {
    await page.route("**/*.wasm", (route) => route.abort());
    await page.goto(site + link(OWN));
    const calculator = calculatorOf(page);
    await expect(calculator.locator(".error")).toContainText("could not be downloaded");
    await page.unrouteAll();
    await calculator.getByRole("button", { name: "Try again" }).click();
    await solved(calculator);
    await expect(control(calculator, "medium.thickness").getByRole("textbox")).toHaveValue("77");
  });

  test("a worker that has died, silently or with an error, is replaced", async ({ page, site }) => {
    const calculator = await openCalculator(page, site, OWN);
    const deaths = [() => void setTimeout(() => close()), () => void setTimeout(() => reportError(new Error("trap")))];
    for (const [index, death] of deaths.entries()) {
      const [worker] = page.workers();
      await Promise.all([worker.waitForEvent("close"), worker.evaluate(death).catch(() => undefined)]);
      await enter(calculator, "medium.epsilon", `0.${index + 1}`);
      expect((await solved(calculator)).converged).toBe(true);
    }
    await expect(control(calculator, "medium.thickness").getByRole("textbox")).toHaveValue("77");
  });

  test("a thousand slider moves leak no memory", async ({ page, site, context }) => {
    // The worker's script is prefixed with a line that keeps hold of its wasm memory.
    await page.addInitScript(() => {
      const spy =
        "WebAssembly.Instance = class extends WebAssembly.Instance {constructor(...all) {self.instance = super(...all)}};";
      const Real = Blob;
      window.Blob = class extends Real {
        constructor(parts: BlobPart[], options?: BlobPropertyBag) {
          super(options?.type?.includes("javascript") ? [spy, ...parts] : parts, options);
        }
      };
    });
    const problem = {
      medium: { thickness: 10, field: { hanle: 1, inclination: 30 } },
      scattering: { magnetic: "hanle", redistribution: "complete" },
      numerics: { accuracy: "draft" },
    };
    const calculator = await openCalculator(page, site, { problem, panels: "q" });
    const devtools = await context.newCDPSession(page);
    const afterMoves = async (count: number) => {
      await control(calculator, "medium.epsilon")
        .getByRole("slider")
        .evaluate(async (slider: HTMLInputElement, moves) => {
          const { host } = slider.getRootNode() as ShadowRoot;
          for (let move = 0; move < moves; move++) {
            slider.valueAsNumber = (slider.valueAsNumber - 7) % 200;
            slider.dispatchEvent(new Event("change"));
            await new Promise((resolve) => host.addEventListener("solved", resolve, { once: true }));
          }
        }, count);
      // Nodes that were replaced are let go only after a frame, and take a second collection.
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
      for (let round = 0; round < 3; round++) await devtools.send("HeapProfiler.collectGarbage");
      return {
        heap: (await devtools.send("Runtime.getHeapUsage")).usedSize,
        ...(await devtools.send("Memory.getDOMCounters")),
        wasm: await page.workers()[0].evaluate(() => Reflect.get(self, "instance").exports.memory.buffer.byteLength),
      };
    };
    const before = await afterMoves(200);
    const after = await afterMoves(1000);
    // One result kept for each move would be some 8 MB.
    expect(after.heap - before.heap).toBeLessThan(1.5e6);
    expect(after.wasm - before.wasm).toBeLessThan(1e6);
    expect(after.nodes - before.nodes).toBeLessThan(50);
    expect(after.jsEventListeners - before.jsEventListeners).toBeLessThan(10);
  });
});
