/** Orders the columns of a sparse matrix A so that the Cholesky factor of AᵀA stays sparse. */
import type { SparseRows } from "./sparse.ts";

/** A column in more than this many times √n sets is put last: it would fill in anyway, and is slow to keep track of. */
const CROWDED = 10;

/** The distinct sets among those given, without their columns that are `gone`. */
function distinct(count: number, setAt: (k: number) => ArrayLike<number>, gone: Uint8Array): number[][] {
  const seen = new Set<number>();
  const sets: number[][] = [];
  for (let k = 0; k < count; k++) {
    const given = setAt(k);
    // Two sets with one hash would only make the order a little worse.
    let [low, high] = [0, 0];
    for (let at = 0; at < given.length; at++) {
      if (gone[given[at]]) continue;
      const mixed = Math.imul(given[at] + 1, 0x9e3779b1);
      low = (low + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
      high ^= Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    }
    const hash = low * 2 ** 20 + (high >>> 12);
    if (seen.has(hash)) continue;
    seen.add(hash);
    const set = Array.from(given).filter((column) => !gone[column]);
    if (set.length > 1) sets.push(set);
  }
  return sets;
}

function countsIn(sets: readonly number[][], size: number): Int32Array {
  const counts = new Int32Array(size);
  for (const set of sets) for (const column of set) counts[column]++;
  return counts;
}

/** Columns by their degree. A column is filed again when its degree changes, and stale entries are passed over. */
class Degrees {
  readonly #degrees: Int32Array;
  readonly #buckets: (number[] | undefined)[];
  #least = 0;

  constructor(size: number) {
    this.#degrees = new Int32Array(size).fill(-1);
    this.#buckets = new Array<number[] | undefined>(size + 1).fill(undefined);
  }

  file(column: number, degree: number): void {
    if (this.#degrees[column] === degree) return;
    (this.#buckets[(this.#degrees[column] = degree)] ??= []).push(column);
    this.#least = Math.min(this.#least, degree);
  }

  remove(column: number): void {
    this.#degrees[column] = -1;
  }

  takeLeast(): number {
    for (;;) {
      const column = this.#buckets[this.#least]?.pop();
      if (column === undefined) this.#least++;
      else if (this.#degrees[column] === this.#least) return (this.remove(column), column);
    }
  }
}

/** Minimum degree on cliques, with the approximate degrees of Amestoy, Davis and Duff. Appends the columns not `gone`. */
function byLeastDegree(cliques: (number[] | null)[], gone: Uint8Array, order: number[], mustStop: () => boolean): void {
  const size = gone.length;
  const around = Array.from(gone, (): number[] => []);
  cliques.forEach((clique, c) => clique?.forEach((column) => around[column].push(c)));
  const degrees = new Degrees(size);
  let left = 0;
  for (let column = size - 1; column >= 0; column--) {
    if (gone[column]) continue;
    left++;
    degrees.file(
      column,
      Math.min(
        size,
        around[column].reduce((sum, c) => sum + (cliques[c]?.length ?? 1) - 1, 0),
      ),
    );
  }
  // For a clique that meets the newest: how many of its columns lie outside that.
  const outside = new Int32Array(cliques.length + size);
  const met = new Int32Array(cliques.length + size).fill(-1);
  const joined = new Int32Array(size).fill(-1);
  while (left > 0 && !(left % 64 === 0 && mustStop())) {
    const pivot = degrees.takeLeast();
    const newest: number[] = [];
    joined[pivot] = pivot;
    for (const c of around[pivot]) {
      for (const column of cliques[c] ?? [])
        if (joined[column] !== pivot) joined[newest[newest.push(column) - 1]] = pivot;
      cliques[c] = null;
    }
    for (const column of newest) {
      for (const c of around[column]) {
        if (met[c] !== pivot) outside[c] = cliques[c]?.length ?? 0;
        met[c] = pivot;
        outside[c]--;
      }
    }
    const eliminated = [pivot];
    const kept = newest.filter((column) => {
      for (const c of around[column]) if (outside[c] <= 0) cliques[c] = null;
      around[column] = around[column].filter((c) => cliques[c] !== null);
      // A column that has no other neighbours costs nothing more.
      return around[column].length > 0 || (eliminated.push(column), false);
    });
    for (const column of eliminated) {
      degrees.remove(column);
      gone[order[order.push(column) - 1]] = 1;
    }
    left -= eliminated.length;
    for (const column of kept) {
      degrees.file(
        column,
        Math.min(
          left,
          around[column].reduce((sum, c) => sum + outside[c], kept.length - 1),
        ),
      );
      around[column].push(cliques.length);
    }
    cliques.push(kept);
  }
}

/** The columns, in the order in which to eliminate them. If stopped, it is still an order. */
export function orderColumns(
  { count, starts, columns }: SparseRows,
  size: number,
  mustStop: () => boolean,
): Int32Array {
  const order: number[] = [];
  const gone = new Uint8Array(size);
  let sets = distinct(count, (row) => columns.subarray(starts[row], starts[row + 1]), gone);
  // A column in one set only, such as that of an absolute error, causes no fill.
  countsIn(sets, size).forEach((times, column) => times <= 1 && (gone[order[order.push(column) - 1]] = 1));
  sets = distinct(sets.length, (k) => sets[k], gone);
  const last = new Uint8Array(size);
  countsIn(sets, size).forEach(
    (times, column) => times > CROWDED * Math.sqrt(size) && (gone[column] = last[column] = 1),
  );
  byLeastDegree(
    distinct(sets.length, (k) => sets[k], gone),
    gone,
    order,
    mustStop,
  );
  for (let column = 0; column < size; column++) if (last[column] || !gone[column]) order.push(column);
  return Int32Array.from(order);
}
