/** What is shown agrees with what was solved. */
import { callApi, column, PRODUCT, storeRun } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import { button, choose, EXAMPLE_4_5, expectText, newProblem, result, setText, solve, title } from "./steps.ts";

async function type(page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

test("a kept value returns to its slider, and writing it into the text outdates nothing", async ({ page }) => {
  await newProblem(page, EXAMPLE_4_5);
  await type(page, "Value of c", "2");
  await button(page, "Keep").click();
  await expect(button(page, "Repeat")).toBeVisible();
  await page.reload();
  await expect(page.getByLabel("Value of c")).toHaveValue("2");
  await button(page, "Write into the text").click();
  await expectText(page, EXAMPLE_4_5.replace("1.5", "2"));
  await expect(result(page)).not.toContainText(/earlier text/i);
  await page.reload();
  await expect(result(page)).toContainText(/with c = 2\s*4/);
  await expect(result(page)).not.toContainText(/earlier text/i);
  await setText(page, EXAMPLE_4_5);
  await setText(page, EXAMPLE_4_5.replace("1.5", "2.5"));
  await expect(result(page)).toContainText(/earlier text/i);
});

test("an error goes when a retry works, and a duplicate has the method and options", async ({ app, page }) => {
  app.expectConsoleError(/net::ERR_/);
  const failOnce = (name: string) => page.route(`**/api/${name}`, (route) => route.abort(), { times: 1 });
  await newProblem(page, EXAMPLE_4_5, "Growth");
  await type(page, "Value of c", "2");
  await failOnce("previews.keep");
  await button(page, "Keep").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await button(page, "Keep").click();
  await expect(page.getByRole("alert")).toBeHidden();

  await type(page, "Value of c", "two");
  await expect(page.getByRole("alert")).toBeVisible();
  await button(page, "Reset").click();
  await expect(page.getByRole("alert")).toBeHidden();

  await failOnce("preferences.set");
  await page.getByLabel("Method").selectOption("exchange");
  await expect.poll(async () => Object.values(await callApi(page, "preferences.get", {}))).toContain("exchange");
  await button(page, "Options").click();
  await page.getByLabel("timeLimit", { exact: true }).fill("77");
  await page.keyboard.press("Escape");
  await failOnce("problems.create");
  await choose(page, "Problem actions", "Duplicate");
  await expect(page.getByRole("alert")).toBeVisible();
  await choose(page, "Problem actions", "Duplicate");
  await expect(title(page)).toHaveValue("Growth copy");
  await expect(page.getByRole("alert")).toBeHidden();
  await solve(page);
  expect(app.runs()[0]).toMatchObject({ problem: "Growth copy", method: "exchange", options: { timeLimit: 77 } });
});

test("the history shows settings, notes and certificates whole, searches them, and keeps its filter", async ({
  app,
  page,
}) => {
  const table = page.getByRole("table", { name: "Runs" });
  const search = page.getByLabel("Search runs");
  const tiny = await storeRun(page, "tiny", { text: "var x in [-1.23456789e-105, 1]\nminimize x", method: "exchange" });
  await storeRun(page, "product", { text: PRODUCT, parameters: { a: 9 }, options: { seed: 7 }, start: { x: [2, 3] } });
  await callApi(page, "runs.annotate", { ids: [tiny], note: "see this" });
  await app.show("History");
  await expect.poll(() => column(table, "Settings")).toEqual(["a = 9, seed = 7, start x = [2, 3]", ""]);
  await expect(table.getByRole("img", { name: "Has a note" })).toHaveCount(1);
  const cut = (cells) => cells.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent);
  expect(await table.locator("td.number, td.settings").evaluateAll(cut)).toEqual([]);
  const labels = { proved: "Proved optimal", partial: "Local optimum", none: "Local optimum" };
  expect(await column(table, "Certificate")).toEqual(app.runs().map((run) => labels[run.certificate.verdict]));

  await search.fill("seed=7 proved");
  await expect.poll(() => column(table, "Problem")).toEqual(["product"]);
  await page.reload();
  await expect(search).toHaveValue("seed=7 proved");
  await expect.poll(() => column(table, "Problem")).toEqual(["product"]);
});

test("a comparison runs from older to newer, and names the revisions", async ({ app, page }) => {
  await newProblem(page, EXAMPLE_4_5);
  await solve(page);
  await setText(page, EXAMPLE_4_5.replace("1.5", "2.5"));
  await solve(page);
  await app.show("History");
  await expect.poll(() => column(page.getByRole("table"), "Settings")).toEqual(["revision 2", "revision 1"]);
  await page.getByLabel("Search runs").fill("Revision 1");
  await expect(page.getByText("1 run found")).toBeVisible();
  await button(page, "Clear filters").click();
  await button(page, "Compare all").click();
  await expect(page.getByRole("row", { name: /^Text/ })).toHaveText(/revision 1\s*revision 2/);
  await expect(page.getByRole("row", { name: /^Outcome/ })).toContainText("proved feasible");
  await page.getByRole("tab", { name: "Text" }).click();
  await expect(page.locator("tr.added")).toContainText("2.5");
});
