import { defineConfig } from "@playwright/test";
import { basename, join } from "node:path";

export default defineConfig({
  testDir: "test/e2e",
  globalSetup: "./test/e2e/chromium.ts",
  // Builds in different folders can be tested side by side.
  outputDir: join("test-results", basename(process.env.FORALL_OUT ?? "out")),
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only at the second try is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  use: {
    permissions: ["clipboard-read", "clipboard-write"],
    viewport: { width: 1360, height: 850 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
  },
});
