import { linearise } from "../../evaluate/linearisation.ts";
import { NO_INDICES } from "../../evaluate/points.ts";
import { clamp, dot, largest } from "../../numeric/dense.ts";
import type { MasterSolution } from "../../numeric/master.ts";
import { DenseMaster } from "../../subsolve/lp.ts";
import { Polyhedron } from "../../subsolve/polyhedron.ts";
import { nearestPeak } from "../../separate/nearest.ts";
import type { Peak } from "../../separate/peak.ts";
import { isDefined, separate, type Separation } from "../../separate/separation.ts";
import type { Proposal, WeightedPeak } from "../method.ts";
import { fitLeastSquares } from "./least-squares.ts";
import { RUNAWAY } from "./runaway.ts";
import { descend, type Descent } from "./nonlinear.ts";
import { measureScaling, scaledBounds, unscaleRay, type Scaling } from "../../evaluate/scaling.ts";
import { aimFor, allowedGap, meetsAims, recordIteration, type Exchange } from "./aims.ts";
import { WorkingSet } from "./working-set.ts";

/** Below this scaled violation a row counts as satisfied by the LP. */
const ROW_TOLERANCE = 1e-14;

/** A ray along which the scaled cost falls more slowly than this may be level but for rounding. */
const FAINTEST_SLOPE = 1e-8;
/** After this many unbounded linear programs, Newton steps look for an optimum all the same. */
const UNBOUNDED_PATIENCE = 4;
/** From this many variables on, a least-squares fit is worth its cost. */
const MANY_VARIABLES = 12;
/** The rounds in which Newton steps are tried, where the exchange alone converges slowly. */
const PATIENCE = 14;
const NEWTON_ROUNDS = new Set([1, 4, PATIENCE, 30]);

/** Solves a linear semi-infinite program by a sequence of linear programs, each with the last one's violated peaks added. */
export function exchangeLinear(exchange: Exchange): Proposal {
  return new LinearExchange(exchange).run();
}

class LinearExchange {
  readonly #exchange: Exchange;
  readonly #origin: Float64Array;
  readonly #scaling: Scaling;
  readonly #set: Polyhedron;
  readonly #workingSet: WorkingSet;
  readonly #cost: Float64Array;
  readonly #lp: DenseMaster;

