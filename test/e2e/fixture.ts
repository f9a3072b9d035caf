import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { launchChromium } from "./chromium.ts";
import { CLI, Server } from "./server.ts";

export { expect };

/** The window in a real browser, over a real server with an empty data folder. */
export class App {
  readonly page: Page;
  readonly server = new Server();
  readonly #faults: string[] = [];
  readonly #origins = new Set<string>();
  readonly #expected: RegExp[] = [];

  constructor(page: Page) {
    this.page = page;
    page.on("console", (message) => message.type() === "error" && this.#faults.push(message.text()));
    page.on("pageerror", (error) => this.#faults.push(error.stack ?? error.message));
    page.on("request", (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol !== "data:" && !this.#origins.has(origin)) this.#faults.push(`A request left for ${request.url()}`);
    });
  }

  /** Console errors and requests that left the app. */
  get faults() {
    return this.#faults.filter((fault) => !this.#expected.some((pattern) => pattern.test(fault)));
  }

  /** For a test that provokes a failure which the browser logs. */
  expectConsoleError(pattern: RegExp) {
    this.#expected.push(pattern);
  }

  async start() {
    await this.server.start();
    this.#origins.add(new URL(this.server.url).origin);
    await this.page.goto(this.server.url);
    await expect(this.page.getByRole("navigation", { name: "Views" })).toBeVisible();
  }

  /** Stops the server, gently or not, and opens the window again on the same data. */
  async restart(signal: NodeJS.Signals = "SIGTERM") {
    await this.page.goto("about:blank");
    await this.server.stop(signal);
    await this.start();
  }

  async show(view: "Workbench" | "Gallery" | "History" | "Sweeps" | "Compare") {
    await this.page.getByRole("navigation", { name: "Views" }).getByRole("button", { name: view }).click();
  }

  /** Runs the command line on the window's data folder. */
  cli(...words: string[]) {
    return spawnSync(process.execPath, [CLI, ...words, "--data", this.server.data], { encoding: "utf8" });
  }

  /** The history as the command line prints it, newest first. */
  runs() {
    const lines = this.cli("runs", "--json").stdout.split("\n");
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  /** axe must find nothing serious in what is on show, in either theme. */
  async expectAccessible() {
    for (const colorScheme of ["dark", "light"] as const) {
      await this.page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
      const axe = new AxeBuilder({ page: this.page }).setLegacyMode().options({ resultTypes: ["violations"] });
      // The themes differ in colour alone.
      const { violations } = await (colorScheme === "dark" ? axe.withRules("color-contrast") : axe).analyze();
      const serious = violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
      expect(serious, `axe, ${colorScheme} theme`).toEqual([]);
    }
  }
}

export const test = base.extend<{ app: App }>({
  browser: [
    async ({ browserName }, use) => {
      expect(browserName).toBe("chromium");
      const browser = await launchChromium();
      await use(browser);
      await browser.close();
    },
    { scope: "worker", timeout: 120_000 },
  ],
  app: [
    async ({ page }, use) => {
      const app = new App(page);
      try {
        await app.start();
        await use(app);
        expect(app.faults).toEqual([]);
      } finally {
        await page.goto("about:blank");
        await app.server.remove();
      }
    },
    { auto: true },
  ],
});
