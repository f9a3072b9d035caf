import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./fixture.ts";
import {
  button,
  choose,
  clipboard,
  editor,
  EXAMPLE_4_5,
  expectText,
  LONG_JOB,
  newProblem,
  result,
  solve,
} from "./steps.ts";

test("a draft survives a crash, and the run that was under way is interrupted", async ({ app, page }) => {
  await newProblem(page, LONG_JOB);
  await button(page, "Solve").click();
  await expect(result(page)).toContainText("Iteration");
  const saved = page.waitForResponse(
    (response) => response.request().postData()?.includes("unfinished thought") === true,
  );
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("\n# an unfinished thought");
  await saved;

  await app.restart("SIGKILL");
  await expectText(page, `${LONG_JOB}\n# an unfinished thought`);
  await expect(result(page).getByRole("heading", { name: "Interrupted" })).toBeVisible();
});

test("when the application is gone, the window says so, and text and result can be copied out", async ({
  app,
  page,
}) => {
  app.expectConsoleError(/net::ERR_/);
  await newProblem(page, EXAMPLE_4_5);
  await solve(page);
  await expect(result(page).locator("canvas").first()).toBeVisible();
  await app.server.stop("SIGKILL");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type(" # unsaved");
  await expect(page.getByRole("alert").filter({ hasText: "not saved" })).toBeVisible();
  await app.expectAccessible();
  await button(page, "Copy the text").click();
  await expect.poll(() => clipboard(page)).toBe(`${EXAMPLE_4_5} # unsaved`);
  await choose(page, "Export", "Copy the run as JSON");
  await expect.poll(() => clipboard(page)).toContain('"status": "solved"');
});

test("a damaged database is named and left alone, and solving goes on", async ({ app, page }) => {
  await page.goto("about:blank");
  await app.server.stop();
  const [database, ...journals] = readdirSync(app.server.data)
    .filter((name) => /\.(db|sqlite3?)(-wal|-shm)?$/.test(name))
    .map((name) => join(app.server.data, name))
    .sort();
  const damage = "This is no database. ".repeat(500);
  for (const journal of journals) rmSync(journal);
  writeFileSync(database, damage);
  await app.start();

  await expect(page.getByRole("alert")).toContainText(/damaged/);
  await newProblem(page, EXAMPLE_4_5);
  await expect(await solve(page)).toContainText("Proved feasible");
  await choose(page, "Copy", "As JSON");
  expect(JSON.parse(await clipboard(page)).x2).toBeCloseTo(Math.log(1.5), 5);
  expect(readFileSync(database, "utf8")).toBe(damage);
});
