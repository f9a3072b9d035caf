import { NO_INDEX } from "../../../evaluate/model.ts";
import { dot } from "../../../numeric/dense.ts";
import type { Polyhedron, Side } from "../../../subsolve/polyhedron.ts";
import { QpSolver } from "../../../subsolve/qp.ts";
import { sumInto } from "../entropy/integral.ts";
import { applyInverse, includeCurvature, SquareRoot } from "./newton-factor.ts";
import { addWalls } from "./newton-walls.ts";
import type { PenaltyPoint } from "./penalty.ts";

/** Past this many operations, quadrature nodes are summed into the Hessian rather than rotated into its root. */
const MOST_ROTATIONS = 2e7;
/** How much of a variable's last scale carries over, so that a gradient that passes through 0 does not unleash it. */
const SCALE_MEMORY = 0.7;
/**
 * The model is made this stiff across a side of X that holds x. No step along the side changes, but downward curvature
 * across it is hidden, and the QP's free minimum stays near enough to keep the digits of a short step.
 */
const SIDE_STIFFNESS = 1e4;
const ONE = Float64Array.of(1);

/** What one Newton step hands on to the next. */
export interface NewtonMemory {
  /** How fast each variable changes the terms of G. */
  readonly scales: Float64Array;
  /** About how many times G's own size a step may change those terms. It stands for a trust region. */
  boldness: number;
  /** The sides of X that held the last step, with their multipliers. */
  sides: readonly Side[];
  multipliers: readonly number[];
}

export function startingMemory(size: number): NewtonMemory {
  return { scales: new Float64Array(size), boldness: 1, sides: [], multipliers: [] };
}

/** ∇²f + Σ μ·mean(∇²ₓg): the part of ∇²G that does not grow with ρ. */
export function meanCurvature({ penalty, x, terms }: PenaltyPoint): Float64Array {
  const curvature = new Float64Array(x.length ** 2);
  penalty.problem.objective.addHessian(x, NO_INDEX, 1, ONE, curvature);
  for (const { mu, integral } of terms) integral.addMeanHessian(mu, curvature);
  // A second derivative may be infinite where the first is not, as that of x^1.5 is at 0.
  return curvature.map((entry) => (Number.isFinite(entry) ? entry : 0));
}

/** Brings the scales up to date, and returns the size of G's terms. Both follow any change of the user's units. */
function rescale(point: PenaltyPoint, curvature: Float64Array, scales: Float64Array): number {
  const { x } = point;
  const rates = point.objectiveGradient.map(Math.abs);
  for (const { mu, integral } of point.terms) {
    integral.slopes.forEach(({ mean }, k) => {
      const weight = Math.abs(mu) * integral.shares[k].weight;
      for (let i = 0; i < x.length; i++) rates[i] += weight * Math.abs(mean[i]);
    });
  }
  const terms = Math.abs(point.objective) + (point.value - point.objective);
  const size = Math.max(rates.reduce((sum, rate, i) => sum + rate * Math.abs(x[i]), terms) || 1, 1e-100);
  rates.forEach((rate, i) => {
    const known = Math.max(rate, SCALE_MEMORY * scales[i], Math.sqrt(Math.abs(curvature[i * (x.length + 1)]) * size));
    const guess = size / (1 + Math.abs(x[i]));
    scales[i] = known === 0 ? guess : Math.max(known, 1e-12 * guess);
  });
  return size;
}

/** G's damped quadratic model about a point, over the steps that stay in X. */
export class NewtonModel {
  readonly point: PenaltyPoint;
  readonly scales: Float64Array;
  /** The size of G's terms. */
  readonly size: number;
  /** The model's minimum. */
  readonly step: Float64Array;
  readonly #memory: NewtonMemory;
  readonly #steps: Polyhedron;
  /** The sides of `#steps` below this number are X's. */
  readonly #setSides: number;
  readonly #solver: QpSolver;
  readonly #curvature: Float64Array;
  readonly #rotateNodes: boolean;
  /** J with J · Hessian · Jᵀ = I. */
  #factor: Float64Array = NO_INDEX;
  #cushion: Float64Array = NO_INDEX;
  #shift = 0;

