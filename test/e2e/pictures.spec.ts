import type { Locator, Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { callApi } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import { EXAMPLE_4_5, newProblem, setText, solve } from "./steps.ts";

const problem = (name: string) => readFileSync(new URL(`../problems/${name}.sip`, import.meta.url), "utf8");

/** The largest disc in the square |a|, |b| ≤ 1 has the radius 1. */
const DISC = `var r
let u(t) = r*cos(t)
let v(t) = r*sin(t)
maximize r
wall: abs(u(t)) <= 1 for t in [0, 2*pi]`;

async function picturesOf(page: Page, text: string, tab?: string, method?: string) {
  await newProblem(page, text);
  if (method) await page.getByRole("combobox", { name: "Method" }).selectOption(method);
  const pictures = (await solve(page)).getByRole("region", { name: "Pictures" });
  if (tab) await pictures.getByRole("tab", { name: tab }).click();
  return pictures;
}

const figure = (within: Locator, name: string | RegExp) => within.getByRole("figure", { name, exact: true });
const readout = (chart: Locator) => chart.locator("[data-readout]");

async function press(chart: Locator, key: string, times = 1) {
  for (let k = 0; k < times; k++) await chart.locator("canvas").press(key);
}

/** The numbers of the read-out, in order. */
async function numbers(chart: Locator) {
  const text = await readout(chart).innerText();
  return [...text.matchAll(/(?<=[=:] )-?[\d.]+(e-?\d+)?/g)].map(([number]) => Number(number));
}

async function hover(chart: Locator, across: number, down: number) {
  const canvas = chart.locator("canvas");
  const { width, height } = (await canvas.boundingBox())!;
  await canvas.hover({ position: { x: across * width, y: down * height } });
}

test("a peak a millionth wide is marked, and opens up under the keyboard's zoom", async ({ app, page }) => {
  const chart = figure(await picturesOf(page, problem("needle")), "line 4");
  await press(chart, "n");
  await expect(readout(chart)).toContainText("active point");
  expect((await numbers(chart))[0]).toBeCloseTo(0.6180339, 6);
  await app.expectAccessible();

  await press(chart, "+", 17);
  await press(chart, "ArrowRight", 4);
  await expect.poll(async () => (await numbers(chart))[0]).toBeGreaterThan(0.6180339);
  const [y, g] = await numbers(chart);
  expect(y).toBeLessThan(0.6180339 + 2e-6);
  expect(g).toBeCloseTo((2 / 3) * (Math.exp(-(((y - 0.6180339) / 1e-6) ** 2)) - 1), 2);
  await press(chart, "0");
  await expect(chart.getByRole("button", { name: "Reset zoom" })).toBeHidden();
});

test("a chart is read, zoomed, panned and saved with the pointer", async ({ page }) => {
  const chart = figure(await picturesOf(page, DISC), "wall");
  const at = async (across: number) => (await hover(chart, across, 0.5), (await numbers(chart))[0]);
  const before = [await at(0.3), await at(0.9)];
  expect((await numbers(chart))[1]).toBeCloseTo(Math.abs(Math.cos(before[1])) - 1, 4);

  await hover(chart, 0.3, 0.1);
  await page.mouse.down();
  await hover(chart, 0.5, 0.75);
  await page.mouse.up();
  await expect(chart.getByRole("button", { name: "Reset zoom" })).toBeVisible();
  const zoomed = await at(0.9);
  expect(zoomed).toBeGreaterThan(before[0]);
  expect(zoomed).toBeLessThan(3);

  await page.keyboard.down("Shift");
  await page.mouse.down();
  for (const across of [0.8, 0.7, 0.6]) await hover(chart, across, 0.5);
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await expect.poll(() => at(0.9)).toBeGreaterThan(zoomed + 0.2);

  const saved = page.waitForEvent("download");
  await chart.getByRole("button", { name: "Save as PNG" }).click();
  expect((await saved).suggestedFilename()).toBe("wall.png");
  const png = readFileSync(await (await saved).path());
  expect(png.subarray(1, 4).toString()).toBe("PNG");
  expect(png.readUInt32BE(16)).toBeGreaterThanOrEqual(1280);
  const colours = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
      context.drawImage(image, 0, 0);
      const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
      return [...new Set(pixels)].map((pixel) => pixel.toString(16));
    },
    [...png],
  );
  expect(colours).toEqual(expect.arrayContaining(["ffffffff", "ffb27200"]));

  await chart.getByRole("button", { name: "Reset zoom" }).click();
  await expect.poll(() => at(0.9)).toBe(before[1]);
});

test("a zoom outlasts a new result, unless it would leave the chart blank", async ({ page }) => {
  const text = (range: string) => `var a\nminimize a\nwave: sin(y) <= a for y in ${range}`;
  const chart = figure(await picturesOf(page, text("[0, 1]")), "wave");
  const reset = chart.getByRole("button", { name: "Reset zoom" });
  await press(chart, "+", 2);
  await setText(page, text("[0, 1.1]"));
  await solve(page);
  await press(chart, "ArrowRight");
  await expect.poll(async () => (await numbers(chart)).reduce((y, g) => Math.sin(y) - g)).toBeCloseTo(Math.sin(1.1), 4);
  await expect(reset).toBeVisible();
  await setText(page, text("[5, 6]"));
  await solve(page);
  await expect(reset).toBeHidden();
  await hover(chart, 0.5, 0.5);
  expect((await numbers(chart))[0]).toBeGreaterThan(5);
});

