import { expect, test } from "./fixture.ts";
import { button, choose, editor, EXAMPLE_4_5, newProblem, result, solve, title } from "./steps.ts";

const currentView = (page) => page.getByRole("navigation", { name: "Views" }).locator("[aria-current]");

test("keys and the native menu's commands reach every view", async ({ app, page }) => {
  const fromMenu = (detail: string) =>
    page.evaluate((detail) => dispatchEvent(new CustomEvent("forall-command", { detail })), detail);
  for (const [position, view] of ["Gallery", "History", "Sweeps", "Compare"].entries()) {
    await page.keyboard.press(`ControlOrMeta+${position + 2}`);
    await expect(currentView(page)).toHaveText(view);
  }
  await page.goBack();
  await expect(currentView(page)).toHaveText("Sweeps");

  await fromMenu("new");
  await expect(title(page)).toHaveValue("Untitled");
  await expect(editor(page)).toBeFocused();
  await fromMenu("solve");
  await expect(result(page)).toContainText("2.236067");
  await fromMenu("shortcuts");
  await expect(page.getByRole("dialog")).toContainText("Language reference");
  await expect(page.getByRole("dialog")).toContainText(app.server.data);
  await app.expectAccessible();
  await page.keyboard.press("Escape");
  await expect(editor(page)).toBeFocused();

  await button(page, "Problem actions").press("Enter");
  await expect(page.getByRole("menuitem", { name: "Rename" })).toBeFocused();
  await app.expectAccessible();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(title(page)).toHaveValue("Untitled copy");
});

test("the theme follows the system until one is chosen, which is remembered", async ({ app, page }) => {
  const isDark = () =>
    page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)![0]) < 128);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(isDark).toBe(true);
  await Promise.all([page.waitForResponse("**/api/preferences.set"), choose(page, "Theme", "Light")]);
  await app.restart();
  await expect.poll(isDark).toBe(false);
  await page.keyboard.press("ControlOrMeta+Shift+L");
  await expect.poll(isDark).toBe(true);
});

test("the workbench holds at 1024 × 700, with a long name and the library shown", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 700 });
  await newProblem(page, EXAMPLE_4_5, "A name that goes on and on ".repeat(4).trim());
  await page.keyboard.press("ControlOrMeta+B");
  await solve(page);
  const parts = [
    page.getByLabel("Search the library"),
    button(page, "Solve"),
    button(page, "Export"),
    page.getByRole("slider", { name: "c", exact: true }),
    page.getByRole("region", { name: "Variables" }),
  ];
  for (const part of parts) await expect(part).toBeInViewport({ ratio: 0.99 });
  for (const box of [page.getByRole("main"), result(page)]) {
    expect(await box.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  }
});
