import { NO_INDEX, type Model } from "../evaluate/model.ts";
import { heightOf, type Peak, type PeakSearch } from "./peak.ts";

/** A model, and the search for each of its pieces. */
export interface Separator {
  readonly model: Model;
  readonly searches: readonly PeakSearch[];
}

/** The objective and the peaks of every piece at one point. */
export interface Separation {
  readonly objective: number;
  readonly peaks: readonly (readonly Peak[])[];
  /** For each piece its largest value (absolute, for an equality): ∞ where it is undefined, −∞ for an empty index set. */
  readonly tops: readonly number[];
  /** The largest of `tops`, or 0 where that is negative. */
  readonly violation: number;
}

/** Peaks that are plainly below `floor` are not refined. */
export function separate({ model, searches }: Separator, x: Float64Array, floor = 0): Separation {
  const peaks: Peak[][] = [];
  const tops: number[] = [];
  let violation = 0;
  for (let p = 0; p < searches.length; p++) {
    const found = searches[p].find(x, floor);
    const top = found.length === 0 ? -Infinity : heightOf(found[0].value);
    peaks.push(found);
    tops.push(model.pieces[p].equality ? Math.abs(top) : top);
    violation = Math.max(violation, tops[p]);
  }
  return { objective: model.objective.value(x, NO_INDEX), peaks, tops, violation };
}

export function isDefined({ objective, violation }: Separation): boolean {
  return Number.isFinite(objective + violation);
}

/** x with the level of a `worst` objective set to the worst case that there is. */
export function settleLevel({ model, searches }: Separator, x: Float64Array): Float64Array {
  const { level, constraints } = model.problem;
  if (level === null) return x;
  let excess = -Infinity;
  model.pieces.forEach(({ constraint, g }, p) => {
    if (constraints[constraint].definesLevel && g.support.includes(level))
      excess = Math.max(excess, searches[p].highestWithin?.(x) ?? searches[p].find(x, Infinity)[0]?.value ?? -Infinity);
  });
  return Number.isFinite(excess) ? x.with(level, x[level] + model.sign * excess) : x;
}
