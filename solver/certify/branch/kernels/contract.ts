/** The backward pass of Benhamou's HC4: what the range of a value says of its arguments, down to the variables. */
import { Box } from "./box.ts";
import * as codes from "./codes.ts";
import { angleError, crestOf, nextTurn } from "./enclose.ts";
import { addDown, addUp, greater, isOdd, lowered, MATH_ERROR, multiplyUp, raised } from "./outward.ts";
import { productHigh, productLow, quotientHigh } from "./outward.ts";
import { Tape } from "./tape.ts";

/** The relative error of a root, whose exponent 1/n is itself rounded. */
const ROOT_ERROR: f64 = 1e-12;

/** After `enclose`, cuts the box down to where the expression is at most 0. Returns whether any of it is left. */
export function contract(tape: Tape, box: Box): bool {
  if (!narrow(tape, tape.root, -Infinity, 0)) return false;
  // Without branches every step must be defined, and its domain counts even where its value is free.
  const needsAll = tape.isPartial && !tape.hasBranches;
  let isLeft: bool = true;
  for (let slot = tape.size - 1; slot >= tape.firstVarying; slot--) {
    if (!tape.narrowed[slot] && !needsAll) continue;
    tape.narrowed[slot] = 0;
    if (!isLeft) continue;
    if (tape.code(slot) !== codes.VARIABLE) isLeft = narrowArguments(tape, slot);
    else isLeft = box.narrow(tape.argument(slot, 1), tape.low[slot], tape.high[slot]);
  }
  return isLeft;
}

/** An end that is NaN says nothing. */
function narrow(tape: Tape, slot: i32, low: f64, high: f64): bool {
  if (low > tape.high[slot] || high < tape.low[slot] || low > high) return false;
  if (slot < tape.firstVarying) return true;
  if (low > tape.low[slot]) {
    tape.low[slot] = low;
    tape.narrowed[slot] = 1;
  }
  if (high < tape.high[slot]) {
    tape.high[slot] = high;
    tape.narrowed[slot] = 1;
  }
  return true;
}

/** Keeps what lies in [−far, −near] or in [otherNear, otherFar]. */
function narrowToSides(tape: Tape, slot: i32, near: f64, far: f64, otherNear: f64, otherFar: f64): bool {
  const low = tape.low[slot] > -near ? otherNear : -far;
  return narrow(tape, slot, low, tape.high[slot] < otherNear ? -near : otherFar);
}

function narrowMagnitude(tape: Tape, slot: i32, least: f64, most: f64): bool {
  return narrowToSides(tape, slot, least, most, least, most);
}

/** Keeps the factors whose product with a number in the slot `other` can lie in [low, high]. */
function narrowFactor(tape: Tape, slot: i32, other: i32, low: f64, high: f64): bool {
  if (slot < tape.firstVarying) return true;
  const from = tape.low[other];
  const to = tape.high[other];
  if (from <= 0 && to >= 0 && low <= 0 && high >= 0) return true;
  if (from >= 0) return to > 0 && narrow(tape, slot, -quotientHigh(-low, from, to), quotientHigh(high, from, to));
  if (to <= 0) return narrow(tape, slot, -quotientHigh(high, -to, -from), quotientHigh(-low, -to, -from));
  const least = greater(low, -high);
  const negative = -quotientHigh(-least, 0, low > 0 ? -from : to);
  return narrowToSides(tape, slot, negative, Infinity, -quotientHigh(-least, 0, low > 0 ? to : -from), Infinity);
}

/** A bound on the size of a root: an upper one for `direction` 1, and a lower one for −1. */
function rootBound(value: f64, exponent: f64, direction: f64): f64 {
  const root = exponent === 2 ? sqrt(value) : exponent === -1 ? 1 / abs(value) : Math.pow(abs(value), 1 / exponent);
  return greater(direction * raised(direction * root, ROOT_ERROR), 0);
}

function narrowBase(tape: Tape, base: i32, exponent: f64, low: f64, high: f64): bool {
  const near = greater(greater(low, -high), 0);
  const far = greater(-low, high);
  if (isOdd(exponent) && low < 0 && high > 0)
    return exponent < 0 || narrow(tape, base, -rootBound(-low, exponent, 1), rootBound(high, exponent, 1));
  const least = rootBound(exponent > 0 ? near : far, exponent, -1);
  const most = rootBound(exponent > 0 ? far : near, exponent, 1);
  if (exponent === floor(exponent) && !isOdd(exponent)) return narrowMagnitude(tape, base, least, most);
  return low < 0 ? narrow(tape, base, -most, -least) : narrow(tape, base, least, most);
}

