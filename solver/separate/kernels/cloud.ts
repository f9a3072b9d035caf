/**
 * Surveys more indices than a grid can cover. From the best of some random points, and from the last peaks,
 * it scans one axis after another, which finds the global maximum of a separable g.
 */
import { List, mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape } from "./landscape.ts";
import { heightOf, orderByHeight } from "./peaks.ts";
import { Survey } from "./space.ts";

/**
 * The best `chosen` points of the cloud are foothills, and so are the `last` peaks. `scans` has `scanLengths[axis]`
 * positions for each axis in turn; with none, nothing is scanned.
 */
export function surveyCloud(
  g: Landscape,
  cloud: Vector,
  count: i32,
  chosen: i32,
  last: Vector,
  lastCount: i32,
  scans: Vector,
  scanLengths: List,
): Survey {
  const values = g.values(cloud, count, newVector(count));
  const order = orderByHeight(values, count);
  const scanning = scanLengths.length > 0;
  const relief: f64 = count === 0 ? 0 : values[order[0]] - values[order[count - 1]];
  const best = min(chosen, count);
  const survey = new Survey(g.dimension, best + lastCount, relief, scanning ? 0.1 : 0.3);
  for (let rank = 0; rank < best + lastCount; rank++) {
    const point = rank < best ? cloud.from(order[rank] * g.dimension) : last.from((rank - best) * g.dimension);
    const value = rank < best ? values[order[rank]] : g.value(point);
    survey.add(point, scanning && rank <= chosen ? scanAxes(g, point, value, scans, scanLengths) : value, Infinity);
  }
  return survey;
}

/** Moves `point`, whose height is `value`, and returns its new height. */
function scanAxes(g: Landscape, point: Vector, value: f64, scans: Vector, lengths: List): f64 {
  const dimension = g.dimension;
  for (let turn = 0, idle = 0, from = 0; turn < 4 * dimension && idle < dimension && !g.mustStop(); turn++, idle++) {
    const before = mark();
    const axis = turn % dimension;
    const length = lengths[axis];
    from = axis === 0 ? 0 : from + lengths[axis - 1];
    const points = newVector(length * dimension);
    for (let k = 0; k < length; k++) points.from(k * dimension).copy(point, dimension)[axis] = scans[from + k];
    const values = g.values(points, length, newVector(length));
    for (let k = 0; k < length; k++) {
      if (heightOf(values[k]) <= heightOf(value)) continue;
      value = values[k];
      point[axis] = scans[from + k];
      idle = 0;
    }
    release(before);
  }
  return value;
}
