import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { addDown, addUp, greater, multiplyUp, productHigh, productLow } from "./outward.ts";

/** In one variable, with intervals for coefficients, from the constant up. A new one is 0. */
@unmanaged
export class Polynomial {
  readonly low: Vector;
  readonly high: Vector;

  constructor(readonly degree: i32) {
    const ends = newVector(2 * degree + 2).clear(2 * degree + 2);
    this.low = ends;
    this.high = ends.from(degree + 1);
  }

  /** Adds to one coefficient. */
  add(k: i32, low: f64, high: f64): Polynomial {
    this.low[k] = addDown(this.low[k], low);
    this.high[k] = addUp(this.high[k], high);
    return this;
  }

  /** An upper bound on its values from a positive `radius` on; with `direction` −1, a lower bound. */
  end(radius: f64, direction: f64): f64 {
    const ends = direction > 0 ? this.high : this.low;
    let most: f64 = 0;
    for (let k = this.degree; k >= 0; k--)
      most = addUp(most > 0 ? Infinity : multiplyUp(most, radius), direction * ends[k]);
    return direction * most;
  }
}

export function constant(low: f64, high: f64): Polynomial {
  return new Polynomial(0).add(0, low, high);
}

export function sum(p: Polynomial, q: Polynomial): Polynomial {
  const total = new Polynomial(max(p.degree, q.degree));
  for (let k = 0; k <= p.degree; k++) total.add(k, p.low[k], p.high[k]);
  for (let k = 0; k <= q.degree; k++) total.add(k, q.low[k], q.high[k]);
  return total;
}

export function product(p: Polynomial, q: Polynomial): Polynomial {
  const total = new Polynomial(p.degree + q.degree);
  for (let i = 0; i <= p.degree; i++) {
    for (let j = 0; j <= q.degree; j++) {
      const low = productLow(p.low[i], p.high[i], q.low[j], q.high[j]);
      const isSquare = p === q && i === j;
      total.add(i + j, isSquare ? greater(low, 0) : low, productHigh(p.low[i], p.high[i], q.low[j], q.high[j]));
    }
  }
  return total;
}

export function wholePower(p: Polynomial, n: i32): Polynomial {
  if (n === 1) return p;
  const half = wholePower(p, n >> 1);
  return n & 1 ? product(p, product(half, half)) : product(half, half);
}
