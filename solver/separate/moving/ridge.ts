import type { ModelFunction } from "../../evaluate/model.ts";
import { clamp, largest } from "../../numeric/dense.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Polyhedron, Side } from "../../subsolve/polyhedron.ts";
import { Sqp, type Measured, type NonlinearProgram, type Subproblem } from "../../subsolve/sqp.ts";

/** A local maximum of the least of several functions. */
export interface Summit {
  readonly point: Float64Array;
  readonly value: number;
  /** One for each function. They add up to 1, and make the functions' slopes cancel. */
  readonly weights: Float64Array;
}

interface Step extends Measured {
  readonly point: Float64Array;
  readonly values: readonly number[];
}

const MOST_STEPS = 60;
/** A step this short, as a share of the ranges, changes the weights by no more than rounding. */
const SHORTEST_STEP = 1e-12;
const FIRST_RADIUS = 0.25;
/** How far the edge of g's domain is stepped back from, as a share of the ranges, where its slope is infinite there. */
const BACK_STEP = 1e-3;

/**
 * Maximises a level that no function is below. Its variables are the indices, as shares of their ranges, and then the
 * level, as a share of `relief`. With `withinSet` the level is that of the first function, and the others stay above 0.
 */
class Ridge implements NonlinearProgram<Step> {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly weights: Float64Array;
  readonly #functions: readonly ModelFunction[];
  readonly #x: Float64Array;
  readonly #ranges: readonly Range[];
  readonly #relief: number;
  readonly #withinSet: boolean;
  /** The function of each row of the subproblem. */
  #rows: number[] = [];

  constructor(
    functions: readonly ModelFunction[],
    x: Float64Array,
    ranges: readonly Range[],
    relief: number,
    withinSet: boolean,
  ) {
    this.#functions = functions;
    this.#x = x;
    this.#ranges = ranges;
    this.#relief = relief;
    this.#withinSet = withinSet;
    this.lower = Float64Array.of(...ranges.map(() => 0), -Infinity);
    this.upper = Float64Array.of(...ranges.map(([low, high]) => (low < high ? 1 : 0)), Infinity);
    this.weights = new Float64Array(functions.length);
  }

