/** The dual simplex method in many digits, for minimising a level δ. With a Haar basis it is Remez's exchange. */
import { exactly, negate, ONE, ZERO, type Arithmetic, type Ball } from "../../numeric/digits/ball.ts";
import { Midpoints, sizeOfTerms } from "../../numeric/digits/midpoints.ts";
import { createRandom } from "../../numeric/random.ts";

/** terms · (z, δ) + constant ≤ 0. */
export interface Row<Origin> {
  readonly terms: readonly Ball[];
  readonly constant: Ball;
  readonly origin: Origin;
}

export type SimplexEnding = "optimal" | "infeasible" | "stalled";

/** The share of the bits that a sum is trusted to. The rest is left to the conditioning of the basis. */
export const TRUSTED_SHARE = 0.8;
/** The share of the bits by which a pivot must stand out from cancellation. */
const PIVOT_SHARE = 0.6;
/** A multiplier of 0 is raised to about this share of the bits, at random, which prevents cycling. */
const SHIFT_SHARE = 0.75;
const PIVOTS_PER_VARIABLE = 60;

export class Simplex<Origin> {
  /** The variables, and then δ. */
  point: readonly Ball[];
  /** `free` holds a variable where it began, and `floor` is the bound on δ. */
  readonly #basis: (Row<Origin> | "free" | "floor")[];
  /** The columns of the inverse of the basis. */
  readonly #edges: (readonly Ball[])[];
  readonly #multipliers: Ball[];
  readonly #on: Arithmetic;
  readonly #plain: Midpoints;
  readonly #random = createRandom(1);

  /** δ is at least `floor`. A variable that no row moves stays at `start`. */
  constructor(on: Arithmetic, start: readonly Ball[], floor: Ball) {
    const last = start.length;
    this.#on = on;
    this.#plain = new Midpoints(on);
    this.point = [...start, floor];
    this.#basis = this.point.map((_, k) => (k < last ? "free" : "floor"));
    this.#edges = this.point.map((_, k) => this.point.map((_, j) => (j !== k ? ZERO : k < last ? ONE : negate(ONE))));
    this.#multipliers = this.point.map((_, k) => (k < last ? ZERO : ONE));
  }

  get level(): Ball {
    return this.point[this.point.length - 1];
  }

  get isAtFloor(): boolean {
    return this.#basis.includes("floor");
  }

  get basis(): Row<Origin>[] {
    return this.#basis.filter((row) => typeof row === "object");
  }

  /** Goes on from the last vertex until every row holds. Rows of the basis need not be among them. */
  solve(rows: readonly Row<Origin>[], mustStop: () => boolean): SimplexEnding {
    for (let pivots = 0; pivots < PIVOTS_PER_VARIABLE * this.point.length;) {
      this.#refine();
      const violated = rows
        .map((row) => ({ row, excess: this.#excess(row).value / (-row.terms[row.terms.length - 1].value || 1) }))
        .filter(({ excess }) => excess > 0)
        .sort((a, b) => b.excess - a.excess);
      if (violated.length === 0) return "optimal";
      if (mustStop()) return "stalled";
      // The order is stale after as many pivots as make a new basis.
      const last = pivots + this.point.length;
      for (const { row } of violated) {
        const excess = this.#excess(row);
        if (excess === ZERO) continue;
        if (!this.#enter(row, excess)) return "infeasible";
        if (++pivots === last) break;
      }
    }
    return "stalled";
  }

  /** By how much a row is violated; 0 where that is within rounding. */
  #excess(row: Row<Origin>): Ball {
    const { terms, constant } = row;
    const size = sizeOfTerms(terms, this.point) + Math.abs(constant.value);
    let rough = constant.value;
    for (let j = 0; j < terms.length; j++) rough += terms[j].value * this.point[j].value;
    if (rough < -size * 2 ** -40 || this.#basis.includes(row)) return ZERO;
    const excess = this.#plain.dot(terms, this.point, constant);
    return excess.value > size * 2 ** (-TRUSTED_SHARE * this.#on.bits) ? excess : ZERO;
  }

  /** One step of iterative refinement puts the point back on its vertex. */
  #refine(): void {
    const plain = this.#plain;
    const residuals = this.#basis.map((row) =>
      typeof row === "object" ? plain.dot(row.terms, this.point, row.constant) : ZERO,
    );
    residuals.forEach((residual, k) => (this.point = plain.addScaled(this.point, negate(residual), this.#edges[k])));
  }

  #enter(row: Row<Origin>, excess: Ball): boolean {
    const plain = this.#plain;
    const [edges, multipliers] = [this.#edges, this.#multipliers];
    const cancelled = 2 ** (-PIVOT_SHARE * this.#on.bits);
    const rates = edges.map((edge) => {
      const rate = plain.dot(row.terms, edge);
      return Math.abs(rate.value) > cancelled * sizeOfTerms(row.terms, edge) ? rate : ZERO;
    });
    const { leaving, step } = this.#ratioTest(rates);
    if (leaving < 0) return false;
    const inverse = plain.divide(ONE, rates[leaving]);
    const edge = edges[leaving].map((entry) => plain.multiply(entry, inverse));
    this.point = plain.addScaled(this.point, negate(excess), edge);
    this.#basis[leaving] = row;
    rates.forEach((rate, k) => {
      edges[k] = k === leaving ? edge : plain.addScaled(edges[k], negate(rate), edge);
      multipliers[k] = k === leaving ? step : plain.addProduct(multipliers[k], negate(rate), step);
      if (this.#basis[k] !== "free" && multipliers[k].value <= 0) multipliers[k] = this.#shift(k);
    });
    return true;
  }

  /** The row whose multiplier first falls to 0. A variable that is still free goes before any. */
  #ratioTest(rates: readonly Ball[]): { leaving: number; step: Ball } {
    const moves = rates.map((rate, k) => (this.#basis[k] === "free" ? Math.abs(rate.value) : 0));
    const most = Math.max(...moves);
    if (most > 0) return { leaving: moves.indexOf(most), step: ZERO };
    let best = { leaving: -1, step: ZERO };
    rates.forEach((rate, k) => {
      if (rate.value <= 0) return;
      const step = this.#plain.divide(this.#multipliers[k], rate);
      if (best.leaving < 0 || this.#on.difference(step, best.step) < 0) best = { leaving: k, step };
    });
    return best;
  }

  #shift(k: number): Ball {
    const row = this.#basis[k];
    const size = typeof row === "object" ? Math.max(...row.terms.map(({ value }) => Math.abs(value))) : 1;
    return exactly(((1 + this.#random()) * 2 ** (-SHIFT_SHARE * this.#on.bits)) / size);
  }
}
