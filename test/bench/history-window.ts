/** A history of 100,000 runs in real Chromium. Each time runs from the user's action to the painting of its rows. */
import type { Locator, Page } from "@playwright/test";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { launchChromium } from "../e2e/chromium.ts";
import { Server } from "../e2e/server.ts";
import { button } from "../e2e/steps.ts";
import { heading, median, row } from "./measure.ts";
import { seedHistory } from "./seed-history.ts";

const RUNS = 100_000;
const SORTED = ["Problem", "Name", "Method", "Status", "Feasibility", "Objective", "Time", "Tags", "Started"];
const FILTERS = {
  problem: "watson-3 7",
  method: "smoothing",
  status: "infeasible",
  feasibility: "proved",
  tag: "thesis",
};

/** Clicks the control, or types into it, and waits inside the page until a new list has come and been painted. */
function timeUntilListed(control: Locator, typed?: string) {
  return control.evaluate(async (element: HTMLInputElement, text) => {
    performance.clearResourceTimings();
    const began = performance.now();
    const isListed = () =>
      performance
        .getEntriesByType("resource")
        .some(({ name, startTime }) => name.endsWith("runs.list") && startTime >= began) &&
      document.querySelector('table[aria-label="Runs"][aria-busy="false"]');
    if (text === undefined) element.click();
    else Object.assign(element, { value: text }).dispatchEvent(new Event("input", { bubbles: true }));
    do await new Promise(requestAnimationFrame);
    while (!isListed());
    await new Promise((painted) => setTimeout(painted));
    return performance.now() - began;
  }, typed);
}

async function opening(page: Page) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    await button(page, "Workbench").click();
    times.push(await timeUntilListed(button(page, "History")));
  }
  await page.getByText("100,000 runs", { exact: true }).waitFor();
  return times;
}

async function sorting(page: Page) {
  const times = [];
  for (const name of SORTED) times.push(await timeUntilListed(button(page, name)));
  return times;
}

async function filtering(page: Page) {
  const times = [];
  for (const [field, name] of Object.entries(FILTERS)) {
    await button(page, `Filter by ${field}`).click();
    const box = page.getByRole("checkbox", { name, exact: true });
    times.push(await timeUntilListed(box), await timeUntilListed(box));
    await page.keyboard.press("Escape");
  }
  return times;
}

async function searching(page: Page) {
  const times = [];
  for (const words of ["t", "trial", "trial 12", "thesis", ""]) {
    times.push(await timeUntilListed(page.getByRole("searchbox", { name: "Search runs" }), words));
  }
  return times;
}

async function paging(page: Page) {
  const times = [];
  for (const name of ["Next page", "Last page", "Previous page", "First page"])
    times.push(await timeUntilListed(button(page, name)));
  return times;
}

/** Exports every run, and turns pages for as long as that takes. */
async function pagingDuringExport(page: Page) {
  await button(page, "Export all").click();
  let over = false;
  const downloaded = page.waitForEvent("download", { timeout: 0 }).finally(() => (over = true));
  await button(page.getByRole("dialog"), "Export").click();
  const times = [];
  while (!over) {
    times.push(await timeUntilListed(page.locator('[aria-label="Next page"]')));
    await page.waitForTimeout(200);
  }
  assert.equal(readFileSync(await (await downloaded).path(), "latin1").split("\r\n").length, RUNS + 2);
  return times;
}

const STEPS = {
  "Opening the history": opening,
  Sorting: sorting,
  Filtering: filtering,
  Searching: searching,
  "Turning a page": paging,
  "Turning a page during the CSV export of all runs": pagingDuringExport,
};

const server = new Server();
const browser = await launchChromium();
try {
  seedHistory(server.data, RUNS);
  await server.start();
  const page = await browser.newPage({ viewport: { width: 1360, height: 850 } });
  await page.goto(server.url);
  heading("The window, with 100,000 stored runs", "Measured", "Target");
  for (const [title, step] of Object.entries(STEPS)) {
    const times = await step(page);
    row(title, `median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms`, "200 ms");
  }
} finally {
  await browser.close();
  await server.remove();
}
