import type { ModelFunction } from "../../evaluate/model.ts";
import { landscapeAt } from "../../evaluate/resident.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import {
  begin,
  callback,
  kernels,
  NULL,
  numberAt,
  put,
  putList,
  putNumbers,
  takeVector,
} from "../../numeric/workspace/memory.ts";

/** A local maximum of the least of several functions. */
export interface Summit {
  readonly point: Float64Array;
  readonly value: number;
  /** One for each function. They add up to 1, and make the functions' slopes cancel. */
  readonly weights: Float64Array;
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

/** The method is in `kernels/ridge.ts`. */
export function climbRidge(
  { functions, x, ranges, relief, withinSet = false, isKnown }: Ascent,
  from: Float64Array,
): Summit | null {
  const dimension = ranges.length;
  begin();
  const at = put(x);
  const landscapes = putList(functions.map((each) => landscapeAt(each, at)));
  const isNear = callback((point) => isKnown?.(takeVector(point, dimension)));
  const report = kernels.climbRidge(landscapes, putNumbers(ranges.flat()), relief, withinSet, put(from), isNear);
  if (report === NULL) return null;
  const numbers = takeVector(report + 8, dimension + functions.length);
  return { value: numberAt(report), point: numbers.slice(0, dimension), weights: numbers.slice(dimension) };
}
