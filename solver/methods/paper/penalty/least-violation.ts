import { compileFunction } from "../../../evaluate/compile.ts";
import { ConvexSet } from "../../../subsolve/projection.ts";
import { WORKING } from "../entropy/bump.ts";
import { Entropy } from "../entropy/entropy.ts";
import type { MethodInput } from "../../method.ts";
import { Newton } from "./newton.ts";
import { Penalty, type PenaltyPoint, type PenaltyProblem } from "./penalty.ts";

/** ρ times the violation, at first and at last. Smoothing moves the violation by some tens of 1/ρ. */
const SOFTEST = 10;
const SHARPEST = 1e9;

/** No objective, and one integral over every constraint, whose γ is a smooth form of the largest violation. */
function violationProblem({ model, searches }: MethodInput): PenaltyProblem {
  const { problem } = model;
  const { graph } = problem;
  const pieces = model.pieces.flatMap((piece, position) => {
    const sides = [piece];
    if (piece.equality) sides.push({ ...piece, g: compileFunction(problem, graph.apply("negate", piece.g.node), 0) });
    return sides.map((side) => ({ position, piece: side, search: searches[position] }));
  });
  return {
    objective: compileFunction(problem, graph.constant(0), 0),
    objectiveRounding: () => 0,
    terms: [{ constraint: 0, equality: false, entropy: new Entropy(graph, pieces, WORKING) }],
    set: new ConvexSet(model.lower, model.upper),
  };
}

/** From `start`, finds a point within the bounds that is feasible, or else makes the largest violation locally least. */
export function leastViolation(input: MethodInput, start: Float64Array): PenaltyPoint | null {
  const problem = violationProblem(input);
  const newton = new Newton(input);
  const feasible = (point: PenaltyPoint): boolean => point.violation <= input.options.tolerance;
  let point = Penalty.near(start, problem, 1, [1]).at(start);
  for (let rho = 0; point && !feasible(point) && rho * point.violation < SHARPEST && !input.interruption();) {
    rho = Math.max(10 * rho, SOFTEST / point.violation);
    const from: PenaltyPoint | null = Penalty.near(point.x, problem, rho, [1]).at(point.x);
    if (!from?.differentiable) break;
    point = newton.minimise(from, {
      stepLimit: 100 + 2 * start.length,
      goodEnough: (trial) => feasible(trial) || rho * trial.violation < 0.1,
    }).point;
  }
  return point;
}
