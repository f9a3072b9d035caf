import { landscapeAt } from "../evaluate/resident.ts";
import { kernels, NULL, putList, putNumbers, type Address } from "../numeric/workspace/memory.ts";
import { NO_INDEX, type Piece } from "../evaluate/model.ts";

/** Whether a point of the index set's box meets its `where` conditions. */
export function isInside({ where }: Piece, point: Float64Array): boolean {
  return where.every((condition) => condition.value(NO_INDEX, point) <= 0);
}

/** An index set as the kernels take it. */
export class Region {
  readonly #piece: Piece;
  readonly #ranges: number[] = [];

  constructor(piece: Piece) {
    this.#piece = piece;
    for (const union of piece.indexSet.ranges) {
      this.#ranges.push(union.length);
      for (const range of union) this.#ranges.push(range[0], range[1]);
    }
  }

  put(): Address {
    const { g, where } = this.#piece;
    const conditions = putList(where.map((condition) => landscapeAt(condition, NULL)));
    return kernels.createRegion(g.dimension, putNumbers(this.#ranges), conditions);
  }
}
