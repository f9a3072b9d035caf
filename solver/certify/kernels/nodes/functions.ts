/** The enclosures of the commonest functions. They take the values from JavaScript's `Math`, as the records do. */
import { BASIC_ERROR, MATH_ERROR, mayHoldTurns, raised } from "../../../numeric/intervals/library.ts";
import { rootDown, rootUp } from "../../../numeric/intervals/rounding.ts";
import * as codes from "../../../numeric/kernels/codes.ts";
import { mark, newVector } from "../../../numeric/kernels/memory.ts";
import { rewind } from "../arena.ts";
import * as host from "../host.ts";
import { between, clamp, divide, high, hull, Interval, isDefined, low, wholePower } from "../interval.ts";
import { ONE, UNDEFINED, ZERO } from "../interval.ts";

/** At `exactAt` the language standard makes the function exact. */
function valueAt(code: i32, a: f64, exactAt: f64): Interval {
  const value = host.evaluate(code, a, 0);
  return a === exactAt ? between(value, value) : between(-raised(-value, BASIC_ERROR), raised(value, BASIC_ERROR));
}

function fromEnds(code: i32, a: Interval, exactAt: f64): Interval {
  const first = valueAt(code, low(a), exactAt);
  return low(a) === high(a) ? first : hull(first, valueAt(code, high(a), exactAt));
}

function encloseWave(code: i32, a: Interval): Interval {
  const crest: f64 = code === codes.SIN ? 1 : 0;
  const hasCrest = low(a) < high(a) && mayHoldTurns(low(a), high(a), crest, 4);
  const hasTrough = low(a) < high(a) && mayHoldTurns(low(a), high(a), crest + 2, 4);
  if (hasCrest && hasTrough) return between(-1, 1);
  const ends = fromEnds(code, a, 0);
  return between(hasTrough ? -1 : max(low(ends), -1), hasCrest ? 1 : min(high(ends), 1));
}

/** An operator of one or two arguments. */
export function encloseOperator(code: i32, a: Interval, b: Interval): Interval {
  if (!isDefined(a)) return UNDEFINED;
  if (code === codes.POWER) return enclosePower(a, b);
  if (code === codes.SIN || code === codes.COS) return encloseWave(code, a);
  if (code === codes.LOG) return low(a) > 0 ? fromEnds(code, a, 1) : UNDEFINED;
  if (code === codes.EXP) return clamp(fromEnds(code, a, 0), between(low(a) >= 0 ? 1 : 0, high(a) <= 0 ? 1 : Infinity));
  const start = mark();
  const at = newVector(4);
  at.setPair(0, a);
  at.setPair(2, b);
  host.encloseOperator(code, at);
  rewind(start);
  return at.pair(0);
}

export function encloseRoot(a: Interval): Interval {
  return low(a) >= 0 ? between(rootDown(low(a)), rootUp(high(a))) : UNDEFINED;
}

function powerAt(base: f64, exponent: f64): Interval {
  if (base === 1 || exponent === 0) return ONE;
  if (base === 0) return ZERO;
  const value = host.evaluate(codes.POWER, base, exponent);
  return between(max(0, -raised(-value, MATH_ERROR)), raised(value, MATH_ERROR));
}

export function enclosePower(a: Interval, b: Interval): Interval {
  if (!isDefined(a) || !isDefined(b)) return UNDEFINED;
  const p = low(b);
  if (p === high(b) && p === floor(p) && abs(p) <= f64.MAX_SAFE_INTEGER)
    return p === 0 ? ONE : wholePower(p > 0 ? a : divide(ONE, a), i64(abs(p)));
  if (low(a) < 0 || (low(a) === 0 && p < 0)) return UNDEFINED;
  if (p === 0.5 && high(b) === 0.5) return encloseRoot(a);
  // The power is monotone in each argument when the other is held, so the corners decide.
  const atLow = hull(powerAt(low(a), p), powerAt(high(a), p));
  return p === high(b) ? atLow : hull(atLow, hull(powerAt(low(a), high(b)), powerAt(high(a), high(b))));
}
