/** Sparse least-squares problems, by a Cholesky factor of AᵀD A that is computed row by row, straight from A. */
import { addRow, rowTimes, withRoom, type SparseRows } from "./sparse.ts";

/** A matrix A, and the solver of its normal equations. */
export interface NormalEquations {
  readonly size: number;
  readonly count: number;
  /** out = A x. */
  times(x: Float64Array, out: Float64Array): void;
  /** target += Aᵀ weights. */
  addTransposed(weights: Float64Array, target: Float64Array): void;
  /** Factorises Aᵀ D A. A variable whose pivot is lost in rounding is left out. Returns false if it was stopped. */
  factorise(diagonal: Float64Array, mustStop: () => boolean): boolean;
  /** Overwrites `side` with (Aᵀ D A)⁻¹ times it. */
  solve(side: Float64Array): void;
}

/** A pivot below this share of its diagonal entry is rounding. */
const LOST_PIVOT = 1e-15;
/** The caller is asked whether to stop about once in this many multiplications. */
const WORK_BETWEEN_CHECKS = 2 ** 20;
/** A factor with more entries than this would take over 300 MB. */
const MOST_ENTRIES = 2e7;

/** The transpose, with the rows taken in `order`. Its rows' entries are then sorted. */
function transposed(
  { starts, columns, entries }: SparseRows,
  width: number,
  order: ArrayLike<number> | number,
): SparseRows {
  const count = typeof order === "number" ? order : order.length;
  const ends = new Int32Array(width + 2);
  for (let at = 0; at < starts[count]; at++) ends[columns[at] + 2]++;
  for (let j = 0; j < width; j++) ends[j + 2] += ends[j + 1];
  const result = {
    count: width,
    starts: ends,
    columns: new Int32Array(starts[count]),
    entries: new Float64Array(starts[count]),
  };
  for (let k = 0; k < count; k++) {
    const row = typeof order === "number" ? k : order[k];
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const to = ends[columns[at] + 1]++;
      result.columns[to] = k;
      result.entries[to] = entries[at];
    }
  }
  return result;
}

export class SparseNormalEquations implements NormalEquations {
  readonly size: number;
  readonly count: number;
  /** The multiplications in one factorisation; Infinity where the factor would not fit in memory. */
  readonly work: number;
  /** How many pivots the last factorisation lost. */
  lost = 0;
  readonly #rows: SparseRows;
  readonly #order: Int32Array;
  readonly #byColumn: SparseRows;
  /** The rows, with the place of each column in the order, ascending. */
  readonly #sorted: SparseRows;
  /** Where each row of the factor has entries before its diagonal, each after all that it depends on. */
  readonly #pattern: { starts: Int32Array; columns: Int32Array };
  /** The factor below its diagonal, by columns. */
  readonly #below: SparseRows;
  readonly #pivots: Float64Array;
  readonly #scratch: Float64Array;

  constructor(rows: SparseRows, order: Int32Array) {
    const size = (this.size = order.length);
    this.count = rows.count;
    this.#rows = rows;
    this.#order = order;
    this.#byColumn = transposed(rows, size, rows.count);
    this.#sorted = transposed(this.#byColumn, rows.count, order);
    this.#pivots = new Float64Array(size);
    this.#scratch = new Float64Array(size);
    this.#pattern = this.#findPattern();
    const length = this.#pattern.starts[size];
    const starts = new Int32Array(size + 1);
    for (let at = 0; at < length; at++) starts[this.#pattern.columns[at] + 1]++;
    let work = 0;
    for (let i = 0; i < rows.count; i++) work += (rows.starts[i + 1] - rows.starts[i]) ** 2 / 2;
    for (let k = 0; k < size; k++) {
      work += starts[k + 1] ** 2 / 2;
      starts[k + 1] += starts[k];
    }
    this.work = length < 0 ? Infinity : work;
    this.#below = {
      count: size,
      starts,
      columns: new Int32Array(starts[size]),
      entries: new Float64Array(starts[size]),
    };
  }

