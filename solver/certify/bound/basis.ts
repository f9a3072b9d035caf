/** Chooses the cuts whose multipliers will cancel the residual in given columns. */
import { addScaled } from "../../numeric/dense.ts";
import type { Cut } from "./cut.ts";

/** A cut, by position, and the column that it takes care of. */
export type Pivot = readonly [cut: number, column: number];

/** A square system in block-triangular form, in the order in which its parts are solved. */
export interface Basis {
  /** Each column has only its own cut left. */
  readonly leading: readonly Pivot[];
  readonly core: readonly Pivot[];
  /** Each cut has only its own column left. */
  readonly trailing: readonly Pivot[];
  /** For each column that no cut is left for, a direction along which all the cuts are level. It is 1 in that column. */
  readonly level: readonly { readonly column: number; readonly direction: Float64Array }[];
}

/** The most entries of a dense core. */
const LARGEST_CORE = 2e7;
/** What is left of an entry after elimination is rounding if it is below this share of the terms that it came from. */
const CANCELLED = 2e-14;
/** A cut takes its one column if it has this share of the room that the column's best cut has. */
const FAIR_SHARE = 0.01;

/** Takes singletons off a sparse system, and leaves its core in `rooms` and `open`. */
function peel(cuts: readonly Cut[], rooms: Float64Array, open: Uint8Array): Pick<Basis, "leading" | "trailing"> {
  const cutsOf = Array.from(open, (): number[] => []);
  const most = new Float64Array(open.length);
  const widths = new Int32Array(cuts.length);
  cuts.forEach(({ columns, slopes }, k) => {
    for (let at = 0; rooms[k] > 0 && at < columns.length; at++) {
      const j = columns[at];
      if (!open[j]) continue;
      cutsOf[j].push(k);
      widths[k]++;
      most[j] = Math.max(most[j], rooms[k] * Math.abs(slopes.centres[at]));
    }
  });
  const heights = Int32Array.from(cutsOf, (each) => each.length);
  const lonelyColumns = [...heights.keys()].filter((j) => heights[j] === 1);
  const lonelyCuts = [...widths.keys()].filter((k) => widths[k] === 1);
  const [leading, trailing]: Pivot[][] = [[], []];
  const take = (k: number, j: number, pivots: Pivot[], share: number): void => {
    const { columns, slopes } = cuts[k];
    const at = columns.indexOf(j);
    const slope = Math.abs(slopes.centres[at]);
    if (!(slope > 2 * slopes.radii[at] && rooms[k] * slope >= share * most[j])) return;
    pivots.push([k, j]);
    rooms[k] = open[j] = 0;
    for (const other of columns) if (open[other] && --heights[other] === 1) lonelyColumns.push(other);
    for (const other of cutsOf[j]) if (--widths[other] === 1) lonelyCuts.push(other);
  };
  for (let nextColumn = 0, nextCut = 0; nextColumn < lonelyColumns.length || nextCut < lonelyCuts.length;) {
    if (nextColumn < lonelyColumns.length) {
      const j = lonelyColumns[nextColumn++];
      const k = cutsOf[j].find((each) => rooms[each] > 0);
      if (open[j] && k !== undefined) take(k, j, leading, 0);
    } else {
      const k = lonelyCuts[nextCut++];
      const j = cuts[k].columns.find((each) => open[each]);
      if (rooms[k] > 0 && j !== undefined) take(k, j, trailing, FAIR_SHARE);
    }
  }
  return { leading, trailing: trailing.reverse() };
}

/** Extends a direction that is level on the core to the leading columns, so that it is level on their cuts too. */
function followLeading(cuts: readonly Cut[], leading: readonly Pivot[], direction: Float64Array): Float64Array {
  for (const [k, j] of leading.toReversed()) {
    const { columns, slopes } = cuts[k];
    const slope = columns.reduce((sum, column, at) => sum + slopes.centres[at] * direction[column], 0);
    direction[j] = -slope / slopes.centres[columns.indexOf(j)];
  }
  return direction;
}

/** Gaussian elimination on the columns, each of which takes the cut that has the most room in it. */
function eliminate(
  cuts: readonly Cut[],
  rooms: Float64Array,
  columns: readonly number[],
  size: number,
  mustStop: () => boolean,
): Pick<Basis, "core" | "level"> | null {
  const places = new Map(columns.map((j, place) => [j, place]));
  const rows = [...cuts.keys()].filter((k) => rooms[k] > 0 && cuts[k].columns.some((j) => places.has(j)));
  const [height, width] = [rows.length, columns.length];
  if ((height + width) * width > LARGEST_CORE) return null;
  // Each column is followed by the combination of the original ones that it has become.
  const stride = height + width;
  const table = new Float64Array(width * stride);
  const sizes = new Float64Array(width * height);
  rows.forEach((k, i) =>
    cuts[k].columns.forEach((j, at) => {
      const place = places.get(j);
      if (place === undefined) return;
      table[place * stride + i] = cuts[k].slopes.centres[at];
      sizes[place * height + i] = Math.abs(cuts[k].slopes.centres[at]) + cuts[k].slopes.radii[at] / Number.EPSILON / 8;
    }),
  );
  const core: Pivot[] = [];
  const level: Basis["level"][number][] = [];
  const left = Float64Array.from(rows, (k) => rooms[k]);
  for (let place = 0; place < width; place++) {
    if (mustStop()) return null;
    const own = place * stride;
    table[own + height + place] = 1;
    let [best, most] = [-1, 0];
    for (let i = 0; i < height; i++) {
      const entry = Math.abs(table[own + i]);
      if (entry * left[i] > most && entry > CANCELLED * sizes[place * height + i]) [best, most] = [i, entry * left[i]];
    }
    if (best < 0) {
      const direction = new Float64Array(size);
      columns.forEach((j, other) => (direction[j] = table[own + height + other]));
      level.push({ column: columns[place], direction });
      continue;
    }
    core.push([rows[best], columns[place]]);
    left[best] = 0;
    for (let later = place + 1; later < width; later++) {
      const factor = table[later * stride + best] / table[own + best];
      if (factor === 0) continue;
      addScaled(table, later * stride, -factor, table, own, height + place + 1);
      for (let i = 0; i < height; i++) sizes[later * height + i] += Math.abs(factor * table[own + i]);
    }
  }
  return { core, level };
}

/**
 * `rooms` says how far each cut's multiplier may move, and `wanted` marks the columns. Null where the core is too
 * large, or the time is up. With `trustSquare`, a core that has as many cuts as columns is taken as it is.
 */
export function chooseBasis(
  cuts: readonly Cut[],
  rooms: Float64Array,
  wanted: Uint8Array,
  trustSquare: boolean,
  mustStop: () => boolean,
): Basis | null {
  const [left, open] = [rooms.slice(), wanted.slice()];
  const { leading, trailing } = peel(cuts, left, open);
  const columns = [...open.keys()].filter((j) => open[j]);
  const rows = [...cuts.keys()].filter((k) => left[k] > 0 && cuts[k].columns.some((j) => open[j]));
  if (trustSquare && rows.length < columns.length) return null;
  if (trustSquare && rows.length === columns.length && rows.length ** 2 <= LARGEST_CORE)
    return { leading, core: rows.map((k, place) => [k, columns[place]]), trailing, level: [] };
  const dense = eliminate(cuts, left, columns, open.length, mustStop);
  for (const { direction } of dense?.level ?? []) followLeading(cuts, leading, direction);
  return dense && { leading, trailing, ...dense };
}
