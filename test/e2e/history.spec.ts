import type { Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { callApi, column, exportAs, HOSTILE, PRODUCT, readCsv, readPdf, storeRun } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import { button, editor } from "./steps.ts";

const table = (page: Page) => page.getByRole("table", { name: "Runs" });
const expectProblems = (page: Page, ...names: string[]) => expect(table(page).getByRole("link")).toHaveText(names);

async function storeThree(page: Page) {
  await storeRun(page, "six", { text: PRODUCT, parameters: { b: 9 } });
  await storeRun(page, "four", { text: PRODUCT, method: "exchange" });
  await storeRun(page, "hopeless", { text: "var x in [0, 1]\nminimize x\nx >= 2 + y for y in [0, 1]" });
}

async function filterBy(page: Page, field: string, value: string) {
  await button(page, `Filter by ${field}`).click();
  await page.getByRole("checkbox", { name: value, exact: true }).check();
  await page.keyboard.press("Escape");
}

test("sorts, filters, searches and remembers its columns", async ({ app, page }) => {
  await app.show("History");
  await expect(page.getByText("No runs yet")).toBeVisible();
  await storeThree(page);
  await expectProblems(page, "hopeless", "four", "six");
  await app.expectAccessible();

  await button(table(page), "Problem").click();
  await expectProblems(page, "four", "hopeless", "six");
  await button(table(page), "Objective").click();
  await button(table(page), "Objective").click();
  await expectProblems(page, "six", "four", "hopeless");

  const filters = [
    ["problem", "six", "six"],
    ["method", "exchange", "four"],
    ["status", "infeasible", "hopeless"],
    ["feasibility", "violated", "hopeless"],
  ];
  for (const [field, value, found] of filters) {
    await filterBy(page, field, value);
    await expectProblems(page, found);
    await button(page, "Clear filters").click();
    await expectProblems(page, "six", "four", "hopeless");
  }

  await page.keyboard.press("/");
  await page.keyboard.type("hope");
  await expectProblems(page, "hopeless");
  await button(page, "Filter by date").click();
  await page.getByLabel("To", { exact: true }).fill("2001-01-01");
  await expect(page.getByText("No run matches")).toBeVisible();
  await button(page, "Show all runs").click();

  await button(page, "Columns").click();
  const saved = page.waitForResponse((response) => response.request().postData()?.includes("history.columns") === true);
  await page.getByRole("checkbox", { name: "Iterations" }).check();
  await saved;
  await app.restart();
  await app.show("History");
  await expect(button(table(page), "Iterations")).toBeVisible();
});

test("keeps a hostile name, note and tag as text, in the window and in exports", async ({ app, page }) => {
  await storeThree(page);
  await app.show("History");
  await page.getByRole("link", { name: "six" }).click();
  await expect(page.getByRole("region", { name: "The text that was solved" })).toContainText("param b = 4");
  await page.getByRole("textbox", { name: "Name" }).fill(HOSTILE);
  await page.getByRole("textbox", { name: "Note" }).fill("@ρ <b>bold</b>");
  await page.getByLabel("Add a tag").fill("__proto__, <i>");
  await page.keyboard.press("Enter");
  await button(page, "Remove the tag <i>").click();
  await button(page, "Star").click();
  await expect(button(page, "Star")).toHaveAttribute("aria-pressed", "true");
  await app.expectAccessible();

  await button(page, "Back to the history").click();
  await button(page, "Starred only").click();
  await expectProblems(page, "six");
  await button(page, "Starred only").click();
  await filterBy(page, "tag", "__proto__");
  await expect.poll(() => column(table(page), "Name")).toEqual([HOSTILE]);
  expect(await column(table(page), "Tags")).toEqual(["__proto__"]);
  await expect(table(page).locator("img, i, b")).toHaveCount(0);

  await button(page, "Export all").click();
  await app.expectAccessible();
  const [row, ...others] = readCsv(await exportAs(page, "CSV", "Comma (1,5)"), ";");
  expect(others).toEqual([]);
  expect(row).toMatchObject({ name: `'${HOSTILE}`, note: "'@ρ <b>bold</b>" });
  expect(Number(row.objective.replace(",", "."))).toBe(app.runs().find((run) => run.problem === "six").objective);

  await button(page, "Export all").click();
  expect(await readPdf(await exportAs(page, "PDF report"))).toContain("@ρ <b>bold</b>");
  await button(page, "Export all").click();
  const latex = readFileSync(await exportAs(page, "LaTeX"), "utf8");
  expect(latex).toContain("\\toprule");
  expect(latex).not.toContain(" \\input");
});

test("selects, tags, repeats and deletes with undo, from the keyboard", async ({ app, page }) => {
  await storeThree(page);
  await app.show("History");
  await page.getByRole("link", { name: "hopeless" }).focus();
  for (const key of ["ArrowDown", "s", "Shift+ArrowDown"]) await page.keyboard.press(key);
  const bar = page.getByRole("group", { name: "Selected runs" });
  await expect(bar).toContainText("2 selected");
  await expect(page.getByRole("row", { name: "four" }).getByLabel("Star")).toHaveAttribute("aria-pressed", "true");
  await app.expectAccessible();

  await page.keyboard.press("Delete");
  await expectProblems(page, "hopeless");
  await expect(page.getByRole("link", { name: "hopeless" })).toBeFocused();
  await page.keyboard.press("ControlOrMeta+z");
  await expectProblems(page, "hopeless", "four", "six");

  for (const key of ["End", "Space"]) await page.keyboard.press(key);
  await button(bar, "Tags").click();
  await page.getByLabel("Add a tag").fill("kept");
  await page.keyboard.press("Enter");
  await expect.poll(() => column(table(page), "Tags")).toEqual(["", "", "kept"]);
  await button(bar, "Repeat").click();
  await expect.poll(() => column(table(page), "Status")).toEqual(["solved", "infeasible", "solved", "solved"]);
  const [repeated, , , original] = app.runs();
  expect(repeated.variables).toEqual(original.variables);

  await page.getByRole("link", { name: "four" }).press("Enter");
  await button(page, "Use as start").click();
  await expect(editor(page)).toContainText("a*exp(x[0])");
});

test("pages a long history, and acts on all that a filter finds", async ({ app, page }) => {
  const vary = [{ kind: "parameter", name: "a", values: "1:60" }];
  await callApi(page, "sweeps.start", { problems: [{ name: "many", text: PRODUCT }], vary });
  await app.show("History");
  await filterBy(page, "status", "solved");
  await expect(page.getByText("60 runs found")).toBeVisible();
  await button(page, "Next page").click();
  await expect(table(page).getByRole("link")).toHaveCount(10);
  await page.getByLabel("Select this page").check();
  await button(page, "Select all 60 runs").click();
  await expect(page.getByText("60 selected")).toBeVisible();
  await button(page, "Delete").click();
  await expect(page.getByText("No run matches")).toBeVisible();
  await button(page, "Undo").click();
  await expect(page.getByText("60 runs found")).toBeVisible();
});

test("imports an archive once, and says in place why a file or an export is refused", async ({ app, page }) => {
  app.expectConsoleError(/status of 4/);
  await storeThree(page);
  await app.show("History");
  await button(page, "Export all").click();
  const archive = readFileSync(await exportAs(page, "Archive"));
  async function importFile(name: string, buffer: Buffer) {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Import").click()]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer });
  }

  await importFile("mine.forall", archive);
  await expect(page.getByText("mine.forall: Nothing new. 3 runs were here already.")).toBeVisible();
  await importFile("cut.forall", archive.subarray(0, archive.length / 2));
  await expect(page.getByRole("alert")).toContainText(/cut\.forall: .*damaged/);

  await page.getByLabel("Select this page").check();
  await button(page, "Export").click();
  // As for a run that is deleted elsewhere just now. Once the window knows of that, the run leaves the selection.
  await page.route("**/api/export", (route) => route.continue({ postData: { format: "csv", runIds: ["gone"] } }));
  await button(page.getByRole("dialog"), "Export").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(/run/);
});
