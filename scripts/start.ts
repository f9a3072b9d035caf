/** `npm start`: builds if needed, then opens the Electron window, or the browser shell where that cannot be had. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { endLike, runAttached, type Ending } from "../main/shells/launcher/attached.ts";
import { electronFlags, fetchElectron, findElectron, hasDisplay } from "./electron-binary.ts";
import { OUT, ROOT } from "./folders.ts";

const SOURCE_FOLDERS = ["solver", "db", "main", "renderer", "examples"];
const SOURCE_FILES = ["package.json", "package-lock.json", "scripts/build.ts"];
const PRODUCTS = ["commands.cjs", "worker.cjs", "solver.cjs", "electron.cjs", "core.cjs", "renderer/index.html"];

/** A crash this soon is a failure to start. */
const START_MS = 10_000;

const args = process.argv.slice(2);

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isBuilt(): boolean {
  const builtAt = Math.min(...PRODUCTS.map((file) => changedAt(join(OUT, file))));
  const inFolders = SOURCE_FOLDERS.flatMap((folder) => [
    folder,
    ...readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
  ]);
  return [...SOURCE_FILES, ...inFolders].every((file) => changedAt(join(ROOT, file)) < builtAt);
}

function openInBrowser(reason: string): Promise<Ending> {
  console.error(`${reason}, so Forall starts in the browser instead.`);
  return runAttached(process.execPath, [join(OUT, "forall.cjs"), "serve", ...args]);
}

async function openWindow(binary: string): Promise<Ending> {
  // Editors that are built on Electron leave this set in their terminals, and it turns the binary into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = Date.now();
  const ending = await runAttached(binary, [ROOT, ...electronFlags(), ...args], { env }).catch(() => null);
  if (ending === null) return openInBrowser("Electron's binary cannot be run");
  const wasAsked = ending.status === 0 || ["SIGINT", "SIGTERM", "SIGHUP"].includes(ending.signal ?? "");
  if (wasAsked || Date.now() - started > START_MS) return ending;
  const hint = process.platform === "linux" ? " (if it names its sandbox helper above, see docs/installing.md)" : "";
  return openInBrowser(`Electron failed to start${hint}`);
}

function download(): Promise<string | undefined> {
  console.error("Downloading Electron, this once. To use the browser instead: npm run -s forall -- serve");
  return fetchElectron().catch((error: Error) => void console.error(error.message));
}

async function start(): Promise<Ending> {
  if (!isBuilt()) {
    console.error("Building Forall…");
    const build = await runAttached(process.execPath, [join(ROOT, "scripts/build.ts")]);
    if (build.status !== 0) return build;
  }
  if (!hasDisplay()) return openInBrowser("There is no display");
  const binary = findElectron() ?? (await download());
  return binary === undefined ? openInBrowser("There is no Electron") : openWindow(binary);
}

endLike(await start());