test("a heat map tells where a function is undefined from where the set ends", async ({ page }) => {
  const text = `var a
let root(u, v) = sqrt(u + 0.2) + a*v
maximize a
a*(u + v) <= 1 for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1`;
  const map = figure(await picturesOf(page, text, "Plot"), "root(u, v)");
  await expect(map.getByText("undefined", { exact: true })).toBeVisible();
  await press(map, "ArrowLeft", 6);
  await expect(readout(map)).toContainText("value: undefined");
  await press(map, "ArrowLeft", 8);
  await press(map, "ArrowUp", 12);
  await expect(readout(map)).toContainText("outside the set");
});

test("two indices give a heat map within where, and more give slices", async ({ app, page }) => {
  const text = "var a\nmaximize a\ndisc: a*(u + v) <= 1 for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1";
  const map = figure(await picturesOf(page, text), "disc");
  await press(map, "ArrowUp", 3);
  const [u, v, g] = await numbers(map);
  expect(g).toBeCloseTo((u + v) / Math.SQRT2 - 1, 4);
  await press(map, "ArrowUp", 9);
  await press(map, "ArrowLeft", 14);
  await expect(readout(map)).toContainText("outside the set");

  const pictures = await picturesOf(page, problem("robust-portfolio"));
  await expect(figure(pictures, /^Along z/)).toHaveCount(5);
  await pictures.getByRole("combobox", { name: "Up" }).selectOption("z[4]");
  await expect(pictures.getByLabel("chart of z[4] against z[1]")).toBeVisible();
  await expect(pictures.getByRole("row", { name: /budget.*active/ })).toBeVisible();
  await app.expectAccessible();
});

test("of hundreds of constraints the active one is shown, and any other can be picked", async ({ app, page }) => {
  const text = "var x\nmaximize x\nfan: x*y <= 1 + abs(i - 150) for y in [0, 1], i = 1:300";
  const pictures = await picturesOf(page, text);
  await expect(figure(pictures, "fan (i = 150)")).toBeVisible();
  await pictures.getByRole("combobox", { name: "Constraint" }).selectOption({ index: 6 });
  await expect(figure(pictures, "fan (i = 7)")).toBeVisible();
  const all = figure(pictures, "Every constraint at its highest");
  await press(all, "ArrowRight", 25);
  await press(all, "Enter");
  await expect(figure(pictures, "fan (i = 300)")).toBeVisible();
  await app.expectAccessible();
});

test("convergence shows ρ and λ, and the slider replays the constraint", async ({ app, page }) => {
  const pictures = await picturesOf(page, EXAMPLE_4_5, "Convergence", "smoothing");
  for (const name of ["Objective", "Violation", "Penalty λ"]) await expect(figure(pictures, name)).toBeVisible();
  const rho = figure(pictures, "Smoothing ρ");
  await press(rho, "ArrowLeft", 26);
  expect(await numbers(rho)).toEqual([1, 100]);

  await pictures.getByRole("slider", { name: "Iteration" }).fill("2");
  const chart = figure(pictures, "line 5 at iteration 2");
  await press(chart, "ArrowRight");
  const id = await page.locator("[data-run]").getAttribute("data-run");
  const { iterations } = (await callApi(page, "runs.get", { id })).result;
  const [y, g] = await numbers(chart);
  expect(g).toBeCloseTo(y - Math.exp(iterations[1].x[0] + iterations[1].x[1]), 5);
  await app.expectAccessible();
  await pictures.getByRole("button", { name: "Replay" }).click();
  await expect(figure(pictures, /at iteration ([3-9]|\d\d)$/)).toBeVisible();
});

test("typed expressions are plotted, faults show in place, and the plot is remembered", async ({ app, page }) => {
  const pictures = await picturesOf(page, DISC, "Plot");
  await pictures.getByRole("button", { name: "v(t) against u(t)" }).click();
  const shape = figure(pictures, "v(t) against u(t)");
  await press(shape, "ArrowRight", 3);
  const [u, v] = await numbers(shape);
  expect(Math.hypot(u, v)).toBeCloseTo(1, 4);

  const first = pictures.getByRole("textbox", { name: "Expression 1" });
  await first.fill("1 + <b>w(t)");
  await expect(first).toHaveAttribute("aria-invalid", "true");
  await first.fill("1 + wide");
  await expect(first).toHaveAccessibleDescription(/"wide"/);
  await expect(shape).toBeVisible();
  await app.expectAccessible();

  await first.fill("u(t)^2");
  await pictures.getByRole("textbox", { name: "Against" }).fill("");
  await pictures.getByRole("button", { name: "Add an expression" }).click();
  const stored = page.waitForResponse(
    (response) => /preferences\.set/.test(response.url()) && /t\/3/.test(response.request().postData()!),
  );
  await page.keyboard.insertText("t/3");
  const curves = figure(pictures, "u(t)^2 and t/3");
  await press(curves, "ArrowLeft", 5);
  const [t, ...values] = await numbers(curves);
  expect(values).toEqual([expect.closeTo(Math.cos(t) ** 2, 1), expect.closeTo(t / 3, 1)]);
  await curves.getByRole("button", { name: "u(t)^2" }).click();
  await press(curves, "ArrowLeft");
  await expect(readout(curves)).not.toContainText("u(t)");

  await stored;
  await app.restart();
  await (await solve(page)).getByRole("tab", { name: "Plot" }).click();
  await expect(curves).toBeVisible();
});