  constructor(point: PenaltyPoint, memory: NewtonMemory) {
    const { set } = point.penalty.problem;
    this.point = point;
    this.#memory = memory;
    this.#steps = set.stepsFrom(point.x);
    this.#setSides = this.#steps.count;
    for (const { integral } of point.terms) addWalls(integral, this.#steps);
    this.#solver = new QpSolver(this.#steps);
    this.#curvature = meanCurvature(point);
    this.size = rescale(point, this.#curvature, memory.scales);
    this.scales = memory.scales.slice();
    const nodes = point.terms
      .flatMap(({ integral }) => integral.shares)
      .reduce((sum, { bump }) => sum + bump.weights.length - 1, 0);
    this.#rotateNodes = nodes * point.x.length ** 2 <= MOST_ROTATIONS;
    this.step = this.#findStep();
  }

  /** The fall in G that the step's slope promises. */
  get decrement(): number {
    return -dot(this.point.gradient, 0, this.step, 0, this.step.length);
  }

  /** How much of the curvature along the step is damping. */
  get dampingShare(): number {
    return this.lengthOf(this.step) ** 2 / (this.#memory.boldness * this.size * this.decrement);
  }

  /** Whether G curves downwards in some direction. */
  get indefinite(): boolean {
    return this.#shift > 0;
  }

  /** The model's minimum if G had this gradient; no step at all where rounding defeats the QP. */
  solve(gradient: Float64Array): Float64Array {
    const solved = this.#solver.solve(this.#factor, gradient, this.#memory.sides) === "optimal";
    return solved ? this.#solver.x.slice() : new Float64Array(gradient.length);
  }

  /** A step's length, in units of G. */
  lengthOf(step: Float64Array): number {
    return Math.sqrt(step.reduce((sum, entry, i) => sum + (entry * this.scales[i]) ** 2, 0));
  }

  /** The direction in which G curves downwards most, by inverse iteration, as long as G's own size. */
  softestDirection(): Float64Array {
    let direction = this.scales.map((scale, i) => (1 + Math.sin(i + 1) / 2) / scale);
    for (let round = 0; round < 12; round++) {
      const next = applyInverse(
        this.#factor,
        direction.map((entry, i) => entry * this.#cushion[i]),
      );
      const length = this.lengthOf(next);
      direction = next.map((entry) => (entry * this.size) / length);
    }
    return direction;
  }

  /** The Hessian depends on which sides of X hold the step, so the two are found in turn until they agree. */
  #findStep(): Float64Array {
    const memory = this.#memory;
    const { set } = this.point.penalty.problem;
    for (let round = 1; ; round++) {
      const bend = set.curvature(memory.sides, memory.multipliers);
      const touched = memory.sides.filter((side) => this.#touches(side));
      this.#factorise(bend, touched);
      const step = this.solve(this.point.gradient);
      const { active, multipliers } = this.#solver;
      memory.sides = active.filter((side) => side < this.#setSides);
      memory.multipliers = multipliers.filter((_, k) => active[k] < this.#setSides);
      const sameBend = set
        .curvature(memory.sides, memory.multipliers)
        .every((entry, i) => entry <= 2 * bend[i] && bend[i] <= 2 * entry);
      if (round === 4 || (sameBend && touched.every((side) => memory.sides.includes(side)))) return step;
    }
  }

  #touches(side: Side): boolean {
    const terms = this.point.x.reduce((sum, value) => sum + Math.abs(value), 0);
    return this.#steps.limit(side) <= 1e-12 * this.#steps.norm(side) * terms;
  }

  #factorise(bend: Float64Array, stiffened: readonly Side[]): void {
    const { point, scales } = this;
    const size = scales.length;
    const curvature = this.#curvature.slice();
    if (!this.#rotateNodes)
      for (const { mu, integral } of point.terms) integral.listCovariance(mu, null, sumInto(curvature));
    // Gershgorin's bound, in the scaled variables.
    const cushion = scales.map((scale, i) =>
      scales.reduce((sum, other, j) => sum + (Math.abs(curvature[i * size + j]) * scale) / other, 0),
    );
    const reach = this.#memory.boldness * this.size;
    const root = new SquareRoot(scales.map((scale, i) => scale * (scale / reach) + bend[i] + cushion[i]));
    for (const { mu, stiffness, integral } of point.terms) {
      root.add(integral.gradient.slice(), stiffness);
      integral.listCovariance(mu, root.add, this.#rotateNodes ? root.add : null);
    }
    const steepest = cushion.reduce((most, entry, i) => Math.max(most, entry / scales[i] ** 2), 0);
    for (const side of stiffened) {
      const normal = new Float64Array(size);
      this.#steps.addNormal(side, 1, normal);
      root.add(
        normal,
        (SIDE_STIFFNESS * (steepest + 1 / this.size)) /
          normal.reduce((sum, entry, i) => sum + (entry / scales[i]) ** 2, 0),
      );
    }
    const { factor, shift } =
      steepest > 0 ? includeCurvature(root.inverse(), curvature, cushion) : { factor: root.inverse(), shift: 0 };
    [this.#factor, this.#cushion, this.#shift] = [factor, cushion, shift];
  }
}