  startAt(point: Float64Array): Step {
    const shares = this.#ranges.map(([low, high], axis) => clamp((point[axis] - low) / (high - low) || 0, 0, 1));
    const { values } = this.measure(Float64Array.of(...shares, 0));
    return this.measure(Float64Array.of(...shares, (this.#withinSet ? values[0] : leastOf(values)) / this.#relief));
  }

  measure(x: Float64Array): Step {
    const level = x[x.length - 1];
    const point = Float64Array.from(this.#ranges, ([low, high], axis) =>
      x[axis] === 1 ? high : Math.min(high, low + x[axis] * (high - low)),
    );
    const values = this.#functions.map((each) => each.value(this.#x, point));
    const isExcused = Number.isNaN(values[0]) && leastOf(values) < 0;
    const violation = values.reduce(
      (most, value, k) => (k === 0 && isExcused ? most : Math.max(most, this.#excess(k, value, level))),
      0,
    );
    return { x, point, values, objective: -level, violation };
  }

  linearise({ x, point }: Step, { gradient, hessian, set }: Subproblem): Side[] {
    const dimension = point.length;
    const widths = this.#ranges.map(([low, high]) => high - low);
    const slopes = new Float64Array(1 + dimension + dimension ** 2);
    gradient.fill(0)[dimension] = -1;
    this.#rows = [];
    this.#functions.forEach((each, k) => {
      each.slopes(this.#x, point, 1, slopes);
      const value = slopes[0];
      if (Number.isFinite(value) && !(largest(slopes) < Infinity))
        each.slopes(
          this.#x,
          point.map((y, axis) => y + BACK_STEP * (0.5 - x[axis]) * widths[axis]),
          1,
          slopes,
        );
      if (!(largest(slopes) < Infinity)) return;
      const row = Float64Array.of(
        ...widths.map((width, axis) => (-slopes[1 + axis] * width) / this.#relief),
        this.#isLevelled(k) ? 1 : 0,
      );
      set.add(row, 0, 1, -this.#excess(k, value, x[dimension]));
      this.#rows.push(k);
      for (let i = 0; i < dimension; i++)
        for (let j = 0; j < dimension; j++)
          hessian[i * (dimension + 1) + j] -=
            (this.weights[k] * slopes[1 + dimension * (1 + i) + j] * widths[i] * widths[j]) / this.#relief;
    });
    return this.#rows.flatMap((k, row) => (this.weights[k] > 0 ? row : []));
  }

  revise(_point: Step, { x, values }: Step, set: Polyhedron): void {
    this.#rows.forEach((k, row) => set.setLimit(row, -this.#excess(k, values[k], x[x.length - 1]) || 0));
  }

  accept(sides: readonly Side[], multipliers: readonly number[]): void {
    this.weights.fill(0);
    sides.forEach((side, k) => side >= 0 && (this.weights[this.#rows[side]] = multipliers[k]));
  }

  #isLevelled(k: number): boolean {
    return k === 0 || !this.#withinSet;
  }

  #excess(k: number, value: number, level: number): number {
    return (this.#isLevelled(k) ? level : 0) - value / this.#relief;
  }
}

/** The least of g and the walls. An undefined g is as high as can be, and an undefined wall as low. */
export function leastOf(values: ArrayLike<number>): number {
  let least = Number.isNaN(values[0]) ? Infinity : values[0];
  for (let k = 1; k < values.length; k++) least = Number.isNaN(values[k]) ? -Infinity : Math.min(least, values[k]);
  return least;
}

export interface Ascent {
  readonly functions: readonly ModelFunction[];
  readonly x: Float64Array;
  readonly ranges: readonly Range[];
  /** About how much the functions vary. */
  readonly relief: number;
  readonly withinSet?: boolean;
  /** Whether a point is so close to a known summit that the climb may end, with none. */
  readonly isKnown?: (point: Float64Array) => boolean;
}

/** Climbs by sequential quadratic programming, which follows a ridge where Newton's method would zigzag across it. */
export function climbRidge(
  { functions, x, ranges, relief, withinSet = false, isKnown }: Ascent,
  from: Float64Array,
): Summit | null {
  const ridge = new Ridge(functions, x, ranges, relief, withinSet);
  const start = ridge.startAt(from);
  const sqp = new Sqp(ridge, start, FIRST_RADIUS);
  for (let steps = 0; steps < MOST_STEPS && sqp.idleSteps < 3 && Number.isFinite(sqp.point.objective); steps++) {
    if (isKnown?.(sqp.point.point)) return null;
    if (!sqp.plan() || largest(sqp.qp.x) <= SHORTEST_STEP) break;
    // The first plan has no weights, and so no curvature. Next to a summit its step leads nowhere.
    if (!sqp.advance() && steps > 0) break;
  }
  const { point, values } =
    withinSet || !(leastOf(sqp.point.values) < leastOf(start.values) - 1e-9 * relief) ? sqp.point : start;
  if (withinSet)
    return sqp.point.violation <= SHORTEST_STEP ? { point, value: values[0], weights: ridge.weights } : null;
  const value = leastOf(values);
  const total = ridge.weights.reduce((sum, weight) => sum + weight, 0);
  const weights = ridge.weights.map((weight) => weight / total);
  const mean = weights.reduce((sum, weight, k) => sum + (weight > 0 ? weight * values[k] : 0), 0);
  const isBalanced = total > 0 && Math.abs(mean - value) <= 1e-9 * relief;
  return {
    point,
    value,
    weights: isBalanced ? weights : weights.map((_, k) => Number(k === Math.max(0, values.indexOf(value)))),
  };
}
