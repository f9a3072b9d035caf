/**
 * The smoothing projected gradient method: Algorithm 3.1 of Xu, Wu and Ye (2013). Step 1 is here. Steps 2 and 3 are
 * in penalty/outer-loop.ts, and G is in penalty/penalty.ts.
 */
import type { Options } from "../../model/options.ts";
import type { Method, MethodInput } from "../method.ts";
import { Newton, type Descent } from "./penalty/newton.ts";
import { feasibleFarAway } from "./penalty/feasibility.ts";
import { runOuterLoop, type InnerSolver } from "./penalty/outer-loop.ts";
import { distance, Penalty, type PenaltyPoint } from "./penalty/penalty.ts";

/** The search for the exponent leaps by at most this factor in the step, so as not to leap into rounding error. */
const LONGEST_LEAP = 2.5;
/** How many Newton steps may go into the question whether G has a lower bound. */
const LOOK_AHEAD = 60;

/** The step α = βˡ from z, to P_X[z − α∇G(z)]. */
interface Step {
  readonly exponent: number;
  readonly point: PenaltyPoint | null;
  /** (3.15): G falls by enough. */
  readonly decreases: boolean;
  /** (3.16): G falls by so little that the step is no longer a short one. */
  readonly overlong: boolean;
}

function tryStep(z: PenaltyPoint, exponent: number, options: Options): Step {
  const point = z.penalty.along(z.x, -(options["spg.beta"] ** exponent), z.gradient);
  if (!point) return { exponent, point, decreases: false, overlong: true };
  const change = point.value - z.value;
  const slope = z.slopeTo(point.x);
  const decreases = change <= options["spg.sigma1"] * slope && point.differentiable;
  return { exponent, point, decreases, overlong: !decreases || change > options["spg.sigma2"] * slope };
}

/**
 * An exponent l that satisfies (3.15), and either βˡ ≥ γ or (3.16) for l − 1. The paper counts l up from 0, which
 * at a large ρ takes hundreds of integrals a step. This brackets l from a guess, and bisects.
 */
function findStep(z: PenaltyPoint, guess: number, { options, interruption }: MethodInput): Step | null {
  const { "spg.beta": beta, "spg.gamma": gamma } = options;
  const longestStride = Math.ceil(Math.log(LONGEST_LEAP) / -Math.log(beta));
  let step = tryStep(z, beta ** guess >= gamma ? 0 : guess, options);
  // The largest exponent below the step's that is known to satisfy (3.16).
  let overlong = -1;
  for (let stride = 1; !step.decreases; stride = Math.min(2 * stride, longestStride)) {
    if (beta ** step.exponent === 0 || interruption()) return null;
    overlong = step.exponent;
    step = tryStep(z, overlong + stride, options);
  }
  for (let stride = 1; beta ** step.exponent < gamma && overlong < step.exponent - 1; stride *= 2) {
    const exponent = overlong < 0 ? Math.max(0, step.exponent - stride) : Math.floor((overlong + step.exponent) / 2);
    const longer = tryStep(z, exponent, options);
    if (longer.overlong) overlong = exponent;
    else step = longer;
  }
  return step;
}

/** Step 1. */
function descend(start: PenaltyPoint, input: MethodInput): Descent {
  const { "spg.beta": beta, "spg.eta": eta, "spg.innerLimit": innerLimit } = input.options;
  let [z, steps] = [start, 0];
  let exponents = [0, 0];
  while (steps < innerLimit && !input.interruption()) {
    // The steps zigzag across a valley, so the one before last is the better guide.
    const step = findStep(z, exponents[0], input);
    if (!step?.point) break;
    const moved = distance(step.point.x, z.x);
    [z, exponents] = [step.point, [exponents[1], step.exponent]];
    steps++;
    // (3.17)
    if (moved / beta ** step.exponent < eta / start.penalty.rho) break;
  }
  // (3.19)
  return { point: z, steps, ending: z.projectedGradient() === 0 ? "minimum" : "short" };
}

/**
 * Gradient steps are never longer than the gradient, so they cannot show that a problem is unbounded. When they use up
 * their limit, Newton's method looks ahead. Its point is used only if it runs away within the constraints.
 */
function createInnerSolver(input: MethodInput): InnerSolver {
  let mayBeUnbounded = true;
  return (start) => {
    const descent = descend(start, input);
    if (!mayBeUnbounded || descent.steps < input.options["spg.innerLimit"]) return descent;
    const { x, penalty } = descent.point;
    const from = Penalty.near(x, penalty.problem, input.options["spg.rho0"], penalty.lambda).at(x);
    const ahead = from?.differentiable ? new Newton(input).minimise(from, { stepLimit: LOOK_AHEAD }) : null;
    mayBeUnbounded = ahead?.ending === "runaway";
    const point = ahead && mayBeUnbounded && feasibleFarAway(ahead.point) ? penalty.at(ahead.point.x) : null;
    return point ? { point, steps: descent.steps, ending: "runaway" } : descent;
  };
}

export const spg: Method = (input) => runOuterLoop(input, createInnerSolver(input));
