import type { Model } from "../evaluate/model.ts";
import { groupBy } from "../numeric/groups.ts";
import { clamp, dot, largest } from "../numeric/dense.ts";
import { Polyhedron, type Side } from "./polyhedron.ts";
import { recognise, type Ball, type HalfSpace, type SetPart } from "./projection-parts.ts";
import { QpSolver } from "./qp.ts";

/** Newton's rounds on the balls' multipliers. Past `CUTTING_FROM`, tangent planes pile up, which exposes an empty set. */
const MOST_ROUNDS = 120;
const CUTTING_FROM = 25;

function distanceFromCentre({ support, centre }: Ball, x: Float64Array): number {
  return Math.sqrt(support.reduce((sum, i) => sum + (x[i] - centre[i]) ** 2, 0));
}

/** The plane that touches the ball where it is nearest to x. */
function tangentPlane(ball: Ball, x: Float64Array): HalfSpace {
  const distance = distanceFromCentre(ball, x);
  const normal = new Float64Array(x.length);
  if (distance === 0) normal[ball.support[0]] = 1;
  else for (const i of ball.support) normal[i] = (x[i] - ball.centre[i]) / distance;
  return { normal, limit: ball.radius + dot(normal, 0, ball.centre, 0, x.length) };
}

/** The paper's closed convex set X: bounds, half-spaces and Euclidean balls. */
export class ConvexSet {
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;
  readonly #halfSpaces: readonly HalfSpace[];
  readonly #balls: Ball[] = [];

  constructor(lower: Float64Array, upper: Float64Array, parts: readonly SetPart[] = []) {
    this.#lower = lower.slice();
    this.#upper = upper.slice();
    this.#halfSpaces = parts.filter((part) => "normal" in part);
    for (const ball of parts.filter((part) => "radius" in part)) {
      if (ball.radius > 0) this.#balls.push(ball);
      else for (const i of ball.support) this.#pin(i, ball.centre[i]);
    }
  }

  /** The point of the set that is nearest to x, or null where the set is empty. */
  project(x: Float64Array): Float64Array | null {
    if (this.#lower.some((low, i) => low > this.#upper[i])) return null;
    const clamped = this.#clamp(x);
    if (this.#holds(clamped)) return clamped;
    // The nearest point of a larger set is the answer, if it lies in this one.
    for (const ball of this.#balls) {
      const shrink = ball.radius / distanceFromCentre(ball, x);
      if (shrink >= 1) continue;
      const onBall = x.slice();
      for (const i of ball.support) onBall[i] = ball.centre[i] + shrink * (x[i] - ball.centre[i]);
      if (this.#clamp(onBall).every((value, i) => value === onBall[i]) && this.#holds(onBall)) return onBall;
    }
    return this.#projectInRounds(x);
  }

  /** The steps from x that stay in the set, to first order. Each side keeps its number from one x to the next. */
  stepsFrom(x: Float64Array): Polyhedron {
    const size = x.length;
    const steps = new Polyhedron(
      size,
      this.#lower.map((low, i) => low - x[i]),
      this.#upper.map((high, i) => high - x[i]),
    );
    for (const { normal, limit } of this.#planesAt(x))
      steps.add(normal, 0, 1, limit - dot(normal, 0, x, 0, size), slack(normal, limit, x));
    return steps;
  }

  /** The diagonal that the balls add to a Lagrangian's Hessian, given the multipliers of sides of `stepsFrom`. */
  curvature(sides: readonly Side[], multipliers: readonly number[]): Float64Array {
    const diagonal = new Float64Array(this.#lower.length);
    sides.forEach((side, k) => {
      if (side < this.#halfSpaces.length) return;
      const { support, radius } = this.#balls[(side - this.#halfSpaces.length) % this.#balls.length];
      for (const i of support) diagonal[i] += multipliers[k] / radius;
    });
    return diagonal;
  }

  #pin(variable: number, value: number): void {
    this.#lower[variable] = Math.max(this.#lower[variable], value);
    this.#upper[variable] = Math.min(this.#upper[variable], value);
  }

  #clamp(x: Float64Array): Float64Array {
    return x.map((value, i) => clamp(value, this.#lower[i], this.#upper[i]));
  }

  #planesAt(x: Float64Array): HalfSpace[] {
    return [...this.#halfSpaces, ...this.#balls.map((ball) => tangentPlane(ball, x))];
  }

  #holds(x: Float64Array): boolean {
    return this.#planesAt(x).every(
      ({ normal, limit }) => dot(normal, 0, x, 0, x.length) - limit <= slack(normal, limit, x),
    );
  }

  /** Each round is a QP in which the balls are tangent planes, with their curvature in its Hessian. */
  #projectInRounds(x: Float64Array): Float64Array | null {
    const size = x.length;
    const planes = new Polyhedron(size, this.#lower, this.#upper);
    const solver = new QpSolver(planes);
    const factor = new Float64Array(size * size);
    let nearest = x;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const bend = this.curvature(solver.active, solver.multipliers);
      if (round < CUTTING_FROM) planes.clear();
      for (const { normal, limit } of this.#planesAt(nearest).slice(
        round < CUTTING_FROM ? 0 : this.#halfSpaces.length,
      )) {
        planes.add(normal, 0, 1, limit);
      }
      for (let i = 0; i < size; i++) factor[i * (size + 1)] = 1 / Math.sqrt(1 + bend[i]);
      const last = nearest;
      if (
        solver.solve(
          factor,
          x.map((value, i) => -value - bend[i] * last[i]),
        ) !== "optimal"
      )
        return null;
      nearest = this.#clamp(solver.x);
      const moved = largest(nearest.map((value, i) => value - last[i]));
      if (this.#balls.length === 0 || moved <= 1e-13 * (largest(nearest) + largest(x))) break;
    }
    return nearest;
  }
}

/** How far beyond a plane rounding alone may put x. */
function slack(normal: Float64Array, limit: number, x: Float64Array): number {
  return 4 * Number.EPSILON * normal.reduce((sum, entry, i) => sum + Math.abs(entry * x[i]), Math.abs(limit));
}

export interface RecognisedSet {
  readonly set: ConvexSet;
  /** The positions of the constraints that the set takes in whole. */
  readonly constraints: ReadonlySet<number>;
}

/** A model's X. */
export function recogniseSet(model: Model): RecognisedSet {
  const parts: SetPart[] = [];
  const constraints = new Set<number>();
  for (const [constraint, pieces] of groupBy(model.pieces, (piece) => piece.constraint)) {
    const found = pieces.map((piece) => recognise(model, piece));
    if (!found.every((some) => some !== null)) continue;
    parts.push(...found.flat());
    constraints.add(constraint);
  }
  return { set: new ConvexSet(model.lower, model.upper, parts), constraints };
}
