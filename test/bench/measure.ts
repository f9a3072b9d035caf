import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

function nodeOn(PATH: string) {
  const words = ["--print", "JSON.stringify({ node: process.execPath, version: process.versions.node })"];
  return JSON.parse(execFileSync("node", words, { env: { ...process.env, PATH }, encoding: "utf8" }));
}

/** This Node and, where it was borrowed to run the scripts, the one under which the user's commands start. */
export const NODES: { node: string; version: string }[] = [
  { node: process.execPath, version: process.versions.node },
  ...(process.env.FORALL_HOST_PATH ? [nodeOn(process.env.FORALL_HOST_PATH)] : []),
];

export const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);

export function heading(...cells: string[]) {
  row(...cells);
  row(...cells.map(() => "---"));
}

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function timed<Value>(work: () => Promise<Value>) {
  const began = performance.now();
  const value = await work();
  return { value, ms: performance.now() - began };
}

const scratchFolders: string[] = [];
process.once("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "forall-bench-"));
  scratchFolders.push(folder);
  return folder;
}

/** Flags for Node that make a process end its standard error with its peak memory. */
export const REPORT_MEMORY = ["--require", join(import.meta.dirname, "report-memory.cjs")];

export const peakMegabytes = (stderr: string) => Number(/(\d+) kB\n$/.exec(stderr)![1]) / 1024;