  constructor(exchange: Exchange) {
    const { model, start } = exchange.input;
    this.#exchange = exchange;
    const origin = (this.#origin = new Float64Array(model.size));
    const sampled = model.pieces.map(({ g }, p) => linearise(model, g, origin, exchange.samples[p]));
    const scaling = (this.#scaling = measureScaling(model, origin, sampled));
    const { lower, upper } = scaledBounds(model, start, scaling);
    this.#set = new Polyhedron(model.size, lower, upper);
    this.#workingSet = new WorkingSet(model, scaling, this.#set);

    this.#cost = linearise(model, model.objective, origin, NO_INDICES).rows.map(
      (slope, j) => (slope * scaling.variables[j]) / scaling.objective,
    );
    this.#lp = new DenseMaster(
      this.#set,
      this.#cost,
      start.map((value, j) => value / scaling.variables[j]),
    );
    // From nothing, the simplex method wanders for long among the many near copies of each row that matters.
    const fit = model.size >= MANY_VARIABLES ? fitLeastSquares(sampled, scaling) : null;
    if (fit && this.#addViolated(separate(exchange.input, fit)) > 0) this.#lp.solve(this.#mustStop);
    sampled.forEach(({ points, count }, p) => {
      this.#workingSet.push(p, points, count);
      this.#writeRows(p);
    });
  }

  readonly #mustStop = (): boolean => this.#exchange.input.interruption() !== null;

  run(): Proposal {
    const { input } = this.#exchange;
    const lp = this.#lp;
    let polished = null as Descent | null;
    for (let round = 1, idleRounds = 0, least = Infinity, pivotsBefore = 0; ; round++) {
      const vertex = lp.solve(this.#mustStop);
      const { status } = vertex;
      const x = this.#unscale(vertex.x);
      if (status === "infeasible") return { ending: status, reason: "The constraints conflict.", x: input.start };
      if (status === "stalled")
        return { ending: input.interruption() ?? status, reason: "The linear program did not settle.", x };
      // The linear program is a relaxation, so its objective is a lower bound that can confirm Newton's answer.
      if (polished && status === "optimal" && this.#confirms(x, polished)) return polished;
      if (largest(vertex.x) > RUNAWAY) return this.#runaway(input.start, vertex.x);
      const separation = separate(input, x);
      if (!isDefined(separation)) return { ending: "stalled", reason: "A constraint is undefined.", x };
      recordIteration(input, x, separation, lp.pivots - pivotsBefore, this.#set.count);
      const active = this.#active(vertex);
      const added = this.#addViolated(separation);
      // Rounding sets a floor to the violation, which shows as rounds that no longer halve it.
      idleRounds =
        separation.violation > input.options.tolerance || separation.violation < least / 2 ? 0 : idleRounds + 1;
      least = Math.min(least, separation.violation);
      const settled =
        added === 0 ||
        idleRounds >= 4 ||
        (round > 1 && lp.pivots === pivotsBefore) ||
        this.#isAccurate(separation, active);
      pivotsBefore = lp.pivots;
      if (status === "unbounded") {
        if (!this.#blockRay(vertex) && settled) return this.#runaway(x, vertex.ray);
        // An optimum in a face without end leaves every relaxation unbounded, however many points it has.
        const descent = round === UNBOUNDED_PATIENCE ? this.#polish(input.start, []) : null;
        if (descent) return descent;
      } else if (
        settled &&
        separation.tops.some((top, p) => top > Math.max(input.options.tolerance, 1e-9 * this.#scaling.pieces[p]))
      ) {
        return { ending: "stalled", reason: "Rounding hid the violation from the linear program.", x };
      } else if (settled) {
        return { ending: "converged", reason: "No peak is violated.", x, active, separation };
      } else if (NEWTON_ROUNDS.has(round) && this.#isSlow(separation, active, round)) {
        polished = this.#polish(polished?.x ?? x, polished?.active ?? active) ?? polished;
      }
      const stop = input.interruption() ?? (round >= input.options.iterationLimit ? "limit" : null);
      if (stop) return { ending: stop, reason: "The limit was reached.", x, active };
    }
  }

  #unscale(scaled: Float64Array): Float64Array {
    const { lower, upper } = this.#set;
    return scaled.map((value, j) => clamp(value, lower[j], upper[j]) * this.#scaling.variables[j]);
  }

  #active({ active }: MasterSolution): WeightedPeak[] {
    return active.map(({ row, multiplier }) => this.#workingSet.weigh(row, multiplier));
  }

  #writeRows(piece: number): void {
    const aim = aimFor(this.#exchange.input, this.#scaling, piece) / this.#scaling.pieces[piece];
    this.#workingSet.write(piece, this.#origin, Math.min(ROW_TOLERANCE, aim));
  }

  #addPoints(piece: number, peaks: readonly Peak[]): void {
    for (let k = 0; k < peaks.length; k++) this.#workingSet.push(piece, peaks[k].point);
    this.#writeRows(piece);
  }

  #addViolated({ peaks }: Separation): number {
    const { pieces, size } = this.#exchange.input.model;
    const before = this.#set.count;
    peaks.forEach((found, p) => {
      if (pieces[p].g.dimension > 0)
        this.#addPoints(
          p,
          found.filter(({ value }, k) => value > 0 && k < 2 * size + 20),
        );
    });
    return this.#set.count - before;
  }

  #isAccurate(separation: Separation, active: readonly WeightedPeak[]): boolean {
    const error = active.reduce(
      (sum, { piece, multiplier }) => sum + Math.abs(multiplier) * Math.max(0, separation.tops[piece]),
      0,
    );
    return (
      meetsAims(this.#exchange.input, this.#scaling, separation) &&
      error <= allowedGap(this.#exchange.input, this.#scaling, separation.objective)
    );
  }

  /**
   * With a peak for each active point the exchange converges quadratically, as Remez's does. Where two points
   * straddle one peak it merely halves their distance in each round.
   */
  #isSlow({ peaks, tops }: Separation, active: readonly WeightedPeak[], round: number): boolean {
    const { input, peaksMove } = this.#exchange;
    // A round is much cheaper than a Newton step, so a dozen of them are worth waiting for.
    const far = tops.some((top, p) => top > 1e5 * aimFor(input, this.#scaling, p));
    if (!peaksMove || !(far || round >= PATIENCE)) return false;
    const { pieces } = input.model;
    const nearest = active.map(
      ({ piece, point }) => peaks[piece][nearestPeak(pieces[piece].indexSet, peaks[piece], point).position],
    );
    return new Set(nearest).size < (round >= PATIENCE ? 1 : 0.8) * active.length;
  }

  #confirms(x: Float64Array, { separation }: Descent): boolean {
    const bound = this.#exchange.input.model.objective.value(x, NO_INDICES.points);
    return separation.objective - bound <= 5 * allowedGap(this.#exchange.input, this.#scaling, bound);
  }

  /** Takes Newton steps from x, and gives the linear program the points that are active where they end. */
  #polish(x: Float64Array, active: readonly WeightedPeak[]): Descent | null {
    const { input } = this.#exchange;
    const descent = descend(this.#exchange, x, { scaling: this.#scaling, active, iterationLimit: 25 });
    if (!isDefined(descent.separation)) return null;
    input.model.pieces.forEach(({ g }, p) => {
      if (g.dimension > 0)
        this.#addPoints(
          p,
          (descent.active ?? []).filter(({ piece }) => piece === p),
        );
    });
    return descent.ending === "converged" ? descent : null;
  }

  /** Adds the peaks far along the LP's ray. Returns whether any of them blocks it. */
  #blockRay({ x, ray }: MasterSolution): boolean {
    const before = this.#set.count;
    for (const distance of [1e3, 1e13]) {
      const far = x.map((value, j) => value + distance * (1 + largest(x)) * ray[j]);
      this.#addViolated(separate(this.#exchange.input, this.#unscale(far)));
    }
    for (let row = before; row < this.#set.count; row++)
      if (this.#set.times(row, ray) > 1e-12 * this.#set.norm(row)) return true;
    return false;
  }

  #runaway(x: Float64Array, ray: Float64Array): Proposal {
    if (-dot(this.#cost, 0, ray, 0, ray.length) < FAINTEST_SLOPE * largest(ray)) {
      return { ending: "stalled", reason: "The linear program ran along a level ray.", x };
    }
    return {
      ending: "unbounded",
      reason: "The objective improves without end along a feasible ray.",
      x,
      ray: unscaleRay(ray, this.#scaling),
    };
  }
}