test("two variables have a region, contours and a path", async ({ app, page }) => {
  const pictures = await picturesOf(page, problem("powell-circle"), "Region");
  const chart = figure(pictures, "Feasible region and objective");
  await expect(chart.getByRole("list", { name: "Legend" })).toContainText(/solution.*feasible.*contours of f.*f = -1/s);
  await press(chart, "ArrowUp", 9);
  await press(chart, "ArrowLeft", 2);
  await expect(readout(chart)).toContainText("inside");
  expect(Math.hypot(...(await numbers(chart)))).toBeLessThan(1);
  await press(chart, "ArrowDown", 16);
  await expect(readout(chart)).toContainText("outside");
  await app.expectAccessible();
});

test("an infeasible run shows its violation and an empty region", async ({ app, page }) => {
  const pictures = await picturesOf(page, problem("infeasible"));
  await expect(pictures.getByRole("button", { name: "worst violation" })).toBeVisible();
  await pictures.getByRole("tab", { name: "Region" }).click();
  await expect(pictures.getByText("No point of the grid in sight is feasible")).toBeVisible();
  await app.expectAccessible();
});

test("the pictures follow a slider on the same canvas, and their requests do not pile up", async ({ page }) => {
  const text = "param c = 2\nvar x\nmaximize x\ncap: x*y <= c for y in [0, 1]";
  const chart = figure(await picturesOf(page, text), "cap");
  const canvas = await chart.locator("canvas").elementHandle();
  await page.evaluate(() => {
    const [original, open, most] = [window.fetch, { previews: 0, own: 0 }, { previews: 0, own: 0 }];
    Object.assign(window, { most });
    window.fetch = async (...request) => {
      const kind = String(request[0]).includes("previews.solve") ? "previews" : "own";
      const step = Number(String(request[1]?.body).includes('"kind":"constraints"'));
      most[kind] = Math.max(most[kind], (open[kind] += step));
      return original(...request).finally(() => (open[kind] -= step));
    };
  });
  const slider = page.getByRole("slider", { name: "c", exact: true });
  for (let step = 0; step < 20; step++) await slider.press("ArrowRight");
  const c = Number(await page.getByRole("textbox", { name: "Value of c" }).inputValue());
  expect(c).toBeGreaterThan(2);
  await press(chart, "ArrowLeft", 26);
  await expect.poll(() => numbers(chart)).toEqual([0, expect.closeTo(-c, 5)]);
  expect(await canvas!.evaluate((element) => element.isConnected)).toBe(true);
  // A quick picture comes with the preview, and two previews may overlap.
  const { previews, own } = await page.evaluate("most");
  expect(previews + own).toBeGreaterThan(0);
  expect(previews).toBeLessThanOrEqual(2);
  expect(own).toBeLessThanOrEqual(1);
});

test("a filter opens on its response, whose frequency axis can be logarithmic", async ({ app, page }) => {
  const text = `var gain
maximize gain
abs(gain*(1 + exp(-j*w))) <= 1 for w in [0, pi]`;
  const pictures = await picturesOf(page, text);
  await expect(pictures.getByRole("tab", { name: "Response" })).toHaveAttribute("aria-selected", "true");
  const chart = figure(pictures, /^Magnitude of/);
  await hover(chart, 0.5, 0.5);
  const [w, level] = await numbers(chart);
  expect(w).toBeGreaterThan(1);
  expect(level).toBeCloseTo(20 * Math.log10(Math.cos(w / 2)), 3);
  await app.expectAccessible();

  const logarithmic = chart.getByRole("button", { name: "Log frequency" });
  await logarithmic.click();
  await expect(logarithmic).toHaveAttribute("aria-pressed", "true");
  await hover(chart, 0.5, 0.5);
  expect((await numbers(chart))[0]).toBeLessThan(0.5);
});

test("an example brings its data, and opens on the fit", async ({ app, page }) => {
  await app.show("Gallery");
  await page.getByRole("button", { name: "Monotone fit", exact: true }).click();
  await page.getByRole("button", { name: "Open and solve" }).click();
  const pictures = page.getByRole("region", { name: "Pictures" });
  await expect(figure(pictures, "Residuals of response")).toBeVisible();
  await expect(pictures).toContainText("over 11 rows");
});
