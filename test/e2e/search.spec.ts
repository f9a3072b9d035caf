import { readFileSync } from "node:fs";
import { expect, test } from "./fixture.ts";
import { button, choose, clipboard, newProblem, result, setText, solve } from "./steps.ts";

const problem = (name: string) => readFileSync(`test/problems/${name}.sip`, "utf8");

/** Its gap stays open for hours. */
const ENDLESS_SEARCH = `var x[1:14] in [-2, 2]
minimize sum(cos(3*x[k]*x[k + 1]) + sin(x[k] + 2*x[15 - k]), k = 1:13)
sum(sin(k*y + x[k]), k = 1:14) <= 6 for y in [0, 6]
option global = true
option timeLimit = 600`;

test("a local answer is improved and proved by a button, and can be had back", async ({ app, page }) => {
  await newProblem(page, problem("global/watson-2"));
  await page.getByLabel("Method").selectOption("exchange");
  await expect(await solve(page)).toContainText(/Local minimum\s*2\.(43053|61803)/);
  await button(page, "Prove it global, or improve it").click();
  await expect(result(page)).toContainText(/Global minimum\s*0\.19446/);
  await expect(result(page)).toContainText("Your start led to another local optimum");
  await expect(page.getByRole("table", { name: "Variables" })).toContainText(
    /objective\s*0\.19446\d*\s*2\.(43053|61803)/,
  );
  await page.getByRole("tab", { name: "Search" }).click();
  await expect(result(page)).toContainText("Boxes that were ruled out");
  await app.expectAccessible();

  await button(page, "Use the one from my start").click();
  await expect(result(page)).toContainText(/Local minimum\s*2\.(43053|61803)/);
  await expect(result(page)).toContainText("Proved feasible");
});

test("a long search shows its best value and its bound, and keeps both when it is cancelled", async ({ page }) => {
  await newProblem(page, ENDLESS_SEARCH);
  await button(page, "Solve").click();
  await expect(result(page)).toContainText(/Global search: best -[\d.]+, bound -[\d.]+, gap/);
  await expect(result(page)).toContainText("Best value and bound");
  await button(page, "Cancel").click();
  await expect(result(page).getByRole("heading", { name: "Cancelled" })).toBeVisible();
  await expect(result(page)).toContainText(/Best value found\s*-\d/);
  await expect(result(page).locator('[data-tone="good"]')).toHaveCount(0);
});

test("steps are shown as integers, beside the continuous optimum", async ({ page }) => {
  await newProblem(page, "var a in [-1, 1] step 2^-4\nmaximize a\na <= -0.3 + y for y in [0, 1]");
  await solve(page);
  const variables = page.getByRole("table", { name: "Variables" });
  await expect(variables.getByRole("row").last().getByRole("cell")).toHaveText(["a", "-0.3125", "-5 × 2^-4", "-0.3"]);
  await choose(page, "Copy", "The integers, as JSON");
  expect(JSON.parse(await clipboard(page))).toEqual({ a: -5 });
});

test("only an optimum is called one, and only a solved run has anything in green", async ({ app, page }) => {
  await newProblem(page, "var x\nx >= y for y in [0, 1]");
  await expect(await solve(page)).toContainText("The problem has no objective");
  await expect(result(page)).not.toContainText(/minimum|optimal/i);
  await setText(page, problem("unbounded"));
  await expect(await solve(page)).toContainText("Proved feasible");
  await expect(result(page).locator('[data-tone="good"]')).toHaveCount(0);
  await app.show("History");
  const row = page.getByRole("row").filter({ hasText: "Proved unbounded" });
  await expect(row.getByText("proved", { exact: true })).toHaveAttribute("data-tone", "neutral");
  await expect(row.locator('[data-tone="good"]')).toHaveCount(0);
});

test("thousands of variables are a plot and a table that scrolls to the last", async ({ page }) => {
  await newProblem(page, "var x[1:3000]\nminimize sum(x)\nx[i] >= i*t for i = 1:3000, t in [0, 1]");
  await solve(page);
  const box = page.getByRole("group", { name: "Variables" });
  expect(await box.getByRole("row").count()).toBeLessThan(200);
  await box.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(box.getByRole("row").last()).toHaveText(/x\[3000\]\s*(3000|2999\.99)/);
  await expect(page.getByRole("region", { name: "Variables" }).locator("canvas")).toBeVisible();
  await expect(page.getByRole("combobox", { name: "Constraint" })).toBeVisible();
  await page.getByRole("tab", { name: "Convergence" }).click();
  await expect(result(page)).toContainText("cannot be replayed");
});
