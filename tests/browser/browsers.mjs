// The machine's own browsers. The tests and the benchmark download none.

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

export function chromiumOptions() {
  return {
    executablePath: find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-quic"],
  };
}

export function firefoxPath() {
  return find("FIREFOX", ["firefox-esr", "firefox"]);
}

export function launchChromium() {
  return chromium.launch(chromiumOptions());
}
