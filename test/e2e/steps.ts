/** What a user does in the workbench, for tests, benchmarks and screenshots. */
import { expect, type Page } from "@playwright/test";

export const EXAMPLE_4_4 = `var x1, x2 start 0
minimize x1^2/3 + x1/2 + x2^2
(1 - x1^2*y^2)^2 - x1*y^2 - x2^2 + x2 <= 0 for y in [0, 1]`;

/** Its optimum is 2c. */
export const EXAMPLE_4_5 = `param c = 1.5
var x1 start 1
var x2 start 0.5
minimize c^2*exp(x1) + exp(x2)
y - exp(x1 + x2) <= 0 for y in [0, 1]`;

/** It goes on until it is cancelled, or its time limit ends it. */
export const LONG_JOB = `var x[1:12] in [-2, 2]
minimize sum(cos(3*x[k]) + x[k]^2/9, k = 1:12)
sum(sin(k*y + x[k]), k = 1:12) <= 3 for y in [0, 6]
option starts = 100000
option timeLimit = 600`;

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const editor = (page: Page) => page.getByRole("textbox", { name: "Problem text" });
export const title = (page: Page) => page.getByRole("textbox", { name: "Problem name" });
export const result = (page: Page) => page.getByRole("region", { name: "Result", exact: true });
export const typeset = (page: Page) => page.getByRole("region", { name: "Typeset problem" });

export async function expectText(page: Page, text: string) {
  await expect.poll(async () => (await editor(page).locator(".cm-line").allTextContents()).join("\n")).toBe(text);
}

export async function setText(page: Page, text: string) {
  await editor(page).press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}

export async function rename(page: Page, name: string) {
  await title(page).fill(name);
  await title(page).press("Enter");
  await expect(page.getByRole("heading", { level: 1, name, exact: true })).toBeAttached();
}

export async function newProblem(page: Page, text: string, name?: string) {
  const created = page.waitForResponse("**/api/problems.create");
  await button(page, "New problem").click();
  await expect(title(page)).toHaveValue((await (await created).json()).name);
  await setText(page, text);
  if (name !== undefined) await rename(page, name);
}

/** Solves the open problem, and gives the result once it is on show. */
export async function solve(page: Page) {
  await expect(editor(page)).toBeVisible();
  const started = page.waitForResponse("**/api/runs.start");
  await page.keyboard.press("ControlOrMeta+Enter");
  const { id } = await (await started).json();
  await expect(result(page).locator(`[data-run="${id}"]`)).toBeVisible();
  return result(page);
}

export async function choose(page: Page, menu: string, item: string) {
  await button(page, menu).click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
}

export async function clipboard(page: Page) {
  return (await page.evaluate(() => navigator.clipboard.readText())).replaceAll("\r\n", "\n");
}
