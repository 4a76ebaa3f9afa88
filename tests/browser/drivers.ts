// Firefox and WebKitGTK behind one interface. Playwright drives only its own builds of those, which it downloads.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { serve } from "../../pkg-config/serve.mjs";
import { firefoxPath, webKitDriverPath } from "./browsers.mjs";
import { expect, ROOT } from "./fixtures";

/** In whole pixels of the window. */
export interface Point {
  x: number;
  y: number;
}

/** WebDriver's codes for the keys that are not characters. */
const KEYS = { Backspace: "\uE003", Enter: "\uE006", PageDown: "\uE00F", End: "\uE010", ArrowRight: "\uE014" } as const;

export type Key = keyof typeof KEYS | "." | `${number}`;

export interface Driver {
  /** May return before the page has loaded, since the calculator loads twice. */
  open(url: string): Promise<unknown>;
  /** The expression's value must survive JSON. */
  evaluate<Value>(expression: string): Promise<Value>;
  drag(from: Point, to: Point): Promise<unknown>;
  press(key: Key): Promise<unknown>;
  close(): Promise<unknown>;
}

export async function launchFirefox(): Promise<Driver> {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: firefoxPath(),
    defaultViewport: { width: 1400, height: 900 },
  });
  const page = await browser.newPage();
  return {
    async open(url) {
      await page.goto("about:blank");
      // `goto` fails if the page reloads, and a script may not open a file.
      if (url.startsWith("file:")) await page.goto(url);
      else await page.evaluate((address) => location.assign(address), url);
    },
    evaluate: async (expression) => JSON.parse(String(await page.evaluate(`JSON.stringify((${expression}) ?? null)`))),
    async drag(from, to) {
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(to.x, to.y, { steps: 4 });
      await page.mouse.up();
    },
    press: (key) => page.keyboard.press(key as Parameters<typeof page.keyboard.press>[0]),
    close: () => browser.close(),
  };
}

async function freePort(): Promise<string> {
  const { url, close } = await serve(ROOT);
  await close();
  return new URL(url).port;
}

/** WebKitGTK's MiniBrowser on a display of its own. It keeps its files and its log in `home`. */
export async function launchWebKit(home: string, locale = "en_US.UTF-8"): Promise<Driver> {
  const port = await freePort();
  mkdirSync(home, { recursive: true });
  const command = ["-a", "-s", "-screen 0 1400x1000x24", "dbus-run-session", webKitDriverPath(), `--port=${port}`];
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    TMPDIR: home,
    LOCPATH: join(ROOT, "target/locales"),
    LC_ALL: locale,
    // Safari has shared memory on an isolated page. WebKitGTK has to be told.
    JSC_useSharedArrayBuffer: "1",
  };
  const log = openSync(join(home, "webkit.log"), "a");
  const server = spawn("xvfb-run", command, { env, detached: true, stdio: ["ignore", log, log] });
  await once(server, "spawn");
  const stop = (): boolean => server.exitCode === null && process.kill(-Number(server.pid));

  async function send(path: string, body?: object, method = "POST") {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error}: ${value.message}`);
    return value;
  }

  try {
    await expect(() => send("status", undefined, "GET")).toPass({ timeout: 60_000 });
    const session = `session/${(await send("session", { capabilities: {} })).sessionId}`;
    await send(`${session}/window/rect`, { width: 1400, height: 1000 });
    const act = (type: string, actions: object[]) =>
      send(`${session}/actions`, { actions: [{ id: type, type, actions }] });
    const execute = (script: string) => send(`${session}/execute/sync`, { script, args: [] });
    return {
      async open(url) {
        await send(`${session}/url`, { url: "about:blank" });
        await send(`${session}/url`, { url });
      },
      evaluate: async (expression) => JSON.parse(await execute(`return JSON.stringify((${expression}) ?? null)`)),
      drag: (from, to) =>
        act("pointer", [
          { type: "pointerMove", ...from },
          { type: "pointerDown", button: 0 },
          { type: "pointerMove", ...to },
          { type: "pointerUp", button: 0 },
        ]),
      press(key) {
        const value = Reflect.get(KEYS, key) ?? key;
        return act("key", [
          { type: "keyDown", value },
          { type: "keyUp", value },
        ]);
      },
      close: () => send(session, undefined, "DELETE").finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
