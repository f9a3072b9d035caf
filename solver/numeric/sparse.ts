/** A matrix by rows. Row i has the entries from `starts[i]` up to `starts[i + 1]`. The arrays may be longer than that. */
export interface SparseRows {
  readonly count: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Float64Array;
}

/** `array`, or a copy of it with room for `length` items. */
export function withRoom<Items extends Int32Array | Float64Array>(array: Items, length: number): Items {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => Items)(Math.ceil(1.5 * length) + 16);
  grown.set(array);
  return grown;
}

/** Sparse rows that are written one entry at a time, each with a number of its own, such as its limit. */
export class RowList implements SparseRows {
  count = 0;
  starts = new Int32Array(16);
  columns = new Int32Array(16);
  entries = new Float64Array(16);
  limits = new Float64Array(16);
  /** How many entries there are, with those of the row being written. */
  length = 0;

  push(column: number, entry: number): void {
    if (this.length === this.columns.length) {
      this.columns = withRoom(this.columns, this.length + 1);
      this.entries = withRoom(this.entries, this.length + 1);
    }
    this.columns[this.length] = column;
    this.entries[this.length++] = entry;
  }

  /** Ends the row being written, and returns its position. */
  close(limit: number): number {
    if (this.count + 1 === this.starts.length) {
      this.starts = withRoom(this.starts, this.count + 2);
      this.limits = withRoom(this.limits, this.count + 2);
    }
    this.limits[this.count] = limit;
    this.starts[this.count + 1] = this.length;
    return this.count++;
  }

  /** Writes the entries of another matrix's row, times `factor`. */
  pushRow({ starts, columns, entries }: SparseRows, row: number, factor = 1): void {
    for (let at = starts[row]; at < starts[row + 1]; at++) this.push(columns[at], factor * entries[at]);
  }

  /** Keeps the first `count` rows. */
  truncate(count: number): void {
    this.count = count;
    this.length = this.starts[count];
  }
}

export function rowTimes({ starts, columns, entries }: SparseRows, row: number, x: Float64Array): number {
  let sum = 0;
  for (let at = starts[row], end = starts[row + 1]; at < end; at++) sum += entries[at] * x[columns[at]];
  return sum;
}

/** target += factor · the row. */
export function addRow(
  { starts, columns, entries }: SparseRows,
  row: number,
  factor: number,
  target: Float64Array,
): void {
  for (let at = starts[row], end = starts[row + 1]; at < end; at++) target[columns[at]] += factor * entries[at];
}
