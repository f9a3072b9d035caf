import { clamp } from "../../numeric/kernels/dense.ts";
import { List, mark, newList, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Model, Points } from "./model.ts";

/** The user's units are kept unless they are out by more than this many powers of two. */
const TOLERATED: f64 = 7;
/** Sizes that are this many times apart call for a new scaling. */
const FAR: f64 = 1024;
/** Curvature is looked at while this many Hessian entries in all suffice. */
const CURVATURE_BUDGET: f64 = 200_000;
/** A slope below this share is the tail of a bell or the like, which would swamp a mean of logarithms. */
const TAIL: f64 = 1e-6;
const LARGEST_EXPONENT: f64 = 300;
const MOST_BALANCING_ROUNDS = 50;

/** Typical sizes, all powers of two so that scaling by them is exact. They lie one after another. */
@unmanaged
export class Scaling {
  readonly variables: Vector;
  /** How much each piece, and then the objective, changes when a variable moves by its typical size. */
  readonly pieces: Vector;
  objective: f64 = 1;

  constructor(private readonly model: Model) {
    const sizes = newVector(model.size + model.pieceCount + 1);
    this.variables = sizes;
    this.pieces = sizes.from(model.size);
  }

  differsFrom(other: Scaling): bool {
    for (let k = 0; k < this.model.size + this.model.pieceCount; k++)
      if (isFarFromOne(this.variables[k] / other.variables[k])) return true;
    return false;
  }
}

export function isFarFromOne(ratio: f64): bool {
  return ratio >= FAR || ratio <= 1 / FAR;
}

/** How strongly one function depends on each variable of its support, and its own size. */
@unmanaged
class Sensitivity {
  readonly slopes: Vector;
  /** Of the slopes. One that is faint both beside its function's others and beside its variable's counts as 0. */
  readonly logarithms: Vector;
  size: f64 = 0;

  constructor(readonly support: List) {
    this.slopes = newVector(support.length);
    this.logarithms = newVector(support.length);
  }

  measure(model: Model, position: i32, x: Vector, samples: Points, withCurvature: bool): void {
    const before = mark();
    const size = model.size;
    const count = samples.count;
    const values = newVector(count);
    const rows = newVector(count * size);
    model.linearise(position, x, samples.points, count, values, rows);
    let biggest = 0;
    for (let k = 0; k < count; k++)
      if (abs(values[k]) > this.size && isFinite(values[k])) this.size = abs(values[(biggest = k)]);
    // A slope may vanish by chance at x. The curvature then tells how far the variable can go.
    const g = model.at(position);
    const hessian = withCurvature && count > 0 ? g.hessian : null;
    const matrix = hessian ? newVector(size * size).clear(size * size) : rows;
    if (hessian) {
      values[0] = this.size;
      hessian.addTo(matrix, size, x, samples.points.from(biggest * g.values.dimension), 1, values);
    }
    for (let i = 0; i < this.support.length; i++) {
      const j = this.support[i];
      let slope: f64 = hessian ? sqrt(abs(matrix[j * size + j])) : 0;
      if (!(slope < Infinity)) slope = 0;
      for (let k = 0; k < count; k++) {
        const entry = abs(rows[k * size + j]);
        if (entry > slope && entry < Infinity) slope = entry;
      }
      this.slopes[i] = slope;
    }
    release(before);
  }

  takeLogarithms(steepest: Vector): void {
    let own: f64 = 0;
    for (let i = 0; i < this.support.length; i++) own = max(own, this.slopes[i]);
    for (let i = 0; i < this.support.length; i++) {
      const isFaint = this.slopes[i] < TAIL * min(own, steepest[this.support[i]]);
      this.logarithms[i] = isFaint ? -Infinity : Math.log2(this.slopes[i]);
    }
  }

  /** Adds, for each variable, the exponent that would bring its slope to the mean of this function's. */
  vote(exponents: Vector, sums: Vector, counts: Vector): void {
    const support = this.support;
    const logarithms = this.logarithms;
    let sum: f64 = 0;
    let count: f64 = 0;
    for (let i = 0; i < support.length; i++) {
      if (logarithms[i] === -Infinity) continue;
      sum += logarithms[i] + exponents[support[i]];
      count++;
    }
    for (let i = 0; i < support.length && count > 1; i++) {
      if (logarithms[i] === -Infinity) continue;
      sums[support[i]] += sum / count - logarithms[i];
      counts[support[i]] += 1;
    }
  }

  /** The most that the function changes when one variable moves by its size. */
  reach(variables: Vector): f64 {
    let most: f64 = 0;
    for (let i = 0; i < this.support.length; i++) most = max(most, this.slopes[i] * variables[this.support[i]]);
    return most;
  }
}

