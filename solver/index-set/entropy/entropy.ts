import { NO_INDEX, type Piece } from "../../compile/model.ts";
import type { Graph } from "../../compile/graph.ts";
import { atom, type Accuracy, type Bump, type Integrand } from "./bump.ts";
import { expandPeak, expandSharpPeak } from "./expansion.ts";
import { Integral } from "./integral.ts";
import { cellsOf, integrateCell } from "./line.ts";
import { integratePlane } from "./plane.ts";
import { Rule } from "./rule.ts";
import type { Peak, PeakSearch } from "../peak.ts";
import { createRounding, type Rounding } from "../../compile/rounding.ts";

export interface SearchedPiece {
  /** The position in `model.pieces`. */
  readonly position: number;
  readonly piece: Piece;
  readonly search: PeakSearch;
}

/** Peaks that differ by no more than this many rounding errors are tied. */
const TIED = 2;
/** How many of a piece's highest peaks have their rounding error estimated. */
const NOISE_SAMPLES = 6;

function integrateInterval(integrand: Integrand, peaks: readonly Peak[]): Bump[] {
  const summits = peaks.map((peak) => ({ peak, position: peak.point[0], height: peak.value }));
  const cells = cellsOf(summits, integrand.piece.indexSet.ranges[0]);
  return cells.map((cell, k) => {
    const neighbours = cells.slice(Math.max(0, k - 1), k + 2).map(({ summit }) => summit.peak);
    const expanded = expandSharpPeak(integrand, cell.summit.peak, neighbours);
    if (expanded) return expanded;
    const rule = new Rule(integrand);
    integrateCell(rule, cell);
    return rule.bump(cell.summit.peak);
  });
}

function integrateSurface(integrand: Integrand, peaks: readonly Peak[]): Bump[] {
  const sharp = peaks.map((peak) => expandSharpPeak(integrand, peak, peaks));
  if (sharp.every((bump) => bump !== null)) return sharp;
  // Quadrature is dear, so a rough expansion first tells which peaks matter.
  const { rho, noise, accuracy } = integrand;
  const levels = peaks.map((peak, k) => {
    const drop = Math.max(0, peaks[0].value - peak.value - TIED * noise);
    return (sharp[k] ?? expandPeak(integrand, peak, peaks)).logMass - rho * drop;
  });
  const least = Math.max(...levels) - accuracy.lastDrop;
  const matters = (_: unknown, k: number): boolean => k === 0 || levels[k] > least;
  const kept = sharp.filter(matters);
  return kept.every((bump) => bump !== null) ? kept : integratePlane(integrand, peaks.filter(matters));
}

function integrate(integrand: Integrand, peaks: readonly Peak[]): Bump[] {
  const { dimension } = integrand.piece.g;
  if (dimension === 0) return peaks.map((peak) => atom(peak));
  if (dimension === 1) return integrateInterval(integrand, peaks);
  if (dimension === 2) return integrateSurface(integrand, peaks);
  return peaks.map((peak) => expandPeak(integrand, peak, peaks));
}

/**
 * The integral entropy function γ_ρ(x) = (1/ρ) ln ∫ exp(ρ g(x, y)) dy of one constraint. The integrals of its pieces
 * are summed, which keeps γ_ρ smooth. A finite constraint of one piece has γ_ρ = g.
 */
export class Entropy {
  readonly #pieces: readonly SearchedPiece[];
  readonly #roundings: readonly Rounding[];
  readonly #accuracy: Accuracy;
  /** For each piece, its peaks at the last x. */
  #peaks: readonly (readonly Peak[])[] = [];
  #noise = 0;

  constructor(graph: Graph, pieces: readonly SearchedPiece[], accuracy: Accuracy) {
    this.#pieces = pieces;
    this.#roundings = pieces.map(({ piece }) => createRounding(graph, piece.g.node));
    this.#accuracy = accuracy;
  }

  /** Estimates the rounding error of g near x, and returns it. Later calls of `at` go by it. */
  calibrate(x: Float64Array): number {
    if (this.#peaks.length === 0) this.#search(x, Infinity);
    const errors = this.#peaks.flatMap((peaks, k) =>
      peaks.slice(0, NOISE_SAMPLES).map(({ point }) => this.#roundings[k](x, point)),
    );
    return (this.#noise = errors.reduce((most, error) => Math.max(most, error), 0));
  }

  /** Null where g is not finite somewhere in the index set. */
  at(x: Float64Array, rho: number): Integral | null {
    const [accuracy, noise] = [this.#accuracy, this.#noise];
    // A lower peak may make up for it in width, by up to a factor of ρ an index.
    const depth = (accuracy.lastDrop + this.#pieces[0].piece.g.dimension * Math.log1p(rho)) / rho + TIED * noise;
    const top = this.#search(x, depth);
    if (!top) return null;
    const parts = this.#pieces.flatMap(({ position, piece }, k) => {
      const peaks = this.#peaks[k].filter(({ value }) => top.value - value <= depth);
      const bumps = peaks.length > 0 ? integrate({ piece, x, rho, noise, accuracy }, peaks) : [];
      return bumps.map((bump) => {
        const rise = bump.height - top.value;
        return { position, piece, bump, level: (Math.abs(rise) <= TIED * noise ? 0 : rho * rise) + bump.logMass };
      });
    });
    const highest = parts.reduce((most, { level }) => Math.max(most, level), -Infinity);
    const logTotal = highest + Math.log(parts.reduce((sum, { level }) => sum + Math.exp(level - highest), 0));
    const shares = parts
      .filter(({ level }) => logTotal - level < 2 * accuracy.lastDrop)
      .map(({ position, piece, bump, level }) => ({
        piece: position,
        g: piece.g,
        bump,
        weight: Math.exp(level - logTotal),
      }));
    return Number.isFinite(logTotal) ? new Integral(x, rho, top, logTotal / rho, shares) : null;
  }

  /** Finds every peak within `depth` of the highest, which is returned. */
  #search(x: Float64Array, depth: number): Peak | null {
    let known = -Infinity;
    this.#peaks.forEach(([peak], k) => {
      const { g } = this.#pieces[k].piece;
      if (peak && g.dimension > 0) known = Math.max(known, g.value(x, peak.point));
    });
    const floor = Number.isFinite(known) ? known - depth : -Infinity;
    const peaks = this.#pieces.map(({ piece: { g }, search }) =>
      g.dimension === 0 ? [{ point: NO_INDEX, value: g.value(x, NO_INDEX) }] : search.find(x, floor),
    );
    const tops = peaks.flatMap((some) => some.slice(0, 1));
    if (tops.length === 0 || !tops.every(({ value }) => Number.isFinite(value))) return null;
    this.#peaks = peaks;
    return tops.reduce((best, peak) => (peak.value > best.value ? peak : best));
  }
}
