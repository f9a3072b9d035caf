import { compile } from "../../evaluate/compile.ts";
import { withVariables } from "../../model/transforms/extend.ts";
import type { Problem } from "../../model/problem.ts";
import { separate } from "../../separate/separation.ts";
import type { Method, Proposal, MethodInput } from "../method.ts";

/** Minimise s ≥ 0 subject to g ≤ s and |h| ≤ s, in the user's own scale. A level can always be raised, so it stays as it is. */
export function slackProblem(problem: Problem, slackStart: number): Problem {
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
export function leastViolation(input: MethodInput, start: Float64Array, optimise: Method): Proposal {
  const { size, pieces, problem } = input.model;
  const { violation } = separate(input, start, Infinity);
  if (violation <= input.options.tolerance) return { ending: "converged", reason: "The point is feasible.", x: start };
  const model = compile(slackProblem(problem, violation));
  const proposal = optimise({
    ...input,
    model,
    start: Float64Array.of(...start, violation),
    searches: model.pieces.map(input.createSearch),
    record: ({ x, ...iteration }) => {
      const point = Float64Array.from(x.slice(0, size));
      const separation = separate(input, point, Infinity);
      input.record({
        ...iteration,
        x: x.slice(0, size),
        objective: input.model.sign * separation.objective,
        violation: separation.violation,
      });
    },
  });
  const x = proposal.x.slice(0, size);
  if (separate(input, x, Infinity).violation <= input.options.tolerance)
    return { ending: "converged", reason: "A feasible point was found.", x };
  if (proposal.ending === "cancelled" || proposal.ending === "limit")
    return { ending: proposal.ending, reason: proposal.reason, x };
  if (proposal.ending !== "converged" || proposal.x[size] <= input.options.tolerance) {
    return { ending: "stalled", reason: "The search for a feasible point did not settle.", x };
  }
  const active = proposal.active?.map((peak) => {
    const values = pieces.map(({ constraint, g }) =>
      constraint === model.pieces[peak.piece].constraint ? g.value(x, peak.point) : -Infinity,
    );
    return { ...peak, piece: values.reduce((highest, value, p) => (value > values[highest] ? p : highest), 0) };
  });
  return { ending: "infeasible", reason: "The largest violation cannot be made smaller.", x, active };
}
