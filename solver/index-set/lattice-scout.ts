import type { Piece } from "../compile/model.ts";
import { measureNoise } from "./noise.ts";
import type { Region } from "./region.ts";
import { sampleLattice, type Lattice } from "./samples.ts";
import type { Foothill, Scout, Survey } from "./space-search.ts";

const MOST_SAMPLES = 300_000;

/** Surveys two or three indices on a grid, which grows denser along any axis on which g turns quickly. */
export class LatticeScout implements Scout {
  readonly #piece: Piece;
  readonly #region: Region;
  #wanted: number[];
  #lattice: Lattice;
  #values: Float64Array;
  #relief = 0;

  constructor(piece: Piece, region: Region) {
    const { dimension, support } = piece.g;
    const side = dimension === 2 ? 11 + 2.5 * Math.sqrt(support.length) : 6 + 2 * Math.cbrt(support.length);
    this.#piece = piece;
    this.#region = region;
    this.#wanted = new Array<number>(dimension).fill(Math.ceil(side));
    this.#lattice = sampleLattice(piece, region, this.#wanted);
    this.#values = new Float64Array(this.#lattice.count);
  }

  deepen(): void {
    this.#refine(this.#wanted.map(() => (this.#wanted.length === 2 ? 6 : 3)));
  }

  survey(x: Float64Array): Survey {
    const { g } = this.#piece;
    for (let noise = 0; ;) {
      const { points, count, sides } = this.#lattice;
      g.values(x, points, count, this.#values);
      const undefinedAt = this.#screen(x);
      if (undefinedAt >= 0) return { foothills: [this.#foothill(undefinedAt, Infinity)], relief: 0, spacing: 0 };
      const foothills = this.#foothills();
      const shortest = Math.min(...sides.filter((side) => side > 1));
      // Zigzags along an axis leave many foothills, so a few show that there are none.
      let factors = foothills.length >= shortest / 4 ? this.#crowding(noise) : [];
      if (noise === 0 && factors.includes(2))
        factors = this.#crowding((noise = measureNoise(g, x, this.#region.low, this.#region.high)));
      if (!factors.includes(2) || !this.#refine(factors))
        return { foothills, relief: this.#relief, spacing: 1.5 / shortest };
    }
  }

  /** Puts the samples outside the set at −∞, and measures the relief. Returns a sample where g is undefined, or −1. */
  #screen(x: Float64Array): number {
    const { g } = this.#piece;
    const { points, inside } = this.#lattice;
    const values = this.#values;
    let highest = -Infinity;
    let lowest = Infinity;
    for (let k = 0; k < values.length; k++) {
      let value = inside[k] ? values[k] : (values[k] = -Infinity);
      if (!(value < Infinity)) {
        value = values[k] = this.#region.valueAt(g, x, points.subarray(k * g.dimension, (k + 1) * g.dimension));
        if (!(value < Infinity)) return k;
      }
      if (value > highest) highest = value;
      if (value < lowest && value > -Infinity) lowest = value;
    }
    this.#relief = highest - lowest;
    return -1;
  }

  #refine(factors: readonly number[]): boolean {
    if (factors.reduce((count, factor) => count * factor, this.#lattice.count) > MOST_SAMPLES) return false;
    this.#wanted = this.#wanted.map((side, axis) => side * factors[axis]);
    this.#lattice = sampleLattice(this.#piece, this.#region, this.#wanted);
    this.#values = new Float64Array(this.#lattice.count);
    return true;
  }

  /** For each axis 2 where g often zigzags from one sample to the next, and 1 where it does not. */
  #crowding(noise: number): number[] {
    const { count, sides } = this.#lattice;
    const values = this.#values;
    let stride = count;
    return sides.map((side) => {
      stride /= side;
      let zigzags = 0;
      for (let k = 0; k + 3 * stride < count; k++) {
        const middle = values[k + 2 * stride] - values[k + stride];
        if (
          middle * (values[k + stride] - values[k]) >= 0 ||
          middle * (values[k + 3 * stride] - values[k + 2 * stride]) >= 0
        )
          continue;
        if (
          Math.abs(middle) > noise &&
          values[k] + values[k + 3 * stride] + middle > -Infinity &&
          (Math.floor(k / stride) % side) + 3 < side
        )
          zigzags++;
      }
      return zigzags > count / 16 ? 2 : 1;
    });
  }

  /** The samples that no neighbour along an axis exceeds. Of equal neighbours the first counts. */
  #foothills(): Foothill[] {
    const { count, sides } = this.#lattice;
    const values = this.#values;
    const foothills: Foothill[] = [];
    const run = sides[sides.length - 1];
    for (let k = 0; k < count; k++) {
      const value = values[k];
      if ((k % run > 0 && values[k - 1] >= value) || ((k + 1) % run > 0 && values[k + 1] > value)) continue;
      let lowest = value;
      let top = value > -Infinity;
      for (let axis = sides.length - 1, stride = 1; top && axis >= 0; stride *= sides[axis--]) {
        const place = Math.floor(k / stride) % sides[axis];
        const before = place > 0 ? values[k - stride] : -Infinity;
        const after = place + 1 < sides[axis] ? values[k + stride] : -Infinity;
        top = before < value && after <= value;
        if (before > -Infinity && before < lowest) lowest = before;
        if (after > -Infinity && after < lowest) lowest = after;
      }
      if (top) foothills.push(this.#foothill(k, value + 3 * (value - lowest)));
    }
    return foothills;
  }

  #foothill(k: number, hope: number): Foothill {
    const { dimension } = this.#region;
    return { point: this.#lattice.points.slice(k * dimension, (k + 1) * dimension), value: this.#values[k], hope };
  }
}
