import { atom, resolvable, type Accuracy, type Bump, type Integrand } from "./bump.ts";
import { PANEL_SIZE, type Line } from "./line.ts";
import { spanOf } from "../../../separate/nearest.ts";
import type { Peak } from "../../../separate/peak.ts";

/** A bump whose nodes lie within this share of the index set moves with its peak. */
const NARROW = 1e-2;

const panelPoints = new Float64Array(2 * PANEL_SIZE);
const panelValues = new Float64Array(PANEL_SIZE);

/** The nodes of a quadrature rule for one or two indices, laid on lines along the last of them. */
export class Rule implements Line {
  readonly rho: number;
  readonly accuracy: Accuracy;
  readonly dimension: number;
  readonly coordinates: number[] = [];
  readonly values: number[] = [];
  readonly measures: number[] = [];
  /** With two indices: the first one's value on the present line, and the width that the line stands for. */
  across = 0;
  width = 1;
  /** How many points have been looked at. */
  evaluations = 0;
  readonly #integrand: Integrand;
  #lastAdded = 0;

  constructor(integrand: Integrand) {
    this.#integrand = integrand;
    this.rho = resolvable(integrand.rho, integrand.noise);
    // Halving a panel does not smooth out rounding.
    const { accuracy, noise } = integrand;
    this.accuracy = this.rho * noise > accuracy.roughness ? { ...accuracy, roughness: this.rho * noise } : accuracy;
    this.dimension = integrand.piece.g.dimension;
  }

  /** The largest of the `where` conditions, which is at most 0 inside the set. */
  outside(position: number): number {
    const { piece, x } = this.#integrand;
    this.#place(0, position);
    let largest = -Infinity;
    for (const condition of piece.where) largest = Math.max(largest, condition.value(x, panelPoints));
    return largest;
  }

  height(position: number): number {
    const { piece, x } = this.#integrand;
    const value = this.outside(position) <= 0 ? piece.g.value(x, panelPoints) : NaN;
    return Number.isNaN(value) ? -Infinity : value;
  }

  add(positions: readonly number[], measures: readonly number[], level: number): number[] {
    const { piece, x } = this.#integrand;
    this.#lastAdded = this.values.length;
    for (let k = 0; k < positions.length; k++) this.#place(k, positions[k]);
    piece.g.values(x, panelPoints, positions.length, panelValues);
    return positions.map((position, k) => {
      if (!Number.isFinite(panelValues[k]) || (piece.where.length > 0 && !(this.outside(position) <= 0))) return 0;
      if (this.dimension === 2) this.coordinates.push(this.across);
      this.coordinates.push(position);
      this.values.push(panelValues[k]);
      this.measures.push(measures[k] * this.width);
      return this.massOf(this.values.length - 1, level);
    });
  }

  retract(size = this.#lastAdded): void {
    this.values.length = this.measures.length = size;
    this.coordinates.length = size * this.dimension;
  }

  /** A node's mass relative to exp(ρ · level). */
  massOf(node: number, level: number): number {
    return this.measures[node] * Math.exp(Math.min(this.rho * (this.values[node] - level), 300));
  }

  /** The bump that some nodes make. Where there are none, the spike is too thin to hold one, and its peak stands in. */
  bump(peak: Peak, candidates = this.values.map((_, node) => node)): Bump {
    const { dimension, values } = this;
    const height = candidates.reduce((highest, node) => Math.max(highest, values[node]), peak.value);
    const masses = candidates.map((node) => this.massOf(node, height));
    const total = masses.reduce((sum, mass) => sum + mass, 0);
    if (!(total > 0)) return atom(peak, -dimension * Math.log1p(this.#integrand.rho), dimension);
    // Each node that is kept costs a gradient.
    const negligible = total * Math.exp(-this.accuracy.lastDrop - 3);
    const kept = [...masses.keys()].filter((k) => masses[k] > negligible);
    const keptMass = kept.reduce((sum, k) => sum + masses[k], 0);
    const points = new Float64Array(kept.length * dimension);
    const weights = new Float64Array(kept.length);
    let order = 0;
    kept.forEach((candidate, k) => {
      const node = candidates[candidate];
      for (let axis = 0; axis < dimension; axis++)
        points[k * dimension + axis] = this.coordinates[node * dimension + axis];
      weights[k] = masses[candidate] / keptMass;
      order += weights[k] * this.rho * (height - values[node]);
    });
    // Past what rounding resolves, the mass goes on falling with the power of ρ that it has reached.
    const logMass = Math.log(total) - order * Math.log(this.#integrand.rho / this.rho);
    const { indexSet } = this.#integrand.piece;
    const sharp = points.every(
      (at, k) => Math.abs(at - peak.point[k % dimension]) <= NARROW * spanOf(indexSet, k % dimension),
    );
    return { peak, height, logMass, order, points, weights, spreads: [], sharp };
  }

  #place(slot: number, position: number): void {
    this.evaluations++;
    panelPoints[slot * this.dimension] = this.across;
    panelPoints[(slot + 1) * this.dimension - 1] = position;
  }
}
