/** Turns the values of library functions into enclosures. */
import { between, clamp, divide, exactly, type Interval } from "../../numeric/intervals/interval.ts";

/** The relative errors that are assumed of `Math`: two units in the last place for the basic functions, or four. */
export const BASIC_ERROR = 2.5 * Number.EPSILON;
export const MATH_ERROR = 5 * Number.EPSILON;

export const PI = between(Math.PI, Math.PI * (1 + Number.EPSILON));

export function ratio(a: number, b: number): Interval {
  return divide(exactly(a), exactly(b));
}

/** An upper bound on the number for which a library function gave `value`. */
export function raised(value: number, error: number): number {
  return value === -Infinity ? -1e308 : value + (Math.abs(value) * error + 8 * Number.MIN_VALUE);
}

/** Encloses `call` between its values at the two ends. At `exactAt` the language standard makes it exact. */
export function fromEnds(call: (a: number) => number, exactAt: number, error = MATH_ERROR): (a: Interval) => Interval {
  return ({ low, high }) => {
    const first = call(low);
    const last = high === low ? first : call(high);
    return between(
      Math.min(low === exactAt ? first : -raised(-first, error), high === exactAt ? last : -raised(-last, error)),
      Math.max(low === exactAt ? first : raised(first, error), high === exactAt ? last : raised(last, error)),
    );
  };
}

/** For a rising function that is 0 at 0: rounding outward must not carry it across 0. */
export function keepingSign(enclose: (a: Interval) => Interval, limit = Infinity): (a: Interval) => Interval {
  return (a) => clamp(enclose(a), between(a.low >= 0 ? 0 : -limit, a.high <= 0 ? 0 : limit));
}
