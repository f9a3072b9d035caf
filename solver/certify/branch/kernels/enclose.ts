/**
 * The forward pass: for each slot, a range that holds its value wherever that is defined. A point where a constraint
 * is undefined is not feasible, so an argument is cut down to its function's domain.
 */
import { Vector } from "../../../numeric/kernels/memory.ts";
import { Box } from "./box.ts";
import * as codes from "./codes.ts";
import { encloseForeign } from "./host.ts";
import { addDown, addUp, EPSILON, greater, isOdd, lesser, lowered, MATH_ERROR, raised } from "./outward.ts";
import { powerBound, productHigh, productLow, quotientHigh } from "./outward.ts";
import { apply, Tape } from "./tape.ts";

/** Returns false where the expression is undefined on the whole box. */
export function enclose(tape: Tape, box: Box): bool {
  tape.isPartial = false;
  for (let slot = tape.firstVarying; slot < tape.size; slot++) {
    if (tape.code(slot) === codes.VARIABLE) {
      set(tape, slot, box.low[tape.argument(slot, 1)], box.high[tape.argument(slot, 1)]);
    } else if (!encloseStep(tape, slot)) {
      // The branch of an `if` that is not taken may be undefined.
      if (!tape.hasBranches) return false;
      giveUp(tape, slot);
    }
  }
  return true;
}

/** Encloses the steps that use no variable, at an index point. */
export function encloseAtIndex(tape: Tape, point: Vector): void {
  tape.isPartial = false;
  for (let slot = 0; slot < tape.firstVarying; slot++) {
    const code = tape.code(slot);
    if (code === codes.INDEX) set(tape, slot, point[tape.argument(slot, 1)], point[tape.argument(slot, 1)]);
    else if (code !== codes.CONSTANT) encloseOrGiveUp(tape, slot);
  }
}

/** Encloses one step from the ranges of its arguments. Where it has no value at all, it may be anything. */
export function encloseOrGiveUp(tape: Tape, slot: i32): void {
  if (!encloseStep(tape, slot)) giveUp(tape, slot);
}

function set(tape: Tape, slot: i32, low: f64, high: f64): bool {
  tape.low[slot] = low;
  tape.high[slot] = high;
  return true;
}

function giveUp(tape: Tape, slot: i32): bool {
  tape.isPartial = true;
  return set(tape, slot, -Infinity, Infinity);
}

function clearance(low: f64, high: f64): f64 {
  return greater(greater(low, -high), 0);
}

function encloseStep(tape: Tape, slot: i32): bool {
  const low = tape.low[tape.argument(slot, 1)];
  const high = tape.high[tape.argument(slot, 1)];
  const bLow = tape.low[tape.argument(slot, 2)];
  const bHigh = tape.high[tape.argument(slot, 2)];
  switch (tape.code(slot)) {
    case codes.ADD:
      return set(tape, slot, addDown(low, bLow), addUp(high, bHigh));
    case codes.SUBTRACT:
      return set(tape, slot, addDown(low, -bHigh), addUp(high, -bLow));
    case codes.NEGATE:
      return set(tape, slot, -high, -low);
    case codes.MULTIPLY:
      return set(tape, slot, productLow(low, high, bLow, bHigh), productHigh(low, high, bLow, bHigh));
    case codes.DIVIDE:
      return bHigh > 0 ? divide(tape, slot, low, high, bLow, bHigh) : divide(tape, slot, -high, -low, -bHigh, -bLow);
    case codes.MIN:
      return set(tape, slot, lesser(low, bLow), lesser(high, bHigh));
    case codes.MAX:
      return set(tape, slot, greater(low, bLow), greater(high, bHigh));
    case codes.HYPOT: {
      const least = Math.hypot(clearance(low, high), clearance(bLow, bHigh));
      const most = Math.hypot(greater(-low, high), greater(-bLow, bHigh));
      return set(tape, slot, greater(lowered(least, MATH_ERROR), 0), raised(most, MATH_ERROR));
    }
    case codes.SELECT: {
      const yes = tape.argument(slot, high <= 0 ? 3 : 2);
      const no = tape.argument(slot, low > 0 ? 2 : 3);
      return set(tape, slot, lesser(tape.low[yes], tape.low[no]), greater(tape.high[yes], tape.high[no]));
    }
    case codes.FOREIGN: {
      encloseForeign(tape.id, tape.origins[slot], tape.exchangeRanges(slot));
      const ends = tape.exchanged;
      return ends[0] <= ends[1] ? set(tape, slot, ends[0], ends[1]) : giveUp(tape, slot);
    }
    case codes.POWER:
      return enclosePower(tape, slot, low, high, bLow);
    case codes.EXP:
      return set(tape, slot, greater(lowered(Math.exp(low), MATH_ERROR), 0), raised(Math.exp(high), MATH_ERROR));
    case codes.LOG:
      if (low <= 0) tape.isPartial = true;
      set(tape, slot, lowered(Math.log(greater(low, 0)), MATH_ERROR), raised(Math.log(high), MATH_ERROR));
      return high > 0;
    case codes.ABS:
      return set(tape, slot, clearance(low, high), greater(-low, high));
    default:
      return encloseWave(tape, slot, low, high);
  }
}

