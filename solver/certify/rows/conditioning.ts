/**
 * What is proved of a linear design matrix A, whose exact entries are not known. With B the rows as computed in the
 * design's frame, z the coordinates of a move d, and y those scaled by the lengths of B's columns: A d = B z + a defect.
 */
import { addGram, type Design } from "../../model/rows/design.ts";
import type { Entry } from "../../model/rows/jacobian.ts";
import { BLOCK } from "../../model/rows/sweep.ts";
import { dot } from "../../numeric/dense.ts";
import { cholesky } from "../../numeric/plain-cholesky.ts";

/** A bound on the relative error of so many rounded operations. It is twice the textbook's, and so covers its own rounding. */
export const roundingOf = (steps: number): number => (steps + 4) * Number.EPSILON;

/** With columns whose largest entries are within this factor of 1, nothing overflows, and what underflows is far below the rounding. */
const COLUMN_RANGE = 1e100;

export interface Conditioning {
  /** The lower triangle of BᵀB, as computed. A column that is all 0 has 1 on the diagonal, and the length 0. */
  readonly gram: Float64Array;
  readonly lengths: Float64Array;
  /** The defect is at most this times |y|. */
  readonly defect: number;
  /** Even with the sizes of all terms, |B z| is at most this times |y|, and one row's at most `leverage` times it. */
  readonly spread: number;
  readonly leverage: number;
  /** If `shiftedFactor` gives L for the shift t, then |A d|² ≥ |Lᵀz|² + (t − doubt) |y|². */
  readonly doubt: number;
  /** The relative rounding of `addRows`, over all rows. */
  readonly summing: number;
}

/** The Cholesky factor, with `shift` times the diagonal taken off first. Null where there is none. */
export function shiftedFactor(gram: Float64Array, size: number, shift: number): Float64Array | null {
  const factor = gram.slice();
  for (let j = 0; j < size; j++) factor[j * size + j] *= 1 - shift;
  return cholesky(factor, size, 0, factor) === size ? factor : null;
}

/** The sum of squares and the largest size of each column's entries. */
class ColumnSizes {
  readonly squares: Float64Array;
  readonly tops: Float64Array;
  width = 0;

  constructor(size: number) {
    [this.squares, this.tops] = [new Float64Array(size), new Float64Array(size)];
  }

  add(entries: readonly Entry[], field: "values" | "sizes", count: number): void {
    const { squares, tops } = this;
    this.width = Math.max(this.width, entries.length);
    for (const { columns, [field]: numbers } of entries) {
      for (let i = 0; i < count; i++) {
        squares[columns[i]] += numbers[i] * numbers[i];
        tops[columns[i]] = Math.max(tops[columns[i]], Math.abs(numbers[i]));
      }
    }
  }

  /** At least the length of a column in which the sizes of each row's entries are added. */
  lengthOf(column: number): number {
    return 1.01 * Math.sqrt(this.width * this.squares[column]);
  }
}

/** A bound on Σ errors[j] |d[j]| where |y| = 1. Substitution gives an X with |LᵀX − I| ≤ γ |Lᵀ||X| (Higham, chapter 8). */
function throughFrame(frame: Float64Array, errors: Float64Array, lengths: Float64Array): number {
  const size = errors.length;
  let [image, residual] = [0, 0];
  for (let k = 0; k < size; k++) {
    if (lengths[k] === 0) continue;
    const move = new Float64Array(size);
    for (let j = k; j >= 0; j--) {
      let [rest, terms] = [Number(j === k) / lengths[k], 0];
      for (let i = j + 1; i <= k; i++) rest -= frame[i * size + j] * move[i];
      move[j] = rest / frame[j * size + j];
      for (let i = j; i <= k; i++) terms += Math.abs(frame[i * size + j] * move[i]);
      residual += (roundingOf(size) * terms * lengths[j]) ** 2;
    }
    image += dot(errors, 0, move.map(Math.abs), 0, size) ** 2;
  }
  return residual < 0.25 ? 2.02 * Math.sqrt(image) : Infinity;
}

/** One pass over the rows. Null where the sizes are beyond what the bounds allow for. */
export function measureConditioning(design: Design, x: Float64Array): Conditioning | null {
  const { size, frame, rowCount } = design;
  const gram = new Float64Array(size * size);
  const [stated, own] = [new ColumnSizes(size), new ColumnSizes(size)];
  design.pass(x, "sizes", (block) => {
    addGram(gram, size, block);
    stated.add(block.stated, "sizes", block.count);
    own.add(block.entries, "values", block.count);
  });
  const lengths = Float64Array.from(design.variables, (_, j) => Math.sqrt(gram[j * size + j]));
  const used = [...lengths.keys()].filter((j) => stated.tops[j] !== 0);
  const isModest = (value: number): boolean => value > 1 / COLUMN_RANGE && value < COLUMN_RANGE;
  if (!used.every((j) => isModest(stated.tops[j]) && isModest(lengths[j]))) return null;
  lengths.forEach((length, j) => (gram[j * size + j] ||= Number(length === 0)));

  const inEntries = roundingOf(Math.max(...design.jacobians.map(({ roundings }) => roundings)) + stated.width);
  const errors = lengths.map((_, j) => {
    const substituted = frame ? dot(frame.subarray(j * size, (j + 1) * size).map(Math.abs), 0, lengths, 0, size) : 0;
    return inEntries * stated.lengthOf(j) + roundingOf(size) * substituted;
  });
  const normOf = (of: (j: number) => number): number => 1.01 * Math.hypot(...used.map((j) => of(j) / lengths[j]));
  const defect = frame ? throughFrame(frame, errors, lengths) : normOf((j) => errors[j]);
  const spread = normOf(frame ? (j) => lengths[j] : (j) => own.lengthOf(j));
  const leverage = 1.01 * own.width * Math.max(...used.map((j) => own.tops[j] / lengths[j])) + defect;
  const inGram = roundingOf(rowCount * (frame ? 1 : Math.min(own.width, 1 + sharedEntries(design)) ** 2));
  const doubt = inGram * spread ** 2 + size * roundingOf(size) + 2 * defect * spread;
  const summing = roundingOf(BLOCK + own.width * (design.parts.length + rowCount / BLOCK));
  return { gram, lengths, defect, spread, leverage, doubt, summing };
}

/** How many entries of one row may fall in a column that another has too. */
function sharedEntries({ jacobians }: Design): number {
  return Math.max(...jacobians.map(({ entries }) => entries.filter(({ column }) => column < 0).length));
}
