/** Floating point of many digits, for linear algebra that is checked afterwards. `digits/packing.ts` has the layout. */
import { FLOAT_HEAD } from "./codes.ts";
import { allocate, Vector } from "./memory.ts";

const LIMB: f64 = 4294967296;
/** As in a ball, anything smaller counts as 0. */
const TINY: f64 = 1e-301;
/** A sum that cancels all but this many bits is taken for 0. */
const NOISE_BITS = 16;

/** A number, or the first of a row of them: ± Σ limb(k) × 2^(32 (k + exponent)). The limbs of 0 are not read. */
@unmanaged
export class Float {
  /** About the nearest double. It has the sign. */
  value: f64 = 0;
  exponent: f64 = 0;

  @inline limb(k: i32): u64 {
    return u64(load<u32>(changetype<usize>(this) + (k << 2), 8 * FLOAT_HEAD));
  }

  @inline setLimb(k: i32, limb: u32): void {
    store<u32>(changetype<usize>(this) + (k << 2), limb, 8 * FLOAT_HEAD);
  }
}

/** value × 2^(32 limbs). */
function lifted(value: f64, limbs: i32): f64 {
  const half = reinterpret<f64>(u64(1023 + 16 * max(-63, min(63, limbs))) << 52);
  return value * half * half;
}

/** The operations at one precision. A result may take the place of an argument. */
@unmanaged
export class Floats {
  readonly zero: Float;
  readonly one: Float;
  private readonly bytes: i32;
  private readonly noise: f64;
  /** The sum in hand, in columns of 32 bits whose carries wait. Two lie below a product's limbs, and one above. */
  private readonly columns: usize;
  private readonly scratch: Float;

  constructor(
    readonly bits: i32,
    private readonly limbs: i32,
  ) {
    const bytes = 8 * (FLOAT_HEAD + ((limbs + 1) >> 1));
    this.bytes = bytes;
    this.noise = Math.pow(2, f64(NOISE_BITS - bits));
    this.columns = allocate(8 * (limbs + 3));
    this.zero = changetype<Float>(allocate(bytes));
    this.one = changetype<Float>(allocate(bytes));
    this.scratch = changetype<Float>(allocate(2 * bytes));
    this.set(this.zero, 0);
    this.set(this.one, 1);
  }

  newRow(length: i32): Float {
    return changetype<Float>(allocate(length * this.bytes));
  }

  @inline at(row: Float, position: i32): Float {
    return changetype<Float>(changetype<usize>(row) + position * this.bytes);
  }

  copy(target: Float, source: Float): void {
    memory.copy(changetype<usize>(target), changetype<usize>(source), this.bytes);
  }

  /** To a double, exactly. */
  set(target: Float, value: f64): void {
    const top = (i32(reinterpret<u64>(abs(value)) >> 52) - 1023 + 32) >> 5;
    target.value = value;
    target.exponent = f64(top - this.limbs);
    let rest = lifted(abs(value), -top);
    for (let k = this.limbs - 1; k >= 0; k--) {
      rest = (rest - floor(rest)) * LIMB;
      target.setLimb(k, u32(rest));
    }
  }

  /** target = start + sign × Σ left[j] right[j], where `sign` is ±1. */
  dot(target: Float, start: Float, sign: f64, left: Float, right: Float, length: i32): void {
    const limbs = this.limbs;
    let largest = abs(start.value);
    let top = largest > 0 ? i32(start.exponent) + limbs : i32.MIN_VALUE;
    for (let j = 0; j < length; j++) {
      const size = abs(this.at(left, j).value * this.at(right, j).value);
      if (size > 0) top = max(top, i32(this.at(left, j).exponent + this.at(right, j).exponent) + 2 * limbs);
      largest = max(largest, size);
    }
    if (!(largest > 0 && largest < Infinity)) {
      target.value = largest === 0 ? 0 : NaN;
      return;
    }
    const bottom = top - limbs - 2;
    for (let column = 0; column < limbs + 3; column++) store<i64>(this.columns + (column << 3), 0);
    if (start.value !== 0) this.gather(this.one, start, start.value < 0 ? -1 : 1, bottom);
    for (let j = 0; j < length; j++) {
      const product = sign * this.at(left, j).value * this.at(right, j).value;
      if (product !== 0) this.gather(this.at(right, j), this.at(left, j), product < 0 ? -1 : 1, bottom);
    }
    this.settle(target, bottom);
    if (abs(target.value) <= max(this.noise * largest, TINY)) target.value = 0;
  }

