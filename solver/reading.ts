/** Reading a request's text within its time limit. */
import { readProblem } from "./language/read.ts";
import { resolveOptions, type Options } from "./model/options.ts";
import type { Problem } from "./model/problem.ts";
import { formatNumber } from "./numeric/format.ts";
import { watched } from "./numeric/watch.ts";
import type { Observer, Result, SolveRequest } from "./result.ts";

/** However short the limit, a text is read for this many milliseconds, so that most runs still return their start. */
const LEAST_READING_MS = 250;

class Interrupted extends Error {
  readonly result: Result;

  constructor(result: Result) {
    super(result.message);
    this.result = result;
  }
}

/** The Result of a run that was stopped before it had a problem to work on. */
export function unread(
  { method = "auto" }: SolveRequest,
  status: "limit" | "cancelled",
  options: Options,
  compileMs: number,
): Result {
  const cause =
    status === "limit" ? `The time limit of ${formatNumber(options.timeLimit)} s was reached` : "The run was cancelled";
  return {
    method,
    status,
    message: `${cause} while the problem was being read.`,
    sense: "minimize",
    objective: null,
    variables: {},
    blocks: [],
    structure: "nonconvex",
    scope: "local",
    feasibility: { verdict: "sampled", worst: null, bound: null, at: null },
    certificate: { verdict: "none", bound: null, gap: null },
    diagnosis: null,
    constraints: [],
    iterations: [],
    parameters: {},
    options,
    timing: { compileMs, solveMs: 0, proofMs: 0 },
  };
}

/** The problem, or the Result of a run that was stopped before it had one. Throws as `readProblem` does. */
export function readInTime(
  request: SolveRequest,
  observer: Observer,
  began: number,
  writesOut = false,
): Problem | Result {
  let known: Problem["options"] = {};
  const poll = (ofText: Problem["options"]): false => {
    known = ofText;
    const [options, spentMs] = [resolveOptions(ofText, request.options), performance.now() - began];
    const isLate = spentMs > Math.max(LEAST_READING_MS, 1000 * options.timeLimit);
    const status = observer.isCancelled?.() ? "cancelled" : isLate ? "limit" : null;
    if (status !== null) throw new Interrupted(unread(request, status, options, spentMs));
    return false;
  };
  try {
    const read = (): Problem =>
      readProblem(request.text, request.parameters, { files: request.files, poll, writesOut });
    // Passes over the graph and the rows do not know the text's options, but they report their work.
    return watched(() => poll(known), read, read);
  } catch (error) {
    if (error instanceof Interrupted) return error.result;
    throw error;
  }
}
