import { callApi, PRODUCT, storeRun } from "./experiments.ts";
import { expect, test } from "./fixture.ts";
import {
  button,
  choose,
  editor,
  EXAMPLE_4_4,
  EXAMPLE_4_5,
  expectText,
  newProblem,
  result,
  setText,
  solve,
  title,
} from "./steps.ts";

const goTo = (page, hash: string) => page.evaluate((wanted) => (location.hash = wanted), hash);
const stored = (page, id: string) => callApi(page, "runs.get", { id });
const nameField = (page) => page.getByRole("textbox", { name: "Name", exact: true });
const notSaved = (page) => page.getByRole("alert").filter({ hasText: "not saved" });
const menu = (page, detail: string) =>
  page.evaluate((command) => dispatchEvent(new CustomEvent("forall-command", { detail: command })), detail);

async function append(page, text: string) {
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

async function onlyProblem(page) {
  const [{ id }] = await callApi(page, "problems.list", {});
  const revisions = await callApi(page, "problems.revisions", { id });
  return { ...(await callApi(page, "problems.get", { id })), revisions: revisions.map(({ text }) => text) };
}

test("a name or tag that is left by Back goes to the run or sweep that it was typed on", async ({ page }) => {
  const original = await storeRun(page, "product", { text: PRODUCT });
  await goTo(page, `#history?id=${original}`);
  for (const [label, expected] of [
    ["Name", { name: "again" }],
    ["Add a tag", { tags: ["again"] }],
  ] as const) {
    await expect(page.locator(`[data-run="${original}"]`)).toBeVisible();
    await button(page, "Repeat").click();
    await expect(page).not.toHaveURL(new RegExp(original));
    const repetition = page.url().split("id=")[1];
    await expect(page.locator(`[data-run="${repetition}"]`)).toBeVisible();
    await page.getByLabel(label, { exact: true }).pressSequentially("again");
    await page.goBack();
    await expect.poll(() => stored(page, repetition)).toMatchObject(expected);
  }
  expect(await stored(page, original)).toMatchObject({ name: "", tags: [] });

  for (const name of ["first", "second"]) {
    const { id } = await callApi(page, "sweeps.start", { name, problems: [{ name, text: PRODUCT }], vary: [] });
    await goTo(page, `#sweeps?id=${id}`);
    await expect(nameField(page)).toHaveValue(name);
  }
  await nameField(page).fill("renamed");
  await page.goBack();
  await expect.poll(() => callApi(page, "sweeps.list", {})).toMatchObject([{ name: "renamed" }, { name: "first" }]);
});

test("a note is whole however soon it is left, is tried again, and overwrites no newer one", async ({ app, page }) => {
  app.expectConsoleError(/net::ERR_|409/);
  const [first, second] = [
    await storeRun(page, "one", { text: PRODUCT }),
    await storeRun(page, "two", { text: PRODUCT }),
  ];
  const note = page.getByRole("textbox", { name: "Note" });
  await callApi(page, "runs.annotate", { ids: [first], note: "the first's" });
  await goTo(page, `#history?id=${first}`);
  await expect(note).toHaveValue("the first's");
  await goTo(page, `#history?id=${second}`);
  await expect(note).toHaveValue("");

  await page.route("**/api/runs.annotate", (route) => route.abort());
  await note.pressSequentially("in haste");
  await page.goBack();
  await expect(notSaved(page)).toContainText("the note of the run “two");
  await page.unroute("**/api/runs.annotate");
  await expect.poll(() => stored(page, second)).toMatchObject({ note: "in haste" });
  await expect(notSaved(page)).toBeHidden();
  expect((await stored(page, first)).note).toBe("the first's");

  await note.fill("");
  await note.pressSequentially("and reloaded");
  await page.reload();
  await expect(note).toHaveValue("and reloaded");

  await nameField(page).fill("mine");
  await callApi(page, "runs.annotate", { ids: [first], name: "theirs" });
  await nameField(page).press("Enter");
  await button(notSaved(page), "Use the other").click();
  await expect(nameField(page)).toHaveValue("theirs");
});

test("undoing a deletion leaves the text and the name alone", async ({ page }) => {
  await newProblem(page, EXAMPLE_4_4, "Doomed");
  await newProblem(page, EXAMPLE_4_5, "Kept");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type(" # typed");
  await page.getByRole("listitem").filter({ hasText: "Doomed" }).hover();
  await button(page, "Delete").click();
  await expect(button(page, "Undo")).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(title(page)).toHaveValue("Doomed");
  await button(page, "Kept").click();
  await expectText(page, `${EXAMPLE_4_5} # typed`);
});

test("restoring a revision keeps the draft as one", async ({ page }) => {
  await newProblem(page, EXAMPLE_4_5);
  await solve(page);
  await append(page, "\n# never solved");
  await button(page, "Revisions").click();
  await button(page, "Restore revision 1").click();
  await expectText(page, EXAMPLE_4_5);
  await page.reload();
  expect((await onlyProblem(page)).revisions).toEqual([`${EXAMPLE_4_5}\n# never solved`, EXAMPLE_4_5]);
});

test("another window's text is shown, or warned of, and never overwritten", async ({ app, page }) => {
  app.expectConsoleError(/409/);
  await newProblem(page, EXAMPLE_4_5, "Shared");
  await expect.poll(async () => (await onlyProblem(page)).text).toBe(EXAMPLE_4_5);
  const { id } = await onlyProblem(page);
  await newProblem(page, EXAMPLE_4_4, "Other");
  await callApi(page, "problems.saveDraft", { id, text: "# newer" });
  await button(page, "Shared").click();
  await expectText(page, "# newer");

  await callApi(page, "problems.saveDraft", { id, text: "# newest" });
  await append(page, " and mine");
  await expect(notSaved(page)).toContainText("changed elsewhere");
  await app.expectAccessible();
  expect((await callApi(page, "problems.get", { id })).text).toBe("# newest");
  await button(page, "Keep mine").click();
  await expect.poll(() => onlyProblem(page)).toMatchObject({ text: "# newer and mine", revisions: ["# newest"] });
});

test("leaving with text that could not be saved asks first", async ({ app, page }) => {
  app.expectConsoleError(/net::ERR_/);
  await newProblem(page, EXAMPLE_4_5);
  await app.server.stop("SIGKILL");
  await append(page, " # unsaved");
  await expect(notSaved(page)).toBeVisible();
  const asked = page.waitForEvent("dialog");
  await page.evaluate(() => void setTimeout(() => location.reload()));
  expect((await asked).type()).toBe("beforeunload");
  await (await asked).dismiss();
  await expectText(page, `${EXAMPLE_4_5} # unsaved`);
});

test("commands see a name or value that is still being typed, and wait for a dialog", async ({ app, page }) => {
  await newProblem(page, EXAMPLE_4_5);
  await title(page).fill("By key");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("ControlOrMeta+S")]);
  expect(download.suggestedFilename()).toBe("By key.sip");
  await title(page).fill("By menu");
  await menu(page, "solve");
  await expect(result(page)).toContainText(/minimum\s*3/);
  await page.getByLabel("Value of c").fill("4");
  await menu(page, "solve");
  await expect.poll(() => app.runs()).toMatchObject([{ objective: expect.closeTo(8, 5) }, { problem: "By menu" }]);

  await button(page, "Revisions").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  for (const command of ["new", "solve", "history"]) await menu(page, command);
  await page.keyboard.press("Escape");
  await setText(page, "# closing");
  await title(page).fill("At last");
  await page.evaluate(() => {
    const waits = [];
    dispatchEvent(new CustomEvent("forall-leaving", { detail: waits }));
    return Promise.all(waits);
  });
  expect(await callApi(page, "problems.list", {})).toMatchObject([{ name: "At last" }]);
  expect(app.runs().map((run) => run.problem)).toEqual(["At last", "At last"]);
});

test("a sweep solves the text in the editor, even before that is saved", async ({ app, page }) => {
  app.expectConsoleError(/net::ERR_/);
  await newProblem(page, EXAMPLE_4_5);
  await page.route("**/api/problems.saveDraft", (route) => route.abort());
  await append(page, " # ahead");
  const outline = page.waitForRequest("**/api/sweeps.outline");
  await choose(page, "Problem actions", "Start a sweep");
  expect((await outline).postDataJSON().problems).toMatchObject([{ text: `${EXAMPLE_4_5} # ahead` }]);
  await page.unroute("**/api/problems.saveDraft");
  await expect(notSaved(page)).toBeHidden();
});
