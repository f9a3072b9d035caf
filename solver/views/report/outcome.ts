/** What a run found, in the plain words that the command line, the window and the reports share. */
import { describePlace, listNames } from "../../model/naming.ts";
import type { Feasibility, Result, Status, Verdict } from "../../result.ts";
import { formatBound, formatCount, formatDuration, formatResidual } from "../../numeric/format.ts";
import { describeSearch } from "./search.ts";

export const STATUS_LABELS: Record<Status, string> = {
  solved: "Solved",
  infeasible: "Infeasible",
  unbounded: "Unbounded",
  stalled: "Stalled",
  limit: "Stopped at a limit",
  cancelled: "Cancelled",
  interrupted: "Interrupted",
  error: "Failed",
};

export const VERDICT_LABELS: Record<Verdict, string> = {
  proved: "Proved feasible",
  sampled: "Feasible where sampled",
  violated: "Violates a constraint",
};

const STATUS_SENTENCES: Record<Status, string> = {
  solved: "The constraints hold, and so does the first-order condition of optimality.",
  infeasible: "No feasible point was found. The point shown makes the largest violation least.",
  unbounded: "No finite optimum was found. The point shown is feasible.",
  stalled: "The method stopped making progress. The point shown is its best, and is not known to be optimal.",
  limit: "A limit ended the run. The point shown is the best so far, and is not known to be optimal.",
  cancelled: "The run was cancelled before it finished.",
  interrupted: "The process that ran this ended before the run did.",
  error: "The run failed.",
};

export function describeStatus(status: Status): string {
  return STATUS_SENTENCES[status];
}

/** What the objective's value is called. Null where it would mislead: there is no objective, or the run has no use for one. */
export function captionOfObjective({ status, sense, scope, feasibility, feasibilityOnly }: Result): string | null {
  if (feasibilityOnly || status === "infeasible" || status === "unbounded" || status === "error") return null;
  if (status === "solved")
    return `${scope === "global" ? "Global" : "Local"} ${sense === "minimize" ? "minimum" : "maximum"}`;
  return feasibility.verdict === "violated" ? "Objective at the last point" : "Best value found";
}

/** What the point is that a run returns, where it is no optimum. */
export function describePoint({ status, feasibility }: Pick<Result, "status" | "feasibility">): string | null {
  if (status === "solved" || status === "error") return null;
  if (status === "infeasible") return "The point shown has the least violation that was found.";
  if (status === "unbounded") return "The point shown is feasible, and there are better ones.";
  if (feasibility.verdict === "violated") return "No feasible point had been found, so the point shown is no answer.";
  return "The point shown is the best that was found, and is not known to be optimal.";
}

export function describeTiming({ compileMs, solveMs, proofMs }: Result["timing"]): string {
  return `${formatDuration(compileMs)} to compile, ${formatDuration(solveMs)} to solve, ${formatDuration(proofMs)} to prove and diagnose`;
}

/** The verdict as a sentence or two, with its figures. */
export function describeVerdict({ verdict, worst, bound, at }: Feasibility): string {
  if (verdict === "violated") {
    const where = at === null ? "A constraint" : `The constraint ${describePlace(at)}`;
    return worst === null ? `${where} is undefined.` : `${where} is violated by ${formatResidual(worst)}.`;
  }
  if (verdict === "proved") {
    if (bound === null)
      return "There is no constraint to violate: none is stated, or the index sets are empty at this point.";
    return `No constraint exceeds ${formatBound(bound)} anywhere on its index set, rounding errors included.`;
  }
  const found = worst === null ? "" : ` (the largest value found is ${formatResidual(worst)})`;
  const reached = bound === null ? "with no bound" : `at the bound ${formatBound(bound)}`;
  return `No violation was found${found}, but one is not ruled out: the proof stopped ${reached}.`;
}

/** What else the run found: conflicting constraints, runaway variables, the cost of `strict`, other optima. */
export function describeFindings(result: Result): string[] {
  const { conflict, runaway, strict, localOptima, options } = result;
  const sentences = describeSearch(result);
  for (const { label, index, at } of result.limits ?? []) {
    const where = at === null ? "where a denominator is 0" : `at ${index} = ${at}`;
    sentences.push(`In ${label}, the 0/0 ${where} stands for its limit.`);
  }
  if (result.exactVariables && !options.digits)
    sentences.push(
      "Doubles cannot hold this optimum, so the variables have more digits. The objective is about those.",
    );
  if (conflict?.length) sentences.push(`In conflict: ${listNames(conflict)}.`);
  if (runaway?.length) {
    sentences.push(`Running away: ${listNames(runaway.map(({ name, direction }) => `${name} (${direction})`))}.`);
  }
  if (strict?.achieved === false) sentences.push("The inequalities could not all be proved to be at most 0.");
  if (strict?.achieved) {
    const price = `Tightening them by ${formatResidual(strict.margin)} cost ${formatResidual(strict.cost)} in the objective.`;
    sentences.push(`Every inequality is proved to be at most 0.${strict.margin > 0 ? ` ${price}` : ""}`);
  }
  if (localOptima?.length) {
    const optima = localOptima.length === 1 ? "one optimum" : `${localOptima.length} distinct local optima`;
    const hits = localOptima.reduce((total, optimum) => total + optimum.hits, 0);
    sentences.push(`${hits} of ${formatCount(options.starts, "start")} reached ${optima}.`);
  }
  return sentences;
}