function sensitivityAt(functions: List, position: i32): Sensitivity {
  return changetype<Sensitivity>(functions[position]);
}

function powerOfTwo(exponent: f64): f64 {
  const whole = i64(clamp(floor(exponent + 0.5), -LARGEST_EXPONENT, LARGEST_EXPONENT));
  return reinterpret<f64>((whole + 1023) << 52);
}

/** The exponents of the variables' sizes that bring all slopes closest to 1 in the mean of their logarithms (Curtis and Reid). */
function balance(functions: List, size: i32): Vector {
  const steepest = newVector(size).clear(size);
  for (let f = 0; f < functions.length; f++) {
    const each = sensitivityAt(functions, f);
    for (let i = 0; i < each.support.length; i++)
      steepest[each.support[i]] = max(steepest[each.support[i]], each.slopes[i]);
  }
  for (let f = 0; f < functions.length; f++) sensitivityAt(functions, f).takeLogarithms(steepest);
  const exponents = newVector(size).clear(size);
  const sums = newVector(2 * size);
  const counts = sums.from(size);
  for (let round = 0, change: f64 = Infinity; round < MOST_BALANCING_ROUNDS && change > 0.5; round++) {
    sums.clear(2 * size);
    for (let f = 0; f < functions.length; f++) sensitivityAt(functions, f).vote(exponents, sums, counts);
    change = 0;
    for (let j = 0; j < size; j++) {
      if (counts[j] === 0) continue;
      change = max(change, abs(sums[j] / counts[j] - exponents[j]));
      exponents[j] = sums[j] / counts[j];
    }
  }
  return exponents;
}

/** Of positive numbers, which are ordered as their bits are; 1 where there are none. */
function median(values: Vector, count: i32): f64 {
  if (count === 0) return 1;
  let bits: u64 = 0;
  for (let bit: u64 = 1 << 62; bit > 0; bit >>= 1) {
    let below = 0;
    for (let k = 0; k < count; k++) below += i32(reinterpret<u64>(values[k]) < (bits | bit));
    if (below <= count >> 1) bits |= bit;
  }
  return reinterpret<f64>(bits);
}

/**
 * Scales the model at x, from each piece's slopes at its `samples`. Slopes fix the variables' sizes only up to
 * a common factor. That is chosen so that a typical move changes the functions by their own size, or so as to
 * stay close to `previous`.
 */
export function scaleModel(model: Model, x: Vector, samples: List, previous: Scaling | null): Scaling {
  const size = model.size;
  const scaling = new Scaling(model);
  const variables = scaling.variables;
  const before = mark();
  const functions = newList(model.pieceCount + 1);
  const mayCurve = f64(model.pieceCount + 1) * f64(size) * f64(size) <= CURVATURE_BUDGET;
  for (let f = 0; f <= model.pieceCount; f++) {
    const each = new Sensitivity(model.at(f).support);
    const isObjective = f === model.pieceCount;
    each.measure(model, f, x, isObjective ? new Points(x, 1) : changetype<Points>(samples[f]), mayCurve || isObjective);
    functions.push(changetype<i32>(each));
  }
  const exponents = balance(functions, size);
  let isSpread = false;
  for (let j = 0; j < size; j++) if (abs(exponents[j]) > TOLERATED) isSpread = true;
  for (let j = 0; j < size; j++) variables[j] = isSpread ? powerOfTwo(exponents[j]) : 1;
  const distances = newVector(max(size, functions.length));
  let count = 0;
  if (previous) for (; count < size; count++) distances[count] = previous.variables[count] / variables[count];
  for (let f = 0; f < functions.length && !previous; f++) {
    distances[count] = sensitivityAt(functions, f).size / sensitivityAt(functions, f).reach(variables);
    if (distances[count] > 0 && distances[count] < Infinity) count++;
  }
  const common = Math.log2(median(distances, count));
  if (previous || isSpread || abs(common) > TOLERATED)
    for (let j = 0; j < size; j++) variables[j] *= powerOfTwo(common);
  for (let f = 0; f < functions.length; f++) {
    const each = sensitivityAt(functions, f);
    scaling.pieces[f] = powerOfTwo(Math.log2(each.reach(variables) || each.size || 1));
  }
  scaling.objective = scaling.pieces[model.pieceCount];
  release(before);
  return scaling;
}

/** The sizes of the variables, of the pieces and of the objective. */
export function measureSizes(model: Model, x: Vector, samples: List): Vector {
  return scaleModel(model, x, samples, null).variables;
}
