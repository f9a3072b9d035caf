import type { Piece } from "../compile/model.ts";
import { sampleRanges } from "./axis.ts";
import { byHeight, heightOf, type Peak } from "./peak.ts";
import type { Region } from "./region.ts";
import type { Points } from "../compile/points.ts";
import { sampleCloud } from "./samples.ts";
import type { Scout, Survey } from "./space-search.ts";

/**
 * Surveys more indices than a grid can cover. From the best of some random points, and from the last peaks,
 * it scans one axis after another, which finds the global maximum of a separable g.
 */
export class CloudScout implements Scout {
  readonly #piece: Piece;
  readonly #region: Region;
  #effort = 1;
  #cloud: Points;
  #scans: number[][];

  constructor(piece: Piece, region: Region) {
    this.#piece = piece;
    this.#region = region;
    [this.#cloud, this.#scans] = this.#sample();
  }

  deepen(): void {
    this.#effort = Math.min(16 * this.#effort, 256);
    [this.#cloud, this.#scans] = this.#sample();
  }

  survey(x: Float64Array, lastPeaks: readonly Peak[]): Survey {
    const { g, where } = this.#piece;
    const { points, count } = this.#cloud;
    const values = new Float64Array(count);
    g.values(x, points, count, values);
    const order = [...values.keys()].sort((a, b) => heightOf(values[b]) - heightOf(values[a]) || 0);
    const starts = [
      ...order
        .slice(0, 3 * this.#effort)
        .map((k) => ({ point: points.slice(k * g.dimension, (k + 1) * g.dimension), value: values[k] })),
      ...lastPeaks.slice(0, 2 * g.support.length + 2).map(({ point }) => ({ point, value: g.value(x, point) })),
    ];
    const scanned = starts.map((start, k) =>
      where.length === 0 && k <= 3 * this.#effort ? this.#scanAxes(x, start) : start,
    );
    const foothills = scanned.sort(byHeight).map((peak) => ({ ...peak, hope: Infinity }));
    return { foothills, relief: values[order[0]] - values[order[count - 1]], spacing: where.length === 0 ? 0.1 : 0.3 };
  }

  #sample(): [Points, number[][]] {
    const piece = this.#piece;
    const count = (piece.where.length === 0 ? 24 : 6) * piece.g.dimension * this.#effort;
    const scans = piece.indexSet.ranges.map((ranges) => sampleRanges(ranges, 12 * Math.sqrt(this.#effort)).flat());
    return [sampleCloud(piece, this.#region, count), scans];
  }

  #scanAxes(x: Float64Array, start: Peak): Peak {
    const { g } = this.#piece;
    const { dimension } = g;
    const longest = Math.max(...this.#scans.map((scan) => scan.length));
    const points = new Float64Array(longest * dimension);
    const values = new Float64Array(longest);
    const point = start.point.slice();
    let { value } = start;
    for (let turn = 0, idle = 0; turn < 4 * dimension && idle < dimension; turn++, idle++) {
      const axis = turn % dimension;
      const scan = this.#scans[axis];
      for (let k = 0; k < scan.length; k++) {
        for (let j = 0; j < dimension; j++) points[k * dimension + j] = j === axis ? scan[k] : point[j];
      }
      g.values(x, points, scan.length, values);
      for (let k = 0; k < scan.length; k++) {
        if (heightOf(values[k]) <= heightOf(value)) continue;
        value = values[k];
        point[axis] = scan[k];
        idle = 0;
      }
    }
    return { point, value };
  }
}
