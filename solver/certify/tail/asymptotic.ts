import { OPERATORS } from "../../expression/operators/index.ts";
import {
  add,
  between,
  divide,
  exactly,
  isDefined,
  multiply,
  NON_NEGATIVE,
  ONE,
  square,
  TWO,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { productError, sumError } from "../../numeric/intervals/rounding.ts";

/** Stands for exp(rate·z) · z^power · (ln z)^logs. Orders compare in that sequence. */
export type Order = readonly [rate: number, power: number, logs: number];

export interface Term {
  readonly order: Order;
  readonly size: Interval;
}

/** A function on a tail z ≥ Z: at each z it is the sum of these, highest order first, for some choice within their sizes. */
export type Asymptotic = readonly Term[];

export const LEVEL: Order = [0, 0, 0];
export const LINEAR: Order = [0, 1, 0];
export const LOGARITHMIC: Order = [0, 0, 1];

/** Further terms are taken into the last one. This many survive the cancellation in a 0/0 of fourth order. */
export const MOST_TERMS = 6;

export const compare = (a: Order, b: Order): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
export const constant = (size: Interval): Asymptotic =>
  size.low === 0 && size.high === 0 ? [] : [{ order: LEVEL, size }];
export const NOWHERE = constant(UNDEFINED);
export const isKnown = (a: Asymptotic): boolean => a.every(({ size }) => isDefined(size));
export const scaled = (a: Asymptotic, factor: Interval): Asymptotic =>
  a.map(({ order, size }) => ({ order, size: multiply(size, factor) }));

export const exp = (a: Interval): Interval => OPERATORS.exp.enclose(a, ZERO, ZERO);
export const log = (a: Interval): Interval => OPERATORS.log.enclose(a, ZERO, ZERO);
const opposite = ([rate, power, logs]: Order): Order => [-rate, -power, -logs];

/** The arithmetic of functions on the tail z ≥ `from`, which is at least 4. Every rounding error is accounted for. */
export class Tail {
  readonly #from: number;
  /** z, ln z and ln ln z where the tail begins. */
  readonly #logs: readonly Interval[];
  readonly #spans = new Map<string, Interval>();

  constructor(from: number) {
    this.#from = from;
    this.#logs = [exactly(from), log(exactly(from)), log(log(exactly(from)))];
  }

  sum(terms: readonly Term[]): Asymptotic {
    if (!isKnown(terms)) return NOWHERE;
    const merged: Term[] = [];
    for (const term of terms.toSorted((a, b) => compare(b.order, a.order))) {
      const last = merged.at(-1);
      const isTaken = last !== undefined && (compare(last.order, term.order) === 0 || merged.length === MOST_TERMS);
      const size = isTaken ? add(last.size, this.#sizeIn(term, last.order)) : term.size;
      if (isTaken) merged.pop();
      if (size.low !== 0 || size.high !== 0) merged.push({ order: isTaken ? last.order : term.order, size });
    }
    return merged;
  }

  times(a: Asymptotic, b: Asymptotic): Asymptotic {
    if (!isKnown(a) || !isKnown(b)) return NOWHERE;
    return this.sum(
      a.flatMap((left) => b.map((right) => this.#shift(left.order, right.order, multiply(left.size, right.size)))),
    );
  }

  squared(a: Asymptotic): Asymptotic {
    const products = a.flatMap((left, k) =>
      a
        .slice(k)
        .map((right) =>
          this.#shift(
            left.order,
            right.order,
            left === right ? square(left.size) : multiply(TWO, multiply(left.size, right.size)),
          ),
        ),
    );
    return this.sum(products);
  }

  /** An order raised to a power. */
  raised(order: Order, exponent: number): Asymptotic {
    const [rate, power, logs] = order.map((each) => each * exponent);
    const lost = [rate, power, logs].map((product, k) => productError(order[k], exponent, product));
    return [{ order: [rate, power, logs], size: this.#span([lost[0], lost[1], lost[2]]) }];
  }

  /** What is left of a function that is not 0 when it is divided by its leading order. */
  relative(a: Asymptotic): Asymptotic {
    const inverse = opposite(a[0].order);
    return this.sum(a.map(({ order, size }) => this.#shift(order, inverse, size)));
  }

  /** The range of `relative`. An order is positive, so the function has every sign that this has, and no other. */
  factor(a: Asymptotic): Interval {
    return a.reduce((sum, term) => add(sum, this.#sizeIn(term, a[0].order)), ZERO);
  }

  range(a: Asymptotic): Interval {
    const plain = a.reduce((sum, term) => add(sum, this.#sizeIn(term, LEVEL)), ZERO);
    if (a.length < 2) return plain;
    const factored = multiply(this.#span(a[0].order), this.factor(a));
    return between(Math.max(plain.low, factored.low), Math.min(plain.high, factored.high));
  }

  /** The size of a term when it is written as one of another order. */
  #sizeIn({ order, size }: Term, other: Order): Interval {
    if (compare(order, other) === 0) return size;
    const ratio = this.#shift(order, opposite(other), size);
    return multiply(ratio.size, this.#span(ratio.order));
  }

  /** The term of order a + b. What rounding takes from that sum goes into the size. */
  #shift(a: Order, b: Order, size: Interval): Term {
    const order: Order = [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
    const lost: Order = [
      sumError(a[0], b[0], order[0]),
      sumError(a[1], b[1], order[1]),
      sumError(a[2], b[2], order[2]),
    ];
    return { order, size: lost.every((each) => each === 0) ? size : multiply(size, this.#span(lost)) };
  }

  /** The values that an order takes on the tail. */
  #span(order: Order): Interval {
    if (order.some(Number.isNaN)) return UNDEFINED;
    const trend = compare(order, LEVEL);
    if (trend === 0) return ONE;
    const key = order.join();
    let span = this.#spans.get(key);
    if (span !== undefined) return span;
    const first = order.reduce((sum, exponent, k) => add(sum, multiply(exactly(exponent), this.#logs[k])), ZERO);
    const [rate, power, logs] = trend < 0 ? order : opposite(order);
    // The slope of the logarithm is rate + power/z + logs/(z ln z). Doubling what rises covers the rounding of this test.
    const falls =
      rate < 0
        ? 2 * (Math.max(power, 0) + Math.max(logs, 0)) <= -rate * this.#from
        : 2 * logs <= -power * this.#logs[1].low;
    span = !falls ? NON_NEGATIVE : trend < 0 ? between(0, exp(first).high) : between(exp(first).low, Infinity);
    this.#spans.set(key, span);
    return span;
  }
}

export const reciprocal = (a: number): Interval => divide(ONE, exactly(a));
