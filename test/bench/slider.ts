/** How often a moving slider shows a new answer, in real Chromium over the built browser shell. */
import type { Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { PAPER_EXAMPLES } from "../../solver/views/report/paper.ts";
import { launchChromium } from "../e2e/chromium.ts";
import { Server } from "../e2e/server.ts";
import { newProblem, result, solve } from "../e2e/steps.ts";
import { heading, row } from "./measure.ts";

const DRAG_MS = 3000;

/** Moves the slider at every frame, and counts the frames that show a new answer, and those that also redraw the first chart. */
function drag(page: Page) {
  return page.locator("input[type=range][aria-label=reach]").evaluate(async (slider: HTMLInputElement, duration) => {
    const counts = { answers: 0, pictures: 0 };
    let drawn = false;
    const { clearRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.clearRect = function (...box) {
      drawn ||= this.canvas === document.querySelector("canvas");
      clearRect.apply(this, box);
    };
    const shown = () => document.querySelector("[data-run]")!.getAttribute("data-run");
    const middle = slider.valueAsNumber;
    for (let frame = 0, began = performance.now(); performance.now() - began < duration; frame++) {
      const before = shown();
      slider.valueAsNumber = middle - Math.abs((frame % 40) - 20);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise(requestAnimationFrame);
      counts.answers += Number(shown() !== before);
      counts.pictures += Number(shown() !== before && drawn);
      drawn = false;
    }

    CanvasRenderingContext2D.prototype.clearRect = clearRect;
    return counts;
  }, DRAG_MS);
}

/** Most of the examples have no parameter, so each gains one that scales its index set. */
function withSlider(file: string) {
  const text = readFileSync(new URL(`../../examples/${file}`, import.meta.url), "utf8");
  return `param reach = 1\n${text.replaceAll("for y in [0, ", "for y in [0, reach*")}`;
}

const browser = await launchChromium();
const server = new Server();
try {
  await server.start();
  const page = await browser.newPage({ viewport: { width: 1360, height: 850 } });
  await page.goto(server.url);
  heading("A slider on", "Answers a second (target 50)", "With their picture");
  for (const { example, file } of PAPER_EXAMPLES) {
    await newProblem(page, withSlider(file));
    await solve(page);
    await result(page).locator("canvas").first().waitFor();
    const { answers, pictures } = await drag(page);
    row(`Example ${example}`, ...[answers, pictures].map((count) => ((1000 * count) / DRAG_MS).toFixed(0)));
  }
} finally {
  await browser.close();
  await server.remove();
}
