/** Mehrotra's predictor–corrector method. Its work does not depend on how degenerate the problem is. */
import { addScaled, dot, largest } from "../numeric/dense.ts";
import type { NormalEquations } from "../numeric/normal-equations.ts";

/** In `give`: the row is an inequality. */
export const ONE_SIDED = -1;

/** Minimise cost · x over rows that are scaled to about 1. Bounds are rows too. */
export interface InteriorProblem {
  readonly matrix: NormalEquations;
  readonly cost: Float64Array;
  readonly limits: Float64Array;
  /**
   * For each row `ONE_SIDED`, for row · x ≤ limit; 0, for row · x = limit; or κ > 0, which adds (row · x − limit)² / 2κ
   * to the cost.
   */
  readonly give: Float64Array;
}

export interface InteriorPoint {
  readonly status: "optimal" | "stalled";
  readonly x: Float64Array;
  /** cost + Σ multiplier · row vanishes. Those of inequalities are all above 0. */
  readonly multipliers: Float64Array;
  /** limit − row · x for an inequality, else 0. */
  readonly slacks: Float64Array;
  readonly steps: number;
}

/** How far to go. */
export interface InteriorAim {
  /** The duality gap that will do, at this value of the objective. */
  readonly gap: (objective: number) => number;
  /** The excess of a row that will do. */
  readonly excess: number;
  /** A factor by which every aim may be missed. */
  readonly looseness?: number;
}

const MOST_STEPS = 150;
/** After this many steps that do not halve the error, rounding has the last word or there is no optimum. */
const PATIENCE = 15;
/** The share of the way to the boundary that a step goes. */
const STEP_SHARE = 0.995;
/** Slacks are charged this share of the barrier's weight. Else x would drift off along a face of optima that has no end. */
const DAMPING = 1e-2;
/** The give of an equality in the Newton equations alone, which the next step makes up for. */
const EQUALITY_GIVE = 1e-8;
/** The equations of optimality are met once they are out by this share of the largest multiplier or cost. */
const DUAL_ACCURACY = 1e-10;
/** The share of its terms below which a sum cannot be driven. */
const ROUNDING = 64 * Number.EPSILON;
/** The rounding of an x larger than this is no excuse for a violation. */
const LARGEST_SANE = 1e6;
/** A point that is within this factor of every aim still counts as optimal where no step gets closer. */
const NEAR_ENOUGH = 100;

/** A move of all three kinds of unknown. */
interface Move {
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  readonly slacks: Float64Array;
}

export function solveInterior(problem: InteriorProblem, aim: InteriorAim, mustStop: () => boolean): InteriorPoint {
  const path = new Path(problem);
  let best = { error: Infinity, point: path.point, step: 0 };
  let steps = 0;
  for (let isGoing = path.begin(mustStop), mark = Infinity; isGoing; isGoing = path.advance(mustStop), steps++) {
    const error = path.measure(aim) / (aim.looseness ?? 1);
    if (error < best.error) best = { error, point: error < NEAR_ENOUGH ? path.copy() : path.point, step: best.step };
    if (error < mark / 2) [mark, best.step] = [error, steps];
    const patience = best.error < NEAR_ENOUGH ? 2 : PATIENCE;
    if (!(error > 1) || steps >= MOST_STEPS || steps > best.step + patience || mustStop()) break;
  }
  return { status: best.error < NEAR_ENOUGH ? "optimal" : "stalled", ...best.point, steps };
}

class Path {
  readonly point: Move;
  readonly #problem: InteriorProblem;
  readonly #move: Move;
  readonly #inequalities: number;
  /** By row: its weight in the normal equations, what is left over in its equation, and room for one more number. */
  readonly #diagonal: Float64Array;
  readonly #primal: Float64Array;
  readonly #pull: Float64Array;
  readonly #dual: Float64Array;
  #gap = 0;

