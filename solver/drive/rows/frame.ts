import { measureConditioning, shiftedFactor, type Conditioning } from "../../certify/rows/conditioning.ts";
import type { Design } from "../../model/rows/design.ts";

/** Columns of length 1 need no frame if the square of their least singular value is above this. */
const INDEPENDENT = 1e-4;
/** A frame makes every row dense, so it is for this many variables at most. */
const MOST_FRAMED = 120;
/** Each step gains seven digits at most, and doubles have sixteen. */
const MOST_STEPS = 3;
/** With a larger defect, what the frame has brought out is rounding: the columns are dependent. */
const LARGEST_DEFECT = 0.01;
/** The least share of the diagonal that is added before factorising, and how it grows until that succeeds. */
const RIDGE = { least: 1e-14, growth: 100 };

/** The Cholesky factor of a matrix that rounding may have left short of definite. Null where it is not finite. */
export function ridgedFactor(gram: Float64Array, size: number, ridge = 0): Float64Array | null {
  for (let shift = Math.max(ridge, RIDGE.least); shift <= Math.max(1, ridge); shift *= RIDGE.growth) {
    const factor = shiftedFactor(gram, size, -shift);
    if (factor) return factor;
  }
  return null;
}

function product(a: Float64Array, b: Float64Array, size: number): Float64Array {
  return a.map((_, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    let sum = 0;
    for (let k = j; k <= i; k++) sum += a[i * size + k] * b[k * size + j];
    return sum;
  });
}

/** Gives a linear design a frame if it needs one, by repeated Cholesky QR, and measures it in that. */
export function condition(design: Design, x: Float64Array): Conditioning | null {
  const { size } = design;
  const plain = measureConditioning(design, x);
  for (let step = 0, own = plain; own && own.defect < LARGEST_DEFECT; own = measureConditioning(design, x)) {
    if (shiftedFactor(own.gram, size, INDEPENDENT)) return own;
    const factor = step++ < MOST_STEPS && size <= MOST_FRAMED && ridgedFactor(own.gram, size);
    if (!factor) break;
    design.frame = design.frame ? product(design.frame, factor, size) : factor;
  }
  design.frame = null;
  return plain;
}
