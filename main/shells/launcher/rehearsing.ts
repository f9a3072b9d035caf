/** Has the code caches made where the build made none for this Node, as in an installed package. */
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bundle, cacheFolders } from "../../jobs/bundle.ts";

/** A rehearsal that has left no usable cache is tried again after this long. */
const RETRY_MS = 24 * 3600 * 1000;
/** Builds and Nodes come and go. A cache that is removed while still in use is made again. */
const KEPT_MS = 90 * RETRY_MS;

function removeOld(folder: string): void {
  for (const name of readdirSync(folder)) {
    const age = Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > (name.endsWith(".claim") ? RETRY_MS : KEPT_MS)) rmSync(join(folder, name), { force: true });
  }
}

/** The folder to write to; null where none can be written, or where another process has seen to it. */
function claimFolder(resources: string, cacheName: string): string | null {
  for (const folder of cacheFolders(resources)) {
    try {
      mkdirSync(folder, { recursive: true });
      removeOld(folder);
      writeFileSync(join(folder, `${cacheName}.claim`), "", { flag: "wx" });
      return folder;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === "EEXIST" && syscall === "open") return null;
    }
  }
  return null;
}

/** Starts a process of a few seconds, for which the command does not wait. */
export function rehearseInBackground(resources: string, { cacheName }: Bundle): void {
  try {
    const folder = claimFolder(resources, cacheName);
    if (folder === null) return;
    const { spawn } = process.getBuiltinModule("node:child_process");
    const env = { ...process.env, NODE_OPTIONS: undefined };
    const words = [join(resources, "rehearsal.cjs"), folder];
    spawn(process.execPath, words, { env, cwd: resources, detached: true, stdio: "ignore", windowsHide: true }).unref();
  } catch {
    // Without a cache the next command is slower, and no more. This one's exit status must stand.
  }
}
