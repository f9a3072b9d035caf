/**
 * Small expressions that are proved to lie below a sum over rows, at every x, and that touch it near a centre. In the
 * sum's place, one gives a relaxation.
 */
import type { NodeId } from "../../expression/graph.ts";
import { addRows, type Block, type Design } from "../../model/rows/design.ts";
import { MOST_FACTORS } from "../../model/rows/parts.ts";
import { BLOCK } from "../../model/rows/sweep.ts";
import { dot } from "../../numeric/dense.ts";
import { addUp, ROUNDOFF, sumError, UNDERFLOW } from "../../numeric/intervals/rounding.ts";
import { roundingOf, shiftedFactor, type Conditioning } from "./conditioning.ts";
import { encloseSum, Enclosure, LongSum, type Balls } from "./enclosure.ts";

/** The exact weight of a row is at least this share of the one that its scale stands for. */
const WEIGHT_SHARE = 1 - roundingOf(MOST_FACTORS + 2);
/** The share of the curvature that is given up to outweigh the errors in the slopes. It slows the approach to the optimum. */
const SPARE_CURVATURE = 1e-7;
/** The squares of the least singular value that are tried, for columns of length 1. */
const SINGULAR_SQUARES = [0.3, 0.01, 5e-5];

/** Visits the rows with their scaled residuals enclosed. */
function passEnclosed(design: Design, x: Float64Array, visit: (block: Block, residuals: Balls) => void): void {
  const [middles, radii] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  let enclosure: Enclosure;
  design.pass(x, "entries", (block) => {
    const { part, sweep, scales, count } = block;
    if (sweep.from === 0) (enclosure = new Enclosure(design.cells, part.residual, design.length)).start(x);
    const own = enclosure.next() as Balls;
    for (let i = 0; i < count; i++) {
      middles[i] = scales[i] * own.middles[i];
      radii[i] = 1.01 * (Math.abs(scales[i]) * own.radii[i] + ROUNDOFF * Math.abs(middles[i])) + UNDERFLOW;
    }
    visit(block, { middles, radii });
  });
}

/** Lᵀz + h for the h with L h = `slopes`, whose squares add up to |Lᵀz|² + 2 slopes · z + |h|². `slopes` becomes h. */
export function completedSquares(
  design: Design,
  centre: Float64Array,
  factor: Float64Array,
  slopes: Float64Array,
): NodeId[] {
  const { size, cells } = design;
  const { graph } = cells;
  for (let j = 0; j < size; j++) slopes[j] = (slopes[j] - dot(factor, j * size, slopes, 0, j)) / factor[j * size + j];
  return design
    .combine(factor, design.coordinatesAt(centre))
    .map((node, j) => graph.apply("power", graph.apply("add", node, graph.constant(slopes[j])), graph.constant(2)));
}

/**
 * For squares of linear residuals: |r + A d|² = |r|² + 2 r·A d + |A d|². The middle term is known but for some e |y|,
 * and the last has some spare · |y|² to give, which together cost at most e² / spare. `rest` may be below 0.
 */
export function belowSquares(
  design: Design,
  { gram, lengths, defect, spread, doubt, summing }: Conditioning,
  centre: Float64Array,
): { squares: NodeId[]; rest: number; share: number } | null {
  const { size } = design;
  const spare = Math.max(SPARE_CURVATURE, doubt);
  const factor = shiftedFactor(gram, size, doubt + 1.01 * spare);
  if (!factor) return null;
  const [slopes, total] = [new Float64Array(size), new LongSum()];
  const [squares, errors] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  let radiusSquare = UNDERFLOW;
  passEnclosed(design, centre, (block, { middles, radii }) => {
    addRows(slopes, block, middles);
    for (let i = 0; i < block.count; i++) {
      squares[i] = middles[i] * middles[i];
      errors[i] = 1.01 * (radii[i] * (2 * Math.abs(middles[i]) + radii[i]) + ROUNDOFF * squares[i]) + UNDERFLOW;
      radiusSquare += Math.max(radii[i], 1e-150) ** 2;
    }
    total.add(squares, errors, block.count);
  });
  lengths.forEach((length, j) => (factor[j * size + j] = length === 0 ? 1 : factor[j * size + j]));
  const nodes = completedSquares(design, centre, factor, slopes).filter((_, j) => lengths[j] > 0);
  const [{ low, high }, offset] = [total.range, dot(slopes, 0, slopes, 0, size) * (1 + roundingOf(size))];
  const error =
    Math.sqrt(radiusSquare) * (spread + defect) +
    Math.sqrt(high) * (defect + summing * spread) +
    roundingOf(size) * Math.sqrt(size * offset);
  const rest = -addUp(-low, addUp(offset, (1.1 * error ** 2) / spare + UNDERFLOW));
  return Number.isFinite(rest) ? { squares: nodes, rest, share: WEIGHT_SHARE } : null;
}

