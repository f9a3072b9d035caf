/** What to try next, after a run that left something to be desired. */
import type { Result, Status } from "../../result.ts";
import { listNames } from "../../model/naming.ts";

/** A step, or false where it does not apply. */
type Step = string | false;

const MORE_STARTS = "Try other starting values, or several at once with the option starts.";

function otherMethod({ method }: Result): Step {
  return method !== "auto" && `Try the method auto in place of ${method}.`;
}

const STEPS: Record<Status, (result: Result) => Step[]> = {
  solved: ({ scope, structure, options }) => [
    scope === "local" &&
      structure === "nonconvex" &&
      options.starts === 1 &&
      "To look for a better optimum, set the option starts to 20 or so.",
  ],
  infeasible: ({ conflict, scope, structure }) => [
    conflict?.length
      ? `Loosen ${conflict.length > 1 ? "one of " : ""}${listNames(conflict)}, or widen the variables' bounds.`
      : "Loosen a constraint, or widen the variables' bounds.",
    "Check the direction of each inequality and the ends of each index set.",
    scope === "local" && structure === "nonconvex" && MORE_STARTS,
  ],
  unbounded: ({ runaway, sense }) => [
    `Bound ${runaway?.length ? listNames(runaway.map(({ name }) => name)) : "the variables"}, or add the constraint that is missing.`,
    `Check that you meant to ${sense}, and the direction of each inequality.`,
  ],
  stalled: (result) => [
    otherMethod(result),
    MORE_STARTS,
    "Bound the variables, and choose units that bring them near 1.",
    "If this accuracy is enough, raise the option tolerance or optimality.",
  ],
  limit: (result) => [
    "Raise the limit that ended the run (the option timeLimit or iterationLimit), or start a new run from this point.",
    otherMethod(result),
  ],
  cancelled: () => [],
  interrupted: () => ["Repeat the run."],
  error: () => [],
};

/** Short imperative sentences, the likeliest cure first. None where there is nothing to mend. */
export function suggestNextSteps(result: Result): string[] {
  const unproved = result.status === "solved" && result.feasibility.verdict === "sampled";
  const steps = [
    unproved && "To give the proof more time, raise the option proof.timeLimit.",
    ...STEPS[result.status](result),
  ];
  return steps.filter((step) => step !== false);
}