  /** Climbs the elimination tree from the first column of every row that holds column k. The last start is −1 if too large. */
  #findPattern(): { starts: Int32Array; columns: Int32Array } {
    const { size } = this;
    const [byColumn, sorted] = [this.#byColumn, this.#sorted];
    const [parents, marks, path, stack] = [-1, -1, 0, 0].map((value) => new Int32Array(size).fill(value));
    const starts = new Int32Array(size + 1);
    let columns = new Int32Array(size);
    for (let k = 0; k < size; k++) {
      let top = size;
      marks[k] = k;
      for (let at = byColumn.starts[this.#order[k]]; at < byColumn.starts[this.#order[k] + 1]; at++) {
        let length = 0;
        for (let j = sorted.columns[sorted.starts[byColumn.columns[at]]]; marks[j] !== k; j = parents[j]) {
          marks[(path[length++] = j)] = k;
          if (parents[j] < 0) parents[j] = k;
        }
        while (length > 0) stack[--top] = path[--length];
      }
      starts[k + 1] = starts[k] + size - top;
      if (starts[k + 1] > MOST_ENTRIES) return { starts: starts.fill(-1), columns };
      columns = withRoom(columns, starts[k + 1]);
      for (let at = starts[k]; top < size;) columns[at++] = stack[top++];
    }
    return { starts, columns };
  }

  times(x: Float64Array, out: Float64Array): void {
    for (let row = 0; row < this.count; row++) out[row] = rowTimes(this.#rows, row, x);
  }

  addTransposed(weights: Float64Array, target: Float64Array): void {
    for (let j = 0; j < this.size; j++) target[j] += rowTimes(this.#byColumn, j, weights);
  }

  /** With a `shift`, it factorises Aᵀ D A − shift · I. */
  factorise(diagonal: Float64Array, mustStop: () => boolean, shift = 0): boolean {
    const [row, pivots, pattern] = [this.#scratch.fill(0), this.#pivots, this.#pattern];
    const { starts, columns, entries } = this.#below;
    const ends = starts.slice();
    this.lost = 0;
    for (let k = 0, work = 0; k < this.size; k++) {
      work += this.#gather(k, diagonal, row);
      const whole = row[k];
      let pivot = whole - shift;
      row[k] = 0;
      for (let p = pattern.starts[k]; p < pattern.starts[k + 1]; p++) {
        const j = pattern.columns[p];
        const entry = row[j] / pivots[j];
        const end = ends[j]++;
        row[j] = 0;
        for (let at = starts[j]; at < end; at++) row[columns[at]] -= entries[at] * entry;
        work += end - starts[j];
        pivot -= entry * entry;
        columns[end] = k;
        entries[end] = entry;
      }
      const isKept = pivot > LOST_PIVOT * whole && pivot < Infinity;
      pivots[k] = isKept ? Math.sqrt(pivot) : Infinity;
      if (!isKept) this.lost++;
      if (work < WORK_BETWEEN_CHECKS) continue;
      if (mustStop()) return false;
      work = 0;
    }
    return true;
  }

  /** Adds row k of Aᵀ D A, up to its diagonal, to `row`. Returns about how much work that was. */
  #gather(k: number, diagonal: Float64Array, row: Float64Array): number {
    const byColumn = this.#byColumn;
    const { starts, columns, entries } = this.#sorted;
    let work = 0;
    for (let p = byColumn.starts[this.#order[k]], end = byColumn.starts[this.#order[k] + 1]; p < end; p++) {
      const i = byColumn.columns[p];
      const weight = diagonal[i] * byColumn.entries[p];
      let at = starts[i];
      do row[columns[at]] += weight * entries[at];
      while (columns[at++] < k);
      work += at - starts[i];
    }
    return work;
  }

  solve(side: Float64Array): void {
    const [x, order, pivots, below] = [this.#scratch, this.#order, this.#pivots, this.#below];
    for (let k = 0; k < this.size; k++) x[k] = side[order[k]];
    for (let k = 0; k < this.size; k++) addRow(below, k, -(x[k] /= pivots[k]), x);
    for (let k = this.size - 1; k >= 0; k--) side[order[k]] = x[k] = (x[k] - rowTimes(below, k, x)) / pivots[k];
  }

  /**
   * For the last factor L, if it lost no pivot: the most roundings that any entry of L Lᵀ or of Aᵀ D A has gone through,
   * and the largest row sum of |L| |Lᵀ| + |Aᵀ| D |A|, as computed. Their product bounds how far the two are apart.
   */
  errorTerms(diagonal: Float64Array): { roundings: number; norm: number } {
    const sums = new Float64Array(this.size);
    const addOuterProducts = ({ count, starts, columns, entries }: SparseRows, weights: Float64Array | null): void => {
      for (let i = 0; i < count; i++) {
        let sum = weights ? 0 : this.#pivots[i];
        for (let at = starts[i]; at < starts[i + 1]; at++) sum += Math.abs(entries[at]);
        if (!weights) sums[i] += sum * this.#pivots[i];
        for (let at = starts[i]; at < starts[i + 1]; at++)
          sums[columns[at]] += (weights?.[i] ?? 1) * sum * Math.abs(entries[at]);
      }
    };
    addOuterProducts(this.#below, null);
    addOuterProducts(this.#sorted, diagonal);
    const longest = (starts: Int32Array): number =>
      sums.reduce((most, _, k) => Math.max(most, starts[k + 1] - starts[k]), 0);
    return {
      roundings: longest(this.#pattern.starts) + longest(this.#byColumn.starts) + 4,
      norm: sums.reduce((most, sum) => Math.max(most, sum), 0),
    };
  }
}
