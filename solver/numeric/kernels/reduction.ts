/**
 * Lattice reduction (Lenstra, Lenstra and Lovász) as Schnorr and Euchner arranged it: the vectors are whole numbers
 * and exact, and their orthogonalisation is in doubles and is made afresh whenever a vector has changed.
 */
import { DIGIT_BITS } from "./codes.ts";
import { addScaled, dot } from "./dense.ts";
import { mustStop } from "./host.ts";
import { List, newList, newVector, Vector } from "./memory.ts";

/** A swap must shorten an orthogonal part to this share of its square. */
const LOVASZ: f64 = 0.95;
/** A component whose square is below this share of its vector's is lost in the rounding of the orthogonalisation. */
const RESOLVED: f64 = 2e-22;
/** After a larger multiple, or where less than this share of a square is left, the doubles no longer describe a vector. */
const LARGE_MULTIPLE: f64 = 1024;
const CANCELLED: f64 = 1e-6;
const MOST_SWAPS_PER_PAIR = 200;
const SWAPS_BETWEEN_CHECKS = 256;
const BASE: f64 = f64(1 << DIGIT_BITS);
/** Digits stay exact in doubles while the multiples taken since the last carry add up to less than this. */
const HEADROOM: f64 = 16 * BASE;

/** A vector is stored as the lowest digits of all its entries, then the next digits, and so on. A digit has a sign. */
@unmanaged
class Lattice {
  readonly order: List;
  /** The first `length` entries of each vector, as doubles. */
  private readonly rounded: Vector;
  /** By place in `order`. */
  private readonly orthogonal: Vector;
  private readonly squares: Vector;

  constructor(
    count: i32,
    private readonly length: i32,
    private readonly width: i32,
    private readonly depth: i32,
    private readonly digits: Vector,
  ) {
    this.order = newList(count);
    this.rounded = newVector(count * length);
    this.orthogonal = newVector(count * length);
    this.squares = newVector(count);
  }

  /** Reads the entries of the next vector, each of `bytes` bytes in two's complement. */
  add(entries: usize, bytes: i32): void {
    const vector = this.order.length;
    const digits = this.digitsOf(vector);
    for (let i = 0; i < this.width; i++) {
      for (let d = 0; d < this.depth; d++) {
        const word = load<u32>(entries + i * bytes + (d * DIGIT_BITS) / 8);
        digits[d * this.width + i] = f64(word & ((1 << DIGIT_BITS) - 1));
      }
    }
    this.order.push(vector);
    this.carry(vector);
  }

  /** Sorts the first `count` vectors by length, and reduces them. */
  reduce(count: i32): void {
    for (let k = 1; k < count; k++) for (let j = k; j > 0 && this.squareAt(j) < this.squareAt(j - 1); j--) this.swap(j);
    for (let k = 0, swaps = MOST_SWAPS_PER_PAIR * count * count; k < count;) {
      const last = this.shorten(k);
      if (k > 0 && swaps > 0 && this.squares[k] < (LOVASZ - last * last) * this.squares[k - 1]) {
        this.swap(k--);
        if (--swaps % SWAPS_BETWEEN_CHECKS === 0 && mustStop()) swaps = 0;
      } else k++;
    }
  }

  /** Takes whole multiples of those before it off the vector at place k: Babai's nearest plane. Returns its share of the last. */
  shorten(k: i32): f64 {
    const length = this.length;
    const vector = this.order[k];
    const rest = this.orthogonal.from(k * length);
    while (true) {
      rest.copy(this.rounded.from(vector * length), length);
      const square = dot(rest, rest, length);
      let last: f64 = 0;
      let taken: f64 = 0;
      let uncarried: f64 = 0;
      for (let j = k - 1; j >= 0; j--) {
        const direction = this.orthogonal.from(j * length);
        let share = dot(rest, direction, length) / this.squares[j];
        if (abs(share) > 0.51 && share * share * this.squares[j] > RESOLVED * square) {
          const whole = nearest(share);
          uncarried += this.subtract(vector, whole, this.order[j]);
          if (uncarried > HEADROOM) {
            this.carry(vector);
            uncarried = 0;
          }
          addScaled(rest, -whole, this.rounded.from(this.order[j] * length), length);
          share -= whole;
          taken = max(taken, abs(whole));
        }
        if (j === k - 1) last = share;
        addScaled(rest, -share, direction, length);
      }
      if (taken > 0) this.carry(vector);
      this.squares[k] = dot(rest, rest, length);
      if (taken === 0 || (taken < LARGE_MULTIPLE && this.squares[k] > CANCELLED * square)) return last;
    }
  }

  private digitsOf(vector: i32): Vector {
    return this.digits.from(vector * this.width * this.depth);
  }

  private squareAt(place: i32): f64 {
    const entries = this.rounded.from(this.order[place] * this.length);
    return dot(entries, entries, this.length);
  }

  private swap(place: i32): void {
    const vector = this.order[place];
    this.order[place] = this.order[place - 1];
    this.order[place - 1] = vector;
  }

  /** Takes `times` of one vector off another. Returns the sum of the sizes of the digits of `times`. */
  private subtract(vector: i32, times: f64, other: i32): f64 {
    let sum: f64 = 0;
    for (let d = 0; d < this.depth && times !== 0; d++) {
      const higher = nearest(times / BASE);
      const digit = times - higher * BASE;
      addScaled(
        this.digitsOf(vector).from(d * this.width),
        -digit,
        this.digitsOf(other),
        (this.depth - d) * this.width,
      );
      sum += abs(digit);
      times = higher;
    }
    return sum;
  }

  /** Brings each digit within half the base, and rounds the entries anew. What the top digit carries is dropped. */
  private carry(vector: i32): void {
    const width = this.width;
    const digits = this.digitsOf(vector);
    const rounded = this.rounded.from(vector * this.length).clear(this.length);
    const base = f64x2.splat(BASE);
    const inverse = f64x2.splat(1 / BASE);
    for (let i = 0; i < width; i += 2) {
      let carried = f64x2.splat(0);
      for (let at = i, end = width * this.depth; at < end; at += width) {
        const sum = f64x2.add(digits.pair(at), carried);
        carried = f64x2.nearest(f64x2.mul(sum, inverse));
        digits.setPair(at, f64x2.sub(sum, f64x2.mul(carried, base)));
      }
    }
    for (let d = 0, weight: f64 = 1; d < this.depth; d++, weight *= BASE)
      addScaled(rounded, weight, digits.from(d * width), this.length);
  }
}

/**
 * Reduces all but the last of `count` vectors, and brings that one near 0. Each has an even number `width` of entries,
 * of which the first `length` are measured. Writes their digits, and returns the order of the vectors.
 */
export function reduceLattice(
  entries: usize,
  bytes: i32,
  count: i32,
  length: i32,
  width: i32,
  depth: i32,
  digits: Vector,
): List {
  const lattice = new Lattice(count, length, width, depth, digits);
  for (let k = 0; k < count; k++) lattice.add(entries + k * width * bytes, bytes);
  lattice.reduce(count - 1);
  lattice.shorten(count - 1);
  return lattice.order;
}
