#!/usr/bin/env node
/** The `forall` command. Where this Node is too old for what is asked, it hands over to a newer one. */
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { loadProgram } from "../cli/load.ts";
import { rehearseInBackground } from "./rehearsing.ts";
import { hasNode, nodeNeeded } from "./versions.ts";

const needed = nodeNeeded(process.argv.slice(2));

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
  const program = loadProgram(import.meta.dirname);
  if (!program.wasCached) process.once("exit", () => rehearseInBackground(import.meta.dirname, program));
}

async function handOver(): Promise<void> {
  const { newerNode } = await import("./newer-node.ts");
  const node = hasNode(needed) ? process.execPath : newerNode(needed, dirname(import.meta.dirname));
  const { endLike, runAttached } = await import("./attached.ts");
  const words = [...flagsNeeded(), import.meta.filename, ...process.argv.slice(2)];
  // A chosen Node that is itself too old must not hand over to itself for ever.
  const env = { ...process.env, FORALL_NODE: undefined };
  endLike(await runAttached(node, words, { env, stdio: [0, 1, 2, "ipc"] }));
}

if (hasNode(needed) && flagsNeeded().length === 0) runHere();
else void handOver();
