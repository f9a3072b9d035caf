/** The peak search for several indices: climbs from the foothills that a survey found. */
import { Polyhedron } from "../../subsolve/kernels/polyhedron.ts";
import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Climber } from "./climber.ts";
import { Landscape } from "./landscape.ts";
import { Peaks } from "./peaks.ts";
import { Region } from "./region.ts";

/** The first step from a point that is known to be near a peak, in units of the box. */
const SHORT_REACH: f64 = 0.02;

/** Points from which to climb. */
@unmanaged
export class Survey {
  readonly foothills: Peaks;
  /** For each foothill, the most that a climb from it can be expected to reach. */
  readonly hopes: Vector;

  /** `relief` is how much g varies over the index set, and `spacing` how far apart the samples lie, in units of the box. */
  constructor(
    dimension: i32,
    capacity: i32,
    readonly relief: f64,
    readonly spacing: f64,
  ) {
    this.foothills = new Peaks(dimension, capacity);
    this.hopes = newVector(capacity);
  }

  add(point: Vector, value: f64, hope: f64): void {
    this.hopes[this.foothills.count] = hope;
    this.foothills.add(point, value);
  }
}

export function reliefOfSurvey(survey: Survey): f64 {
  return isFinite(survey.relief) ? survey.relief : 0;
}

/** A survey that found nothing, for climbs from known points alone. */
export function emptySurvey(relief: f64): Survey {
  return new Survey(0, 0, relief, 0);
}

/** `rows` has room for the most cuts, and holds `count` of them. */
export function createCuts(dimension: i32, rows: Vector, count: i32): Polyhedron {
  return new Polyhedron(dimension, newVector(dimension), newVector(dimension), rows, count);
}

export function countCuts(cuts: Polyhedron): i32 {
  return cuts.count;
}

/**
 * Climbs from the `known` points, and from at most `mostClimbs` foothills that may reach `floor` or the highest of
 * them. Reports the distinct peaks, highest first.
 */
export function climbSurvey(
  g: Landscape,
  region: Region,
  cuts: Polyhedron | null,
  survey: Survey,
  known: Vector,
  knownCount: i32,
  floor: f64,
  mostClimbs: i32,
): Vector {
  const foothills = survey.foothills;
  const order = foothills.order();
  const climber = new Climber(g, region, reliefOfSurvey(survey), cuts);
  const peaks = new Peaks(region.dimension, knownCount + foothills.count);
  for (let k = 0; k < knownCount && (k === 0 || !g.mustStop()); k++)
    peaks.add(climber.point, climber.climb(known.from(k * region.dimension), SHORT_REACH));
  for (let rank = 0, climbs = mostClimbs; rank < order.length; rank++) {
    const k = order[rank];
    if (g.mustStop() || survey.hopes[k] < min(floor, foothills.values[order[0]]))
      peaks.add(foothills.point(k), foothills.values[k]);
    else if (climbs-- > 0) peaks.add(climber.point, climber.climb(foothills.point(k), survey.spacing));
  }
  return peaks.report(distinct(peaks, 2 * mostClimbs, region.width));
}

/** The highest `most` peaks, without repeats. */
function distinct(peaks: Peaks, most: i32, width: Vector): List {
  const order = peaks.order();
  const kept = newList(order.length);
  for (let rank = 0; rank < min(most, order.length); rank++) {
    const point = peaks.point(order[rank]);
    let repeated = false;
    for (let k = 0; k < kept.length && !repeated; k++) {
      const other = peaks.point(kept[k]);
      repeated = true;
      for (let axis = 0; axis < peaks.dimension && repeated; axis++)
        repeated = abs(other[axis] - point[axis]) <= 1e-6 * width[axis];
    }
    if (!repeated) kept.push(order[rank]);
  }
  return kept;
}
