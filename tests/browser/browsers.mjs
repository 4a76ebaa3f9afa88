// The machine's own browsers, and the Python tools that setup-tests.sh installs.
// The tests and the benchmark download nothing.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

/** The program named by an environment variable, or else the first of `names` on the PATH. */
function find(variable, names) {
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const path = process.env[variable] || candidates.find(existsSync);
  if (!path) throw new Error(`Found no ${names[0]}. Install it, or set ${variable} to its path.`);
  return path;
}

/**
 * The first two draw the address bar's popups, which cost each new window more than a second of the processor.
 * Chromium reads only one such list, so the others are those that Playwright itself switches off.
 */
const UNWANTED_FEATURES = `WebUIOmniboxPopup WebUIOmniboxAimPopup
  AimEnabled AvoidCorsURLLoaderRestartOnRedirect AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose
  HttpsFirstBalancedModeAutoEnable HttpsUpgrades LensOverlay MediaRouter NetworkTimeServiceQuerying OptimizationHints
  PaintHolding PreconnectToSearch SuppressFullscreenFromUnfocusedView ThirdPartyStoragePartitioning`.split(/\s+/);

export function chromiumOptions() {
  return {
    executablePath: find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-quic", `--disable-features=${UNWANTED_FEATURES}`],
  };
}

export function firefoxPath() {
  return find("FIREFOX", ["firefox-esr", "firefox"]);
}

export function webKitDriverPath() {
  return find("WEBKIT_DRIVER", ["WebKitWebDriver"]);
}

export function launchChromium() {
  return chromium.launch(chromiumOptions());
}

/** The path of a program in the tests' venv, such as `python` or `sphinx-build`. */
export function pythonTool(name) {
  const path = join(import.meta.dirname, "../../target/venv/bin", name);
  if (!existsSync(path)) throw new Error(`Found no ${name}. Run pkg-config/setup-tests.sh.`);
  return path;
}
