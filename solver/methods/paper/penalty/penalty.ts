import { NO_INDEX, type ModelFunction } from "../../../evaluate/model.ts";
import { addScaled, dot } from "../../../numeric/dense.ts";
import type { ConvexSet, RecognisedSet } from "../../../subsolve/projection.ts";
import { groupBy } from "../../../numeric/groups.ts";
import { centreOf, resolvable, WORKING } from "../entropy/bump.ts";
import type { Integral } from "../entropy/integral.ts";
import { Entropy } from "../entropy/entropy.ts";
import { createRounding, type Rounding } from "../../../expression/rounding.ts";
import type { SmoothingState, MethodInput, WeightedPeak } from "../../method.ts";

/** One penalised constraint. */
interface Term {
  /** The position in the problem's constraints, and so in λ. */
  readonly constraint: number;
  readonly equality: boolean;
  readonly entropy: Entropy;
}

/** What G is made of, whatever ρ and λ are. */
export interface PenaltyProblem {
  readonly objective: ModelFunction;
  readonly objectiveRounding: Rounding;
  readonly terms: readonly Term[];
  /** The paper's X. */
  readonly set: ConvexSet;
}

/** A term at one x. */
export interface TermValue {
  readonly term: Term;
  readonly integral: Integral;
  readonly penalty: number;
  /** The penalty's first derivative by γ, which estimates the multiplier (Theorem 3.3), and its second. */
  readonly mu: number;
  readonly stiffness: number;
}

/** The task's objective over X, with a term for each constraint that is not in X. */
export function penaltyProblem(
  { model, searches }: MethodInput,
  { set, constraints: inSet }: RecognisedSet,
): PenaltyProblem {
  const { objective, problem } = model;
  const searched = model.pieces.map((piece, position) => ({ position, piece, search: searches[position] }));

  const terms = [...groupBy(searched, ({ piece }) => piece.constraint)]
    .filter(([constraint]) => !inSet.has(constraint))
    .map(([constraint, pieces]) => ({
      constraint,
      equality: pieces[0].piece.equality,
      entropy: new Entropy(problem.graph, pieces, WORKING),
    }));
  return { objective, objectiveRounding: createRounding(problem.graph, objective.node), terms, set };
}

/** (λ/2)(√(γ² + 1/ρ) + γ), the smoothed λ·max(γ, 0). An equality pays that for both γ and −γ. */
function penalise(term: Term, integral: Integral, rho: number, lambda: number): TermValue {
  const gamma = integral.value;
  const root = Math.hypot(gamma, 1 / Math.sqrt(rho));
  const stiffness = lambda / (rho * root ** 3);
  if (term.equality) return { term, integral, penalty: lambda * root, mu: (lambda * gamma) / root, stiffness };
  // For γ < 0 the sum cancels, and the quotient does not.
  const penalty = (lambda / 2) * (gamma < 0 ? 1 / (rho * (root - gamma)) : root + gamma);
  return { term, integral, penalty, mu: penalty / root, stiffness: stiffness / 2 };
}

/** The smoothed penalty function G of the paper's problem (VP)^λ_ρ, for one ρ and λ. */
export class Penalty {
  readonly problem: PenaltyProblem;
  readonly rho: number;
  readonly lambda: readonly number[];
  /** The ρ that the integrals are meant to have. It is less than the penalty's own only in a blurred G. */
  readonly meant: number;
  /** For each term, the rounding error of its g, and the ρ at which its integral is taken. */
  readonly noise: readonly number[];
  readonly sharpness: readonly number[];

  constructor(problem: PenaltyProblem, rho: number, lambda: readonly number[], noise: readonly number[], meant = rho) {
    this.problem = problem;
    this.rho = rho;
    this.lambda = lambda;
    this.meant = meant;
    this.noise = noise;
    // Any sharper, and rounding alone would decide how equal peaks share the integral, and so what its gradient is.
    this.sharpness = noise.map((error) => resolvable(meant, error));
  }

  /** G, with its rounding errors as they are near x. */
  static near(x: Float64Array, problem: PenaltyProblem, rho: number, lambda: readonly number[]): Penalty {
    return new Penalty(
      problem,
      rho,
      lambda,
      problem.terms.map(({ entropy }) => entropy.calibrate(x)),
    );
  }

  /** A G that tells values of g apart no more finely than 1/`sharpness`, in the integrals and in the penalty alike. */
  blurred(sharpness: number): Penalty {
    return new Penalty(this.problem, Math.min(this.rho, sharpness ** 2), this.lambda, this.noise, sharpness);
  }

