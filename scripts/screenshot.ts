/** Makes the README's picture of the workbench, from the built product. */
import { resolve } from "node:path";
import { launchChromium } from "../test/e2e/chromium.ts";
import { Server } from "../test/e2e/server.ts";

const EXAMPLES = ["4.2 Design centring", "4.4 Watson's problem 2", "Polynomial for exp"];

const browser = await launchChromium();
const server = new Server();
try {
  await server.start();
  const page = await browser.newPage({ viewport: { width: 1380, height: 860 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  for (const title of EXAMPLES) {
    await page.getByRole("button", { name: "Gallery" }).click();
    await page.getByRole("button", { name: `Solve ${title}`, exact: true }).click();
    await page.getByRole("heading", { name: "Solved" }).waitFor();
  }
  await page.locator("canvas").first().waitFor();
  await page.locator(".katex").first().waitFor();
  await page.mouse.move(0, 0);
  // Fonts arrive, and the charts are drawn again with them.
  await page.waitForTimeout(1500);
  await page.screenshot({ path: resolve(import.meta.dirname, "../docs/images/workbench.png") });
} finally {
  await browser.close();
  await server.remove();
}
