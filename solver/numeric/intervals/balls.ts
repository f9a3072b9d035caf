import { between, middle, reach, type Interval } from "./interval.ts";
import { addUp, productError, ROUNDOFF, sumError, UNDERFLOW } from "./rounding.ts";

/** Makes up for the rounding in working out a radius, which takes fewer than eight steps. */
const GROWTH = 1 + 8 * Number.EPSILON;
/** Below this the error of a product may itself underflow. */
const SMALLEST_EXACT = 1e-270;

/**
 * A vector of intervals, each a centre and a radius, for long sums of products. The rounding errors are measured, not
 * estimated, so a result that is exact has the radius 0. After an overflow the radius is not finite.
 */
export class Balls {
  readonly centres: Float64Array;
  readonly radii: Float64Array;

  constructor(length: number) {
    this.centres = new Float64Array(length);
    this.radii = new Float64Array(length);
  }

  set(at: number, centre: number, radius = 0): void {
    this.centres[at] = centre;
    this.radii[at] = radius;
  }

  setInterval(at: number, range: Interval): void {
    const centre = middle(range);
    this.set(at, centre, reach(range, centre));
  }

  interval(at: number): Interval {
    const centre = this.centres[at];
    const radius = this.radii[at];
    return between(-addUp(radius, -centre), addUp(centre, radius));
  }

  isZero(at: number): boolean {
    return this.centres[at] === 0 && this.radii[at] === 0;
  }

  isFinite(at: number): boolean {
    return Number.isFinite(this.centres[at] + this.radii[at]);
  }

  /** (a ± aRadius) / b, for a finite b that is not 0. The result is never taken for exact. */
  setQuotient(at: number, a: number, aRadius: number, b: number): void {
    const quotient = a / b;
    this.set(at, quotient, (aRadius / Math.abs(b) + ROUNDOFF * Math.abs(quotient)) * GROWTH + UNDERFLOW);
  }

  /** Adds a ± aRadius. */
  add(at: number, a: number, aRadius: number): void {
    const before = this.centres[at];
    if (before === 0 && this.radii[at] === 0 && Number.isFinite(a)) return this.set(at, a, aRadius);
    const sum = before + a;
    this.centres[at] = sum;
    this.radii[at] = (this.radii[at] + aRadius + Math.abs(sumError(before, a, sum))) * GROWTH;
  }

  /** Adds (a ± aRadius)(b ± bRadius). */
  addProduct(at: number, a: number, aRadius: number, b: number, bRadius: number): void {
    if ((a === 0 && aRadius === 0) || (b === 0 && bRadius === 0)) return;
    const product = a * b;
    if (bRadius === 0 && (b === 1 || b === -1)) return this.add(at, product, aRadius);
    if (aRadius === 0 && (a === 1 || a === -1)) return this.add(at, product, bRadius);
    const spread = Math.abs(a) * bRadius + aRadius * (Math.abs(b) + bRadius);
    const mayUnderflow = Math.abs(product) < SMALLEST_EXACT || (spread < SMALLEST_EXACT && aRadius + bRadius > 0);
    const error = mayUnderflow ? Math.abs(product) * Number.EPSILON + UNDERFLOW : Math.abs(productError(a, b, product));
    this.add(at, product, (spread + error) * GROWTH);
  }
}
