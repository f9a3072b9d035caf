/** The dual simplex method in many digits, for minimising a level δ. With a Haar basis it is Remez's exchange. */
import { FLOOR, INFEASIBLE, OPTIMAL, PIN, STALLED, TRUSTED_SHARE } from "../../numeric/kernels/codes.ts";
import { Float, Floats } from "../../numeric/kernels/floats.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";

/** The share of the bits by which a pivot must stand out from cancellation. */
const PIVOT_SHARE: f64 = 0.6;
/** A multiplier of 0 is raised to about this share of the bits, unevenly, which prevents cycling. */
const SHIFT_SHARE: f64 = 0.75;
const PIVOTS_PER_VARIABLE = 60;
/** What is apart by this share of its terms is told apart in doubles. */
const CLEAR_IN_DOUBLES: f64 = 1e-12;

/** A row is terms · (z, δ) + constant ≤ 0. A place of the basis holds a row, a pin on its variable, or the floor of δ. */
@unmanaged
class Simplex {
  private shifts: i32 = 0;
  /** Rows that were violated when all were last looked at, worst first, and by how much δ would have to rise. */
  private readonly violated: List;
  private readonly rises: Vector;
  private readonly rates: Float;
  private readonly excess: Float;
  private readonly scratch: Float;

  /** `edges` has the columns of the inverse of the basis, one after another. */
  constructor(
    private readonly on: Floats,
    private readonly size: i32,
    private readonly rows: Float,
    private readonly count: i32,
    private readonly basis: List,
    private readonly point: Float,
    private readonly multipliers: Float,
    private readonly edges: Float,
  ) {
    this.violated = newList(count);
    this.rises = newVector(count);
    this.rates = on.newRow(size);
    this.excess = on.newRow(1);
    this.scratch = on.newRow(1);
  }

  solve(): i32 {
    for (let pivots = 0; pivots < PIVOTS_PER_VARIABLE * this.size;) {
      this.refine();
      this.listViolated();
      if (this.violated.length === 0) return OPTIMAL;
      if (mustStop()) return STALLED;
      // The order is stale after as many pivots as make a new basis.
      for (let k = 0, last = pivots + this.size; k < this.violated.length && pivots < last; k++) {
        if (!this.isViolated(this.violated[k])) continue;
        if (!this.enter(this.violated[k])) return INFEASIBLE;
        pivots++;
      }
    }
    return STALLED;
  }

  private termsOf(row: i32): Float {
    return this.on.at(this.rows, row * (this.size + 1));
  }

  private edgeOf(place: i32): Float {
    return this.on.at(this.edges, place * this.size);
  }

  private shareOfBits(share: f64): f64 {
    return reinterpret<f64>(u64(1023 - i32(share * f64(this.on.bits))) << 52);
  }

  private evaluate(target: Float, row: i32): void {
    const terms = this.termsOf(row);
    this.on.dot(target, this.on.at(terms, this.size), 1, terms, this.point, this.size);
  }

  /** Whether a row is violated by more than rounding. If so, `excess` says by how much. */
  private isViolated(row: i32): bool {
    const on = this.on;
    const terms = this.termsOf(row);
    let rough = on.at(terms, this.size).value;
    const size = on.sizeOfTerms(terms, this.point, this.size) + abs(rough);
    for (let j = 0; j < this.size; j++) rough += on.at(terms, j).value * on.at(this.point, j).value;
    if (rough < -CLEAR_IN_DOUBLES * size || this.basis.includes(row)) return false;
    this.evaluate(this.excess, row);
    return this.excess.value > size * this.shareOfBits(TRUSTED_SHARE);
  }

  private listViolated(): void {
    const violated = this.violated;
    violated.length = 0;
    for (let row = 0; row < this.count; row++) {
      if (!this.isViolated(row)) continue;
      const rise = this.excess.value / (abs(this.on.at(this.termsOf(row), this.size - 1).value) || 1);
      let k = violated.length++;
      for (; k > 0 && this.rises[k - 1] < rise; k--) {
        violated[k] = violated[k - 1];
        this.rises[k] = this.rises[k - 1];
      }
      violated[k] = row;
      this.rises[k] = rise;
    }
  }

