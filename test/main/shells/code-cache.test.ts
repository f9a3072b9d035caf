import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadBundle, WRAPPER } from "../../../main/jobs/bundle.ts";
import { EXAMPLE, launch, OUT } from "../product.ts";

const PATIENCE = { timeout: 100_000, interval: 200 };

function scratch() {
  const home = mkdtempSync(join(tmpdir(), "forall-cache-"));
  onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  return home;
}

test("a cache serves its own build only, even where another has the same length", () => {
  const home = scratch();
  const build = (digit: number) =>
    writeFileSync(join(home, "a.cjs"), `${WRAPPER.join(`exports.digit = ${digit};`)}// ${String(digit).repeat(16)}`);
  build(1);
  const { script, cacheName } = loadBundle(home, "a.cjs");
  writeFileSync(join(home, cacheName), script.createCachedData());
  cpSync(join(home, cacheName), join(home, "cache", cacheName));
  expect(loadBundle(home, "a.cjs")).toMatchObject({ wasCached: true, exports: { digit: 1 } });
  build(2);
  expect(loadBundle(home, "a.cjs")).toMatchObject({ wasCached: false, exports: { digit: 2 } });
});

test("an installation that cannot be written gets its caches with the user, once, and outlives their damage", async () => {
  const home = scratch();
  cpSync(OUT, join(home, "out"), { recursive: true, filter: (path) => !/(cache|renderer|types)$/.test(path) });
  // Permissions would not stop root.
  writeFileSync(join(home, "out/cache"), "");
  const env = { ...process.env, XDG_CACHE_HOME: home, LOCALAPPDATA: home, NODE_PATH: join(OUT, "../node_modules") };
  async function solve() {
    const words = [join(home, "out/forall.cjs"), "solve", EXAMPLE, "--no-save", "--json"];
    const { status, stderr, records } = await launch(process.execPath, words, { env }).ended;
    expect([status, stderr]).toEqual([0, ""]);
    return records[0].variables;
  }
  const folder = join(home, "forall-code");
  const named = (ending: string) =>
    (existsSync(folder) ? readdirSync(folder) : []).filter((name) => name.endsWith(ending));

  const [first, second] = await Promise.all([solve(), solve()]);
  await vi.waitFor(() => expect(named(process.arch)).toHaveLength(4), PATIENCE);
  expect(named(".claim")).toHaveLength(1);
  expect([second, await solve()]).toEqual([first, first]);
  for (const name of named(process.arch)) truncateSync(join(folder, name), statSync(join(folder, name)).size >> 1);
  expect(await solve()).toEqual(first);
});
