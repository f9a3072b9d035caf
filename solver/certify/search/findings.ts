import { combinationAt, encloseCombination } from "../expressions/combination.ts";
import { mayOnlyVanish } from "../expressions/domain.ts";
import type { Expressions } from "../expressions/expressions.ts";
import { drawInward } from "../expressions/inward.ts";
import { isDefined, type Interval } from "../../numeric/intervals/interval.ts";
import type { Query } from "../expressions/query.ts";
import { inRanges, pointBox, type Ranges } from "../../numeric/intervals/boxes.ts";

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

/** The points at which a query has been evaluated: the highest, and those that are surely above a ceiling. */
export class Findings {
  best: Sample | undefined;
  readonly #excesses: Sample[] = [];
  /** The most that g is known for certain to reach. */
  certain = -Infinity;
  readonly ceiling: number;
  readonly #expressions: Expressions;
  readonly query: Query;
  readonly #ranges: Ranges;

  constructor(expressions: Expressions, query: Query, ranges: Ranges, ceiling: number) {
    this.#expressions = expressions;
    this.query = query;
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
      const isOnSlope = distance(nearest) === 0 || combinationAt(this.#expressions, this.query.g, between) >= value;
      if (nearest === sample || !isOnSlope) tops.push(sample);
    }
    return tops;
  }

  /** Notes a value, also at a point that lies just outside the set. It is reported, but that makes no witness. */
  estimate(point: readonly number[], value: number): void {
    if (value > (this.best?.value ?? -Infinity)) this.best = { point, value };
  }

  /** Visits a point that rounding may have left just outside a condition, and if so draws it in. */
  approach(point: readonly number[]): void {
    const { conditions } = this.query;
    if (this.visit(point) === -Infinity && conditions.length > 0)
      drawInward(this.#expressions, conditions, this.#ranges, point, (moved) => this.visit(moved) > -Infinity);
  }

  /**
   * Evaluates g at a point, and gives −∞ if that is outside the set. `closer` may hold the value more closely than
   * plain intervals do.
   */
  visit(point: readonly number[], closer?: Interval): number {
    const expressions = this.#expressions;
    const { g, conditions } = this.query;
    if (!inRanges(this.#ranges, point)) return -Infinity;
    for (let k = 0; k < conditions.length; k++)
      if (!(combinationAt(expressions, conditions[k], point) <= 0)) return -Infinity;
    let value = combinationAt(expressions, g, point);
    if (value > this.ceiling || !Number.isFinite(value) || closer !== undefined)
      value = this.#certify(point, value, closer);
    this.estimate(point, value);
    return value;
  }

  /** The computed value as far as intervals bear it out. Notes a point that is surely above the ceiling. */
  #certify(point: readonly number[], computed: number, closer: Interval | undefined): number {
    const expressions = this.#expressions;
    const { g, conditions } = this.query;
    const box = pointBox(point);
    if (!conditions.every((h) => encloseCombination(expressions, h, box).high <= 0)) return -Infinity;
    let range = encloseCombination(expressions, g, box);
    if (closer !== undefined && !(range.low > this.ceiling)) range = closer;
    if (!isDefined(range)) {
      if (Number.isFinite(computed)) return computed;
      if (g.terms.every(([node]) => mayOnlyVanish(expressions, node, box))) return -Infinity;
      this.#excesses.push({ point, value: Infinity });
      return (this.certain = Infinity);
    }
    const value = Math.min(range.high, computed > range.low ? computed : range.low, Number.MAX_VALUE);
    if (range.low > this.ceiling) {
      this.#excesses.push({ point, value });
      this.certain = Math.max(this.certain, range.low);
    }
    return value;
  }
}
