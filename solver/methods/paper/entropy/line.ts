import type { Range } from "../../../numeric/intervals/boxes.ts";
import type { Accuracy } from "./bump.ts";

/** The 8-point Gauss–Legendre rule on [−1, 1]. */
const HALF_NODES = [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];
const HALF_WEIGHTS = [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];
const NODES = [...HALF_NODES.map((node) => -node).reverse(), ...HALF_NODES];
const WEIGHTS = [...HALF_WEIGHTS.toReversed(), ...HALF_WEIGHTS];
export const PANEL_SIZE = NODES.length;

/** The Legendre polynomials of degrees 6 and 7 at the nodes: they measure what the rule barely resolves. */
const SIXTH = NODES.map((t) => (231 * t ** 6 - 315 * t ** 4 + 105 * t ** 2 - 5) / 16);
const SEVENTH = NODES.map((t) => (429 * t ** 7 - 693 * t ** 5 + 315 * t ** 3 - 35 * t) / 16);

/** The most halvings on one side of a peak. A jump or a corner takes about twenty. */
const MOST_HALVINGS = 100;

/** An integrand exp(ρ · height) along one coordinate. */
export interface Line {
  readonly rho: number;
  readonly accuracy: Accuracy;
  /** −Infinity outside the set. */
  height(position: number): number;
  /** Adds nodes to the rule, and returns the mass of each relative to exp(ρ · level). */
  add(positions: readonly number[], measures: readonly number[], level: number): readonly number[];
  /** Takes back the last `add`. */
  retract(): void;
}

/** A local maximum along a line, with the stretch that is nearer to it than to any other. */
export interface Cell {
  readonly position: number;
  readonly height: number;
  readonly range: Range;
}

/** The cells of those `summits` that lie in `ranges`, each with its summit. */
export function cellsOf<Summit extends Omit<Cell, "range">>(
  summits: readonly Summit[],
  ranges: readonly Range[],
): (Cell & { readonly summit: Summit })[] {
  const sorted =
    summits.length > 1 ? summits.toSorted((a, b) => a.position - b.position || b.height - a.height) : summits;
  const cells: (Cell & { summit: Summit })[] = [];
  for (const range of ranges) {
    const inside = sorted.filter(
      ({ position }, k) =>
        range[0] <= position && position <= range[1] && (k === 0 || position > sorted[k - 1].position),
    );
    inside.forEach((summit, k) => {
      const { position, height } = summit;
      const from = k === 0 ? range[0] : (inside[k - 1].position + position) / 2;
      const to = k === inside.length - 1 ? range[1] : (inside[k + 1].position + position) / 2;
      cells.push({ summit, position, height, range: [from, to] });
    });
  }
  return cells;
}

/** The smallest distance from a cell's peak that is worth telling apart. */
export function resolutionOf({ position, range }: Omit<Cell, "height">): number {
  return 2 * Number.EPSILON * Math.abs(position) + 1e-40 * (range[1] - range[0]);
}

/** The last position on the way from `inside` to `outside` that is in the set. */
function findEdge(line: Line, inside: number, outside: number): number {
  const precision = Math.abs(outside - inside) * line.accuracy.roughness ** 2.5;
  while (Math.abs(outside - inside) > precision) {
    const middle = (inside + outside) / 2;
    if (middle === inside || middle === outside) break;
    if (line.height(middle) === -Infinity) outside = middle;
    else inside = middle;
  }
  return inside;
}

/** A distance from the peak towards `end` over which the integrand falls, but not yet to nothing. */
function firstWidth(line: Line, cell: Cell, end: number): number {
  const resolution = resolutionOf(cell);
  let width = end - cell.position;
  while (Math.abs(width) > resolution) {
    const excess = (line.rho * (cell.height - line.height(cell.position + width))) / line.accuracy.firstDrop;
    if (!(excess > 1)) break;
    // A parabola's drop, which is the usual one, falls with the square of the width.
    width /= Math.min(Math.max(1.2 * Math.sqrt(excess), 1.5), 16);
  }
  return width;
}

/** Covers the way from a peak to one end of its cell with panels that double in width. */
function integrateSide(line: Line, cell: Cell, end: number, floor: number): void {
  let mass = 0;
  let halvings = 0;

  function addPanel(from: number, to: number): void {
    const middle = (from + to) / 2;
    const half = Math.abs(to - from) / 2;
    const masses = line.add(
      NODES.map((node) => middle + half * node),
      WEIGHTS.map((weight) => half * weight),
      cell.height,
    );
    let [sum, sixth, seventh] = [0, 0, 0];
    for (let k = 0; k < PANEL_SIZE; k++) {
      sum += masses[k];
      sixth += masses[k] * SIXTH[k];
      seventh += masses[k] * SEVENTH[k];
    }
    const rough = Math.abs(sixth) + Math.abs(seventh) > line.accuracy.roughness * (mass + sum);
    if (rough && half > 64 * resolutionOf(cell) && halvings++ < MOST_HALVINGS) {
      line.retract();
      addPanel(from, middle);
      addPanel(middle, to);
    } else mass += sum;
  }

  // No other peak lies in the cell, so on any stretch of it g is highest at an end.
  const risesAgain = line.height(end) > floor;
  let [from, before] = [cell.position, cell.height];
  for (let width = firstWidth(line, cell, end); from !== end && (risesAgain || before > floor); width *= 2) {
    const to = 1.25 * Math.abs(width) < Math.abs(end - cell.position) ? cell.position + width : end;
    const after = line.height(to);
    if (to !== from && (before > floor || after > floor)) {
      addPanel(
        before === -Infinity ? findEdge(line, to, from) : from,
        after === -Infinity ? findEdge(line, from, to) : to,
      );
    }
    [from, before] = [to, after];
  }
}

/** Adds to the line's rule the nodes of one cell, leaving out what is negligible beside the height `top`. */
export function integrateCell(line: Line, cell: Cell, top = cell.height): void {
  const floor = top - line.accuracy.lastDrop / line.rho;
  // A range that is a single point has no length, so it is counted instead.
  if (cell.range[0] === cell.range[1]) line.add([cell.position], [1], cell.height);
  for (const end of cell.range) if (end !== cell.position) integrateSide(line, cell, end, floor);
}
