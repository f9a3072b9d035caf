/** Loads a large bundle with V8's code cache, which spares parsing it and compiling each function at its first call. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import { Script } from "node:vm";

/** The build ends such a bundle with so many characters of its hash. V8 itself only compares the lengths of sources. */
export const STAMP_LENGTH = 16;
/** The build also puts the CommonJS code between these two. Doing so here would copy a megabyte at every start. */
export const WRAPPER = ["(function (module, exports, require, __filename, __dirname) {", "})"] as const;
/** Beside the bundles. */
export const CACHE_FOLDER = "cache";

export interface Bundle<Exports = unknown> {
  readonly exports: Exports;
  readonly script: Script;
  /** The name of its cache's file, for this build and this Node. */
  readonly cacheName: string;
  readonly wasCached: boolean;
}

export function userCacheFolder(): string {
  const chosen = process.platform === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME;
  if (chosen && isAbsolute(chosen)) return chosen;
  return join(createRequire(process.execPath)("node:os").homedir(), ".cache");
}

/** Where caches may lie: with the build or, where that cannot be written, with the user. */
export function* cacheFolders(resources: string): Generator<string> {
  yield join(resources, CACHE_FOLDER);
  yield join(userCacheFolder(), "forall-code");
}

function readCache(resources: string, name: string): Buffer | undefined {
  try {
    for (const folder of cacheFolders(resources))
      if (existsSync(join(folder, name))) return readFileSync(join(folder, name));
  } catch {
    // A cache that cannot be read, or an account with no home, only costs time.
  }
  return undefined;
}

/** Runs the file `name`, which is ASCII. V8 passes over a cache that is cut short or made under other flags. */
export function loadBundle<Exports>(resources: string, name: string): Bundle<Exports> {
  const filename = join(resources, name);
  const source = readFileSync(filename, "latin1");
  const cacheName = [name, source.slice(-STAMP_LENGTH), process.version, process.arch].join("-");
  const cachedData = readCache(resources, cacheName);
  const script = new Script(source, { filename, cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, createRequire(filename), filename, resources);
  return { exports: module.exports as Exports, script, cacheName, wasCached: script.cachedDataRejected === false };
}
