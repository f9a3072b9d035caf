import type { Inequalities } from "./master.ts";
import { RowList } from "./sparse.ts";

/** Passes of scaling rows and columns in turn. Later ones change little. */
const PASSES = 3;
/** A scaled limit below this is 0 but for rounding, and says nothing of the size of x. */
const FAINT = 1e-13;

/** An entry below this share of its column's largest is the far tail of a function, and says nothing of any size. */
const TAIL = 1e-16;

const powerOfTwo = (size: number): number => (size > 0 && size < Infinity ? 2 ** Math.round(Math.log2(size)) : 1);

/** The factor that brings a row's largest scaled entry to 1. */
export function rowFactor({ starts, columns, entries }: Inequalities, row: number, variables: Float64Array): number {
  let most = 0;
  for (let at = starts[row]; at < starts[row + 1]; at++)
    most = Math.max(most, Math.abs(entries[at]) * variables[columns[at]]);
  return powerOfTwo(1 / most);
}

function withoutTails(matrix: Inequalities, size: number): Inequalities {
  const { count, starts, columns, entries, limits } = matrix;
  const most = new Float64Array(size);
  for (let at = 0; at < starts[count]; at++) most[columns[at]] = Math.max(most[columns[at]], Math.abs(entries[at]));
  const isTail = (at: number): boolean => Math.abs(entries[at]) < TAIL * most[columns[at]];
  let first = 0;
  while (first < starts[count] && !isTail(first)) first++;
  if (first === starts[count]) return matrix;
  const kept = new RowList();
  for (let row = 0; row < count; row++) {
    const before = kept.length;
    for (let at = starts[row]; at < starts[row + 1]; at++) if (!isTail(at)) kept.push(columns[at], entries[at]);
    if (kept.length > before) kept.close(limits[row]);
  }
  return kept;
}

/**
 * The sizes that bring the entries closest to 1 in the mean of their logarithms, with a factor for each row (Curtis and
 * Reid). The first pass, over the columns alone, already takes the variables' units out.
 */
function balance({ count, starts, columns, entries }: Inequalities, size: number): Float64Array {
  const logarithms = new Float64Array(starts[count]);
  for (let at = 0; at < logarithms.length; at++) logarithms[at] = Math.log2(Math.abs(entries[at]) || 1);
  const [exponents, sums, counts] = [0, 1, 2].map(() => new Float64Array(size));
  for (let pass = 0; pass < PASSES; pass++) {
    sums.fill(0);
    counts.fill(0);
    for (let row = 0; row < count; row++) {
      const [from, to] = [starts[row], starts[row + 1]];
      let mean = 0;
      for (let at = from; pass > 0 && at < to; at++) mean += (logarithms[at] + exponents[columns[at]]) / (to - from);
      for (let at = from; to - from > 1 && at < to; at++) {
        sums[columns[at]] += mean - logarithms[at];
        counts[columns[at]]++;
      }
    }
    for (let j = 0; j < size; j++) exponents[j] = sums[j] / counts[j] || 0;
  }
  return exponents.map((exponent) => powerOfTwo(2 ** exponent));
}

/** Sizes at which every column's largest entry is about 1 beside its rows' others, and a typical limit is too. */
export function measureVariables(given: Inequalities, size: number): Float64Array {
  const matrix = withoutTails(given, size);
  const { count, starts, columns, entries, limits } = matrix;
  const variables = balance(matrix, size);
  for (let pass = 0; pass < PASSES; pass++) {
    const most = new Float64Array(size);
    for (let row = 0; row < count; row++) {
      // A bound would hide how small a variable's other entries are.
      if (starts[row + 1] - starts[row] < 2) continue;
      const factor = rowFactor(matrix, row, variables);
      for (let at = starts[row]; at < starts[row + 1]; at++)
        most[columns[at]] = Math.max(most[columns[at]], factor * Math.abs(entries[at]) * variables[columns[at]]);
    }
    most.forEach((entry, j) => (variables[j] *= powerOfTwo(1 / entry)));
  }
  let [logarithms, counted] = [0, 0];
  for (let row = 0; row < count; row++) {
    const limit = Math.abs(limits[row]) * rowFactor(matrix, row, variables);
    if (limit < FAINT) continue;
    logarithms += Math.log2(limit);
    counted++;
  }
  const common = powerOfTwo(2 ** (logarithms / counted));
  return variables.map((each) => each * common);
}
