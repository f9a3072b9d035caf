import type { Page } from "@playwright/test";
import { callApi, exportAs, HOSTILE, PRODUCT, readPdf, storeRun } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import { button } from "./steps.ts";

const cells = (page: Page, heading: string) =>
  page
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader", { name: heading, exact: true }) })
    .getByRole("cell");
const showTab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true }).click();

test("sets runs side by side, overlays them and reports them", async ({ app, page }) => {
  const first = await storeRun(page, "product", { text: PRODUCT, method: "exchange" });
  const changed = { text: PRODUCT.replace("[0, 1]", "[0, 4]"), parameters: { b: 9 }, options: { seed: 5 } };
  await storeRun(page, "wider", { ...changed, method: "smoothing" });
  await callApi(page, "runs.annotate", { ids: [first], name: HOSTILE });

  app.expectConsoleError(/status of 404/);
  await app.show("Compare");
  await button(page, "Choose runs").click();
  await page.getByRole("checkbox", { name: "DROP TABLE" }).check();
  await page.getByRole("searchbox", { name: "Search runs" }).fill("wider");
  await page.getByRole("checkbox", { name: "wider" }).check();
  await app.expectAccessible();
  await button(page, "Compare 2 runs").click();

  await expect(page.getByRole("columnheader").getByRole("link")).toHaveText([HOSTILE, "wider"]);
  const objectives = await cells(page, "Objective").allTextContents();
  [4, 12].forEach((optimum, i) => expect(Number(objectives[i])).toBeCloseTo(optimum, 4));
  await expect(cells(page, "param b")).toHaveText(["4", "9"]);
  await expect(cells(page, "seed")).toHaveText(["1", "5"]);
  await expect(cells(page, "param a")).toHaveCount(0);
  await page.getByLabel("Show settings that are the same").check();
  await expect(cells(page, "param a")).toHaveText(["1", "1"]);
  await app.expectAccessible();

  await showTab(page, "Text");
  await expect(page.getByRole("row", { name: "for y in" })).toHaveText([/^5\s*−.*\[0, 1\]$/, /^\s*5\s*\+.*\[0, 4\]$/]);
  await app.expectAccessible();

  await showTab(page, "Convergence");
  await page.getByRole("radio", { name: "By time" }).check();
  await expect(page.getByRole("figure", { name: "Objective", exact: true })).toContainText(
    "2 · wider · smoothing · b = 9",
  );
  await showTab(page, "Constraints");
  await expect(page.getByRole("figure", { name: "floor over y" })).toContainText(`1 · ${HOSTILE}`);
  await app.expectAccessible();

  await button(page, "Export").click();
  const report = await readPdf(await exportAs(page, "PDF report"));
  for (const words of ["wider", "smoothing", "for y in [0, 4]"]) expect(report).toContain(words);

  await showTab(page, "Side by side");
  await button(page, "Remove run 2 from the comparison").click();
  await callApi(page, "runs.delete", { ids: [first] });
  await page.goBack();
  await page.reload();
  await expect(page.getByText("1 run is no longer in the history.")).toBeVisible();
});

test("counts an infeasible or a worse answer as a failure in a profile", async ({ app, page }) => {
  const arch = "var x\nminimize x\nx >= sin(3*y) for y in [0, 1]";
  const wells = "var x start 1\nminimize (x^2 - 1)^2 + x/4\nx*y <= 5 for y in [0, 1]";
  await storeRun(page, "arch", { text: arch, method: "exchange" });
  await storeRun(page, "arch", { text: arch, method: "grid", options: { "grid.points": 3 } });
  await storeRun(page, "wells", { text: wells, method: "exchange", start: { x: -1 } });
  await storeRun(page, "wells", { text: wells, method: "grid" });
  await app.show("History");
  await expect(page.getByText("4 runs")).toBeVisible();
  await button(page, "Compare all").click();
  await showTab(page, "Performance profile");
  await page.getByRole("radio", { name: "Iterations" }).check();
  await expect(page.getByRole("figure", { name: "Performance profile over 2 problems" })).toBeVisible();
  await expect(cells(page, "arch")).toHaveText([/best/, /infeasible|not solved/]);
  await expect(cells(page, "wells")).toHaveText([/best/, "worse answer"]);
  await expect(cells(page, "Solved")).toHaveText([/2 of 2/, /0 of 2/]);
});

test("reproduces the paper in one action", async ({ app, page }) => {
  test.slow();
  await app.show("Compare");
  await app.expectAccessible();
  await button(page, "Reproduce the paper").click();
  await expect(page.getByRole("main").getByText(/^15 runs[,.]/)).toBeVisible({ timeout: 300_000 });
  const example = page.getByRole("rowgroup").filter({ hasText: "4.4 Coope" });
  await expect(example.getByRole("link")).toHaveText(["spg", "smoothing", "auto"]);
  await expect(example.getByRole("row", { name: "as printed" }).getByRole("cell")).toContainText(["0.19454", "4664 s"]);
  for (const method of ["smoothing", "auto"])
    await expect(example.getByRole("row", { name: method })).toContainText("0.194466");
  await app.expectAccessible();
});
