import type { Page } from "@playwright/test";
import { callApi, column, exportAs, HOSTILE, PRODUCT, readCsv, readPdf, storeRun } from "./experiments.ts";
import { expect, test, type App } from "./fixture.ts";
import { button, choose } from "./steps.ts";

const table = (page: Page) => page.getByRole("region", { name: "Runs of the sweep" });
const progress = (page: Page) =>
  page
    .getByRole("main")
    .getByRole("status")
    .filter({ hasText: /\d runs/ });

async function openForm(app: App, problems: Record<string, string>) {
  for (const [name, text] of Object.entries(problems)) await callApi(app.page, "problems.create", { name, text });
  await app.show("Sweeps");
  await app.page.getByLabel("All of Your library").check();
}

async function vary(page: Page, line: number, name: string, values: string) {
  if (line > 1) await button(page, "Add a setting").click();
  await page.getByLabel(`Setting ${line}`, { exact: true }).selectOption({ label: name });
  await page.getByLabel(`Values ${line}`).fill(values);
}

test("checks a sweep in place, runs it, plots it and exports it", async ({ app, page }) => {
  app.expectConsoleError(/status of 4/);
  await openForm(app, { product: PRODUCT });
  await vary(page, 1, "a", "1:0.5:3");
  await vary(page, 2, "tolerance", "7");
  await expect(page.getByLabel("Values 2")).toHaveAccessibleDescription(/tolerance must be/);
  await expect(page.getByLabel("Values 1")).toHaveAccessibleDescription("5 values: 1, 1.5, 2, 2.5, 3");
  await expect(button(page, "Start sweep")).toBeDisabled();
  await app.expectAccessible();

  await page.getByLabel("Setting 2", { exact: true }).selectOption({ label: "b" });
  await page.getByLabel("Values 2").fill("1:90000");
  await expect(page.getByRole("alert")).toContainText("limit");
  await page.getByLabel("Values 2").fill("log:1:100:3");
  await expect(page.getByText("5 values of a × 3 values of b = 15 runs")).toBeVisible();
  await page.getByRole("textbox", { name: "Name" }).fill(HOSTILE);
  await page.keyboard.press("ControlOrMeta+Enter");

  await expect(progress(page)).toHaveText("15 runs, all solved.");
  await expect(page.getByRole("navigation", { name: "Sweeps" })).toContainText(HOSTILE);
  await expect(page.getByRole("figure", { name: "Objective over a and b" })).toBeVisible();
  await expect.poll(() => column(table(page), "Status")).toEqual(Array(15).fill("solved"));
  await app.expectAccessible();

  await page.getByLabel("Kind of plot").selectOption("as lines");
  await page.getByLabel("Result", { exact: true }).selectOption({ label: "x[0]" });
  await expect(page.getByRole("figure", { name: "x[0] against a" })).toContainText("b = 100");
  const [a, b, x] = await Promise.all(["a", "b", "x[0]"].map((heading) => column(table(page), heading)));
  x.forEach((value, i) => expect(Number(value)).toBeCloseTo(Math.log(b[i] / a[i]) / 2, 4));

  await button(page, "Export").click();
  const rows = readCsv(await exportAs(page, "CSV"));
  expect(rows).toHaveLength(15);
  rows.forEach((row, i) => expect(Number(row.objective)).toBeCloseTo(2 * Math.sqrt(a[i] * b[i]), 5));
  await button(page, "Export").click();
  const report = await readPdf(await exportAs(page, "PDF report"));
  expect(report).toContain("DROP TABLE runs");
  expect(report).toContain("34.6410");

  await choose(page, "More", "Delete with its runs");
  await expect(page.getByRole("navigation", { name: "Sweeps" }).getByRole("link")).toHaveCount(0);
  await button(page, "Undo").click();
  await expect(progress(page)).toHaveText("15 runs, all solved.");
  await choose(page, "More", "Use as a new sweep");
  await expect(page.getByLabel("Values 2")).toHaveValue("1, 10, 100");
});

test("goes on past failed runs, over several problems and methods", async ({ app, page }) => {
  await openForm(app, {
    product: PRODUCT,
    capped: "param a = 1\nvar x in [0, 2]\nminimize x\nx >= a*y for y in [0, 1]",
  });
  await page.getByRole("checkbox", { name: "exchange" }).check();
  await vary(page, 1, "a", "1, 3");
  await expect(page.getByText("= 8 runs")).toBeVisible();
  await button(page, "Start sweep").click();
  await expect(progress(page)).toHaveText("8 runs, 2 not solved.");
  await page.getByLabel("Only those not solved").check();
  await expect.poll(() => column(table(page), "Status")).toEqual(["infeasible", "infeasible"]);
  expect(await column(table(page), "a")).toEqual(["3", "3"]);
  await expect(page.getByLabel("Include 2 unsolved runs")).not.toBeChecked();

  await page.getByRole("tab", { name: "Performance profile" }).click();
  await expect(page.getByRole("row", { name: "capped, a = 3" }).getByRole("cell")).toHaveText([
    "not solved",
    "not solved",
  ]);
  await app.expectAccessible();
});

test("is cancelled, and resumes after a crash without repeating a run", async ({ app, page }) => {
  await openForm(app, { product: PRODUCT });
  await vary(page, 1, "a", "1:0.001:50");
  await expect(page.getByText("= 49,001 runs")).toBeVisible();
  await button(page, "Start sweep").click();
  await expect(progress(page)).toContainText(/About .* left/);
  await button(page.getByRole("main"), "Cancel").click();
  await expect(progress(page)).toContainText("Stopped");
  const id = (await callApi(page, "sweeps.list", {}))[0].id;
  const solvedRuns = () => callApi(page, "runs.ids", { filter: { sweepId: id, statuses: ["solved"] } });
  const before = await solvedRuns();

  await button(page, "Resume").click();
  await expect.poll(async () => (await solvedRuns()).length).toBeGreaterThan(before.length);
  await app.restart("SIGKILL");
  await app.show("Sweeps");
  await page.getByRole("link", { name: "unfinished" }).click();
  await button(page, "Resume").click();
  await expect(progress(page)).toContainText(/About .* left/);
  await button(page.getByRole("main"), "Cancel").click();
  await expect(progress(page)).toContainText("Stopped");

  expect(await solvedRuns()).toEqual(expect.arrayContaining(before));
  const { runs } = await callApi(page, "runs.list", { filter: { statuses: ["solved"] }, limit: 10_000 });
  expect(new Set(runs.map((run) => run.overrides.a)).size).toBe(runs.length);
});

test("opens on one problem of the library, as its history does", async ({ page }) => {
  const { id } = await callApi(page, "problems.create", { name: "product", text: PRODUCT });
  await storeRun(page, "another", { text: PRODUCT });
  await page.goto(new URL(`#sweeps?problem=${id}`, page.url()).href);
  await expect(page.getByRole("checkbox", { name: "product", exact: true })).toBeChecked();
  await vary(page, 1, "a", "1, 2");
  await button(page, "Start sweep").click();
  await expect(progress(page)).toHaveText("2 runs, all solved.");
  await page.goto(new URL(`#history?problem=${id}`, page.url()).href);
  await page.getByRole("link", { name: "product" }).first().click();
  await button(page, "Back to the history").click();
  await expect(page.getByText("2 runs of this problem")).toBeVisible();
});
