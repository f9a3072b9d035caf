import { isDiscrete, nearestMultiple, steppedVariables, stepOf } from "./model/kinds.ts";
import { hasOpenStability } from "./drive/candidate.ts";
import { SINGLE_POINT } from "./model/sign.ts";
import { readExactly } from "./language/read.ts";
import { inDecibels } from "./in-decibels.ts";
import { readInTime } from "./reading.ts";
import { isDefined } from "./separate/separation.ts";
import { resolveOptions, SettingError } from "./model/options.ts";
import type { Problem } from "./model/problem.ts";
import { formatNumber } from "./numeric/format.ts";
import type { NamedVariables, Observer, Result, VerifyRequest } from "./result.ts";

import { IN_PLACE } from "./drive/methods.ts";
import { describeAnswer } from "./drive/digits/words.ts";
import { roundFloats } from "./drive/formats.ts";
import { drive } from "./drive/drive.ts";
import { describeResidual, describeViolation, OPEN_STABILITY } from "./drive/findings.ts";
import { Clock, prepareProblem, prepareRun } from "./drive/run.ts";
import { Session } from "./drive/session.ts";
import { decideStatus } from "./drive/status.ts";
import { solveLarge } from "./large/sparse.ts";
import { present } from "./present.ts";
import { decimalsOf, inDoubles } from "./model/decimals.ts";
import { scalarsFor } from "./model/variables.ts";
import { masterSolver } from "./solve.ts";
import { solveWithRows } from "./large/rows.ts";

/** A `float32` is read as a compiler would read it. */
function readPoint(problem: Problem, at: NamedVariables): Float64Array {
  const { blocks, names } = problem;
  const declared = blocks.map(({ name }) => name);
  const unknown = Object.keys(at).find((name) => !declared.includes(name));
  if (unknown !== undefined)
    throw new SettingError(`The problem has no variable "${unknown}". Its variables are ${declared.join(", ")}.`);
  const missing = declared.filter((name) => !Object.hasOwn(at, name));
  if (missing.length > 0) throw new SettingError(`The point gives no value for ${missing.join(", ")}.`);
  const x = new Float64Array(names.length);
  for (const block of blocks) {
    const scalars = scalarsFor(block, at[block.name]);
    const kind = block.complex ? "complex number" : "finite number";
    const wanted = block.shape.length === 0 ? `one ${kind}` : `a list of ${block.shape.join(" × ")} ${kind}s`;
    if (!scalars) throw new SettingError(`The value of ${block.name} must be ${wanted}.`);
    x.set(scalars, block.offset);
  }
  return roundFloats(problem, x);
}

/** A point from elsewhere may break its bounds, so those that it does are proved like constraints. */
function withBrokenBounds(problem: Problem, x: Float64Array): Problem {
  const { graph, lower, upper, names } = problem;
  const broken = names.flatMap((name, j) => {
    if (lower[j] <= x[j] && x[j] <= upper[j]) return [];
    const [variable, below] = [graph.variable(j), x[j] < lower[j]];
    const node = below
      ? graph.apply("subtract", graph.constant(lower[j]), variable)
      : graph.apply("subtract", variable, graph.constant(upper[j]));
    const label = `${name} ${below ? ">=" : "<="} ${formatNumber(below ? lower[j] : upper[j])}`;
    return { label, line: 0, node, equality: false, indexSet: SINGLE_POINT, definesLevel: false };
  });
  const [wideLower, wideUpper] = [
    lower.map((bound, j) => Math.min(bound, x[j])),
    upper.map((bound, j) => Math.max(bound, x[j])),
  ];
  return { ...problem, lower: wideLower, upper: wideUpper, constraints: [...problem.constraints, ...broken] };
}

