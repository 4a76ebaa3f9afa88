import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./browsers.mjs";

// The limits only catch a hang: no test here measures time.
export default defineConfig({
  workers: 2,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  forbidOnly: true,
  reporter: "list",
  outputDir: "../../target/test-results",
  use: { launchOptions: chromiumOptions(), viewport: { width: 1400, height: 900 }, actionTimeout: 60_000 },
});