/** One side of a right triangle, from the hypotenuse and the other side. */
function narrowLeg(tape: Tape, slot: i32, other: i32, low: f64, high: f64): bool {
  const near = greater(greater(tape.low[other], -tape.high[other]), 0);
  const far = tape.magnitude(other);
  const least = -addUp(multiplyUp(-low, low), multiplyUp(far, far));
  const most = addUp(multiplyUp(high, high), multiplyUp(-near, near));
  return most >= 0 && narrowMagnitude(tape, slot, rootBound(greater(least, 0), 2, -1), rootBound(most, 2, 1));
}

/** Moves the ends of an angle out of the arcs around `crest` where cos(angle − crest) exceeds `limit`. */
function avoidArcs(tape: Tape, slot: i32, crest: f64, limit: f64): bool {
  if (limit >= 1) return true;
  const half = Math.acos(limit) - 4 * angleError(tape.magnitude(slot));
  if (!(half > 0)) return true;
  const first = nextTurn(crest, tape.low[slot] - half);
  const last = -nextTurn(-crest, -tape.high[slot] - half);
  const low = first - half < tape.low[slot] ? first + half : -Infinity;
  return narrow(tape, slot, low, last + half > tape.high[slot] ? last - half : Infinity);
}

function narrowArguments(tape: Tape, slot: i32): bool {
  const low = tape.low[slot];
  const high = tape.high[slot];
  const a = tape.argument(slot, 1);
  const b = tape.argument(slot, 2);
  const code = tape.code(slot);
  switch (code) {
    case codes.ADD:
      return (
        narrow(tape, a, addDown(low, -tape.high[b]), addUp(high, -tape.low[b])) &&
        narrow(tape, b, addDown(low, -tape.high[a]), addUp(high, -tape.low[a]))
      );
    case codes.SUBTRACT:
      return (
        narrow(tape, a, addDown(low, tape.low[b]), addUp(high, tape.high[b])) &&
        narrow(tape, b, addDown(tape.low[a], -high), addUp(tape.high[a], -low))
      );
    case codes.NEGATE:
      return narrow(tape, a, -high, -low);
    case codes.MULTIPLY:
      return narrowFactor(tape, a, b, low, high) && narrowFactor(tape, b, a, low, high);
    case codes.DIVIDE: {
      const least = productLow(low, high, tape.low[b], tape.high[b]);
      const most = productHigh(low, high, tape.low[b], tape.high[b]);
      return narrow(tape, a, least, most) && narrowFactor(tape, b, slot, tape.low[a], tape.high[a]);
    }
    case codes.MIN:
      return (
        narrow(tape, a, low, tape.low[b] > high ? high : Infinity) &&
        narrow(tape, b, low, tape.low[a] > high ? high : Infinity)
      );
    case codes.MAX:
      return (
        narrow(tape, a, tape.high[b] < low ? low : -Infinity, high) &&
        narrow(tape, b, tape.high[a] < low ? low : -Infinity, high)
      );
    case codes.HYPOT:
      return narrowLeg(tape, a, b, low, high) && narrowLeg(tape, b, a, low, high);
    case codes.SELECT:
      if (tape.low[a] > 0) return narrow(tape, b, low, high);
      return tape.high[a] > 0 || narrow(tape, tape.argument(slot, 3), low, high);
    case codes.FOREIGN:
      return true;
    case codes.POWER:
      return narrowBase(tape, a, tape.low[b], low, high);
    case codes.EXP:
      return narrow(tape, a, lowered(Math.log(low), MATH_ERROR), raised(Math.log(high), MATH_ERROR));
    case codes.LOG:
      return narrow(tape, a, greater(lowered(Math.exp(low), MATH_ERROR), 0), raised(Math.exp(high), MATH_ERROR));
    case codes.ABS:
      return narrowMagnitude(tape, a, low, high);
    default:
      return avoidArcs(tape, a, crestOf(code), high) && avoidArcs(tape, a, crestOf(code) + Math.PI, -low);
  }
}
