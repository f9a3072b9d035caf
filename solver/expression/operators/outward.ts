/** Turns the values of library functions into enclosures. */
import { between, clamp, divide, exactly, type Interval } from "../../numeric/intervals/interval.ts";
import { MATH_ERROR, raised } from "../../numeric/intervals/library.ts";

export const PI = between(Math.PI, Math.PI * (1 + Number.EPSILON));

export function ratio(a: number, b: number): Interval {
  return divide(exactly(a), exactly(b));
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
