import { NO_INDEX } from "../../../evaluate/model.ts";
import { formatResidual } from "../../../numeric/format.ts";
import type { Proposal, MethodInput } from "../../method.ts";
import type { Descent } from "./newton.ts";
import { Feasibility } from "./feasibility.ts";
import { setOut } from "./start.ts";
import { distance, Penalty, type PenaltyPoint } from "./penalty.ts";

/** Step 1 of Algorithm 3.1: descends on G, whose ρ and λ are those of `start`. */
export type InnerSolver = (start: PenaltyPoint) => Descent;

type Verdict = Pick<Proposal, "ending" | "reason" | "ray">;

/** Beyond this, the square of 1/√ρ beside any γ is lost, and so is G's smoothness. */
const LARGEST_PARAMETER = 1e60;

/** How far the objective may lie from a local optimum's, given that x makes G least. */
function smoothingGap({ terms, penalty }: PenaltyPoint): number {
  // What is left of γ − V once rounding limits the integral is not for a larger ρ to remove.
  const each = terms.map(
    ({ mu, integral }) =>
      Math.abs(mu) * (Math.abs(integral.value) + (Math.abs(integral.gap) * integral.rho) / penalty.rho),
  );
  return each.reduce((sum, gap) => sum + gap, 0);
}

/** Whether a larger ρ would only push g over the tolerance, because an integral is as sharp as rounding allows. */
function atRoundingLimit({ terms, penalty }: PenaltyPoint, tolerance: number, growth: number): boolean {
  return terms.some(
    ({ integral }) => integral.rho < penalty.rho && integral.value / Math.sqrt(growth) - integral.gap > tolerance / 2,
  );
}

/** Step 3. The paper stops on a short move alone, which may come of a ρ that is still too small. */
function testForStop(
  { options, model }: MethodInput,
  start: PenaltyPoint,
  { point, steps, ending }: Descent,
): Verdict | null {
  const { tolerance, optimality, "spg.epsilon": epsilon } = options;
  if (point.violation > tolerance) return null;
  if (model.objective.support.length === 0) return { ending: "converged", reason: "A feasible point was found." };
  const moved = distance(point.x, start.x);
  // Where λ keeps growing at a feasible point, the gap shrinks no faster than an objective that tends to 0.
  const size = point.objectiveSize + (point.unmet.length > 0 ? 1 : 1e-12);
  const gap = Math.max(0, smoothingGap(point) - 16 * point.noise) / size;
  const measured = `smoothing accounts for ${formatResidual(gap)} of the objective`;
  if (ending === "minimum") {
    const wanted = moved <= epsilon ? optimality / 10 : tolerance / 10;
    if (gap > wanted && !atRoundingLimit(point, tolerance, options["spg.rhoGrowth"])) return null;
    return { ending: "converged", reason: `G is least at x, and ${measured} (tolerance ${formatResidual(wanted)}).` };
  }
  const gain = Math.abs(point.objective - start.objective) / size;
  if (steps >= options["spg.innerLimit"] && Math.max(gap, gain) <= optimality) {
    return {
      ending: "stalled",
      reason: `The last ${steps} inner steps changed the objective by ${formatResidual(gain)} of its size.`,
    };
  }
  if (moved > epsilon || point.unmet.length > 0) return null;
  const reason = `x moved by ${formatResidual(moved)} (ε = ${formatResidual(epsilon)}), and ${measured} (tolerance ${formatResidual(optimality)}).`;
  return { ending: gap <= optimality ? "converged" : "stalled", reason };
}

function record({ model, record }: MethodInput, { point, steps }: Descent): void {
  const { x, penalty } = point;
  const gamma = penalty.lambda.map(() => -Infinity);
  for (const { g, constraint } of model.pieces) {
    if (g.dimension === 0) gamma[constraint] = Math.max(gamma[constraint], g.value(x, NO_INDEX));
  }
  for (const { term, integral } of point.terms) gamma[term.constraint] = integral.value;
  const { rho, lambda } = penalty;
  record({
    x: [...x],
    objective: model.sign * point.objective,
    violation: point.violation,
    innerSteps: steps,
    rho,
    lambda,
    gamma,
  });
}

function finish({ x, active, penalty }: PenaltyPoint, verdict: Verdict): Proposal {
  return { ...verdict, x, active, smoothing: penalty.state };
}

/** Algorithm 3.1 around a given inner solver. */
export function runOuterLoop(input: MethodInput, inner: InnerSolver): Proposal {
  const { options } = input;
  const first = setOut(input);
  if ("ending" in first) return first;
  const { problem } = first.penalty;
  const feasibility = new Feasibility(input, first);
  let start = first;

  for (let k = 1; ; k++) {
    // Step 1.
    const descent = inner(start);
    const { point } = descent;
    const { rho, lambda } = point.penalty;
    record(input, descent);
    const finding = feasibility.review(descent);
    const interruption = input.interruption();
    if (interruption)
      return finish(feasibility.bestBeside(point), {
        ending: interruption,
        reason: `It stopped in outer iteration ${k}.`,
      });
    if (finding) return { ...finding, smoothing: point.penalty.state };

    // Step 2: raise the penalty of each constraint that fails (3.18).
    const nextLambda = [...lambda];
    for (const { term } of point.unmet) nextLambda[term.constraint] *= options["spg.lambdaGrowth"];

    // Step 3.
    const stop = descent.ending === "runaway" ? null : testForStop(input, start, descent);
    if (stop) return finish(point, stop);
    if (k >= options.iterationLimit) {
      return finish(feasibility.bestBeside(point), {
        ending: "limit",
        reason: `It reached the limit of ${k} outer iterations.`,
      });
    }

    const nextRho = rho * options["spg.rhoGrowth"];
    const x = feasibility.restart(descent) ?? point.x;
    const next = nextRho > LARGEST_PARAMETER ? null : Penalty.near(x, problem, nextRho, nextLambda).at(x);
    if (!next?.differentiable) {
      const reason = `ρ reached ${formatResidual(rho)} with a violation of ${formatResidual(point.violation)} (tolerance ${formatResidual(options.tolerance)}).`;
      return finish(feasibility.bestBeside(point), { ending: "stalled", reason });
    }
    start = next;
  }
}
