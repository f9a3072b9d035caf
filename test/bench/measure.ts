import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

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
