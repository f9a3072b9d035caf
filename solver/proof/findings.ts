import { inRanges, pointBox, type Ranges } from "./boxes.ts";
import { combinationAt, encloseCombination } from "./combination.ts";
import { mayOnlyVanish } from "./domain.ts";
import type { Expressions } from "./expressions.ts";
import { isDefined, type Interval } from "./interval.ts";
import type { Task } from "./tape.ts";

/** A point of the index set and the value there, which is Infinity where g is undefined. */
export interface Sample {
  readonly point: readonly number[];
  readonly value: number;
}

const MOST_TOPS = 1000;
/** Where between two points to look for a valley: off the middle, which symmetry likes to put a peak on. */
const VALLEY_PLACE = 0.382;

export function highestFirst(a: Sample, b: Sample): number {
  return a.value === b.value ? 0 : a.value < b.value ? 1 : -1;
}

/** The points at which a task has been evaluated: the highest, and those that are surely above a ceiling. */
export class Findings {
  best: Sample | undefined;
  readonly #excesses: Sample[] = [];
  /** The most that g is known for certain to reach. */
  certain = -Infinity;
  readonly ceiling: number;
  readonly #expressions: Expressions;
  readonly #task: Task;
  readonly #ranges: Ranges;

  constructor(expressions: Expressions, task: Task, ranges: Ranges, ceiling: number) {
    this.#expressions = expressions;
    this.#task = task;
    this.#ranges = ranges;
    this.ceiling = ceiling;
  }

  /** The best point so far, or else a corner. */
  get start(): readonly number[] {
    return this.best?.point ?? this.#ranges.map(([[low]]) => low);
  }

  /** The points above the ceiling, highest first, without those that are on the slope of a higher one. */
  tops(): Sample[] {
    const tops: Sample[] = [];
    for (const sample of this.#excesses.sort(highestFirst).slice(0, MOST_TOPS)) {
      const { point, value } = sample;
      const distance = (other: Sample): number =>
        other.point.reduce((sum, y, axis) => sum + Math.abs(y - point[axis]), 0);
      const nearest = tops.reduce((a, b) => (distance(b) < distance(a) ? b : a), tops[0] ?? sample);
      const between = point.map((y, axis) => y + VALLEY_PLACE * (nearest.point[axis] - y));
      const isOnSlope = distance(nearest) === 0 || combinationAt(this.#expressions, this.#task.g, between) >= value;
      if (nearest === sample || !isOnSlope) tops.push(sample);
    }
    return tops;
  }

  /** Visits a point that may be just outside the set, drawing it towards those of `others` that are inside if so. */
  approach(point: readonly number[], others: readonly (readonly number[])[]): void {
    const slack = (other: readonly number[]): number =>
      -Math.max(...this.#task.conditions.map((h) => combinationAt(this.#expressions, h, other)));
    const anchor = others.reduce((a, b) => (slack(b) > slack(a) ? b : a));
    for (let share = 1e-15; share < 1; share *= 10) {
      if (this.visit(point.map((value, axis) => value + share * (anchor[axis] - value))) > -Infinity) return;
    }
  }

  /**
   * Evaluates g at a point, and gives −∞ if that is outside the set. `enclose` may know the value more closely than
   * plain intervals do.
   */
  visit(point: readonly number[], enclose?: () => Interval): number {
    const expressions = this.#expressions;
    const { g, conditions } = this.#task;
    const isInside =
      inRanges(this.#ranges, point) && conditions.every((h) => combinationAt(expressions, h, point) <= 0);
    if (!isInside) return -Infinity;
    let value = combinationAt(expressions, g, point);
    if (value > this.ceiling || !Number.isFinite(value) || enclose !== undefined) {
      const box = pointBox(point);
      if (!conditions.every((h) => encloseCombination(expressions, h, box).high <= 0)) return -Infinity;
      let range = encloseCombination(expressions, g, box);
      if (enclose !== undefined && !(range.low > this.ceiling)) range = enclose();
      const isUndefined =
        !isDefined(range) &&
        !Number.isFinite(value) &&
        !g.terms.every(([node]) => mayOnlyVanish(expressions, node, box));
      if (isUndefined) value = Infinity;
      else if (isDefined(range)) value = Math.min(range.high, value > range.low ? value : range.low, Number.MAX_VALUE);
      else if (!Number.isFinite(value)) return -Infinity;
      if (isUndefined || range.low > this.ceiling) {
        this.#excesses.push({ point, value });
        this.certain = Math.max(this.certain, isUndefined ? Infinity : range.low);
      }
    }
    if (value > (this.best?.value ?? -Infinity)) this.best = { point, value };
    return value;
  }
}
