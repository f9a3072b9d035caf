import type { Status, Verdict } from "../../result.ts";

/** One run, as a performance profile sees it. */
export interface Trial {
  /** The same for runs of one text with the same parameters, and for no others. */
  readonly problem: string;
  readonly method: string;
  readonly status: Status | "running";
  readonly verdict: Verdict | null;
  readonly sense: "minimize" | "maximize" | null;
  /** Null where there is no answer, or no objective. */
  readonly objective: number | null;
  /** The largest constraint value found. */
  readonly worst: number | null;
  /** What the run spent: milliseconds or iterations. */
  readonly cost: number | null;
}

export type Failure = "unsolved" | "infeasible" | "wrong" | "not run";

/** How one method did on one problem. `ratio` is its cost over the least cost of any method that succeeded. */
export type Score = { readonly cost: number; readonly ratio: number } | { readonly failure: Failure };

export interface MethodProfile {
  readonly method: string;
  /** One a problem, in the order of `Profile.problems`. */
  readonly scores: readonly Score[];
  /** From `ratio` on, the method has solved this share of the problems. Starts at 1 and ends at `Profile.reach`. */
  readonly steps: readonly { readonly ratio: number; readonly share: number }[];
  readonly solved: number;
  /** On how many problems no method was cheaper. */
  readonly wins: number;
}

export interface Profile {
  readonly problems: readonly string[];
  readonly methods: readonly MethodProfile[];
  /** A ratio a little beyond the largest, at which the curves end. */
  readonly reach: number;
}

const RELATIVE_TOLERANCE = 1e-6;
const ABSOLUTE_TOLERANCE = 2e-8;

/** A run that was stopped from outside, or still goes on, says nothing about its method. */
const UNFINISHED: readonly Trial["status"][] = ["running", "cancelled", "interrupted"];

/** The verdict alone is not enough: under a loose tolerance a proved point can beat the true optimum. */
function isFeasible({ verdict, worst }: Trial): boolean {
  return verdict !== null && verdict !== "violated" && (worst ?? 0) <= ABSOLUTE_TOLERANCE;
}

/** The objective as one to minimise. */
function loss({ objective, sense }: Trial): number {
  if (objective === null) return Infinity;
  return sense === "maximize" ? -objective : objective;
}

function least(values: readonly number[]): number {
  return values.reduce((low, value) => Math.min(low, value), Infinity);
}

/** Any proved point bounds the optimum, converged or not. Sampled answers count only where none is proved. */
function bestLoss(trials: readonly Trial[]): number {
  const feasible = trials.filter(isFeasible);
  const proved = feasible.filter((trial) => trial.verdict === "proved");
  const hasProvedAnswer = proved.some((trial) => trial.status === "solved");
  const sampledAnswers = hasProvedAnswer ? [] : feasible.filter((trial) => trial.status === "solved");
  return least([...proved, ...sampledAnswers].map(loss));
}

function failureOf(trial: Trial, best: number): Failure | null {
  if (trial.status !== "solved" || trial.cost === null) return "unsolved";
  if (!isFeasible(trial)) return "infeasible";
  if (trial.objective === null) return null;
  return loss(trial) - best > RELATIVE_TOLERANCE * Math.abs(best) + ABSOLUTE_TOLERANCE ? "wrong" : null;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => (a === b ? 0 : a - b));
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** The median cost of repeats, with a failure as infinite: so more than half of them must succeed. */
function combine(repeats: readonly Trial[], best: number): number | Failure {
  if (repeats.length === 0) return "not run";
  const failures = repeats.map((trial) => failureOf(trial, best));
  const cost = median(repeats.map((trial, i) => (failures[i] === null ? (trial.cost ?? Infinity) : Infinity)));
  return cost < Infinity ? cost : (failures.find((failure) => failure !== null) ?? "unsolved");
}

function scoreProblem(trials: readonly Trial[], methods: readonly string[], resolution: number): Score[] {
  const best = bestLoss(trials);
  const byMethod = Map.groupBy(trials, (trial) => trial.method);
  const outcomes = methods.map((method) => combine(byMethod.get(method) ?? [], best));
  const cheapest = Math.max(least(outcomes.filter((outcome) => typeof outcome === "number")), resolution);
  return outcomes.map((outcome) =>
    typeof outcome === "number" ? { cost: outcome, ratio: Math.max(outcome / cheapest, 1) } : { failure: outcome },
  );
}

function ratiosOf(scores: readonly Score[]): number[] {
  return scores.flatMap((score) => ("ratio" in score ? [score.ratio] : [])).sort((a, b) => a - b);
}

function profileMethod(method: string, scores: readonly Score[], reach: number): MethodProfile {
  const ratios = ratiosOf(scores);
  const solvedWithin = new Map([[1, 0]]);
  ratios.forEach((ratio, i) => solvedWithin.set(ratio, i + 1));
  solvedWithin.set(reach, ratios.length);
  const steps = Array.from(solvedWithin, ([ratio, count]) => ({ ratio, share: count / scores.length }));
  return { method, scores, steps, solved: ratios.length, wins: solvedWithin.get(1) ?? 0 };
}

/**
 * The performance profile of Dolan and Moré: for each method, the share of the problems that it solves within a given
 * multiple of the least cost. Costs below `resolution` are not told apart, which also keeps a cost of 0 from dividing.
 */
export function performanceProfile(trials: readonly Trial[], resolution: number): Profile {
  const finished = trials.filter((trial) => !UNFINISHED.includes(trial.status));
  const methods = [...new Set(finished.map((trial) => trial.method))].sort();
  const byProblem = Map.groupBy(finished, (trial) => trial.problem);
  const table = Array.from(byProblem.values(), (group) => scoreProblem(group, methods, resolution));
  const reach = Math.max(2, 1.25 * (ratiosOf(table.flat()).at(-1) ?? 1));
  return {
    problems: [...byProblem.keys()],
    methods: methods.map((method, j) =>
      profileMethod(
        method,
        table.map((scores) => scores[j]),
        reach,
      ),
    ),
    reach,
  };
}
