import { readFileSync } from "node:fs";
import { expect, test } from "./fixture.ts";
import {
  button,
  choose,
  editor,
  EXAMPLE_4_4,
  EXAMPLE_4_5,
  expectText,
  newProblem,
  rename,
  result,
  setText,
  solve,
  title,
  typeset,
} from "./steps.ts";

const listed = (page) => page.getByRole("complementary", { name: "Library" }).getByRole("listitem");

test("on first launch, an example is one click from solved", async ({ app, page }) => {
  const first = page.getByRole("button", { name: /^Solve / }).first();
  await expect(first).toBeVisible();
  await app.expectAccessible();
  await first.click();
  await expect(result(page)).toContainText("Proved feasible");
});

test("the gallery is searched, and its examples open as copies", async ({ app, page }) => {
  await app.show("Gallery");
  const preview = page.getByRole("complementary", { name: "Example" });
  await expect(preview.locator(".katex").first()).toBeVisible();
  expect(await page.getByRole("article").count()).toBeGreaterThanOrEqual(20);
  await app.expectAccessible();
  await page.getByLabel("Search the gallery").fill("no such thing");
  await expect(page.getByText("No example matches")).toBeVisible();
  await page.getByLabel("Search the gallery").fill("watson sweep");
  await expect(page.getByRole("article")).toHaveCount(1);
  await button(page, "Open a copy").click();
  await setText(page, "# spoilt");

  await app.show("Gallery");
  await button(page, "4.5 Watson's problem 14").click();
  await button(page, "Open and solve").click();
  await expect(result(page)).toContainText(/minimum\s*3/);
  await expect(listed(page)).toHaveCount(2);
});

test("problems are renamed, duplicated, searched, and deleted with undo", async ({ app, page }) => {
  await newProblem(page, EXAMPLE_4_4, "Quartic");
  await newProblem(page, EXAMPLE_4_5, "Growth");
  await choose(page, "Problem actions", "Duplicate");
  await expect(title(page)).toHaveValue("Growth copy");
  await expectText(page, EXAMPLE_4_5);
  await page.keyboard.press("F2");
  await page.keyboard.type("Twin\n");
  await expect(listed(page)).toHaveText(["Twin", "Growth", "Quartic"]);

  await page.keyboard.press("ControlOrMeta+K");
  await page.keyboard.type("x1^2/3");
  await expect(listed(page)).toHaveText(["Quartic"]);
  await page.keyboard.press("Enter");
  await expectText(page, EXAMPLE_4_4);
  await page.getByLabel("Search the library").clear();

  await choose(page, "Problem actions", "Delete");
  await expect(listed(page)).toHaveText(["Twin", "Growth"]);
  await app.expectAccessible();
  await button(page, "Undo").click();
  await expect(title(page)).toHaveValue("Quartic");
  await expectText(page, EXAMPLE_4_4);

  await button(page, "Twin").press("Delete");
  await expect(listed(page)).toHaveCount(2);
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(title(page)).toHaveValue("Twin");
});

test("files are opened in any encoding, dropped and saved, and others are refused", async ({ page }) => {
  const text = "# café\nvar x\nminimize x\nx ≥ y² ∀ y ∈ [0, 2]";
  // Playwright takes a moment to start intercepting the file dialog, and a key would not wait for that.
  page.on("filechooser", () => {});
  await button(page, "Open a file").hover();
  const open = async (name: string, buffer: Buffer) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("ControlOrMeta+O")]);
    expect(await chooser.element().evaluate((input) => input.isConnected)).toBe(true);
    await chooser.setFiles({ name, buffer, mimeType: "text/plain" });
  };
  await open("notepad.sip", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(title(page)).toHaveValue("notepad");
  await expect(await solve(page)).toContainText(/minimum\s*4/);
  await rename(page, "a/b: c");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("ControlOrMeta+S")]);
  expect(download.suggestedFilename()).toBe("a b c.sip");
  expect(readFileSync(await download.path(), "utf8")).toBe(text);

  await open("huge.sip", Buffer.alloc(2_000_001, "#"));
  await expect(page.getByRole("alert").filter({ hasText: "huge.sip" })).toContainText("limit of 2,000,000");
  await open("picture.sip", readFileSync("docs/images/workbench.png"));
  await expect(page.getByRole("alert").filter({ hasText: "picture.sip" })).toContainText("not a text file");

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array([0x23, 0xe9])], "dropped.sip"));
    return transfer;
  });
  await editor(page).dispatchEvent("dragover", { dataTransfer });
  await expect(page.getByText("Drop to open")).toBeVisible();
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(listed(page)).toHaveText(["dropped", "a/b: c"]);
  await expectText(page, "#é");
  await button(page, "a/b: c").click();
  await expectText(page, text);
});

test("revisions are seen, compared and restored", async ({ app, page }) => {
  const dialog = page.getByRole("dialog");
  const second = EXAMPLE_4_5.replace("1.5", "2.25");
  await newProblem(page, EXAMPLE_4_5);
  await button(page, "Revisions").click();
  await expect(dialog).toContainText("No revisions yet");
  await page.keyboard.press("Escape");
  await solve(page);
  await setText(page, second);
  await solve(page);

  await button(page, "Revisions").click();
  await expect(dialog.getByRole("radio")).toHaveCount(2);
  await expect(dialog.getByRole("tabpanel")).toContainText(/param c = 1\.5.*param c = 2\.25/);
  await app.expectAccessible();
  await dialog.getByRole("tab", { name: "Text" }).click();
  await expect(dialog.getByRole("tabpanel")).toHaveText(EXAMPLE_4_5);
  await button(page, "Restore revision 1").click();
  await expectText(page, EXAMPLE_4_5);
  await button(page, "Undo").click();
  await expectText(page, second);
});

test("hostile names stay text", async ({ app, page }) => {
  const name = `<img src=x onerror=alert(1)><script>'; DROP TABLE runs; \\input`;
  const text = `# </pre><b>bold</b>
param toString = 1
var __proto__, constructor
minimize (__proto__ - toString)^2 + (constructor - 3)^2
valueOf: __proto__*y <= 5 for y in [0, 1]`;
  await newProblem(page, text, name);
  await solve(page);
  await expect(listed(page)).toHaveText([name]);
  await expect(typeset(page)).toContainText("(valueOf)");
  await expect(page.locator(".katex-error")).toHaveCount(0);
  await page.getByLabel("Value of toString").fill("2");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("region", { name: "Variables" })).toContainText(/__proto__\s*2\s*constructor\s*3/);

  await app.restart();
  await expect(title(page)).toHaveValue(name);
  await app.show("History");
  await page.getByRole("row").getByText(name).click();
  await expect(page.getByRole("region", { name: "The text that was solved" })).toContainText("</pre><b>bold</b>");
  await expect(page.locator("main img, main script, main b")).toHaveCount(0);
});
