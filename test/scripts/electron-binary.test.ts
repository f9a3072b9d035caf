import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fetchElectron, hasDisplay } from "../../scripts/electron-binary.ts";

/** A folder laid out as the `electron` package is, with an installer that needs no network. */
function packageWith(installer: string) {
  const folder = mkdtempSync(join(tmpdir(), "forall-installer-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "install.js"), `const fs = require("fs"); process.chdir(__dirname); ${installer}`);
  return folder;
}

test("an installer that hangs is stopped", async () => {
  await expect(fetchElectron(packageWith("setTimeout(() => {}, 600_000)"), 200)).rejects.toThrow(
    "nothing arrived for 0.2 s",
  );
});

test("an installer that fails has its reason shown, with advice on proxies", async () => {
  await expect(fetchElectron(packageWith("throw new TypeError('fetch failed')"))).rejects.toThrow(
    /downloaded: TypeError: fetch failed\n.*ELECTRON_GET_USE_PROXY/,
  );
});

test("a download may take 6 s to begin", async () => {
  const folder = packageWith(`setTimeout(() => {
    fs.mkdirSync("dist");
    fs.writeFileSync("dist/electron", "");
    fs.writeFileSync("path.txt", "electron");
  }, 6000);`);
  expect(await fetchElectron(folder)).toBe(join(folder, "dist", "electron"));
});

test("a slow download goes on while bytes arrive", async () => {
  const folder = packageWith(`
    setInterval(() => fs.appendFileSync(require("os").tmpdir() + "/electron.zip", "x"), 50);
    setTimeout(() => {
      fs.mkdirSync("dist");
      fs.writeFileSync("dist/electron", "");
      fs.writeFileSync("path.txt", "electron");
      process.exit();
    }, 3500);`);
  expect(await fetchElectron(folder, 3000)).toBe(join(folder, "dist", "electron"));
});

test("a display is needed on Linux, and a local login elsewhere", () => {
  expect([{}, { DISPLAY: ":0" }, { WAYLAND_DISPLAY: "wayland-0" }].map((env) => hasDisplay("linux", env))).toEqual([
    false,
    true,
    true,
  ]);
  expect([{}, { SSH_CONNECTION: "x" }].map((env) => hasDisplay("darwin", env))).toEqual([true, false]);
});
