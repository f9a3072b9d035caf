/** What to try next, after a run that left something to be desired. */
import type { Result, Status } from "../../result.ts";
import { listNames } from "../../model/naming.ts";
import { isSearchRequired, isSearchWanted } from "./search.ts";

/** A step, or false where it does not apply. */
type Step = string | false;

const MORE_STARTS = "Try other starting values, or several at once with the option starts.";

function otherMethod({ method }: Result): Step {
  return method !== "auto" && `Try the method auto in place of ${method}.`;
}

const STEPS: Record<Status, (result: Result) => Step[]> = {
  solved: () => [],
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

/** How to ask for the runs that the window has buttons for. */
function otherSearches(result: Result): Step[] {
  const { status, method, fromStart } = result;
  const aim = status === "solved" ? "prove this optimum global or find a better one" : "search everywhere";
  const how = method === "auto" || method === "exchange" ? "" : ", with the method auto";
  return [
    isSearchWanted(result) && `To ${aim}, set the option global${how}.`,
    fromStart !== undefined &&
      `To get the optimum that your start led to, use the method exchange${result.options.global ? " without the option global" : ""}.`,
  ];
}

/** Short imperative sentences, the likeliest cure first. None where there is nothing to mend. */
export function suggestNextSteps(result: Result, { hasButtons = false } = {}): string[] {
  const isOpen = isSearchRequired(result) && result.scope === "local" && result.status !== "unbounded";
  const lacking = isOpen ? result.search?.needBounds : undefined;
  const unproved = result.status === "solved" && result.feasibility.verdict === "sampled";
  const steps = [
    unproved && "To give the proof more time, raise the option proof.timeLimit.",
    lacking !== undefined && `Give ${listNames(lacking)} a range, as in: var x in [-10, 10].`,
    ...STEPS[result.status](result),
    ...(hasButtons ? [] : otherSearches(result)),
  ];
  return steps.filter((step) => step !== false);
}
