import { addScaled, dot } from "./dense.ts";

/** A column that the others nearly make up. */
export interface WeakColumn {
  readonly column: number;
  /** The length of its part outside the span of the stronger columns, as a share of its own length. */
  readonly part: number;
  /** The combination of the columns, each taken at length 1, that leaves just that part. Its own weight is 1. */
  readonly weights: Float64Array;
}

/** A length that has been downdated to this share of what was last measured is mostly rounding. */
const STALE = 1e-3;

interface Open {
  readonly column: number;
  readonly image: Float64Array;
  readonly weights: Float64Array;
  /** Of the image: its squared length, and that when it was last measured. */
  square: number;
  measured: number;
}

const squareOf = (image: Float64Array): number => dot(image, 0, image, 0, image.length);

/**
 * Gram–Schmidt with pivoting, on `columns` of length 1 or 0, which it overwrites. Gives those whose part is below `weak`,
 * strongest first. One whose part is below `lost` is rounding, and is not taken out of the others. Null if stopped.
 */
export function findWeakColumns(
  columns: readonly Float64Array[],
  { weak, lost }: { readonly weak: number; readonly lost: number },
  mustStop: () => boolean,
): WeakColumn[] | null {
  const open = columns.flatMap((image, column): Open[] =>
    squareOf(image) > 0
      ? [
          {
            column,
            image,
            weights: new Float64Array(columns.length).fill(1, column, column + 1),
            square: 1,
            measured: 1,
          },
        ]
      : [],
  );
  const found: WeakColumn[] = [];
  while (open.length > 0) {
    if (mustStop()) return null;
    const strongest = open.reduce((best, { square }, k) => (square > open[best].square ? k : best), 0);
    const [{ column, image, weights }] = open.splice(strongest, 1);
    const square = squareOf(image);
    if (square < weak ** 2) found.push({ column, part: Math.sqrt(square), weights });
    if (square < lost ** 2) continue;
    const from = image.findIndex((entry) => entry !== 0);
    const length = image.findLastIndex((entry) => entry !== 0) + 1 - from;
    for (const other of open) {
      const share = dot(other.image, from, image, from, length) / square;
      addScaled(other.image, from, -share, image, from, length);
      addScaled(other.weights, 0, -share, weights, 0, weights.length);
      other.square -= share * share * square;
      if (other.square < STALE * other.measured) other.square = other.measured = squareOf(other.image);
    }
  }
  return found;
}
