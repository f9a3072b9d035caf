import { landscapeAt, programOf } from "../evaluate/resident.ts";
import { kernels, NULL, putList, putNumbers, type Address } from "../numeric/workspace/memory.ts";
import { NO_INDEX, type Piece } from "../evaluate/model.ts";
import type { IndexSet } from "../model/problem.ts";

/** Whether a point of the index set's box meets its `where` conditions. */
export function isInside({ where }: Piece, point: Float64Array): boolean {
  return where.every((condition) => condition.value(NO_INDEX, point) <= 0);
}

/** For each axis, the number of its ranges and then their ends. */
export function putRanges({ ranges }: IndexSet): Address {
  const numbers: number[] = [];
  for (let axis = 0; axis < ranges.length; axis++) {
    const union = ranges[axis];
    numbers.push(union.length);
    for (let k = 0; k < union.length; k++) numbers.push(union[k][0], union[k][1]);
  }
  return putNumbers(numbers);
}

/** A piece's index set as the kernels' `Region`. */
export function putRegion({ g, where, indexSet }: Piece): Address {
  const conditions = putList(where.map((condition) => landscapeAt(condition, NULL)));
  return kernels.createRegion(g.dimension, putRanges(indexSet), conditions);
}

/** The kernels' `Motion` of a piece's peaks. */
export function putMotion(piece: Piece): Address {
  const { g } = piece;
  return kernels.createMotion(programOf(g, "values"), programOf(g, "slopes"), programOf(g, "mixed"), putRegion(piece));
}
