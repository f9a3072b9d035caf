import { expect, test } from "./fixture.ts";
import { button, editor, EXAMPLE_4_4, expectText, newProblem, result, setText, solve, typeset } from "./steps.ts";

test("errors are underlined and listed as one types, and the text is kept", async ({ app, page }) => {
  await newProblem(page, "var width\nminimize width\nwidth >= y for y in [0, 1]");
  await expect(typeset(page)).toContainText("1 variable · 1 constraint");
  await expect(editor(page).locator(".code-keyword")).toHaveText(["var", "minimize", ">=", "for", "in"]);

  const faulty = "var width\nminimize widht\nwidth >= sinn(y) for y in [0, 1]";
  await setText(page, faulty);
  const errors = page.getByRole("list", { name: "Errors" }).getByRole("button");
  await expect(errors).toHaveText([/Line 2:10.*widht.*width/, /Line 3:10.*sinn/]);
  await expect(editor(page).locator(".cm-lintRange-error")).toHaveText(["widht", "sinn"]);
  await expect(typeset(page)).toContainText("as it last stood");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(result(page).getByRole("alert")).toContainText("2 errors");
  await expectText(page, faulty);
  await app.expectAccessible();

  for (const [position, word] of [
    [1, "sin"],
    [0, "width"],
  ] as const) {
    await errors.nth(position).click();
    await page.keyboard.press("Shift+End");
    await page.keyboard.insertText(position === 0 ? word : `${word}(y) for y in [0, 1]`);
    await expect(errors).toHaveCount(position);
  }
  await expect(result(page).getByRole("alert")).toHaveCount(0);
  await expect(await solve(page)).toContainText("0.84147098");
});

test("names, functions and Greek letters are completed, and the problem is typeset", async ({ app, page }) => {
  const complete = async (typed: string, offer: string) => {
    await page.keyboard.type(typed);
    await expect(page.getByRole("listbox").getByRole("option").first()).toContainText(offer);
    await page.keyboard.press("Tab");
  };
  await newProblem(page, "var radius, ");
  await complete("\\rho", "ρ");
  await complete("\nmini", "minimize");
  await page.keyboard.type("ρ/2 + sq");
  await expect(page.getByRole("listbox")).toContainText("square root");
  await app.expectAccessible();
  await page.keyboard.press("Tab");
  await complete("rad", "radius");
  await expectText(page, "var radius, ρ\nminimize ρ/2 + sqrt(radius)");
  await expect(typeset(page).locator("math mfrac")).toHaveText("ρ2");
  await expect(typeset(page).locator("math msqrt")).toHaveText("radius");

  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(editor(page)).not.toBeFocused();
});

test("each problem keeps its own undo history", async ({ page }) => {
  await newProblem(page, EXAMPLE_4_4, "First");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("Delete");
  await newProblem(page, "var second", "Second");
  await button(page, "First").click();
  await editor(page).press("ControlOrMeta+Z");
  await expectText(page, EXAMPLE_4_4);
});

test("a text past a limit is refused in place, and typing goes on", async ({ page }) => {
  await newProblem(page, "var x\nminimize sum(sin(k*x), k = 1:1e9)");
  await expect(page.getByRole("list", { name: "Errors" })).toContainText("limit");
  await setText(page, "var x[1:2000]\nminimize sum(sin(j*x[k]), k = 1:2000, j = 1:900)");
  await setText(page, EXAMPLE_4_4);
  await expect(typeset(page)).toContainText("2 variables");
});

test("the reference is one key away, and gives the focus back", async ({ app, page }) => {
  const reference = page.getByRole("complementary", { name: "Language reference" });
  await newProblem(page, EXAMPLE_4_4);
  await page.keyboard.press("F1");
  await expect(reference).toContainText("Index sets");
  await app.expectAccessible();
  await page.keyboard.type("derivative");
  await expect(reference.getByRole("term")).toHaveText([/^p'\(y\)/, "diff(E, y)"]);
  await page.keyboard.press("Escape");
  await expect(reference).toBeHidden();
  await expect(editor(page)).toBeFocused();
});
