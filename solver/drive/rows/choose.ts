/** Picks a few rows by their values. */
import { sampleRows } from "../../model/rows/reduction.ts";

/** A sample has the ends of so many columns. */
const MOST_COLUMNS = 8;

/** About `count` rows from all over, twice as many from all along the columns' ranges, and those at their ends. */
export function spreadRows(columns: readonly Float64Array[], length: number, count: number): number[] {
  const [some, level] = [columns.slice(0, MOST_COLUMNS), new Float64Array(length)];
  const along = some.flatMap((column) => highestInStretches(level, -1, Math.ceil((2 * count) / some.length), column));
  const ends = some.flatMap(extremeRows);
  return [...new Set([...sampleRows(length, Math.min(length, count)), ...along, ...ends])];
}

/** The row with the highest value above `floor` in each of `count` stretches, of the rows or else of a `column`'s range. */
export function highestInStretches(
  values: Float64Array,
  floor: number,
  count: number,
  column?: Float64Array,
): number[] {
  const [rows, tops] = [new Int32Array(count + 1).fill(-1), new Float64Array(count + 1).fill(floor)];
  const [low, high] = column ? extremeRows(column).map((row) => column[row]) : [0, values.length];
  const rate = count / (high - low) || 0;
  for (let row = 0; row < values.length; row++) {
    const stretch = (((column ? column[row] : row) - low) * rate) | 0;
    if (!(values[row] > tops[stretch])) continue;
    tops[stretch] = values[row];
    rows[stretch] = row;
  }
  return [...rows].filter((row) => row >= 0);
}

/** The rows of the least and the largest value. */
export function extremeRows(values: Float64Array): [number, number] {
  let [least, most] = [0, 0];
  for (let row = 1; row < values.length; row++) {
    if (values[row] < values[least]) least = row;
    if (values[row] > values[most]) most = row;
  }
  return [least, most];
}

/** The `count` rows with the highest values above `floor`, highest first. */
export function highestRows(values: Float64Array, floor: number, count: number): number[] {
  const best = (rows: number[]): number[] => rows.sort((a, b) => values[b] - values[a] || a - b).slice(0, count);
  let [rows, least]: [number[], number] = [[], floor];
  for (let row = 0; row < values.length; row++) {
    if (!(values[row] > least) || rows.push(row) < 4 * count) continue;
    rows = best(rows);
    least = values[rows[count - 1]];
  }
  return best(rows);
}
