import { begin, kernels, put, putList, take, takeList } from "../numeric/workspace/memory.ts";
import { joinPoints, NO_INDICES, pointAt, type Points } from "../evaluate/points.ts";
import type { Piece } from "../evaluate/model.ts";
import { createRandom } from "../numeric/random.ts";
import { sampleAffine } from "./affine.ts";
import { positionAt, sampleRanges, totalLength } from "./axis.ts";
import { rangesOf } from "./line-search.ts";
import { isInside, putRegion } from "./region.ts";

/** A lattice takes in the breakpoints of splines if they would make no more points than this among themselves. */
const MOST_CROSSINGS = 1e5;

/** A tensor grid, with the last axis running fastest. */
export interface Lattice extends Points {
  readonly sides: readonly number[];
  /** For a `where` set, 1 for each point that lies in it. */
  readonly inside?: readonly number[];
}

/** The tensor grid of the given positions on each axis. */
function tensorGrid(axes: readonly (readonly number[])[]): Points {
  const dimension = axes.length;
  const count = axes.reduce((product, axis) => product * axis.length, 1);
  const points = new Float64Array(count * dimension);
  for (let axis = dimension - 1, stride = 1; axis >= 0; stride *= axes[axis--].length) {
    const positions = axes[axis];
    for (let k = 0; k < count; k++) points[k * dimension + axis] = positions[Math.floor(k / stride) % positions.length];
  }
  return { points, count };
}

/** A grid of about `wanted[axis]` points a side. Those just outside a `where` set are moved on to its edge. */
export function sampleLattice(piece: Piece, wanted: readonly number[]): Lattice {
  const axes = piece.indexSet.ranges.map((ranges, axis) => {
    const breakpoints = ranges.flatMap((range) => piece.g.breakpoints(axis, range));
    const added = breakpoints.length ** wanted.length <= MOST_CROSSINGS ? breakpoints : [];
    const samples = sampleRanges(ranges, wanted[axis]);
    if (added.length === 0 && ranges.length === 1) return samples;
    return [...new Set([...samples, ...added])].sort((a, b) => a - b);
  });
  const sides = axes.map((axis) => axis.length);
  const { points, count } = tensorGrid(axes);
  if (piece.where.length === 0) return { points, count, sides };
  begin();
  const moved = put(points);
  const inside = takeList(kernels.restoreLattice(putRegion(piece), moved, count, putList(sides)));
  return { points: take(moved, points), count, sides, inside };
}

function keepInside(points: Float64Array, inside: readonly number[]): Points {
  const dimension = points.length / inside.length;
  let count = 0;
  for (let k = 0; k < inside.length; k++)
    if (inside[k]) points.copyWithin(dimension * count++, dimension * k, dimension * (k + 1));
  return { points: points.subarray(0, count * dimension), count };
}

/** Up to `wanted` seeded random points of the index set, many of them on its faces and corners. */
export function sampleCloud(piece: Piece, wanted: number): Points {
  const { ranges } = piece.indexSet;
  const random = createRandom(wanted);
  const points = new Float64Array(wanted * ranges.length);
  for (let k = 0, at = 0; k < wanted; k++) {
    const cornered = k % 4 === 1;
    for (let axis = 0; axis < ranges.length; axis++)
      points[at++] = positionAt(ranges[axis], k === 0 ? 0.5 : cornered ? Math.round(random()) : random());
  }
  if (piece.where.length === 0) return { points, count: wanted };
  begin();
  const moved = put(points);
  const inside = takeList(kernels.restoreCloud(putRegion(piece), moved, wanted));
  return keepInside(take(moved, points), inside);
}

/** About `wanted` points spread over a piece's index set. One that moves has no point that holds for every x. */
export function samplePiece(piece: Piece, wanted: number): Points {
  if (piece.moving) return joinPoints([]);
  if (piece.affine) return sampleAffine(piece.affine);
  const { dimension } = piece.g;
  if (dimension === 0) return NO_INDICES;
  if (dimension === 1) {
    const points = new Float64Array(sampleRanges(rangesOf(piece), wanted));
    return { points, count: points.length };
  }
  if (dimension > 3) return sampleCloud(piece, wanted);
  const side = Math.max(3, Math.ceil(wanted ** (1 / dimension)));
  const { points, count, inside } = sampleLattice(piece, new Array<number>(dimension).fill(side));
  return inside ? keepInside(points, inside) : { points, count };
}

/** An even grid of about `wanted` points, less those outside a `where` set; random points where no grid is so small. */
export function sampleEvenly(piece: Piece, wanted: number): Points {
  const { dimension } = piece.g;
  if (dimension === 0) return NO_INDICES;
  const side = Math.round(wanted ** (1 / dimension));
  if (side < 3 && dimension > 1) return sampleCloud(piece, wanted);
  const axes = (dimension === 1 ? [rangesOf(piece)] : piece.indexSet.ranges).map((ranges) =>
    ranges.flatMap(([low, high]) => {
      const steps = Math.max(1, Math.round(((side - 1) * (high - low)) / totalLength(ranges)));
      return low === high
        ? low
        : Array.from({ length: steps + 1 }, (_, k) => (k === steps ? high : low + ((high - low) * k) / steps));
    }),
  );
  const all = tensorGrid(axes);
  const inside = Array.from({ length: all.count }, (_, k) => ({ point: pointAt(all, k) })).filter(({ point }) =>
    isInside(piece, point),
  );
  return joinPoints(inside);
}

/** Enough points to hold every variable of a piece, as a rule. */
export function coarseSample(piece: Piece): Points {
  const { dimension, support } = piece.g;
  const wanted = dimension === 1 ? 7 + Math.ceil(1.5 * support.length) : 9 + 2 * support.length;
  return samplePiece(piece, piece.indexSet.stretched?.length ? 3 * wanted : wanted);
}