  /** One step of iterative refinement puts the point back on its vertex. */
  private refine(): void {
    const on = this.on;
    for (let k = 0; k < this.size; k++) {
      if (this.basis[k] === PIN || this.basis[k] === FLOOR) on.set(on.at(this.rates, k), 0);
      else this.evaluate(on.at(this.rates, k), this.basis[k]);
    }
    for (let k = 0; k < this.size; k++) on.addScaled(this.point, -1, on.at(this.rates, k), this.edgeOf(k), this.size);
  }

  /** Brings in a row whose excess has been found. Returns false where the basis contradicts it. */
  private enter(row: i32): bool {
    const on = this.on;
    const size = this.size;
    const terms = this.termsOf(row);
    for (let k = 0; k < size; k++) {
      const rate = on.at(this.rates, k);
      on.dot(rate, on.zero, 1, terms, this.edgeOf(k), size);
      if (abs(rate.value) <= this.shareOfBits(PIVOT_SHARE) * on.sizeOfTerms(terms, this.edgeOf(k), size))
        rate.value = 0;
    }
    const leaving = this.chooseLeaving();
    if (leaving < 0) return false;
    const edge = this.edgeOf(leaving);
    const step = on.at(this.multipliers, leaving);
    const inverse = this.scratch;
    on.invert(inverse, on.at(this.rates, leaving));
    for (let j = 0; j < size; j++) on.multiply(on.at(edge, j), on.at(edge, j), inverse);
    on.multiply(step, step, this.basis[leaving] === PIN ? on.zero : inverse);
    on.addScaled(this.point, -1, this.excess, edge, size);
    this.basis[leaving] = row;
    on.at(this.rates, leaving).value = 0;
    on.addScaled(this.multipliers, -1, step, this.rates, size);
    for (let k = 0; k < size; k++) {
      on.addScaled(this.edgeOf(k), -1, on.at(this.rates, k), edge, size);
      if (this.basis[k] !== PIN && on.at(this.multipliers, k).value <= 0) this.shift(k);
    }
    return true;
  }

  /** The row whose multiplier first falls to 0. A variable that is still pinned goes before any. */
  private chooseLeaving(): i32 {
    let leaving = -1;
    for (let k = 0, most: f64 = 0; k < this.size; k++) {
      const move = this.basis[k] === PIN ? abs(this.on.at(this.rates, k).value) : 0;
      if (move > most) leaving = k;
      most = max(most, move);
    }
    if (leaving >= 0) return leaving;
    for (let k = 0; k < this.size; k++)
      if (this.on.at(this.rates, k).value > 0 && (leaving < 0 || this.fallsSooner(k, leaving))) leaving = k;
    return leaving;
  }

  private fallsSooner(place: i32, other: i32): bool {
    const on = this.on;
    const own = on.at(this.multipliers, place).value / on.at(this.rates, place).value;
    const others = on.at(this.multipliers, other).value / on.at(this.rates, other).value;
    if (abs(own - others) > CLEAR_IN_DOUBLES * others) return own < others;
    on.multiply(this.scratch, on.at(this.multipliers, place), on.at(this.rates, other));
    on.dot(this.scratch, this.scratch, -1, on.at(this.multipliers, other), on.at(this.rates, place), 1);
    return this.scratch.value < 0;
  }

  private shift(place: i32): void {
    const row = this.basis[place];
    let norm: f64 = row === FLOOR ? 1 : 0;
    for (let j = 0; j < this.size && row !== FLOOR; j++) norm = max(norm, abs(this.on.at(this.termsOf(row), j).value));
    const turns = Math.sqrt(f64(2 + this.shifts++) + 0.618034 * f64(row + 1)) * 1000;
    this.on.set(
      this.on.at(this.multipliers, place),
      ((1 + turns - floor(turns)) * this.shareOfBits(SHIFT_SHARE)) / norm,
    );
  }
}

/** Goes on from a vertex until every row holds. `vertex` has its point, its multipliers and its edges, and is updated. */
export function minimiseLevel(on: Floats, rows: Float, count: i32, basis: List, vertex: Float): i32 {
  const size = basis.length;
  return new Simplex(on, size, rows, count, basis, vertex, on.at(vertex, size), on.at(vertex, 2 * size)).solve();
}