/** Likewise for a value that is not of its kind. The constraint is its distance from the nearest multiple, in steps. */
function withBrokenKinds(problem: Problem, x: Float64Array): Problem {
  const { graph, names } = problem;
  const broken = steppedVariables(problem).flatMap((j) => {
    const step = stepOf(problem, j);
    const nearest = nearestMultiple(x[j], step);
    if (nearest === x[j]) return [];
    const offset = graph.apply("subtract", graph.variable(j), graph.constant(nearest));
    const node = graph.apply("divide", offset, graph.constant(x[j] > nearest ? step : -step));
    const label = `${names[j]} is ${step === 1 ? "a whole number" : `a multiple of ${formatNumber(step)}`}`;
    return { label, line: 0, node, equality: false, indexSet: SINGLE_POINT, definesLevel: false };
  });
  return { ...problem, constraints: [...problem.constraints, ...broken] };
}

/** Proves or refutes, and diagnoses, a point found elsewhere. It is `solved` where it is feasible and optimal or stationary, and `stalled` otherwise. */
export function verify(request: VerifyRequest, observer: Observer = {}): Result {
  const began = performance.now();
  const stated = readInTime(request, observer, began);
  if ("status" in stated) return stated;
  const result = verifyPoint(stated, request, observer, began);
  return stated.inDecibels ? inDecibels(result) : result;
}

function verifyPoint(stated: Problem, request: VerifyRequest, observer: Observer, began: number): Result {
  const point = readPoint(stated, inDoubles(request.at));
  const problem = withBrokenKinds(withBrokenBounds(stated, point), point);
  const clock = new Clock(resolveOptions(problem.options, request.options, { starts: 1 }), observer, began);
  if (!problem.rows?.reductions.size) return judge(stated, problem, point, request, clock, began);
  const solve = masterSolver(request, "auto", observer, began);
  const verify = (master: Problem): Result => judge(stated, master, point, request, clock, began);
  const writeOut = (): Result => {
    const written = readInTime(request, observer, began, true);
    return "status" in written ? written : verifyPoint(written, request, observer, began);
  };
  return solveWithRows({ clock, problem, start: point, began, solve, verify, writeOut });
}

/** `problem` is the stated one, with what the point breaks as further constraints. */
function judge(
  stated: Problem,
  problem: Problem,
  point: Float64Array,
  request: VerifyRequest,
  clock: Clock,
  began: number,
): Result {
  const large = solveLarge({ clock, problem, method: "auto", start: point, began, staysAtStart: true });
  if (large) return large;
  const prepared = prepareProblem(clock, problem);
  const run = prepareRun(clock, prepared.problem);

  const compiled = performance.now();
  const isWithinBounds = problem.constraints.length === stated.constraints.length;
  const given = isWithinBounds
    ? { x: point, decimals: stated.kinds.size > 0 ? null : decimalsOf(stated, request.at) }
    : undefined;
  const exact = { read: () => readExactly(request.text, request.parameters, { files: request.files }), given };
  const session = new Session(problem, prepared, run, IN_PLACE, prepared.forward(point), exact);
  const status = decideStatus(session.bounds, drive(session), run.options) === "solved" ? "solved" : "stalled";
  const { attempt, proof, isFeasible, precise } = session.incumbent;
  const optimality = session.bounds.isGapClosed
    ? "and optimal"
    : status === "solved"
      ? "and stationary"
      : isDiscrete(problem) && session.bounds.reachable === Infinity
        ? "but not proved optimal"
        : precise || attempt.isStationary
          ? "but not optimal"
          : "but not stationary";
  const message = [
    isFeasible && hasOpenStability(session.incumbent)
      ? OPEN_STABILITY
      : isFeasible
        ? `The point is feasible${status === "solved" ? "" : ","} ${optimality}.`
        : "The point is not feasible.",
    describeViolation(proof.feasibility, run.options.tolerance),
    ...(precise ? [describeAnswer(session.incumbent, precise, stated)] : []),
    ...(!precise && isDefined(attempt.separation) ? [describeResidual(attempt)] : []),
  ].join(" ");
  const presented = present(session, status);
  return {
    method: "auto",
    status,
    message,
    ...presented,
    timing: { compileMs: compiled - began, solveMs: 0, proofMs: performance.now() - compiled },
  };
}
