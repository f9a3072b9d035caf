/** How quickly the window answers, in real Chromium over the built browser shell. Times are taken inside the page. */
import type { Browser, Page } from "@playwright/test";
import { launchChromium } from "../e2e/chromium.ts";
import { Server } from "../e2e/server.ts";
import { button, editor, EXAMPLE_4_4, LONG_JOB, newProblem, result, solve } from "../e2e/steps.ts";

const ROUNDS = 5;

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
const spread = (values: number[]) =>
  `median ${quantile(values, 0.5).toFixed(0)} ms, worst ${Math.max(...values).toFixed(0)} ms`;
const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

async function openPage(browser: Browser, server: Server) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 850 } });
  await page.goto(server.url, { waitUntil: "commit" });
  return page;
}

/** From starting the process, with nothing cached, to the editor and the last result on show. */
async function startUp(browser: Browser, server: Server) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await server.stop();
    const page = await browser.newPage();
    const began = Date.now();
    await server.start();
    await page.goto(server.url, { waitUntil: "commit" });
    const shown = await page.waitForFunction(
      () => document.querySelector(".cm-line") && document.querySelector(".objective") && Date.now(),
    );
    times.push(Number(await shown.jsonValue()) - began);
    await page.close();
  }
  return times;
}

/** From each key's own time stamp to the task that follows the next frame, and so its painting. */
async function keystrokes(page: Page) {
  const times = await page.evaluateHandle(() => {
    const found: number[] = [];
    addEventListener(
      "keydown",
      ({ timeStamp }) => requestAnimationFrame(() => setTimeout(() => found.push(performance.now() - timeStamp))),
      true,
    );
    return found;
  });
  await editor(page).press("ControlOrMeta+End");
  for (const word of "\nlet p(y) = sum(x[k]*chebyshev(k, y), k = 1:12) \nbelow: p(y) <= exp(y) + 40 for y in [-1, 1]".split(
    /(?<= )/,
  )) {
    await page.keyboard.type(word, { delay: 80 });
    // Between words the text is checked and typeset, and the next key meets that work.
    await page.waitForTimeout(190);
  }
  return times.jsonValue();
}

async function startLongJob(page: Page) {
  await button(page, "Solve").click();
  await result(page)
    .getByText(/Iteration \d+/)
    .waitFor();
}

/** From the click to the cancelled run on show. */
function cancel(page: Page) {
  return result(page).evaluate(async (pane) => {
    const began = performance.now();
    [...pane.querySelectorAll("button")].find((found) => found.textContent.trim() === "Cancel")!.click();
    while (pane.getAttribute("aria-busy") === "true") await new Promise(requestAnimationFrame);
    if (pane.querySelector("h2")!.textContent.trim() !== "Cancelled") throw new Error("The run was not cancelled.");
    return performance.now() - began;
  });
}

const browser = await launchChromium();
const server = new Server();
try {
  await server.start();
  let page = await openPage(browser, server);
  await newProblem(page, EXAMPLE_4_4);
  await solve(page);
  await page.close();
  row("The window", "Measured", "Target");
  row("---", "---", "---");
  row("From starting the server to a usable window", spread(await startUp(browser, server)), "1,500 ms");

  page = await openPage(browser, server);
  await newProblem(page, LONG_JOB);
  await startLongJob(page);
  const keys = await keystrokes(page);
  row(
    "A keystroke painted, during a long run",
    `${spread(keys)}, 95% within ${quantile(keys, 0.95).toFixed(0)} ms`,
    "50 ms",
  );
  const cancels = [await cancel(page)];
  while (cancels.length < ROUNDS) {
    await startLongJob(page);
    cancels.push(await cancel(page));
  }
  row("From Cancel to the cancelled run", spread(cancels), "300 ms");
} finally {
  await browser.close();
  await server.remove();
}
