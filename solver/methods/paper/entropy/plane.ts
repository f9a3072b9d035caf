import type { Range } from "../../../numeric/intervals/boxes.ts";
import type { Bump, Integrand } from "./bump.ts";
import { cellsOf, integrateCell, resolutionOf, type Cell, type Line } from "./line.ts";
import { Rule } from "./rule.ts";
import { spanOf } from "../../../separate/nearest.ts";
import type { Peak } from "../../../separate/peak.ts";

type Summit = Omit<Cell, "range">;

/** Evenly spaced samples on each line, besides those level with a peak. */
const SAMPLES = 16;

/** Narrows the bracket around a highest sample until `height` varies across it by less than `flat`. */
function narrow(height: (position: number) => number, left: Summit, best: Summit, right: Summit, flat: number): Summit {
  const span = right.position - left.position;
  const resolution = 2 * resolutionOf({ position: best.position, range: [0, span] }) + Number.EPSILON * span;
  while (right.position - left.position > resolution && best.height - Math.min(left.height, right.height) > flat) {
    const rightwards = right.position - best.position > best.position - left.position;
    const position = best.position + 0.382 * ((rightwards ? right : left).position - best.position);
    if (position === best.position) break;
    const trial = { position, height: height(position) };
    if (trial.height > best.height) [left, best, right] = rightwards ? [best, trial, right] : [left, trial, best];
    else if (rightwards) right = trial;
    else left = trial;
  }
  return best;
}

/** The local maxima of `height`, from samples at ascending `positions`. */
function summitsOf(height: (position: number) => number, positions: readonly number[], flat: number): Summit[] {
  const samples = positions.map((position) => ({ position, height: height(position) }));
  return samples.flatMap((sample, k) => {
    const [left, right] = [samples[k - 1] ?? sample, samples[k + 1] ?? sample];
    const highest =
      sample.height > -Infinity && (k === 0 || sample.height > left.height) && sample.height >= right.height;
    return highest ? [narrow(height, left, sample, right, flat)] : [];
  });
}

function samplePositions([low, high]: Range, peaks: readonly Peak[]): number[] {
  const count = SAMPLES + 2 * Math.ceil(Math.sqrt(peaks.length));
  const even = Array.from({ length: count }, (_, k) => low + ((high - low) * k) / count);
  // Two samples that differ by rounding would bracket nothing between them.
  const apart = 1e-6 * (high - low);
  const inside = [...even, ...peaks.map(({ point }) => point[1])].filter((v) => low <= v && v < high - apart);
  return [...inside.sort((a, b) => a - b).filter((v, k, all) => k === 0 || v > all[k - 1] + apart), high];
}

/** The local maxima on the rule's present line. */
function searchLine(rule: Rule, positions: readonly number[]): Summit[] {
  const height = (position: number): number => rule.height(position);
  const summits = summitsOf(height, positions, 0.5 / rule.rho);
  if (summits.length > 0) return summits;
  // Near the tip of a `where` set, the line may cross it between two samples.
  const deepest = summitsOf((position) => Math.min(-rule.outside(position), Number.MIN_VALUE), positions, 0);
  const crossings = deepest.filter((summit) => summit.height >= 0).map(({ position }) => position);
  if (crossings.length === 0) return [];
  return summitsOf(
    height,
    [...positions, ...crossings].sort((a, b) => a - b),
    0.5 / rule.rho,
  );
}

/** The outer integral: each of its nodes is a whole line of the rule. */
function outerLine(rule: Rule, ranges: readonly Range[], peaks: readonly Peak[], lowest: number): Line {
  const samples = ranges.map((range) => samplePositions(range, peaks));
  let lastAdded = 0;
  const summitsAt = (across: number): Summit[] => {
    if (rule.evaluations > rule.accuracy.budget) return [];
    rule.across = across;
    return samples.flatMap((positions) => searchLine(rule, positions));
  };
  return {
    rho: rule.rho,
    accuracy: rule.accuracy,
    height: (across) => Math.max(...summitsAt(across).map(({ height }) => height)),
    add(positions, measures, level) {
      lastAdded = rule.values.length;
      return positions.map((across, k) => {
        const first = rule.values.length;
        rule.width = measures[k];
        for (const cell of cellsOf(summitsAt(across), ranges)) {
          if (rule.rho * (lowest - cell.height) < rule.accuracy.lastDrop) integrateCell(rule, cell, lowest);
        }
        let mass = 0;
        for (let node = first; node < rule.values.length; node++) mass += rule.massOf(node, level);
        return mass;
      });
    },
    retract: () => rule.retract(lastAdded),
  };
}

/** For each peak, the nodes that are nearest to it. */
function shareOut({ coordinates, values }: Rule, peaks: readonly Peak[], spans: readonly number[]): number[][] {
  const shares = peaks.map((): number[] => []);
  for (let node = 0; node < values.length; node++) {
    let [nearest, least] = [0, Infinity];
    for (let k = 0; k < peaks.length; k++) {
      const across = (coordinates[2 * node] - peaks[k].point[0]) / spans[0];
      const along = (coordinates[2 * node + 1] - peaks[k].point[1]) / spans[1];
      const distance = across * across + along * along;
      if (distance < least) [nearest, least] = [k, distance];
    }
    shares[nearest].push(node);
  }
  return shares;
}

/**
 * Integrates over two indices, one within the other. Each line finds its own maxima and edges, so a curved ridge
 * or the boundary of a `where` set is followed at any ρ. `peaks` are highest first, and the
 * lowest of them sets what is negligible, since it may be far wider than the others. Null where the budget runs out.
 */
export function integratePlane(integrand: Integrand, peaks: readonly Peak[]): Bump[] | null {
  const { ranges } = integrand.piece.indexSet;
  const rule = new Rule(integrand);
  const lowest = peaks[peaks.length - 1].value;
  const line = outerLine(rule, ranges[1], peaks, lowest);
  const summits = peaks.map(({ point, value }) => ({ position: point[0], height: value }));
  // g may go on falling across the gap in a union, so that a whole range has no peak of its own.
  const bare = ranges[0].filter(([low, high]) => !summits.some(({ position }) => low <= position && position <= high));
  const ends = bare.flat().map((position) => ({ position, height: line.height(position) }));
  for (const cell of cellsOf([...summits, ...ends], ranges[0])) {
    if (rule.rho * (lowest - cell.height) < rule.accuracy.lastDrop) integrateCell(line, cell, lowest);
  }
  if (rule.evaluations > rule.accuracy.budget) return null;
  const spans = [0, 1].map((axis) => spanOf(integrand.piece.indexSet, axis));
  const shares = shareOut(rule, peaks, spans);
  return peaks.flatMap((peak, k) =>
    shares[k].length > 0 || rule.values.length === 0 ? rule.bump(peak, shares[k]) : [],
  );
}
