import { extractAll } from "@electron/asar";
import { expect, test, type Browser } from "@playwright/test";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { OUT, ROOT } from "../../../scripts/folders.ts";
import { launchChromium } from "../chromium.ts";
import { newProblem, solve } from "../steps.ts";

let folder: string;
let browser: Browser | undefined;
test.beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), "forall-payload-"))));
test.afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** electron-builder packs the real payload around an empty file in place of Electron, and downloads nothing. */
function buildPayload() {
  const [electronDist, output, app] = ["electron", "release", "app"].map((name) => join(folder, name));
  mkdirSync(electronDist);
  writeFileSync(join(electronDist, "electron"), "");
  const builder = join(ROOT, "node_modules/electron-builder/cli.js");
  const settings = [`-c.electronDist=${electronDist}`, `-c.directories.output=${output}`];
  execFileSync(process.execPath, [builder, "--linux", "dir", "--x64", ...settings], {
    cwd: ROOT,
    env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
  });
  const resources = join(output, "linux-unpacked/resources");
  extractAll(join(resources, "app.asar"), app);
  return { app, unpacked: join(resources, "app.asar.unpacked") };
}

async function startShell(app: string) {
  const { main } = JSON.parse(readFileSync(join(app, "package.json"), "utf8"));
  const shell = spawn(process.execPath, [join(app, main), "--data", join(folder, "data")], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(shell, "close");
  const url = String(await Promise.race([once(shell.stdout, "data"), closed])).trim();
  const quit = async () => {
    shell.stdin.end();
    expect(await closed).toEqual([0, null]);
  };
  return { url, quit };
}

test("the packaged payload shows its page, solves, keeps the run and exports it", async () => {
  test.skip(
    process.platform !== "linux" || relative(ROOT, OUT) !== "out",
    "The payload is built for Linux, from out/.",
  );
  test.setTimeout(300_000);
  const { app, unpacked } = buildPayload();
  expect(existsSync(join(unpacked, "node_modules/better-sqlite3/prebuilds/linux-x64.node"))).toBe(true);
  expect(["node", "electron", "typescript"].filter((name) => existsSync(join(app, "node_modules", name)))).toEqual([]);
  cpSync(join(import.meta.dirname, "electron.cjs"), join(folder, "node_modules/electron/index.js"));

  browser = await launchChromium();
  const page = await browser.newPage();
  const first = await startShell(app);
  await page.goto(first.url);
  await newProblem(page, readFileSync(join(ROOT, "test/problems/paper-4-watson-2.sip"), "utf8"));
  await expect(await solve(page)).toContainText("0.194466");
  await page.goto("about:blank");
  await first.quit();

  const second = await startShell(app);
  const post = (name: string, data: object) => page.request.post(`${second.url}api/${name}`, { data });
  expect(await (await post("runs.list", {})).json()).toMatchObject({ total: 1, runs: [{ verdict: "proved" }] });
  expect((await (await post("gallery.list", {})).json()).length).toBeGreaterThanOrEqual(20);
  expect((await (await post("export", { format: "pdf" })).body()).toString("latin1")).toMatch(
    /^%PDF[^]*DejaVuSansMono/,
  );
  await second.quit();
});
