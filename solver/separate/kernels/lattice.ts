/** Surveys two or three indices on a grid, whose last axis runs fastest. */
import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape, reliefOf } from "./landscape.ts";
import { Region } from "./region.ts";
import { Survey } from "./space.ts";

/** For a `where` set, `inside` has 1 for each of its points. The axes along which the grid is too coarse are listed in `crowded`. */
export function surveyLattice(
  g: Landscape,
  region: Region,
  points: Vector,
  count: i32,
  inside: List | null,
  sides: List,
  crowded: List,
): Survey {
  const dimension = region.dimension;
  const values = g.values(points, count, newVector(count));
  for (let k = 0; k < count; k++) {
    if (inside && inside[k] === 0) values[k] = -Infinity;
    if (values[k] < Infinity) continue;
    const point = points.from(k * dimension);
    region.focus(point);
    values[k] = region.valueAt(g, point);
    if (values[k] < Infinity) continue;
    const undefinedThere = new Survey(dimension, 1, 0, 0);
    undefinedThere.add(point, values[k], Infinity);
    return undefinedThere;
  }
  let shortest = count;
  for (let axis = 0; axis < dimension; axis++) if (sides[axis] > 1) shortest = min(shortest, sides[axis]);
  const survey = new Survey(dimension, count, reliefOf(values, count), 1.5 / f64(shortest));
  addFoothills(points, values, count, sides, survey);
  if (g.isStopped) return survey;
  // Zigzags along an axis leave many foothills, so a few show that there are none.
  if (4 * survey.foothills.count >= shortest && listCrowded(values, count, sides, 0, newList(dimension)).length > 0)
    listCrowded(values, count, sides, g.noise(region.low, region.high), crowded);
  return survey;
}

/** The samples that no neighbour along an axis exceeds. Of equal neighbours the first counts. */
function addFoothills(points: Vector, values: Vector, count: i32, sides: List, survey: Survey): void {
  const run = sides[sides.length - 1];
  for (let k = 0, inRun = 0; k < count; k++, inRun = inRun + 1 === run ? 0 : inRun + 1) {
    const value = values[k];
    if ((inRun > 0 && values[k - 1] >= value) || (inRun + 1 < run && values[k + 1] > value)) continue;
    let lowest = value;
    let top = value > -Infinity;
    for (let axis = sides.length - 1, stride = 1; top && axis >= 0; stride *= sides[axis--]) {
      const place = (k / stride) % sides[axis];
      const before: f64 = place > 0 ? values[k - stride] : -Infinity;
      const after: f64 = place + 1 < sides[axis] ? values[k + stride] : -Infinity;
      top = before < value && after <= value;
      if (before > -Infinity && before < lowest) lowest = before;
      if (after > -Infinity && after < lowest) lowest = after;
    }
    if (top) survey.add(points.from(k * sides.length), value, value + 3 * (value - lowest));
  }
}

/** Lists the axes along which g often zigzags from one sample to the next. */
function listCrowded(values: Vector, count: i32, sides: List, noise: f64, crowded: List): List {
  for (let axis = 0, stride = count; axis < sides.length; axis++) {
    const side = sides[axis];
    stride /= side;
    let zigzags = 0;
    for (let k = 0; k + 3 * stride < count; k++) {
      const first = values[k];
      const last = values[k + 3 * stride];
      const middle = values[k + 2 * stride] - values[k + stride];
      if (middle * (values[k + stride] - first) >= 0 || middle * (last - values[k + 2 * stride]) >= 0) continue;
      if (abs(middle) > noise && first + last + middle > -Infinity && ((k / stride) % side) + 3 < side) zigzags++;
    }
    if (16 * zigzags > count) crowded.push(axis);
  }
  return crowded;
}
