/** The local methods know nothing of kinds. They run with the stepped variables held, on the others. */
import { nearestOfKind, steppedVariables } from "../../model/kinds.ts";
import { withMargins } from "../../model/transforms/extend.ts";
import { prepareRun, type Run } from "../run.ts";

/** The same run within narrower bounds. */
export function withBounds(run: Run, lower: Float64Array, upper: Float64Array): Run {
  const { model } = run;
  return { ...run, model: { ...model, lower, upper, problem: { ...model.problem, lower, upper } } };
}

/** x with every stepped variable at its nearest multiple. */
export function roundToKinds({ model: { problem } }: Run, x: Float64Array): Float64Array {
  const stepped = steppedVariables(problem);
  const rounded = stepped.length > 0 ? x.slice() : x;
  for (const j of stepped) rounded[j] = nearestOfKind(problem, j, x[j]);
  return rounded;
}

/** The run with its stepped variables held at their values in x. */
export function holdKinds(run: Run, x: Float64Array): Run {
  const stepped = steppedVariables(run.model.problem);
  if (stepped.length === 0) return run;
  const [lower, upper] = [run.model.lower.slice(), run.model.upper.slice()];
  for (const j of stepped) lower[j] = upper[j] = x[j];
  return withBounds(run, lower, upper);
}

/** The run with its inequalities tightened, and its stepped variables held at their values in x. */
export function tightenRun(run: Run, margins: readonly number[], x: Float64Array): Run {
  return holdKinds(prepareRun(run.clock, withMargins(run.model.problem, margins)), x);
}
