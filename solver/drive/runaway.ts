/** The evidence for calling a problem unbounded where that is not proved. A large variable alone is none. */
import { roundingOf, linearise } from "../evaluate/linearisation.ts";
import { joinPoints } from "../evaluate/points.ts";
import { ABYSS, TRAILING } from "../methods/exchange/kernels/tolerances.ts";
import type { Iteration, Proposal } from "../methods/method.ts";
import { clamp, largest } from "../numeric/dense.ts";
import { separate } from "../separate/separation.ts";
import type { Run } from "./run.ts";

/** How far along a ray points are tried, as multiples of the size of x. */
const DISTANCES = [1, 1e4, 1e8, 1e12];
/** The feasible points must span this factor in size. */
const LEAST_GROWTH = 1e6;
/** The objective levels off where the second half of that growth gains less than this share of the first. */
const LEAST_LATE_GAIN = 0.25;
interface Sighting {
  readonly distance: number;
  readonly objective: number;
}

function keepsFalling(sightings: readonly Sighting[]): boolean {
  const falling: Sighting[] = [];
  for (const each of sightings) if (each.objective < (falling.at(-1)?.objective ?? Infinity)) falling.push(each);
  const [first, last] = [falling.find(({ distance }) => distance > 0), falling.at(-1)];
  if (!first || !last) return false;
  if (last.objective < ABYSS) return true;
  const middle = falling.findLast(({ distance }) => distance ** 2 <= first.distance * last.distance) ?? first;
  return (
    last.distance >= LEAST_GROWTH * first.distance &&
    middle.objective - last.objective >= LEAST_LATE_GAIN * (first.objective - middle.objective)
  );
}

function alongRay(run: Run, x: Float64Array, ray: Float64Array): Sighting[] {
  const { model, options } = run;
  return DISTANCES.flatMap((multiple) => {
    const distance = multiple * (1 + largest(x));
    const far = x.map((value, j) => clamp(value + (distance * ray[j]) / largest(ray), model.lower[j], model.upper[j]));
    const { objective, tops, peaks } = separate(run, far, Infinity);
    const rounding = (p: number): number =>
      roundingOf(linearise(model, model.pieces[p].g, far, joinPoints(peaks[p].slice(0, 1))).rows, far);
    return tops.every((top, p) => top <= options.tolerance || top <= rounding(p)) ? { distance, objective } : [];
  });
}

function amongIterates({ model, options }: Run, from: Float64Array, iterations: readonly Iteration[]): Sighting[] {
  return iterations.flatMap(({ x, objective, violation }) => {
    const distance = x.reduce((most, value, j) => Math.max(most, Math.abs(value - from[j])), 0);
    const isFeasible = violation <= Math.max(options.tolerance, TRAILING * distance);
    return isFeasible ? { distance, objective: model.sign * objective } : [];
  });
}

/** Whether feasible points with ever better objectives were seen, with no sign of levelling off. */
export function showsRunaway(run: Run, { ending, x, ray }: Proposal, iterations: readonly Iteration[]): boolean {
  if (ending !== "unbounded") return false;
  return keepsFalling(amongIterates(run, x, iterations)) || (ray !== undefined && keepsFalling(alongRay(run, x, ray)));
}
