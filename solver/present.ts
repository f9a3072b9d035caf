import { diagnose } from "./diagnose/diagnose.ts";
import type { Bounds } from "./drive/bounds.ts";
import type { Examined } from "./drive/candidate.ts";
import type { Options } from "./model/options.ts";
import { isDefined } from "./separate/separation.ts";
import type { Problem } from "./model/problem.ts";
import type { Iteration, Optimum, Result, Status } from "./result.ts";
import { outranks, type Attempt } from "./drive/attempt.ts";
import { GRACE_MS } from "./drive/run.ts";
import type { Session } from "./drive/session.ts";
import { certificateOf } from "./drive/status.ts";
import { valuesAt } from "./expression/values.ts";
import { isSeenInDoubles } from "./drive/strategies/digits.ts";
import { nameDecimals } from "./model/decimals.ts";
import { BITS_PER_DIGIT } from "./numeric/digits/decimal.ts";
import { nameVariables } from "./model/variables.ts";

/** After an interruption, a problem with more variables than this would keep the user waiting for its diagnosis. */
const QUICK_TO_DIAGNOSE = 100;

const finite = (value: number): number =>
  Number.isNaN(value) ? 0 : Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) + 0;

/** In the user's sense and terms: the attempt's own objective may stand on lifted variables. */
function objectiveOf(problem: Problem, { run, separation, proposal }: Attempt): number {
  if (run.model.problem.objective === problem.objective) return run.model.sign * separation.objective + 0;
  return valuesAt(problem.graph, [problem.objective], proposal.x)[0];
}

export function presentIteration({ names, constraints }: Problem, iteration: Iteration): Iteration {
  const { x, objective, violation, lambda, gamma } = iteration;
  return {
    ...iteration,
    x: x.slice(0, names.length).map(finite),
    objective: finite(objective),
    violation: finite(violation),
    ...(lambda && { lambda: lambda.slice(0, constraints.length).map(finite) }),
    ...(gamma && { gamma: gamma.slice(0, constraints.length).map(finite) }),
  };
}

function isDiagnosable(status: Status, { run, separation }: Attempt): boolean {
  if (status === "unbounded" || status === "cancelled" || status === "error" || !isDefined(separation)) return false;
  return status !== "limit" || run.model.size <= QUICK_TO_DIAGNOSE;
}

/** The global search, and the optima that the answer may be compared with. */
function presentSearch(session: Session): Pick<Result, "search" | "fromStart" | "continuous"> {
  const { problem, search, continuous } = session;
  const optimumOf = (attempt: Attempt): Optimum => ({
    objective: objectiveOf(problem, attempt),
    variables: nameVariables(problem, attempt.proposal.x),
  });
  return {
    ...(search.record && { search: search.record }),
    ...(search.leftBehind && { fromStart: optimumOf(search.leftBehind.attempt) }),
    ...(continuous?.isOptimal &&
      !outranks(session.incumbent.attempt, continuous) && { continuous: optimumOf(continuous) }),
  };
}

type OfTheWay = "method" | "status" | "message" | "timing" | "structure" | "diagnosis" | "iterations";

/** What follows from the bounds alone, whichever way they were found. */
export function presentBounds(
  problem: Problem,
  bounds: Bounds<Examined>,
  status: Status,
  options: Options,
): Omit<Result, OfTheWay> {
  const { attempt, proof, x } = bounds.incumbent;
  const objective = attempt.run.model.sign * bounds.incumbent.objective + 0;
  const certificate = certificateOf(bounds, status);
  return {
    sense: problem.sense,
    objective: Number.isFinite(objective) ? objective : null,
    ...(problem.feasibilityOnly && { feasibilityOnly: true }),
    variables: nameVariables(problem, x.map(finite)),
    blocks: problem.blocks,
    scope: certificate.verdict === "proved" ? "global" : "local",
    feasibility: proof.feasibility,
    certificate,
    constraints: problem.constraints.map(({ label }) => label),
    ...(problem.limits && { limits: problem.limits }),
    parameters: Object.fromEntries(problem.parameters.map(({ name, value }) => [name, value])),
    options,
  };
}

/** For a way that finds one optimum, whatever the number of starts. */
export function onlyOptimum(
  { objective, variables, options }: Omit<Result, OfTheWay>,
  status: Status,
  hits: number,
): Pick<Result, "localOptima"> {
  if (options.starts === 1) return {};
  return { localOptima: status === "solved" && objective !== null ? [{ objective, variables, hits }] : [] };
}

/** Everything in a Result that follows from the answer and its status. */
export function present(session: Session, status: Status): Omit<Result, "method" | "status" | "message" | "timing"> {
  const { problem, prepared, bounds, starts, run } = session;
  const { attempt: best, precise } = bounds.incumbent;
  const { structure, options } = run;
  const localOptima = starts.basins.map(({ attempt, hits }) => ({
    objective: objectiveOf(problem, attempt),
    variables: nameVariables(problem, attempt.proposal.x),
    hits,
  }));
  return {
    ...presentBounds(problem, bounds, status, options),
    ...(precise?.decimals && { exactVariables: nameDecimals(problem, precise.decimals) }),
    ...(precise && { workingDigits: Math.floor(precise.bits / BITS_PER_DIGIT) }),
    structure,
    diagnosis:
      isDiagnosable(status, best) && (!precise || isSeenInDoubles(problem, bounds.incumbent))
        ? run.clock.guard(
            GRACE_MS.finish,
            () => diagnose(problem, prepared, best),
            () => null,
          )
        : null,
    iterations: best.iterations.map((iteration) => presentIteration(problem, iteration)),
    ...(options.starts > 1 && !precise && { localOptima }),
    ...presentSearch(session),
  };
}