/** For bHigh ≥ 0. A 0/0 may stand for a limit, so it may be anything. */
function divide(tape: Tape, slot: i32, low: f64, high: f64, bLow: f64, bHigh: f64): bool {
  if (bLow <= 0) tape.isPartial = true;
  if (bLow < 0 || (bLow === 0 && low <= 0 && high >= 0)) return giveUp(tape, slot);
  set(tape, slot, -quotientHigh(-low, bLow, bHigh), quotientHigh(high, bLow, bHigh));
  return bHigh > 0;
}

function enclosePower(tape: Tape, slot: i32, low: f64, high: f64, exponent: f64): bool {
  const isWhole = exponent === floor(exponent);
  if ((!isWhole && low < 0) || (exponent < 0 && low <= 0 && high >= 0)) tape.isPartial = true;
  if (!isWhole && high < 0) return false;
  const near = clearance(low, high);
  const far = isWhole ? greater(-low, high) : high;
  if (isOdd(exponent) && low < 0 && high > 0) {
    if (exponent < 0) return giveUp(tape, slot);
    return set(tape, slot, -powerBound(-low, exponent, 1), powerBound(high, exponent, 1));
  }
  const least = powerBound(exponent > 0 ? near : far, exponent, -1);
  const most = powerBound(exponent > 0 ? far : near, exponent, 1);
  return low < 0 && isOdd(exponent) ? set(tape, slot, -most, -least) : set(tape, slot, least, most);
}

/** The angle at which a sine or a cosine is 1. */
export function crestOf(code: i32): f64 {
  return code === codes.SIN ? Math.PI / 2 : 0;
}

/** More than the error in counting whole turns up to an angle of this size. */
export function angleError(size: f64): f64 {
  return 8 * EPSILON * (size + 8);
}

/** The first angle, a whole number of turns from `angle`, that may be at or after `low`. */
export function nextTurn(angle: f64, low: f64): f64 {
  return angle + 2 * Math.PI * ceil((low - angleError(abs(low)) - angle) / (2 * Math.PI));
}

function encloseWave(tape: Tape, slot: i32, low: f64, high: f64): bool {
  if (!(high - low < 2 * Math.PI)) return set(tape, slot, -1, 1);
  const code = tape.code(slot);
  const end = high + angleError(abs(high));
  const hasCrest = nextTurn(crestOf(code), low) <= end;
  const hasTrough = nextTurn(crestOf(code) + Math.PI, low) <= end;
  if (hasCrest && hasTrough) return set(tape, slot, -1, 1);
  const first = apply(code, low, 0);
  const last = low === high ? first : apply(code, high, 0);
  const least = hasTrough ? -1 : greater(lowered(lesser(first, last), MATH_ERROR), -1);
  return set(tape, slot, least, hasCrest ? 1 : lesser(raised(greater(first, last), MATH_ERROR), 1));
}
