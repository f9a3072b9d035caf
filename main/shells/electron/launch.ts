/** What a launch asks for. */
import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { defaultDataFolder } from "../../workbench/places.ts";

/** Chromium's own switches pass through here too, so none is refused. */
export function readLaunch(args: string[]): { dataFolder: string; files: string[] } {
  const { values, positionals } = parseArgs({ args, options: { data: { type: "string" } }, strict: false });
  return {
    dataFolder: resolve(typeof values.data === "string" ? values.data : defaultDataFolder()),
    files: positionals
      .filter((word) => /\.sip$/i.test(word))
      // Linux desktops may give a file as an address.
      .map((word) => (word.startsWith("file://") ? fileURLToPath(word) : resolve(word))),
  };
}

/**
 * Chromium's profile holds the single-instance lock, so each data folder has its own. The default, `Forall`, would be
 * the data folder itself on a disk that ignores case.
 */
export function profileFolder(appData: string, dataFolder: string): string {
  return join(appData, "Forall Window", createHash("sha256").update(dataFolder).digest("hex").slice(0, 16));
}
