import { spend } from "../watch.ts";
import { append } from "../groups.ts";
import { magnitude, middle, reach, type Interval } from "./interval.ts";
import { addUp, padded, ROUNDOFF } from "./rounding.ts";

/** The rows of a symmetric matrix, each with the entries that are not 0, by column. */
export type SparseMatrix = ReadonlyMap<number, ReadonlyMap<number, Interval>>;

/** The largest blocks that are factorised in double precision, and in whole numbers. */
const LARGEST_ROUNDED = 2000;
const LARGEST_EXACT = 40;

/** Whether every symmetric matrix within the intervals is shown to be positive semidefinite. */
export function isSemidefinite(matrix: SparseMatrix): boolean {
  return blocksOf(matrix).every((block) => {
    if (block.every((row) => isDominant(matrix, row))) return true;
    const diagonal = block.map((row) => matrix.get(row)?.get(row)?.low ?? 0);
    if (block.length > LARGEST_ROUNDED || !diagonal.every((entry) => entry > 0)) return false;
    return (
      isDefinite(matrix, block, diagonal) || (block.length <= LARGEST_EXACT && isExactlySemidefinite(matrix, block))
    );
  });
}

/** The sets of rows that have entries only in each other's columns. */
function blocksOf(matrix: SparseMatrix): number[][] {
  const blocks = new Map<number, number[]>();
  const seen = new Set<number>();
  for (const first of matrix.keys()) {
    if (seen.has(first)) continue;
    const rows = new Set([first]);
    for (const row of rows) {
      seen.add(row);
      append(blocks, first, row);
      for (const column of matrix.get(row)?.keys() ?? []) rows.add(column);
    }
  }
  return [...blocks.values()];
}

function isDominant(matrix: SparseMatrix, row: number): boolean {
  let excess = 0;
  for (const [column, entry] of matrix.get(row) ?? [])
    excess = addUp(excess, column === row ? -entry.low : magnitude(entry));
  return excess <= 0;
}

/**
 * If Cholesky's method gets through A in double precision, A is within γₙ₊₁·trace(A) of a product LLᵀ (Demmel; Higham,
 * Accuracy and Stability, theorem 10.3). So it is run on the middle of the intervals, less that and their radius.
 */
function isDefinite(matrix: SparseMatrix, block: readonly number[], diagonal: readonly number[]): boolean {
  const size = block.length;
  const places = new Map(block.map((row, k) => [row, k]));
  // Powers of 2 bring the diagonal to between ½ and 2.
  const scales = diagonal.map((entry) => 2 ** -Math.round(Math.log2(entry) / 2));
  const factor = new Float64Array(size * size);
  let [radius, trace] = [0, 0];
  block.forEach((row, i) => {
    let rowRadius = 0;
    for (const [column, entry] of matrix.get(row) ?? []) {
      const j = places.get(column) ?? 0;
      const centre = i === j ? entry.low : middle(entry);
      factor[i * size + j] = centre * scales[i] * scales[j];
      if (i !== j) rowRadius += reach(entry, centre) * scales[i] * scales[j];
    }
    radius = Math.max(radius, rowRadius);
    trace += factor[i * size + i];
  });
  const shift = padded(radius + 2 * (size + 3) * ROUNDOFF * trace, 2 * size);
  for (let i = 0; i < size; i++) {
    spend(i * i);
    for (let j = 0; j <= i; j++) {
      let sum = factor[i * size + j] - (i === j ? shift : 0);
      for (let k = 0; k < j; k++) sum -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(sum > 0)) return false;
      factor[i * size + j] = i === j ? Math.sqrt(sum) : sum / factor[j * size + j];
    }
  }
  return true;
}

/** For entries that are single numbers: Bareiss's elimination, whose pivots have the signs of the exact ones. */
function isExactlySemidefinite(matrix: SparseMatrix, block: readonly number[]): boolean {
  const entries = block.map((row) => block.map((column) => matrix.get(row)?.get(column) ?? { low: 0, high: 0 }));
  if (!entries.every((row) => row.every(({ low, high }) => low === high))) return false;
  let scale = 1;
  for (const { low } of entries.flat()) while (scale < Infinity && !Number.isInteger(low * scale)) scale *= 2;
  if (!entries.flat().every(({ low }) => Number.isInteger(low * scale))) return false;
  let rows = entries.map((row) => row.map(({ low }) => BigInt(low * scale)));
  for (let divisor = 1n; rows.length > 0;) {
    const [top, ...rest] = rows;
    const [pivot] = top;
    if (pivot < 0n || (pivot === 0n && top.some((entry) => entry !== 0n))) return false;
    rows = rest.map((row) =>
      row.map((entry, j) => (pivot === 0n ? entry : (pivot * entry - row[0] * top[j]) / divisor)).slice(1),
    );
    if (pivot > 0n) divisor = pivot;
  }
  return true;
}
