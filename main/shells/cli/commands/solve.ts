import { setMaxListeners } from "node:events";
import { StorageError } from "../../../../db/errors.ts";
import type { Run } from "../../../../db/records.ts";
import type { MethodName } from "../../../../solver/model/options.ts";
import { scalarsFor } from "../../../../solver/model/variables.ts";
import { describeSearchProgress } from "../../../../solver/views/report/search.ts";
import { formatNumber, formatResidual } from "../../../../solver/numeric/format.ts";
import type { NamedVariables } from "../../../../solver/result.ts";
import type { Progress } from "../../../jobs/protocol.ts";
import { executeRun } from "../../../workbench/execute.ts";
import { Recorder } from "../../../workbench/recorder.ts";
import { type Context, EXIT, stopSignal } from "../context.ts";
import { loadFiles, type ProblemFile } from "../files.ts";
import type { RunningFlags } from "../flags.ts";
import { inOrder } from "../in-order.ts";
import { runAsJson } from "../json.ts";
import { readNamedVariables, readSettings, readSwaps, type SettingFlags } from "../settings.ts";
import { summariseRun } from "../summary.ts";
import { print, printJson, progressBar, warn, withProgress } from "../terminal.ts";

interface Flags extends SettingFlags, RunningFlags {
  readonly method: MethodName;
  readonly start?: readonly string[];
}

/** The solver passes over these, which suits a start taken from another run. One that was typed deserves a word. */
function warnOfUnusedStarts({ path, reading }: ProblemFile, start: NamedVariables): void {
  for (const [name, value] of Object.entries(start)) {
    if (reading.blocks.some((block) => block.name === name && scalarsFor(block, value) !== null)) continue;
    warn(`${path}: --start ${name} is not used, since there is no variable of that name and size.`);
  }
}

/** A history that cannot be used must not cost the user the answer. */
async function openRecorder({ dataFolder, shelf }: Context): Promise<Recorder | StorageError> {
  const { Store } = await import("../../../../db/store.ts");
  try {
    return new Recorder(Store.open(dataFolder), undefined, shelf);
  } catch (error) {
    if (error instanceof StorageError) return error;
    throw error;
  }
}

function describeProgress(name: string, { iteration, objective, violation, search }: Progress): string {
  if (search) return `${name}: ${describeSearchProgress(search)}`;
  return `${name}: iteration ${iteration}, objective ${formatNumber(objective)}, violation ${formatResidual(violation)}`;
}

/** Signals and timers get their turn between the files, which may be solved in this very thread. */
async function inTurn(
  files: readonly ProblemFile[],
  solveFile: (file: ProblemFile, position: number) => Promise<boolean>,
): Promise<boolean[]> {
  const solved: boolean[] = [];
  for (const file of files) {
    if (solved.length > 0) await new Promise(setImmediate);
    solved.push(await solveFile(file, solved.length));
  }
  return solved;
}

export async function solve(context: Context, paths: readonly string[], flags: Flags): Promise<number> {
  const { pool } = context;
  const start = flags.start && readNamedVariables("--start", flags.start);
  const settings = { method: flags.method, ...readSettings(flags), start };
  const isSerial = paths.length === 1 || flags.jobs === 1;
  if (isSerial) pool.shortcut = context.shortcut;
  const files = await loadFiles(context, paths, settings, readSwaps(flags));
  for (const file of new Set(files)) warnOfUnusedStarts(file, start ?? {});

  const opened = flags.save ? await openRecorder(context) : null;
  const recorder = opened instanceof Recorder ? opened : null;
  if (recorder) pool.readData = recorder.readData;
  const signal = stopSignal();
  setMaxListeners(0, signal);
  pool.size = flags.jobs;

  let [printed, finished, latest] = [0, 0, "Solving"];
  const output = inOrder<Run>([...files.keys()], (run) =>
    flags.json ? printJson(runAsJson(run)) : print((printed++ ? "\n" : "") + summariseRun(run)),
  );
  const solveFile = async ({ name, text, data, reading }: ProblemFile, position: number): Promise<boolean> => {
    const run = await executeRun(
      pool,
      { problem: name, request: { text, ...settings, ...(data && { data }) } },
      {
        textOptions: reading.options,
        unread: reading.unread,
        signal,
        onStart: (started) => recorder?.save(started),
        onProgress: (progress) => (latest = describeProgress(name, progress)),
      },
    );
    recorder?.save(run);
    finished++;
    output.add(position, run);
    return run.status === "solved";
  };
  const describe = (): string => `${progressBar(finished, files.length)}  ${latest}`;
  const solved = await withProgress(describe, isSerial ? inTurn(files, solveFile) : Promise.all(files.map(solveFile)));

  recorder?.store.close();
  const fault = opened instanceof Recorder ? opened.fault : opened;
  if (fault === null) return solved.every(Boolean) ? EXIT.solved : EXIT.unsolved;
  warn(`Not saved to the history. ${fault.message}`);
  return EXIT.refused;
}
