/** One run, from its order to its record. Storing it is the caller's business. */
import { randomUUID } from "node:crypto";
import type { Run, RunRequest, SweepPlace } from "../../db/records.ts";
import { summarised } from "../../db/run-rows.ts";
import { hashText } from "../../db/texts.ts";
import manifest from "../../package.json" with { type: "json" };
import { type OptionOverrides, OPTIONS, resolveOptions } from "../../solver/model/options.ts";
import type { Result } from "../../solver/result.ts";
import type { JobControl, Pool } from "../jobs/pool.ts";
import { JobCancelled, type Reading } from "../jobs/protocol.ts";
import type { RunOrder } from "./types.ts";

/** A worker that takes this much longer than its limits has hung. */
const HANG_GRACE_SECONDS = 30;

const { electron, node, v8 } = process.versions;
const ENGINE = `${electron ? `Electron ${electron}` : `Node ${node}`} (V8 ${v8}, ${process.platform} ${process.arch})`;

/** Reads the text and checks the options, so that bad input is refused before anything is solved or stored. */
export async function checkRequest(
  pool: Pool,
  { text, method, parameters, options, data }: RunRequest,
  signal?: AbortSignal,
): Promise<Reading> {
  const reading = await pool.run(
    "read",
    { text, method, parameters, options, data },
    {
      urgent: true,
      signal,
      deadlineMs: deadlineMs({}, { timeLimit: Math.max(Number(options?.timeLimit) || 0, OPTIONS.timeLimit.default) }),
    },
  );
  resolveOptions(reading.options, options);
  return reading;
}

export function deadlineMs(textOptions: OptionOverrides, overrides?: OptionOverrides): number {
  const options = { ...textOptions, ...overrides };
  const solving = options.timeLimit ?? OPTIONS.timeLimit.default;
  const proving = options["proof.timeLimit"] ?? OPTIONS["proof.timeLimit"].default;
  return 1000 * (solving + proving + HANG_GRACE_SECONDS);
}

export interface PlannedRun extends RunOrder {
  readonly id?: string;
  readonly sweep?: SweepPlace;
}

export function beginRun({ id = randomUUID(), problem, problemId, request, sweep }: PlannedRun): Run {
  return summarised({
    id,
    problem,
    problemId: problemId ?? null,
    textHash: hashText(request.text),
    overrides: request.parameters ?? {},
    name: "",
    note: "",
    tags: [],
    starred: false,
    method: request.method ?? "auto",
    status: "running",
    message: "",
    sense: null,
    objective: null,
    verdict: null,
    worst: null,
    bound: null,
    iterationCount: null,
    solveMs: null,
    totalMs: null,
    startedAt: new Date().toISOString(),
    finishedAt: null,
    appVersion: manifest.version,
    sweep: sweep ?? null,
    request,
    result: null,
  });
}

export function withResult(run: Run, result: Result): Run {
  const { status, message, sense, objective, feasibility, iterations, timing } = result;
  return summarised({
    ...run,
    status,
    message,
    sense,
    objective,
    verdict: feasibility.verdict,
    worst: feasibility.worst,
    bound: feasibility.bound,
    iterationCount: iterations.length,
    solveMs: timing.solveMs,
    totalMs: timing.compileMs + timing.solveMs + timing.proofMs,
    finishedAt: new Date().toISOString(),
    result: { ...result, engine: ENGINE },
  });
}

function withFailure(run: Run, error: unknown): Run {
  const status = error instanceof JobCancelled ? "cancelled" : "error";
  const message = error instanceof Error ? error.message : String(error);
  return { ...run, status, message, finishedAt: new Date().toISOString() };
}

interface RunControl extends Omit<JobControl, "onStart" | "deadlineMs"> {
  /** The `option` statements of the text, which may set the time limit. */
  readonly textOptions: OptionOverrides;
  /** See `Reading.unread`. The text is then not read a second time. */
  readonly unread?: Result;
  /** Not called for a run that is cancelled while it waits. */
  readonly onStart: (run: Run) => void;
}

/** Never rejects: a run that fails is a record like any other. */
export async function executeRun(pool: Pool, planned: PlannedRun, control: RunControl): Promise<Run> {
  let run = beginRun(planned);
  const onStart = (): void => control.onStart((run = { ...run, startedAt: new Date().toISOString() }));
  if (control.unread) return withResult(run, control.unread);
  const deadline = deadlineMs(control.textOptions, planned.request.options);
  try {
    const result = await pool.run("solve", planned.request, { ...control, deadlineMs: deadline, onStart });
    return withResult(run, result);
  } catch (error) {
    return withFailure(run, error);
  }
}