  /** What it takes to make this G again. */
  get state(): SmoothingState {
    const noise = new Map(this.problem.terms.map(({ constraint }, k) => [constraint, this.noise[k]]));
    return { rho: this.rho, lambda: this.lambda, noise };
  }

  /** Null where the model is not finite. */
  at(x: Float64Array): PenaltyPoint | null {
    const objective = this.problem.objective.value(x, NO_INDEX);
    if (!Number.isFinite(objective)) return null;
    const terms: TermValue[] = [];
    for (const term of this.problem.terms) {
      const integral = term.entropy.at(x, this.sharpness[terms.length], this.meant);
      if (!integral) return null;
      terms.push(penalise(term, integral, this.rho, this.lambda[term.constraint]));
    }
    const point = new PenaltyPoint(this, x, objective, terms);
    return Number.isFinite(point.value) ? point : null;
  }

  /** G where x + length · direction is projected on X. */
  along(x: Float64Array, length: number, direction: Float64Array): PenaltyPoint | null {
    const moved = x.map((value, i) => value + length * direction[i]);
    const projected = moved.every(Number.isFinite) ? this.problem.set.project(moved) : null;
    return projected && this.at(projected);
  }
}

/** G at one x. Gradients are worked out when first asked for. */
export class PenaltyPoint {
  readonly penalty: Penalty;
  readonly x: Float64Array;
  readonly objective: number;
  readonly terms: readonly TermValue[];
  readonly value: number;
  #objectiveGradient: Float64Array | undefined;
  #gradient: Float64Array | undefined;

  constructor(penalty: Penalty, x: Float64Array, objective: number, terms: readonly TermValue[]) {
    this.penalty = penalty;
    this.x = x;
    this.objective = objective;
    this.terms = terms;
    this.value = objective + terms.reduce((sum, term) => sum + term.penalty, 0);
  }

  get objectiveGradient(): Float64Array {
    if (this.#objectiveGradient) return this.#objectiveGradient;
    const gradient = new Float64Array(this.x.length);
    this.penalty.problem.objective.gradients(this.x, NO_INDEX, 1, new Float64Array(1), gradient);
    return (this.#objectiveGradient = gradient);
  }

  /** ∇G = ∇f + Σ μ ∇γ. */
  get gradient(): Float64Array {
    if (this.#gradient) return this.#gradient;
    const gradient = this.objectiveGradient.slice();
    for (const { mu, integral } of this.terms) addScaled(gradient, 0, mu, integral.gradient, 0, gradient.length);
    return (this.#gradient = gradient);
  }

  /** Whether a method can go on from here. */
  get differentiable(): boolean {
    return this.gradient.every(Number.isFinite);
  }

  /** The largest constraint value, or 0 where that is negative. */
  get violation(): number {
    return this.terms.reduce(
      (most, { term, integral: { top } }) => Math.max(most, term.equality ? Math.abs(top.value) : top.value),
      0,
    );
  }

  /** The size beside which an error in the objective is judged. */
  get objectiveSize(): number {
    const terms = this.objectiveGradient.reduce((sum, slope, i) => sum + Math.abs(slope * this.x[i]), 0);
    return Math.abs(this.objective) + 0.01 * Math.min(1, terms);
  }

  /** The terms that fail (3.18). An equality fails it when its μ comes as near to λ. */
  get unmet(): TermValue[] {
    const knee = 1 / Math.sqrt(this.penalty.rho);
    return this.terms.filter(({ term, integral }) =>
      term.equality ? Math.abs(integral.value) > knee : integral.value > 0,
    );
  }

  /** The rounding error of G. */
  get noise(): number {
    const { problem, noise } = this.penalty;
    const own = problem.objectiveRounding(this.x, NO_INDEX) + Number.EPSILON * Math.abs(this.value);
    return this.terms.reduce((sum, { mu }, k) => sum + Math.abs(mu) * noise[k], own);
  }

  /** The peaks with their multipliers: μ, shared out as the integral is. */
  get active(): WeightedPeak[] {
    return this.terms.flatMap(({ mu, integral }) =>
      integral.shares.map(({ position, piece, bump, weight }) => ({
        ...centreOf(bump, piece, this.x),
        piece: position,
        multiplier: mu * weight,
      })),
    );
  }

  /** ∇Gᵀ(to − x). */
  slopeTo(to: Float64Array): number {
    return dot(
      this.gradient,
      0,
      to.map((value, i) => value - this.x[i]),
      0,
      to.length,
    );
  }

  /** The left side of (3.19). */
  projectedGradient(): number {
    const { x, gradient } = this;
    const projected = this.penalty.problem.set.project(x.map((value, i) => value - gradient[i]));
    return projected ? distance(projected, x) : Infinity;
  }
}

export function distance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));
}
