import { parse } from "csv-parse/sync";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixture.ts";
import {
  button,
  choose,
  clipboard,
  editor,
  EXAMPLE_4_4,
  EXAMPLE_4_5,
  expectText,
  LONG_JOB,
  newProblem,
  result,
  setText,
  solve,
  title,
} from "./steps.ts";

test("Example 4.4 is typed and solved, and its run is there after a restart", async ({ app, page }) => {
  await newProblem(page, "#", "Watson 2");
  await editor(page).press("ControlOrMeta+A");
  await page.keyboard.type(EXAMPLE_4_4);
  await expectText(page, EXAMPLE_4_4);
  await solve(page);
  await expect(result(page).getByRole("heading", { name: "Solved" })).toBeVisible();
  await expect(result(page)).toContainText("0.194466");
  await expect(result(page)).toContainText("Proved feasible");
  await expect(result(page)).toContainText(/Local optimum|Proved optimal/);
  await app.expectAccessible();

  await app.restart();
  await expectText(page, EXAMPLE_4_4);
  await expect(result(page)).toContainText("0.194466");
  await app.show("History");
  await page.getByRole("row").filter({ hasText: "0.194466" }).getByText("Watson 2").click();
  await expect(result(page)).toContainText("0.194466");
  await expect(page.getByRole("region", { name: "The text that was solved" })).toContainText("minimize x1^2/3");
  await app.expectAccessible();
});

test("a result can be read in depth, copied and exported", async ({ app, page }) => {
  await newProblem(page, EXAMPLE_4_5);
  await solve(page);
  await expect(page.getByRole("table", { name: "Active points" }).getByRole("row").nth(1)).toHaveText(/y = 1.*1\.5$/);
  await page.getByRole("tab", { name: "Diagnosis" }).click();
  await expect(result(page)).toContainText("EMFCQ holds");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("table", { name: "Iterations" })).toContainText("Violation");
  await app.expectAccessible();

  await choose(page, "Copy", "As JSON");
  const { x1, x2 } = JSON.parse(await clipboard(page));
  expect(x2).toBeCloseTo(Math.log(1.5), 5);
  await choose(page, "Copy", "As MATLAB");
  await expect.poll(() => clipboard(page)).toBe(`x1 = ${x1};\nx2 = ${x2};`);
  await choose(page, "Copy", "As Python");
  await expect.poll(() => clipboard(page)).toBe(`x1 = ${x1}\nx2 = ${x2}`);

  const exported = async (item: string) => {
    const [download] = await Promise.all([page.waitForEvent("download"), choose(page, "Export", item)]);
    return readFileSync(await download.path());
  };
  expect(parse(await exported("CSV of the variables"), { bom: true }).flat()).toContain(String(x2));
  expect((await exported("PDF report")).subarray(0, 5).toString()).toBe("%PDF-");
});

test("the options form follows the method, refuses bad values, and is remembered", async ({ app, page }) => {
  await newProblem(page, `${EXAMPLE_4_4}\noption seed = 7`);
  const form = page.getByRole("group", { name: "Options" });
  await page.keyboard.press("ControlOrMeta+,");
  await expect(form.getByLabel("seed")).toHaveAttribute("placeholder", "7");
  await expect(form.getByLabel("spg.eta")).toHaveCount(0);
  await form.getByLabel("starts").fill("2,5");
  await expect(form.getByLabel("starts")).toHaveAttribute("aria-invalid", "true");
  await app.expectAccessible();
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(result(page).getByRole("alert")).toContainText("starts");

  await form.getByLabel("starts").fill("20");
  await page.keyboard.press("Escape");
  await solve(page);
  await page.getByRole("tab", { name: "Optima" }).click();
  await expect(page.getByRole("table", { name: "Local optima" }).getByRole("row").nth(1)).toContainText("0.194466");

  await page.getByLabel("Method").selectOption("smoothing");
  await page.keyboard.press("ControlOrMeta+,");
  await form.getByRole("button", { name: "Reset all" }).click();
  await form.getByLabel("spg.rho0").fill("250");
  await page.keyboard.press("Escape");
  await solve(page);
  await page.getByRole("tab", { name: "Iterations" }).click();
  await expect(
    page.getByRole("table", { name: "Iterations" }).getByRole("row").nth(1).getByRole("cell").nth(3),
  ).toHaveText("250");

  await app.restart();
  await expect(page.getByLabel("Method")).toHaveValue("smoothing");
  await page.keyboard.press("ControlOrMeta+,");
  await expect(form.getByLabel("spg.rho0")).toHaveValue("250");
});

test("an infeasible or unbounded problem says what to try next", async ({ app, page }) => {
  const advice = page.getByRole("region", { name: "What to try next" });
  await newProblem(page, "var x\nminimize x\nfloor_: x >= 1 + y for y in [0, 1]\nroof: x <= y for y in [0, 1]");
  await solve(page);
  await expect(result(page).getByRole("heading", { name: "Infeasible" })).toBeVisible();
  await expect(advice).toContainText("floor_, roof");
  await app.expectAccessible();

  await setText(page, "var depth\nminimize depth\ndepth <= y for y in [0, 1]");
  await expect(result(page)).toContainText("earlier text");
  await solve(page);
  await expect(result(page).getByRole("heading", { name: "Unbounded" })).toBeVisible();
  await expect(advice).toContainText("Bound depth");
});

test("a long run shows its progress, lets work go on, and is cancelled", async ({ app, page }) => {
  await newProblem(page, LONG_JOB, "Slow");
  await button(page, "Solve").click();
  await expect(result(page)).toContainText(/Iteration \d+ · objective/);
  await newProblem(page, EXAMPLE_4_5, "Meanwhile");
  await expectText(page, EXAMPLE_4_5);

  const queue = page.getByRole("region", { name: "Queue" });
  await page.getByRole("button", { name: "Queue" }).click();
  await expect(queue).toContainText("Slow");
  await app.expectAccessible();
  await queue.getByRole("button", { name: "Cancel" }).click();
  await expect(queue).toContainText("Nothing is running");
  await page.keyboard.press("Escape");
  await button(page, "Slow").click();
  await expect(result(page).getByRole("heading", { name: "Cancelled" })).toBeVisible();

  await button(page, "Solve").click();
  await expect(result(page).getByRole("button", { name: "Cancel" })).toBeVisible();
  await page.keyboard.press("ControlOrMeta+.");
  await expect(result(page)).toHaveAttribute("aria-busy", "false");
  expect(app.runs().map(({ status }) => status)).toEqual(["cancelled", "cancelled"]);
});

test("a stored run is repeated, and starts a new one without harm to a newer draft", async ({ app, page }) => {
  await newProblem(page, EXAMPLE_4_5, "Watson 14");
  await solve(page);
  await setText(page, "# a newer draft");
  await choose(page, "Problem actions", "Show its runs");
  await page.getByRole("row").getByText("Watson 14").click();
  await button(page, "Repeat").click();
  await expect.poll(() => app.runs().map(({ status }) => status)).toEqual(["solved", "solved"]);
  const [repeated, first] = app.runs();
  expect(repeated.variables).toEqual(first.variables);

  await button(page, "Use as start").click();
  await expect(title(page)).toHaveValue("Watson 14 (2)");
  await expectText(page, EXAMPLE_4_5);
  const request = page.waitForRequest("**/api/runs.start");
  await solve(page);
  expect((await request).postDataJSON().request.start).toEqual(first.variables);
  await button(page, "Watson 14").click();
  await expectText(page, "# a newer draft");
});
