import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";

/** A constraint that is undefined counts as violated without measure. */
export function heightOf(value: f64): f64 {
  return isNaN(value) ? Infinity : value;
}

/** The positions of `values` from the highest down, with undefined ones first. It is a stable merge sort. */
export function orderByHeight(values: Vector, count: i32): List {
  let order = newList(count);
  let merged = newList(count);
  for (let k = 0; k < count; k++) order[k] = k;
  for (let run = 1; run < count; run *= 2) {
    for (let start = 0; start < count; start += 2 * run) {
      const middle = min(start + run, count);
      const end = min(middle + run, count);
      for (let k = start, a = start, b = middle; k < end; k++) {
        const takesFirst = b === end || (a < middle && heightOf(values[order[a]]) >= heightOf(values[order[b]]));
        merged[k] = takesFirst ? order[a++] : order[b++];
      }
    }
    const spare = order;
    order = merged;
    merged = spare;
  }
  order.length = count;
  return order;
}

/** Index points with the values of g. */
@unmanaged
export class Peaks {
  count: i32 = 0;
  readonly values: Vector;
  private readonly points: Vector;

  constructor(
    readonly dimension: i32,
    capacity: i32,
  ) {
    this.values = newVector(capacity);
    this.points = newVector(capacity * dimension);
  }

  @inline point(k: i32): Vector {
    return this.points.from(k * this.dimension);
  }

  add(point: Vector, value: f64): void {
    this.point(this.count).copy(point, this.dimension);
    this.values[this.count++] = value;
  }

  order(): List {
    return orderByHeight(this.values, this.count);
  }

  /** For the caller: how many peaks are `chosen`, and then the value and the point of each. */
  report(chosen: List): Vector {
    const report = newVector(1 + chosen.length * (1 + this.dimension));
    report[0] = chosen.length;
    for (let k = 0; k < chosen.length; k++) {
      const entry = report.from(1 + k * (1 + this.dimension));
      entry[0] = this.values[chosen[k]];
      entry.from(1).copy(this.point(chosen[k]), this.dimension);
    }
    return report;
  }
}
