import { _electron as electron, expect, test } from "@playwright/test";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { electronFlags, findElectron, hasDisplay } from "../../scripts/electron-binary.ts";
import { OUT, ROOT } from "../../scripts/folders.ts";
import { newProblem } from "./steps.ts";

const executablePath = findElectron();
const lack = !executablePath
  ? "Electron's binary has not been downloaded"
  : !hasDisplay()
    ? "there is no display"
    : null;
const skipped = lack !== null && process.env.FORALL_REQUIRE_ELECTRON === undefined;

async function launch(data: string) {
  const app = await electron.launch({
    executablePath,
    args: [join(OUT, "electron.cjs"), ...electronFlags(), `--data=${data}`],
  });
  const page = await app.firstWindow();
  await expect(page.getByRole("navigation", { name: "Views" })).toBeVisible();
  const choose = (id: string) =>
    app.evaluate(({ Menu }, id) => void Menu.getApplicationMenu()!.getMenuItemById(id)!.click(), id);
  return { app, page, choose };
}

// Playwright's list shows a title, but not the reason for a skip.
test(`the Electron window solves from its menu and keeps the run${skipped ? ` (skipped: ${lack})` : ""}`, async () => {
  test.skip(skipped, lack ?? "");
  expect(lack).toBeNull();
  const data = mkdtempSync(join(tmpdir(), "forall-electron-"));
  let { app, page, choose } = await launch(data);
  try {
    expect(page.url()).toMatch(/^forall:\/\/app\//);
    expect(await page.evaluate(() => ["require", "process"].filter((name) => name in globalThis))).toEqual([]);
    await newProblem(page, readFileSync(join(ROOT, "test/problems/paper-4-watson-2.sip"), "utf8"));
    await choose("solve");
    await expect(page.getByRole("region", { name: "Result" })).toContainText("0.194466");
    await app.close();

    ({ app, page, choose } = await launch(data));
    await choose("history");
    await expect(page.getByRole("main")).toContainText("0.194466");
  } finally {
    await app.close();
    rmSync(data, { recursive: true, force: true });
  }
});
