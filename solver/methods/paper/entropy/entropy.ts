import { NO_INDEX, type Piece } from "../../../evaluate/model.ts";
import type { Graph } from "../../../expression/graph.ts";
import { atom, fadedLogMass, type Accuracy, type Bump, type Integrand } from "./bump.ts";
import { expandPeak, expandSharpCell, expandSharpPeak } from "./expansion.ts";
import { Integral, type Share } from "./integral.ts";
import { cellsOf, integrateCell } from "./line.ts";
import { integratePlane } from "./plane.ts";
import { Rule } from "./rule.ts";
import { nearestPeak, spanOf } from "../../../separate/nearest.ts";
import { byHeight, type Peak, type PeakSearch } from "../../../separate/peak.ts";
import { createRounding, type Rounding } from "../../../expression/rounding.ts";

interface SearchedPiece {
  /** The position in `model.pieces`. */
  readonly position: number;
  readonly piece: Piece;
  readonly search: PeakSearch;
}

/** Peaks that differ by no more than this many rounding errors are tied. */
const TIED = 2;
/** Points that lie within this share of the index set are taken for one peak. */
const SAME_PEAK = 3e-4;
/** How many of a piece's highest peaks have their rounding error estimated. */
const NOISE_SAMPLES = 6;

function integrateInterval(integrand: Integrand, peaks: readonly Peak[]): Bump[] {
  const summits = peaks.map((peak) => ({ peak, position: peak.point[0], height: peak.value }));
  const ranges = integrand.piece.indexSet.ranges[0];
  const span = spanOf(integrand.piece.indexSet, 0);
  return cellsOf(summits, ranges).map((cell) => {
    const expanded = expandSharpCell(integrand, cell.summit.peak, cell, span);
    if (expanded) return expanded;
    const rule = new Rule(integrand);
    integrateCell(rule, cell);
    return rule.bump(cell.summit.peak);
  });
}

function integrateSurface(integrand: Integrand, peaks: readonly Peak[]): Bump[] | null {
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

/** Adds to `peaks` the one that `last` has become, if they lack it. */
function recover({ piece, search }: SearchedPiece, x: Float64Array, last: Peak, peaks: Peak[]): void {
  if (nearestPeak(piece.indexSet, peaks, last.point).distance <= SAME_PEAK) return;
  const climbed = search.climb(x, last.point);
  if (nearestPeak(piece.indexSet, peaks, climbed.point).distance <= SAME_PEAK) return;
  peaks.push(climbed);
  peaks.sort(byHeight);
}

function logSumExp(levels: readonly number[]): number {
  const highest = levels.reduce((most, level) => Math.max(most, level), -Infinity);
  return highest + Math.log(levels.reduce((sum, level) => sum + Math.exp(level - highest), 0));
}

/**
 * The integral entropy function γ_ρ(x) = (1/ρ) ln ∫ exp(ρ g(x, y)) dy of one constraint. The integrals of its pieces
 * are summed, which keeps γ_ρ smooth. A finite constraint of one piece has γ_ρ = g.
 */
export class Entropy {
  readonly #graph: Graph;
  readonly #pieces: readonly SearchedPiece[];
  readonly #roundings: readonly Rounding[];
  readonly #accuracy: Accuracy;
  /** For each piece, its peaks at the last x. */
  #peaks: readonly (readonly Peak[])[] = [];
  #noise = 0;
  #followed: readonly Share[] = [];
  /** False once quadrature over two indices has run out of its budget, as on a `where` set with no interior. */
  #affordable = true;
  /** The logarithm of how much narrower than 1/ρ an index a spike has been found to be, as that of a cusp is. */
  #further = 0;

  constructor(graph: Graph, pieces: readonly SearchedPiece[], accuracy: Accuracy) {
    this.#graph = graph;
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

  /** Has later searches climb from this integral's peaks too. Samples of several indices may lose sight of one. */
  follow({ shares }: Integral): void {
    this.#followed = shares.filter(
      ({ piece, bump }) => piece.g.dimension > 1 && bump.order > piece.g.dimension / 2 - 0.25,
    );
  }

  /** The same function to another accuracy. */
  withAccuracy(accuracy: Accuracy): Entropy {
    const other = new Entropy(this.#graph, this.#pieces, accuracy);
    other.#noise = this.#noise;
    return other;
  }

  /** Null where g is not finite somewhere in the index set. ρ may stand in for a larger one that is `meant`. */
  at(x: Float64Array, rho: number, meant = rho): Integral | null {
    const [accuracy, noise] = [this.#accuracy, this.#noise];
    // A lower peak may make up for it in width, by as much as the highest falls short of a width of 1.
    const narrowness = this.#pieces[0].piece.g.dimension * Math.log1p(rho) + this.#further;
    const depth = (accuracy.lastDrop + narrowness) / rho + TIED * noise;
    const top = this.#search(x, depth);
    if (!top) return null;
    const shares: Omit<Share, "weight">[] = [];
    this.#pieces.forEach(({ position, piece }, k) => {
      const peaks = this.#peaks[k].filter(({ value }) => top.value - value <= depth);
      if (peaks.length === 0) return;
      for (const bump of this.#integrate({ piece, x, rho, noise, accuracy }, peaks))
        shares.push({ position, piece, bump });
    });
    const levels = shares.map(({ bump }) => {
      const rise = bump.height - top.value;
      return (Math.abs(rise) <= TIED * noise ? 0 : rho * rise) + fadedLogMass(bump, rho / meant);
    });
    const logTotal = logSumExp(levels);
    if (!Number.isFinite(logTotal)) return null;
    if (-logTotal > narrowness + 4) {
      this.#further += -logTotal - narrowness;
      return this.at(x, rho, meant);
    }
    const weighted = shares.map(({ position, piece, bump }, k) => ({
      position,
      piece,
      bump,
      weight: Math.exp(levels[k] - logTotal),
    }));
    return new Integral(
      x,
      rho,
      top,
      logTotal / rho,
      weighted.filter((_, k) => logTotal - levels[k] < 2 * accuracy.lastDrop),
      this.#pieces.map(({ piece }, k) => ({ piece, found: this.#peaks[k] })),
    );
  }

  #integrate(integrand: Integrand, found: readonly Peak[]): Bump[] {
    const {
      g: { dimension },
      indexSet,
    } = integrand.piece;
    if (dimension === 0) return found.map((peak) => atom(peak));
    if (dimension === 1) return integrateInterval(integrand, found);
    // Two climbs may stop a little apart on one flat summit.
    const peaks = found.filter(({ point }, k) => nearestPeak(indexSet, found.slice(0, k), point).distance > SAME_PEAK);
    const bumps = dimension === 2 && this.#affordable ? integrateSurface(integrand, peaks) : null;
    if (dimension === 2 && !bumps) this.#affordable = false;
    return bumps ?? peaks.map((peak) => expandPeak(integrand, peak, peaks));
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
    this.#pieces.forEach((searched, k) => {
      for (const { piece, bump } of this.#followed)
        if (piece === searched.piece) recover(searched, x, bump.peak, peaks[k]);
    });
    let top: Peak | null = null;
    for (const some of peaks) {
      if (some.length === 0) continue;
      if (!Number.isFinite(some[0].value)) return null;
      if (!top || some[0].value > top.value) top = some[0];
    }
    this.#peaks = peaks;
    return top;
  }
}