/** A bound on |y| where the sizes of A d add up to 1. It uses |A d|² ≤ |A d|₁ · |A d|∞. */
function reachOf({ gram, lengths, doubt, leverage }: Conditioning): number {
  const shift = SINGULAR_SQUARES.find((each) => each > 2 * doubt && shiftedFactor(gram, lengths.length, each));
  return shift === undefined ? Infinity : 1.01 * Math.min(leverage / (shift - doubt), (shift - doubt) ** -0.5);
}

/**
 * For sizes of linear residuals: |r| ≥ u r for any u in [−1, 1]. The `kept` rows stay as they are, and all others are
 * summed with their `duals` into one linear form. Its error is a small share of |A d|₁, and so of the sum itself.
 */
export function belowSizes(
  design: Design,
  conditioning: Conditioning,
  centre: Float64Array,
  duals: Float64Array,
  kept: readonly number[],
): NodeId | null {
  const { graph } = design.cells;
  const { defect, spread, summing } = conditioning;
  const tiltOf = (row: number): number => design.parts[Math.floor(row / design.length)].tilt ?? 0;
  const steepest = Math.max(...design.parts.map(({ tilt = 0 }) => Math.abs(tilt)));
  const factors = new Float64Array(duals.length);
  for (let row = 0; row < duals.length; row++) factors[row] = Math.max(-1, Math.min(1, duals[row])) + tiltOf(row);
  for (const row of kept) factors[row] = 0;
  const [slopes, total] = [new Float64Array(design.size), new LongSum()];
  const [terms, errors] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  let atCentre = 0;
  passEnclosed(design, centre, (block, { middles, radii }) => {
    const own = factors.subarray(block.offset);
    addRows(slopes, block, own);
    for (let i = 0; i < block.count; i++) {
      terms[i] = own[i] * middles[i];
      errors[i] = 4 * radii[i];
      atCentre += Math.abs(middles[i]) + radii[i];
    }
    total.add(terms, errors, block.count);
  });
  const error =
    1.01 * (1 + steepest) * Math.sqrt(design.rowCount) * (defect + summing * spread) * reachOf(conditioning);
  const rest = -addUp(-total.range.low, 1.01 * error * atCentre);
  // The sum is at least 1 − tilt times that of the plain sizes, on which the rounding of the tilts acts too.
  const loss = (1.01 * (error + roundingOf(4))) / (1 - steepest);
  if (!(loss < 1 && Number.isFinite(rest))) return null;
  const line = design.coordinatesAt(centre).map((z, j) => graph.apply("multiply", graph.constant(slopes[j]), z));
  const sizes = kept.flatMap((row) => {
    const residual = design.residualAt(row);
    return [graph.exact.apply("abs", residual), graph.exact.apply("multiply", graph.constant(tiltOf(row)), residual)];
  });
  const share = WEIGHT_SHARE * (1 - loss) * (1 - roundingOf(1));
  return graph.apply("multiply", graph.constant(share), graph.exact.sum([graph.constant(rest), ...line, ...sizes]));
}

/** Adds without any rounding: what one double of the total cannot hold goes on to the next. */
function addExactly(total: number[], term: number): void {
  for (let level = 0, rest = term; rest !== 0 && Number.isFinite(rest); level++) {
    const before = total[level] ?? 0;
    rest = sumError(before, rest, (total[level] = before + rest));
  }
}

/** For linear terms. Nothing would outweigh an error in a slope, so this is null unless every entry is exact. */
export function belowLines(design: Design, variableCount: number): NodeId | null {
  const { cells, parts, jacobians, length } = design;
  const { graph } = cells;
  const isExact = parts.every(
    ({ weight }, k) => jacobians[k].roundings === 0 && (graph.equals(weight, 1) || graph.equals(weight, -1)),
  );
  if (!isExact) return null;
  const origin = new Float64Array(variableCount);
  const totals = design.variables.map((): number[] => []);
  design.pass(origin, "entries", ({ entries, count }) => {
    for (const { values, columns } of entries)
      for (let i = 0; i < count; i++) addExactly(totals[columns[i]], values[i]);
  });
  const constants = parts.map(({ residual, weight }) => {
    const { low, high } = encloseSum(new Enclosure(cells, residual, length), origin);
    return graph.equals(weight, 1) ? low : -high;
  });
  if (![...constants, ...totals.flat()].every(Number.isFinite)) return null;
  const terms = design.variables.flatMap((j, column) =>
    totals[column].map((slope) => graph.apply("multiply", graph.constant(slope), graph.variable(j))),
  );
  return graph.exact.sum([...constants.map((each) => graph.constant(each)), ...terms]);
}