  constructor(problem: InteriorProblem) {
    const { size, count } = problem.matrix;
    const byRow = (): Float64Array => new Float64Array(count);
    this.#problem = problem;
    this.point = { x: new Float64Array(size), multipliers: byRow(), slacks: byRow() };
    this.#move = { x: new Float64Array(size), multipliers: byRow(), slacks: byRow() };
    [this.#diagonal, this.#primal, this.#pull] = [byRow(), byRow(), byRow()];
    this.#dual = new Float64Array(size);
    this.#inequalities = problem.give.subarray(0, count).reduce((sum, give) => sum + Number(give === ONE_SIDED), 0);
  }

  copy(): Move {
    const { x, multipliers, slacks } = this.point;
    return { x: x.slice(), multipliers: multipliers.slice(), slacks: slacks.slice() };
  }

  /** Starts from the least-squares solutions of the primal and the dual equations, pushed inside. */
  begin(mustStop: () => boolean): boolean {
    const { matrix, cost, limits, give } = this.#problem;
    const { x, multipliers, slacks } = this.point;
    if (!matrix.factorise(this.#diagonal.fill(1), mustStop)) return false;
    matrix.addTransposed(limits, x);
    matrix.solve(x);
    matrix.times(x, slacks);
    this.#dual.set(cost);
    matrix.solve(this.#dual);
    matrix.times(this.#dual, multipliers);
    let [slackSize, multiplierSize] = [0, 0];
    for (let i = 0; i < matrix.count; i++) {
      slacks[i] = give[i] === ONE_SIDED ? limits[i] - slacks[i] : 0;
      slackSize = Math.max(slackSize, -slacks[i]);
      multiplierSize += Math.abs((multipliers[i] = -multipliers[i])) / matrix.count;
    }
    for (let i = 0; i < matrix.count; i++) {
      if (give[i] !== ONE_SIDED) continue;
      slacks[i] = Math.max(slacks[i], 0) + (slackSize || 1);
      multipliers[i] =
        (Math.max(multipliers[i], 0) + (multiplierSize || 1)) * Math.min(1, (10 * (slackSize || 1)) / slacks[i]);
    }
    return true;
  }

  /** Computes what is left over in every equation. Returns the largest error, in multiples of its aim. */
  measure(aim: InteriorAim): number {
    const { matrix, cost, limits, give } = this.#problem;
    const { x, multipliers, slacks } = this.point;
    const primal = this.#primal;
    matrix.times(x, primal);
    let objective = dot(cost, 0, x, 0, x.length);
    let [gap, terms] = [0, 0];
    for (let i = 0; i < matrix.count; i++) {
      const excess = primal[i] - limits[i];
      primal[i] = give[i] === ONE_SIDED ? excess + slacks[i] : excess - give[i] * multipliers[i];
      if (give[i] > 0) objective += (excess * excess) / (2 * give[i]);
      gap += slacks[i] * multipliers[i];
      terms += Math.abs(limits[i] * multipliers[i]);
    }
    this.#gap = gap;
    this.#dual.set(cost);
    matrix.addTransposed(multipliers, this.#dual);
    const force = Math.max(largest(cost), largest(multipliers), 1);
    const rounding = ROUNDING * Math.min(largest(x), LARGEST_SANE);
    return Math.max(
      gap / (aim.gap(objective) + ROUNDING * terms),
      largest(primal) / (aim.excess + rounding),
      largest(this.#dual) / (DUAL_ACCURACY * force),
    );
  }

  advance(mustStop: () => boolean): boolean {
    const { matrix, give } = this.#problem;
    const { x, multipliers, slacks } = this.point;
    const move = this.#move;
    for (let i = 0; i < matrix.count; i++)
      this.#diagonal[i] = give[i] === ONE_SIDED ? multipliers[i] / slacks[i] : 1 / (give[i] || EQUALITY_GIVE);
    if (!matrix.factorise(this.#diagonal, mustStop)) return false;
    move.slacks.fill(0);
    let [forward, back] = this.#aimAt(0, 1);
    let reached = 0;
    for (let i = 0; i < matrix.count; i++)
      reached += (slacks[i] + forward * move.slacks[i]) * (multipliers[i] + back * move.multipliers[i]);
    if (this.#inequalities > 0)
      [forward, back] = this.#aimAt(
        (Math.min(1, reached / this.#gap) ** 3 * this.#gap) / this.#inequalities,
        STEP_SHARE,
      );
    addScaled(x, 0, forward, move.x, 0, x.length);
    addScaled(slacks, 0, forward, move.slacks, 0, slacks.length);
    addScaled(multipliers, 0, back, move.multipliers, 0, multipliers.length);
    return true;
  }

  /**
   * The Newton move towards slack · multiplier = `centre`, corrected by the last move's second-order term. Returns how
   * far the primal and the dual part of it can go.
   */
  #aimAt(centre: number, share: number): [number, number] {
    const { matrix, give } = this.#problem;
    const { multipliers, slacks } = this.point;
    const [move, diagonal, primal, pull] = [this.#move, this.#diagonal, this.#primal, this.#pull];
    const damping = (DAMPING * this.#gap) / (this.#inequalities || 1);
    for (let i = 0; i < matrix.count; i++) {
      pull[i] = diagonal[i] * primal[i];
      if (give[i] === ONE_SIDED)
        pull[i] += (centre - move.slacks[i] * move.multipliers[i]) / slacks[i] - multipliers[i] - damping;
    }
    move.x.set(this.#dual);
    matrix.addTransposed(pull, move.x);
    matrix.solve(move.x);
    for (let j = 0; j < move.x.length; j++) move.x[j] = -move.x[j];
    matrix.times(move.x, move.slacks);
    let [forward, back, isCoupled] = [share, share, false];
    for (let i = 0; i < matrix.count; i++) {
      move.multipliers[i] = pull[i] + diagonal[i] * move.slacks[i] + (give[i] === ONE_SIDED ? damping : 0);
      move.slacks[i] = give[i] === ONE_SIDED ? -primal[i] - move.slacks[i] : 0;
      isCoupled ||= give[i] > 0;
      if (give[i] !== ONE_SIDED) continue;
      forward = Math.max(forward, -move.slacks[i] / slacks[i]);
      back = Math.max(back, -move.multipliers[i] / multipliers[i]);
    }
    // A square ties its multiplier to x, so both must go equally far.
    if (isCoupled) forward = back = Math.max(forward, back);
    return [share / forward, share / back];
  }
}
