import type { Piece } from "../../../evaluate/model.ts";
import { addScaled } from "../../../numeric/dense.ts";
import type { Bump } from "./bump.ts";
import type { Peak } from "../../../separate/peak.ts";

/** A bump of one piece, with its share of the whole integral. */
export interface Share {
  /** The position in `model.pieces`. */
  readonly position: number;
  readonly piece: Piece;
  readonly bump: Bump;
  readonly weight: number;
}

interface PiecePeaks {
  readonly piece: Piece;
  readonly found: readonly Peak[];
}

/** ∇ₓg over one bump. */
interface BumpSlopes {
  /** At each of its nodes. */
  readonly rows: Float64Array;
  /** How it changes along each of its spreads. */
  readonly rates: readonly Float64Array[];
  readonly mean: Float64Array;
}

/** Receives a vector, which it may overwrite, and the weight of its outer product with itself. */
export type OuterProducts = (row: Float64Array, weight: number) => void;

function slopesOf({ piece: { g }, bump }: Share, x: Float64Array): BumpSlopes {
  const size = x.length;
  const { points, weights, spreads } = bump;
  const rows = new Float64Array(weights.length * size);
  const mean = new Float64Array(size);
  g.gradients(x, points, weights.length, new Float64Array(weights.length), rows);
  weights.forEach((weight, k) => addScaled(mean, 0, weight, rows, k * size, size));
  if (spreads.length === 0) return { rows, rates: [], mean };
  const mixed = new Float64Array(g.dimension * size);
  g.mixed(x, points, mixed);
  const rates = spreads.map((spread) => {
    const rate = new Float64Array(size);
    spread.direction.forEach((entry, axis) => addScaled(rate, 0, entry, mixed, axis * size, size));
    if (!rate.every(Number.isFinite)) rate.fill(0);
    addScaled(mean, 0, spread.mean, rate, 0, size);
    return rate;
  });
  return { rows, rates, mean };
}

/** γ_ρ at one x. Its gradient is the mean of ∇ₓg under the integrand, and is worked out when first asked for. */
export class Integral {
  readonly x: Float64Array;
  readonly rho: number;
  /** The highest peak, whose value is V(x). */
  readonly top: Peak;
  /** γ_ρ − V, with the digits that γ_ρ itself has no room for. */
  readonly gap: number;
  readonly shares: readonly Share[];
  /** Every peak that the search found, also those too low to have a share. */
  readonly peaks: readonly PiecePeaks[];
  #slopes: BumpSlopes[] | undefined;
  #gradient: Float64Array | undefined;

  constructor(
    x: Float64Array,
    rho: number,
    top: Peak,
    gap: number,
    shares: readonly Share[],
    peaks: readonly PiecePeaks[],
  ) {
    this.x = x;
    this.rho = rho;
    this.top = top;
    this.gap = gap;
    this.shares = shares;
    this.peaks = peaks;
  }

  get value(): number {
    return this.top.value + this.gap;
  }

  /** One for each share. */
  get slopes(): readonly BumpSlopes[] {
    return (this.#slopes ??= this.shares.map((share) => slopesOf(share, this.x)));
  }

  get gradient(): Float64Array {
    if (this.#gradient) return this.#gradient;
    const gradient = new Float64Array(this.x.length);
    this.slopes.forEach(({ mean }, k) => addScaled(gradient, 0, this.shares[k].weight, mean, 0, mean.length));
    return (this.#gradient = gradient);
  }

  /** Adds `factor` times the mean of ∇²ₓg to `hessian`: the first part of ∇²γ_ρ. */
  addMeanHessian(factor: number, hessian: Float64Array): void {
    for (const {
      piece: { g },
      bump,
      weight,
    } of this.shares) {
      if (g.linear) continue;
      const weights = bump.weights.map((part) => factor * weight * part);
      g.addHessian(this.x, bump.points, weights.length, weights, hessian);
    }
  }

  /**
   * Gives `factor` times ρ times the covariance of ∇ₓg, the rest of ∇²γ_ρ, as outer products: those `between` bumps,
   * which grow with ρ, and those `within` each. Summing them would round away the rest of the Hessian.
   */
  listCovariance(factor: number, between: OuterProducts | null, within: OuterProducts | null): void {
    const size = this.x.length;
    const row = new Float64Array(size);
    const deviation = (values: Float64Array, from: number, mean: Float64Array): Float64Array => {
      for (let i = 0; i < size; i++) row[i] = values[from + i] - mean[i];
      return row;
    };
    this.shares.forEach(({ bump, weight }, k) => {
      const { rows, rates, mean } = this.slopes[k];
      const scale = factor * this.rho * weight;
      if (this.shares.length > 1) between?.(deviation(mean, 0, this.gradient), scale);
      if (!within) return;
      rates.forEach((rate, axis) => within(rate.slice(), scale * bump.spreads[axis].deviation ** 2));
      if (bump.weights.length > 1)
        bump.weights.forEach((part, node) => within(deviation(rows, node * size, mean), scale * part));
    });
  }
}

/** Sums outer products into a symmetric matrix. */
export function sumInto(matrix: Float64Array): OuterProducts {
  return (row, weight) => {
    for (let i = 0; i < row.length; i++) addScaled(matrix, i * row.length, weight * row[i], row, 0, row.length);
  };
}
