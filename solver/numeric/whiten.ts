import { addScaled, dot } from "./dense.ts";

/** A column whose part outside the span of the others is smaller than this, relatively, is lost in rounding. */
const LOST = 1e-14;

/** Directions along which a matrix's images are about orthonormal. */
export interface Whitening {
  readonly directions: readonly Float64Array[];
  /** The smallest part of a column, relatively, that gave a direction. It is about 1 over the condition number. */
  readonly weakest: number;
  /** Whether every column that is not 0 gave one. */
  readonly complete: boolean;
}

/** Gram–Schmidt with pivoting, on `columns` of one length, which it overwrites. */
export function whiten(columns: readonly Float64Array[]): Whitening {
  const lengthOf = (column: Float64Array): number => Math.sqrt(dot(column, 0, column, 0, column.length));
  const open = columns
    .map((image, j) => ({ image, direction: new Float64Array(columns.length).with(j, 1), whole: lengthOf(image) }))
    .filter(({ whole }) => whole > 0 && whole < Infinity);
  const directions: Float64Array[] = [];
  let weakest = 1;
  while (open.length > 0) {
    const parts = open.map(({ image, whole }) => lengthOf(image) / whole);
    const part = Math.max(...parts);
    if (!(part > LOST)) break;
    const [{ image, direction, whole }] = open.splice(parts.indexOf(part), 1);
    const length = part * whole;
    for (const other of open) {
      const share = dot(other.image, 0, image, 0, image.length) / length ** 2;
      addScaled(other.image, 0, -share, image, 0, image.length);
      addScaled(other.direction, 0, -share, direction, 0, direction.length);
    }
    directions.push(direction.map((entry) => entry / length));
    weakest = Math.min(weakest, part);
  }
  return { directions, weakest, complete: open.length === 0 };
}
