import { createReadStream, statSync } from "node:fs";
import type { ImportReport } from "../../../../db/records.ts";
import { Store } from "../../../../db/store.ts";
import { formatCount } from "../../../../solver/numeric/format.ts";
import { checkArchiveSize } from "../../../export/archive/format.ts";
import { ExportError } from "../../../export/settings.ts";
import { importArchive } from "../../../workbench/imports.ts";
import { type Context, EXIT, Refusal } from "../context.ts";
import { unreadable } from "../files.ts";
import { print, printJson, withProgress } from "../terminal.ts";

async function importFile(store: Store, path: string): Promise<ImportReport> {
  try {
    checkArchiveSize(statSync(path).size);
    return await withProgress(() => `Reading ${path}`, importArchive(store, createReadStream(path)));
  } catch (error) {
    throw error instanceof ExportError
      ? new Refusal(`${path}: ${error.message} Nothing of it was imported.`)
      : unreadable(path, error);
  }
}

function describeReport({ runs, sweeps, problems, knownRuns }: ImportReport): string {
  const known = knownRuns === 0 ? "" : `; ${formatCount(knownRuns, "run was", "runs were")} there already`;
  return `added ${formatCount(runs, "run")}, ${formatCount(sweeps, "sweep")} and ${formatCount(problems, "problem")}${known}.`;
}

export async function importFiles(
  { dataFolder }: Context,
  paths: readonly string[],
  { json }: { json?: boolean },
): Promise<number> {
  const store = Store.open(dataFolder);
  try {
    for (const path of paths) {
      const report = await importFile(store, path);
      if (json) printJson({ file: path, ...report });
      else print(`${path}: ${describeReport(report)}`);
    }
    return EXIT.solved;
  } finally {
    store.close();
  }
}
