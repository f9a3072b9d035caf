import { mergeStores } from "../../db/merge.ts";
import { type ArchiveEntry, countRuns, type ImportReport } from "../../db/records.ts";
import { Store } from "../../db/store.ts";
import { readArchive } from "../export/archive/read.ts";
import { ExportError } from "../export/settings.ts";
import { checkSweepSize } from "./sweeps/values.ts";

function stage(staging: Store, entry: ArchiveEntry): void {
  if (entry.type === "data") {
    if (staging.dataFiles.keep(Buffer.from(entry.base64, "base64")) !== entry.hash)
      throw new ExportError(`The archive is damaged: the data file ${entry.hash} has been changed.`);
  } else if (entry.type === "problem") {
    staging.problems.merge(entry.problem, entry.revisions);
  } else if (entry.type === "sweep") {
    checkSweepSize(countRuns(entry.sweep.plan));
    staging.sweeps.add(entry.sweep);
  } else {
    const { run } = entry;
    if (run.sweep !== null && staging.sweeps.presence(run.sweep.id) === "absent") {
      throw new ExportError(`The archive is damaged: the sweep of the run ${run.id} is missing.`);
    }
    staging.runs.save(run.status === "running" ? { ...run, status: "interrupted" } : run);
  }
}

/** The archive goes into a scratch database first, and from there into `store` only if all of it is sound. */
export async function importArchive(store: Store, bytes: AsyncIterable<Uint8Array>): Promise<ImportReport> {
  const staging = Store.scratch();
  try {
    for await (const entry of readArchive(bytes)) stage(staging, entry);
    return mergeStores(store, staging);
  } finally {
    staging.close();
  }
}
