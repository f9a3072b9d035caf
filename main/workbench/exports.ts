import type { ArchiveEntry, Run, RunSort } from "../../db/records.ts";
import type { InspectAnswer } from "../../solver/views/inspect/types.ts";
import { createExport, type ExportedFile } from "../export/formats.ts";
import type { ExportSource } from "../export/source.ts";
import type { Pool } from "../jobs/pool.ts";
import type { Recorder } from "./recorder.ts";
import type { ExportRequest } from "./types.ts";

function chooseRuns(recorder: Recorder, { runIds, filter, sort }: ExportRequest): string[] {
  if (runIds !== undefined) return [...new Set(runIds)].map((id) => recorder.summary(id).id);
  const natural: RunSort = { key: filter?.sweepId ? "position" : "startedAt", descending: false };
  return recorder.store.history.ids({ filter, sort: sort ?? natural });
}

/** A comparison tells how things changed, however its runs were chosen or sorted. */
function oldestFirst(recorder: Recorder, ids: readonly string[]): string[] {
  const runs = ids.flatMap((id) => [
    ...recorder.ifReadable(() => ({ id, time: Date.parse(recorder.summary(id).startedAt) })),
  ]);
  return runs.sort((a, b) => a.time - b.time).map(({ id }) => id);
}

function* sweepEntry(recorder: Recorder, id: string): Generator<ArchiveEntry> {
  for (const sweep of recorder.ifReadable(() => recorder.store.sweeps.record(id))) yield { type: "sweep", sweep };
}

function* libraryEntries(recorder: Recorder): Generator<ArchiveEntry> {
  const { problems, sweeps } = recorder.store;
  for (const { id } of problems.list().reverse()) {
    yield* recorder.ifReadable<ArchiveEntry>(() => ({
      type: "problem",
      problem: problems.get(id),
      revisions: problems.revisions(id),
    }));
  }
  for (const { id } of sweeps.list().reverse()) yield* sweepEntry(recorder, id);
}

/** A run that is still going is left out: once imported, its id would keep the finished run from being added. */
function* archiveEntries(recorder: Recorder, runs: Iterable<Run>, everything: boolean): Generator<ArchiveEntry> {
  const written = new Set<string>();
  for (const entry of everything ? libraryEntries(recorder) : []) {
    if (entry.type === "sweep") written.add(entry.sweep.id);
    yield entry;
  }
  for (const run of runs) {
    if (run.status === "running") continue;
    if (run.sweep !== null && !written.has(run.sweep.id)) {
      for (const entry of sweepEntry(recorder, run.sweep.id)) {
        written.add(run.sweep.id);
        yield entry;
      }
    }
    // A run outlasts damage to its sweep.
    yield { type: "run", run: run.sweep && !written.has(run.sweep.id) ? { ...run, sweep: null } : run };
  }
}

function dataNamedBy(entry: ArchiveEntry): readonly { readonly hash: string }[] {
  if (entry.type === "run") return entry.run.request.data ?? [];
  if (entry.type === "sweep") return entry.sweep.plan.problems.flatMap(({ data = [] }) => data);
  return entry.type === "problem" ? (entry.problem.attachments ?? []) : [];
}

/** Each data file once, before the first entry that names it. */
function* withData(entries: Iterable<ArchiveEntry>, read: ExportSource["data"]): Generator<ArchiveEntry> {
  const written = new Set<string>();
  for (const entry of entries) {
    for (const { hash } of dataNamedBy(entry)) {
      if (written.has(hash)) continue;
      written.add(hash);
      for (const bytes of read(hash)) yield { type: "data", hash, base64: Buffer.from(bytes).toString("base64") };
    }
    yield entry;
  }
}

/** The file, in pieces. An archive of all runs holds the library too. */
export async function exportRuns(recorder: Recorder, pool: Pool, request: ExportRequest): Promise<ExportedFile> {
  const { store } = recorder;
  const { runIds, filter = {}, format, table } = request;
  const chosen = chooseRuns(recorder, request);
  const ids = format === "pdf" && !filter.sweepId ? oldestFirst(recorder, chosen) : chosen;
  const everything =
    runIds === undefined && Object.values(filter).every((value) => value === undefined || value.length === 0);
  const data = (hash: string): Uint8Array[] => recorder.ifReadable(() => store.dataFiles.get(hash));
  return createExport(request, {
    count: ids.length,
    sweep: filter.sweepId ? store.sweeps.record(filter.sweepId) : null,
    runs: () => recorder.each(ids, { withIterations: format === "pdf" || table === "iterations" }),
    archive: () => withData(archiveEntries(recorder, recorder.each(ids), everything), data),
    data,
    inspect: (inspection) =>
      pool.run("inspect", inspection, { readData: (hash) => store.dataFiles.get(hash) }) as Promise<
        InspectAnswer<typeof inspection>
      >,
    code: (job) => pool.run("code", job, { readData: (hash) => store.dataFiles.get(hash) }),
  });
}
