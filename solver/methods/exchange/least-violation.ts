import { compile } from "../../compile/compile.ts";
import { withVariables } from "../../compile/extend.ts";
import type { Problem } from "../../problem.ts";
import { measureHeights } from "../heights.ts";
import type { Method, Outcome, Task } from "../method.ts";

/** Minimise s ≥ 0 subject to g ≤ s and |h| ≤ s, in the user's own scale. A level can always be raised, so it stays as it is. */
function slackProblem(problem: Problem, slackStart: number): Problem {
  const { graph } = problem;
  const slack = graph.variable(problem.names.length);
  const constraints = problem.constraints.map((constraint) => {
    if (constraint.definesLevel) return constraint;
    const node = constraint.equality ? graph.apply("abs", constraint.node) : constraint.node;
    return { ...constraint, node: graph.apply("subtract", node, slack), equality: false };
  });
  return {
    ...withVariables(problem, [{ name: "slack", lower: 0, start: slackStart }]),
    sense: "minimize",
    objective: slack,
    constraints,
  };
}

/**
 * Looks from `start` for the point that makes the largest violation least. It ends `converged` at a feasible point,
 * and `infeasible` at a minimum that is not feasible, with the conflicting constraints as the active ones.
 */
export function leastViolation(task: Task, start: Float64Array, optimise: Method): Outcome {
  const { size, pieces, problem } = task.model;
  const { violation } = measureHeights(task, start, Infinity);
  if (violation <= task.options.tolerance) return { ending: "converged", reason: "The point is feasible.", x: start };
  const model = compile(slackProblem(problem, violation));
  const outcome = optimise({
    ...task,
    model,
    start: Float64Array.of(...start, violation),
    searches: model.pieces.map(task.createSearch),
    record: ({ x, ...iteration }) => {
      const point = Float64Array.from(x.slice(0, size));
      const heights = measureHeights(task, point, Infinity);
      task.record({
        ...iteration,
        x: x.slice(0, size),
        objective: task.model.sign * heights.objective,
        violation: heights.violation,
      });
    },
  });
  const x = outcome.x.slice(0, size);
  if (measureHeights(task, x, Infinity).violation <= task.options.tolerance)
    return { ending: "converged", reason: "A feasible point was found.", x };
  if (outcome.ending === "cancelled" || outcome.ending === "limit")
    return { ending: outcome.ending, reason: outcome.reason, x };
  if (outcome.ending !== "converged" || outcome.x[size] <= task.options.tolerance) {
    return { ending: "stalled", reason: "The search for a feasible point did not settle.", x };
  }
  const active = outcome.active?.map((peak) => {
    const values = pieces.map(({ constraint, g }) =>
      constraint === model.pieces[peak.piece].constraint ? g.value(x, peak.point) : -Infinity,
    );
    return { ...peak, piece: values.reduce((highest, value, p) => (value > values[highest] ? p : highest), 0) };
  });
  return { ending: "infeasible", reason: "The largest violation cannot be made smaller.", x, active };
}
