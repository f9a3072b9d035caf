import { linearise, type Linearisation } from "./linearisation.ts";
import type { Model, ModelFunction } from "./model.ts";
import { largest } from "../numeric/dense.ts";
import { NO_INDICES, pointAt } from "./points.ts";

/** Typical sizes, all powers of two so that scaling by them is exact. */
export interface Scaling {
  readonly variables: Float64Array;
  /** How much each piece, and the objective, changes when a variable moves by its typical size. */
  readonly pieces: readonly number[];
  readonly objective: number;
}

/** How strongly one function depends on each variable of its support, and its own size. */
interface Sensitivity {
  readonly support: readonly number[];
  readonly slopes: readonly number[];
  readonly size: number;
}

/** The user's units are kept unless they are out by more than this many powers of two. */
const TOLERATED = 7;
/** Curvature is looked at while this many Hessian entries in all suffice. */
const CURVATURE_BUDGET = 200_000;

/** A slope below this share is the tail of a bell or the like, which would swamp a mean of logarithms. */
const TAIL = 1e-6;

const powerOfTwo = (exponent: number): number => 2 ** Math.max(-300, Math.min(300, Math.round(exponent)));

function sensitivityOf(
  model: Model,
  g: ModelFunction,
  x: Float64Array,
  sampled: Linearisation,
  curvature: boolean,
): Sensitivity {
  const { values, rows, count } = sampled;
  let size = 0;
  let biggest = 0;
  for (let k = 0; k < count; k++) {
    if (Math.abs(values[k]) > size && Number.isFinite(values[k])) size = Math.abs(values[(biggest = k)]);
  }
  // A slope may vanish by chance at x. The curvature then tells how far the variable can go.
  const hessian = curvature && !g.linear && count > 0 ? new Float64Array(model.size ** 2) : null;
  if (hessian) g.addHessian(x, pointAt(sampled, biggest), 1, Float64Array.of(size), hessian);
  const slopes = g.support.map((j) => {
    let slope = hessian ? Math.sqrt(Math.abs(hessian[j * model.size + j])) : 0;
    if (!(slope < Infinity)) slope = 0;
    for (let k = 0; k < count; k++) {
      const entry = Math.abs(rows[k * model.size + j]);
      if (entry > slope && entry < Infinity) slope = entry;
    }
    return slope;
  });
  return { support: g.support, slopes, size };
}

/** Of the slopes. One that is faint both beside its function's others and beside its variable's counts as 0. */
function logarithmsOf(functions: readonly Sensitivity[], size: number): number[][] {
  const steepest = new Float64Array(size);
  for (const { support, slopes } of functions)
    support.forEach((j, k) => (steepest[j] = Math.max(steepest[j], slopes[k])));
  return functions.map(({ support, slopes }) => {
    const own = slopes.reduce((most, slope) => Math.max(most, slope), 0);
    return slopes.map((slope, k) =>
      slope < TAIL * Math.min(own, steepest[support[k]]) ? -Infinity : Math.log2(slope),
    );
  });
}

/** The exponents of the variables' sizes that bring all slopes closest to 1 in the mean of their logarithms (Curtis and Reid). */
function balance(functions: readonly Sensitivity[], size: number): Float64Array {
  const exponents = new Float64Array(size);
  const sums = new Float64Array(size);
  const counts = new Float64Array(size);
  const logarithms = logarithmsOf(functions, size);
  for (let round = 0, change = Infinity; round < 50 && change > 0.5; round++) {
    sums.fill(0);
    counts.fill(0);
    functions.forEach(({ support }, i) => {
      const row = logarithms[i];
      let sum = 0;
      let count = 0;
      for (let k = 0; k < row.length; k++) {
        if (row[k] === -Infinity) continue;
        sum += row[k] + exponents[support[k]];
        count++;
      }
      for (let k = 0; k < row.length && count > 1; k++) {
        if (row[k] === -Infinity) continue;
        sums[support[k]] += sum / count - row[k];
        counts[support[k]]++;
      }
    });
    change = 0;
    for (let j = 0; j < size; j++) {
      if (counts[j] === 0) continue;
      change = Math.max(change, Math.abs(sums[j] / counts[j] - exponents[j]));
      exponents[j] = sums[j] / counts[j];
    }
  }
  return exponents;
}

function reachOf({ support, slopes }: Sensitivity, variables: Float64Array): number {
  return slopes.reduce((most, slope, k) => Math.max(most, slope * variables[support[k]]), 0);
}

/**
 * Scales the model at x, from each piece's linearisation at its samples. Slopes fix the variables' sizes only up to
 * a common factor. That is chosen so that a typical move changes the functions by their own size, or so as to
 * stay close to `previous`.
 */
export function measureScaling(
  model: Model,
  x: Float64Array,
  sampled: (piece: number) => Linearisation,
  previous?: Scaling,
): Scaling {
  const curvature = (model.pieces.length + 1) * model.size ** 2 <= CURVATURE_BUDGET;
  const pieces = model.pieces.map(({ g }, p) => sensitivityOf(model, g, x, sampled(p), curvature));
  const objective = sensitivityOf(model, model.objective, x, linearise(model, model.objective, x, NO_INDICES), true);
  const functions = [objective, ...pieces];
  const exponents = balance(functions, model.size);
  const spread = exponents.some((exponent) => Math.abs(exponent) > TOLERATED);
  let variables = exponents.map((exponent) => (spread ? powerOfTwo(exponent) : 1));
  const distances = previous
    ? Array.from(variables, (size, j) => previous.variables[j] / size)
    : functions
        .map((each) => each.size / reachOf(each, variables))
        .filter((distance) => distance > 0 && distance < Infinity);
  const common = Math.log2(distances.sort((a, b) => a - b)[distances.length >> 1] ?? 1);
  if (previous || spread || Math.abs(common) > TOLERATED)
    variables = variables.map((size) => size * powerOfTwo(common));
  const sizeOf = (each: Sensitivity): number => powerOfTwo(Math.log2(reachOf(each, variables) || each.size || 1));
  return { variables, pieces: pieces.map(sizeOf), objective: sizeOf(objective) };
}

/** Sizes that are this many powers of two apart, a thousandfold, call for a new scaling. */
export const FAR_EXPONENT = 10;

export function differs(a: Scaling, b: Scaling): boolean {
  const far = (first: number, second: number): boolean => Math.abs(Math.log2(first / second)) >= FAR_EXPONENT;
  return a.variables.some((size, j) => far(size, b.variables[j])) || a.pieces.some((size, p) => far(size, b.pieces[p]));
}

/** The bounds in scaled variables. A variable that nothing depends on is fixed where it is. */
export function scaledBounds(model: Model, x: Float64Array, { variables }: Scaling): Pick<Model, "lower" | "upper"> {
  const scale = (bound: number, j: number): number => (model.used[j] ? bound : x[j]) / variables[j];
  return { lower: model.lower.map(scale), upper: model.upper.map(scale) };
}

/** A direction in the user's units, without the variables that hardly move. */
export function unscaleRay(ray: Float64Array, { variables }: Scaling): Float64Array {
  const length = largest(ray);
  return ray.map((value, j) => (Math.abs(value) > 1e-9 * length ? (value / length) * variables[j] : 0));
}