  multiply(target: Float, a: Float, b: Float): void {
    this.dot(target, this.zero, 1, a, b, 1);
  }

  /** target += sign × factor × source. */
  addScaled(target: Float, sign: f64, factor: Float, source: Float, length: i32): void {
    if (factor.value === 0) return;
    for (let j = 0; j < length; j++)
      if (this.at(source, j).value !== 0)
        this.dot(this.at(target, j), this.at(target, j), sign, factor, this.at(source, j), 1);
  }

  /** target = 1/a, by Newton's method. */
  invert(target: Float, a: Float): void {
    const guess = this.scratch;
    const defect = this.at(guess, 1);
    this.set(guess, 1 / a.value);
    for (let known = 48; known < this.bits; known *= 2) {
      this.dot(defect, this.one, -1, a, guess, 1);
      this.dot(guess, guess, 1, guess, defect, 1);
    }
    this.copy(target, guess);
  }

  /** The sum of the sizes of the terms of a dot product. */
  sizeOfTerms(left: Float, right: Float, length: i32): f64 {
    let sum: f64 = 0;
    for (let j = 0; j < length; j++) sum += abs(this.at(left, j).value * this.at(right, j).value);
    return sum;
  }

  /** Adds sign × |a b| to the columns, the first of which counts 2^(32 bottom). It is quicker where a has few bits. */
  private gather(a: Float, b: Float, sign: i64, bottom: i32): void {
    const limbs = this.limbs;
    const offset = i32(a.exponent + b.exponent) - bottom;
    for (let i = max(0, 1 - limbs - offset); i < limbs; i++) {
      const factor = a.limb(i);
      if (factor === 0) continue;
      const first = max(0, -offset - i);
      let column = this.columns + ((offset + i + first) << 3);
      let carry: u64 = 0;
      for (let j = first; j < limbs; j++, column += 8) {
        carry = factor * b.limb(j) + (carry >> 32);
        store<i64>(column, load<i64>(column) + sign * i64(u32(carry)));
      }
      store<i64>(column, load<i64>(column) + sign * i64(carry >> 32));
    }
  }

  /** Multiplies the columns by `sign` and passes their carries on. Returns −1 if the sum is then negative, or else 0. */
  private carry(sign: i64): i64 {
    let carry: i64 = 0;
    for (let column = this.columns, end = column + 8 * (this.limbs + 3); column < end; column += 8) {
      carry += sign * load<i64>(column);
      store<i64>(column, i64(u32(carry)));
      carry >>= 32;
    }
    return carry;
  }

  private settle(target: Float, bottom: i32): void {
    const limbs = this.limbs;
    const isNegative = this.carry(1) < 0;
    if (isNegative) this.carry(-1);
    let count = limbs + 3;
    while (count > 0 && load<i64>(this.columns + ((count - 1) << 3)) === 0) count--;
    for (let k = 0, column = count - limbs; k < limbs; k++, column++)
      target.setLimb(k, column < 0 ? 0 : load<u32>(this.columns + (column << 3)));
    const head =
      f64(target.limb(limbs - 1)) + (f64(target.limb(limbs - 2)) + f64(target.limb(limbs - 3)) / LIMB) / LIMB;
    target.exponent = f64(bottom + count - limbs);
    target.value = lifted(isNegative ? -head : head, bottom + count - 1);
  }
}

export function createFloats(bits: i32, limbs: i32): Floats {
  return new Floats(bits, limbs);
}

/** Writes, row by row, the product of each row with each vector, rounded to a double. */
export function multiplyFloats(
  on: Floats,
  rows: Float,
  rowCount: i32,
  vectors: Float,
  vectorCount: i32,
  length: i32,
  products: Vector,
): void {
  const product = on.newRow(1);
  for (let i = 0; i < rowCount; i++) {
    for (let k = 0; k < vectorCount; k++) {
      on.dot(product, on.zero, 1, on.at(rows, i * length), on.at(vectors, k * length), length);
      products[i * vectorCount + k] = product.value;
    }
  }
}
