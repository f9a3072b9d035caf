import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import lockfile from "../../package-lock.json" with { type: "json" };
import { ROOT } from "../../scripts/folders.ts";

const packages = Object.entries<Record<string, unknown>>(lockfile.packages);

// Some versions of npm read this from the lockfile alone, and some drop it when they write that.
test('npm ci needs no compiler: in the lockfile, each package with a binding.gyp has "gypfile": false', () => {
  const native = packages.filter(([folder]) => existsSync(join(ROOT, folder, "binding.gyp")));
  expect(native.map(([folder]) => folder)).toContain("node_modules/better-sqlite3");
  expect(native.filter(([, { gypfile }]) => gypfile !== false).map(([folder]) => folder)).toEqual([]);
});

test("the lockfile names no registry, and holds no copy of Node or of a browser", () => {
  const unwanted = packages.filter(([folder, { resolved }]) => resolved || /(modules\/node|chromium)$/.test(folder));
  expect(unwanted.map(([folder]) => folder)).toEqual([]);
});

test("a checkout with core.autocrlf keeps the line ends that Prettier wants", () => {
  const folder = mkdtempSync(join(tmpdir(), "forall-checkout-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const git = (...words: string[]) => execFileSync("git", ["-c", "core.autocrlf=true", ...words], { cwd: folder });
  copyFileSync(join(ROOT, ".gitattributes"), join(folder, ".gitattributes"));
  writeFileSync(join(folder, "a.ts"), "a;\nb;\n");
  git("init", "--quiet");
  git("add", ".");
  git("checkout-index", "--prefix=copy/", "a.ts");
  expect(readFileSync(join(folder, "copy/a.ts"), "utf8")).toBe("a;\nb;\n");
});
