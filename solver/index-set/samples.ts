import { joinPoints, NO_INDICES, pointAt, type Points } from "../compile/points.ts";
import type { Piece } from "../compile/model.ts";
import { createRandom } from "../random.ts";
import { positionAt, sampleRanges, totalLength } from "./axis.ts";
import { rangesOf } from "./line-search.ts";
import { Region } from "./region.ts";

/** A tensor grid, with the last axis running fastest. */
export interface Lattice extends Points {
  readonly sides: readonly number[];
  /** 1 for each point that lies in the index set. */
  readonly inside: Uint8Array;
}

/** The tensor grid of the given positions on each axis. */
export function tensorGrid(axes: readonly (readonly number[])[]): Points {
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
export function sampleLattice(piece: Piece, region: Region, wanted: readonly number[]): Lattice {
  const axes = piece.indexSet.ranges.map((ranges, axis) => sampleRanges(ranges, wanted[axis]).flat());
  const sides = axes.map((axis) => axis.length);
  const { points, count } = tensorGrid(axes);
  const inside = new Uint8Array(count).fill(1);
  if (piece.where.length === 0) return { points, count, sides, inside };
  const viewOf = (k: number): Float64Array => points.subarray(k * axes.length, (k + 1) * axes.length);
  const held = inside.map((_, k) => Number(region.holds(viewOf(k))));
  const strides = sides.map((_, axis) => sides.slice(axis + 1).reduce((product, side) => product * side, 1));
  // A thin set may hold few points of the grid, or none. Then all of them are moved.
  const thin = held.reduce((sum, flag) => sum + flag, 0) < count / 20;
  for (let k = 0; k < count; k++) {
    if (held[k]) continue;
    region.focus(viewOf(k));
    inside[k] = Number(
      (thin || strides.some((stride) => held[k - stride] || held[k + stride])) && region.restore(viewOf(k)),
    );
  }
  return { points, count, sides, inside };
}

/** Up to `wanted` seeded random points of the index set, many of them on its faces and corners. */
export function sampleCloud(piece: Piece, region: Region, wanted: number): Points {
  const { ranges } = piece.indexSet;
  const random = createRandom(wanted);
  const points = new Float64Array(wanted * ranges.length);
  const point = new Float64Array(ranges.length);
  let count = 0;
  for (let k = 0; k < wanted; k++) {
    const cornered = k % 4 === 1;
    for (let axis = 0; axis < ranges.length; axis++) {
      point[axis] = positionAt(ranges[axis], k === 0 ? 0.5 : cornered ? Math.round(random()) : random());
    }
    region.focus(point);
    if (region.restore(point)) points.set(point, count++ * ranges.length);
  }
  return { points, count };
}

/** About `wanted` points spread over a piece's index set. */
export function samplePiece(piece: Piece, wanted: number): Points {
  const { dimension } = piece.g;
  if (dimension === 0) return NO_INDICES;
  if (dimension === 1) return tensorGrid([sampleRanges(rangesOf(piece), wanted).flat()]);
  if (dimension > 3) return sampleCloud(piece, new Region(piece), wanted);
  const side = Math.max(3, Math.ceil(wanted ** (1 / dimension)));
  const { points, inside } = sampleLattice(piece, new Region(piece), new Array<number>(dimension).fill(side));
  const kept = points.filter((_, at) => inside[Math.floor(at / dimension)]);
  return { points: kept, count: kept.length / dimension };
}

/** An even grid of about `wanted` points, less those outside a `where` set; random points where no grid is so small. */
export function sampleEvenly(piece: Piece, wanted: number): Points {
  const { dimension } = piece.g;
  if (dimension === 0) return NO_INDICES;
  const region = new Region(piece);
  const side = Math.round(wanted ** (1 / dimension));
  if (side < 3 && dimension > 1) return sampleCloud(piece, region, wanted);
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
    region.holds(point),
  );
  return joinPoints(inside);
}

/** Enough points to hold every variable of a piece, as a rule. */
export function coarseSample(piece: Piece): Points {
  const { dimension, support } = piece.g;
  return samplePiece(piece, dimension === 1 ? 7 + Math.ceil(1.5 * support.length) : 9 + 2 * support.length);
}
