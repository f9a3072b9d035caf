#!/usr/bin/env node
/** The `forall` command. It runs on old versions of Node too, and hands over to one that is new enough. */
import { existsSync, readFileSync } from "node:fs";
import nodeModule from "node:module";
import { dirname, join } from "node:path";

const require = nodeModule.createRequire(import.meta.filename);

/** The SQLite driver crashes the process before Node 22, and the PDF library needs the `require` of 22.12. */
function isNewEnough(): boolean {
  const [major, minor] = process.versions.node.split(".").map(Number);
  return major > 22 || (major === 22 && minor >= 12);
}

/** Without this flag the WebAssembly of each worker reserves 8 GB of addresses, which `ulimit -v` may not allow. */
const FEWER_ADDRESSES = "--disable-wasm-trap-handler";

function flagsNeeded(): string[] {
  if (process.execArgv.includes(FEWER_ADDRESSES) || !existsSync("/proc/self/limits")) return [];
  return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "utf8")) ? [FEWER_ADDRESSES] : [];
}

/** SIGKILL cannot be passed on. A launcher that it ends closes its channel, and its work must not go on unseen. */
function endWithLauncher(): void {
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}

function runHere(): void {
  if (process.connected) endWithLauncher();
  // Worker threads find the cache through the environment.
  const { directory } = nodeModule.enableCompileCache();
  if (directory !== undefined) process.env.NODE_COMPILE_CACHE ??= directory;
  require("./cli.cjs");
}

/** The binary of the optional `node` package, where that was installed and allowed to fetch it. */
function packagedNode(): string | undefined {
  try {
    const folder = dirname(require.resolve("node/package.json"));
    return [join(folder, "bin", process.platform === "win32" ? "node.exe" : "node")].find(existsSync);
  } catch {
    return undefined;
  }
}

async function handOver(): Promise<void> {
  const node = isNewEnough() ? process.execPath : packagedNode();
  if (node === undefined) {
    console.error(
      `Forall needs Node 22.12 or later, and this is ${process.versions.node}. Install a newer Node, or let Forall ` +
        `fetch its own: allow the install script of the package "node", then run "npm rebuild node".`,
    );
    process.exit(2);
  }
  const { endLike, runAttached } = await import("./attached.ts");
  const words = [...flagsNeeded(), import.meta.filename, ...process.argv.slice(2)];
  endLike(await runAttached(node, words, { stdio: [0, 1, 2, "ipc"] }));
}

if (isNewEnough() && flagsNeeded().length === 0) runHere();
else void handOver();
