import { extractAll } from "@electron/asar";
import { expect, test, type Browser, type Page } from "@playwright/test";
import Database from "better-sqlite3";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { OUT, ROOT } from "../../../scripts/folders.ts";
import { launchChromium } from "../chromium.ts";
import { EXAMPLE_4_4, EXAMPLE_4_5, expectText, newProblem, result, setText, title } from "../steps.ts";
import { Shell } from "./shell.ts";

test.skip(process.platform !== "linux" || relative(ROOT, OUT) !== "out", "The payload is built for Linux, from out/.");

/** How Electron's binary marks its fuses: a sentinel, a version and their number. Each is then one digit. */
const FUSES = "dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09";

let [built, unpacked, app, folder] = ["", "", "", ""];
let browser: Browser;
let page: Page;
const shells: Shell[] = [];

/** electron-builder packs the real payload around a file that has nothing of Electron but its fuses. It downloads nothing. */
test.beforeAll(async () => {
  test.setTimeout(300_000);
  built = mkdtempSync(join(tmpdir(), "forall-payload-"));
  const [electronDist, output] = ["electron", "release"].map((name) => join(built, name));
  [unpacked, app] = [join(output, "linux-unpacked"), join(built, "app")];
  mkdirSync(electronDist);
  writeFileSync(join(electronDist, "electron"), `${FUSES}111111111`);
  const builder = join(ROOT, "node_modules/electron-builder/cli.js");
  const settings = [`-c.electronDist=${electronDist}`, `-c.directories.output=${output}`];
  execFileSync(process.execPath, [builder, "--linux", "dir", "--x64", ...settings], {
    cwd: ROOT,
    env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
  });
  extractAll(join(unpacked, "resources/app.asar"), app);
  cpSync(join(import.meta.dirname, "electron.cjs"), join(built, "node_modules/electron/index.js"));
  browser = await launchChromium();
});
test.beforeEach(async () => {
  folder = mkdtempSync(join(built, "home-"));
  page = await browser.newPage();
});
test.afterEach(async () => {
  for (const shell of shells.splice(0)) shell.kill();
  await page.close();
});
test.afterAll(async () => {
  await browser?.close();
  rmSync(built, { recursive: true, force: true, maxRetries: 5 });
});

function launch(words: string[] = [], env = {}) {
  const { main } = JSON.parse(readFileSync(join(app, "package.json"), "utf8"));
  shells.push(new Shell(join(app, main), folder, page, words, env));
  return shells.at(-1)!;
}

test("the package holds SQLite but no tools, and cannot be run as Node or be debugged", () => {
  const sqlite = "resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds/linux-x64.node";
  expect(existsSync(join(unpacked, sqlite))).toBe(true);
  expect(["node", "electron", "typescript"].filter((name) => existsSync(join(app, "node_modules", name)))).toEqual([]);
  const [runAsNode, , nodeOptions, inspect] = readFileSync(join(unpacked, "forall-desktop"), "latin1").slice(
    FUSES.length,
  );
  expect([runAsNode, nodeOptions, inspect]).toEqual(["0", "0", "0"]);
});

test("the shell solves from its menu, keeps the run, exports it and reads it in again", async () => {
  const first = await launch().shown();
  await newProblem(page, EXAMPLE_4_4);
  first.act("choose", "solve");
  await expect(result(page)).toContainText("0.194466");
  first.act("download", "runs.csv");
  await first.close();
  expect(first.seen).toMatchObject({
    about: { applicationName: "Forall" },
    "save dialog": { title: "Save runs.csv" },
    userData: expect.stringContaining(join(folder, "profiles/Forall Window")),
  });

  const second = await launch().shown();
  expect(await (await second.post("runs.list")).json()).toMatchObject({ total: 1, runs: [{ verdict: "proved" }] });
  expect((await (await second.post("gallery.list")).json()).length).toBeGreaterThanOrEqual(20);
  const exported = async (format: string) => (await second.post("export", { format })).body();
  expect((await exported("pdf")).toString("latin1")).toMatch(/^%PDF[^]*DejaVuSansMono/);
  expect(await (await second.post("import", await exported("archive"))).json()).toMatchObject({ knownRuns: 1 });
  await second.close();
});

test("what is typed just before the window closes is kept", async () => {
  const first = await launch().shown();
  await newProblem(page, "");
  // With its timers stopped, the page saves only if it is asked to.
  await page.evaluate("window.setTimeout = () => 0, 0");
  await setText(page, EXAMPLE_4_5);
  await first.close();
  await launch().shown();
  await expectText(page, EXAMPLE_4_5);
});

test("files open from the command line, from a second launch and from the Finder", async () => {
  const names = ["first", 'it\'s "${second}"', "third"];
  for (const name of names) writeFileSync(join(folder, `${name}.sip`), `# θ ${name}`);
  const shell = await launch(["first.sip"]).shown();
  await expectText(page, "# θ first");

  const second = launch([`${names[1]}.sip`], { STAND_IN_SECOND: "1" });
  expect(await second.ended).toEqual([0, null]);
  expect(second.seen).not.toHaveProperty("core");
  shell.act("emit", "second-instance", [], "/", second.seen.lock);
  await expect(title(page)).toHaveValue(names[1]);

  shell.act("emit", "open-file", join(folder, "third.sip"));
  await expectText(page, "# θ third");
  shell.act("emit", "open-file", join(folder, "gone.sip"));
  await expect.poll(() => shell.seen.error).toMatch(/could not open .*gone\.sip/);
});

test("a locked database does not hold up the shell, and a core that crashes is replaced", async () => {
  const shell = await launch().shown();
  const other = new Database(join(folder, "data/forall.db")).exec("BEGIN IMMEDIATE");
  const waiting = shell.post("problems.create", { name: "Patient", text: "" });
  await page.waitForTimeout(500);
  shell.act("download", "meanwhile.csv");
  await expect.poll(() => shell.seen["save dialog"]).toBeDefined();
  other.close();
  expect((await waiting).status()).toBe(200);

  const crashed = shell.seen.core as number;
  process.kill(crashed, "SIGKILL");
  await expect.poll(() => shell.seen.core).not.toBe(crashed);
  expect(await (await shell.post("problems.list")).json()).toMatchObject([{ name: "Patient" }]);
  await shell.close();
});
