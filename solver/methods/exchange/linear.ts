import { linearise } from "../../compile/linearisation.ts";
import { NO_INDICES } from "../../compile/points.ts";
import { clamp, dot, largest } from "../../finite/dense.ts";
import { LpSolver } from "../../finite/lp.ts";
import { Polyhedron } from "../../finite/polyhedron.ts";
import { nearestPeak } from "../../index-set/nearest.ts";
import type { Peak } from "../../index-set/peak.ts";
import { isDefined, measureHeights, type Heights } from "../heights.ts";
import type { Outcome, WeightedPeak } from "../method.ts";
import { fitLeastSquares } from "./least-squares.ts";
import { RUNAWAY } from "./runaway.ts";
import { descend, type Descent } from "./nonlinear.ts";
import { measureScaling, scaledBounds, unscaleRay, type Scaling } from "./scaling.ts";
import { aimFor, allowedGap, meetsAims, recordIteration, type Setting } from "./setting.ts";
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
export function exchangeLinear(setting: Setting): Outcome {
  return new LinearExchange(setting).run();
}

class LinearExchange {
  readonly #setting: Setting;
  readonly #origin: Float64Array;
  readonly #scaling: Scaling;
  readonly #set: Polyhedron;
  readonly #workingSet: WorkingSet;
  readonly #cost: Float64Array;
  readonly #lp: LpSolver;

  constructor(setting: Setting) {
    const { model, start } = setting.task;
    this.#setting = setting;
    const origin = (this.#origin = new Float64Array(model.size));
    const sampled = model.pieces.map(({ g }, p) => linearise(model, g, origin, setting.samples[p]));
    const scaling = (this.#scaling = measureScaling(model, origin, sampled));
    const { lower, upper } = scaledBounds(model, start, scaling);
    this.#set = new Polyhedron(model.size, lower, upper);
    this.#workingSet = new WorkingSet(model, scaling, this.#set);

    this.#cost = linearise(model, model.objective, origin, NO_INDICES).rows.map(
      (slope, j) => (slope * scaling.variables[j]) / scaling.objective,
    );
    this.#lp = new LpSolver(
      this.#set,
      this.#cost,
      start.map((value, j) => value / scaling.variables[j]),
    );
    // From nothing, the simplex method wanders for long among the many near copies of each row that matters.
    const fit = model.size >= MANY_VARIABLES ? fitLeastSquares(sampled, scaling) : null;
    if (fit && this.#addViolated(measureHeights(setting.task, fit)) > 0) this.#lp.solve(this.#mustStop);
    sampled.forEach(({ points, count }, p) => {
      this.#workingSet.push(p, points, count);
      this.#writeRows(p);
    });
  }

  readonly #mustStop = (): boolean => this.#setting.task.interruption() !== null;

  run(): Outcome {
    const { task } = this.#setting;
    const lp = this.#lp;
    let polished = null as Descent | null;
    for (let round = 1, idleRounds = 0, least = Infinity, pivotsBefore = 0; ; round++) {
      const status = lp.solve(this.#mustStop);
      const x = this.#unscale(lp.x);
      if (status === "infeasible") return { ending: status, reason: "The constraints conflict.", x: task.start };
      if (status === "stalled")
        return { ending: task.interruption() ?? status, reason: "The linear program did not settle.", x };
      // The linear program is a relaxation, so its objective is a lower bound that can confirm Newton's answer.
      if (polished && status === "optimal" && this.#confirms(x, polished)) return polished;
      if (largest(lp.x) > RUNAWAY) return this.#runaway(task.start, lp.x);
      const heights = measureHeights(task, x);
      if (!isDefined(heights)) return { ending: "stalled", reason: "A constraint is undefined.", x };
      recordIteration(task, x, heights, lp.pivots - pivotsBefore, this.#set.count);
      const active = this.#active();
      const added = this.#addViolated(heights);
      // Rounding sets a floor to the violation, which shows as rounds that no longer halve it.
      idleRounds = heights.violation > task.options.tolerance || heights.violation < least / 2 ? 0 : idleRounds + 1;
      least = Math.min(least, heights.violation);
      const settled =
        added === 0 ||
        idleRounds >= 4 ||
        (round > 1 && lp.pivots === pivotsBefore) ||
        this.#isAccurate(heights, active);
      pivotsBefore = lp.pivots;
      if (status === "unbounded") {
        if (!this.#blockRay() && settled) return this.#runaway(x, lp.ray);
        // An optimum in a face without end leaves every relaxation unbounded, however many points it has.
        const descent = round === UNBOUNDED_PATIENCE ? this.#polish(task.start, []) : null;
        if (descent) return descent;
      } else if (
        settled &&
        heights.tops.some((top, p) => top > Math.max(task.options.tolerance, 1e-9 * this.#scaling.pieces[p]))
      ) {
        return { ending: "stalled", reason: "Rounding hid the violation from the linear program.", x };
      } else if (settled) {
        return { ending: "converged", reason: "No peak is violated.", x, active, heights };
      } else if (NEWTON_ROUNDS.has(round) && this.#isSlow(heights, active, round)) {
        polished = this.#polish(polished?.x ?? x, polished?.active ?? active) ?? polished;
      }
      const stop = task.interruption() ?? (round >= task.options.iterationLimit ? "limit" : null);
      if (stop) return { ending: stop, reason: "The limit was reached.", x, active };
    }
  }

  #unscale(scaled: Float64Array): Float64Array {
    const { lower, upper } = this.#set;
    return scaled.map((value, j) => clamp(value, lower[j], upper[j]) * this.#scaling.variables[j]);
  }

  #active(): WeightedPeak[] {
    return this.#lp.activeRows.map(({ side, multiplier }) => this.#workingSet.weigh(side, multiplier));
  }

  #writeRows(piece: number): void {
    const aim = aimFor(this.#setting.task, this.#scaling, piece) / this.#scaling.pieces[piece];
    this.#workingSet.write(piece, this.#origin, Math.min(ROW_TOLERANCE, aim));
  }

  #addPoints(piece: number, peaks: readonly Peak[]): void {
    for (let k = 0; k < peaks.length; k++) this.#workingSet.push(piece, peaks[k].point);
    this.#writeRows(piece);
  }

  #addViolated({ peaks }: Heights): number {
    const { pieces, size } = this.#setting.task.model;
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

  #isAccurate(heights: Heights, active: readonly WeightedPeak[]): boolean {
    const error = active.reduce(
      (sum, { piece, multiplier }) => sum + Math.abs(multiplier) * Math.max(0, heights.tops[piece]),
      0,
    );
    return (
      meetsAims(this.#setting.task, this.#scaling, heights) &&
      error <= allowedGap(this.#setting.task, this.#scaling, heights.objective)
    );
  }

  /**
   * With a peak for each active point the exchange converges quadratically, as Remez's does. Where two points
   * straddle one peak it merely halves their distance in each round.
   */
  #isSlow({ peaks, tops }: Heights, active: readonly WeightedPeak[], round: number): boolean {
    const { task, peaksMove } = this.#setting;
    // A round is much cheaper than a Newton step, so a dozen of them are worth waiting for.
    const far = tops.some((top, p) => top > 1e5 * aimFor(task, this.#scaling, p));
    if (!peaksMove || !(far || round >= PATIENCE)) return false;
    const { pieces } = task.model;
    const nearest = active.map(
      ({ piece, point }) => peaks[piece][nearestPeak(pieces[piece].indexSet, peaks[piece], point).position],
    );
    return new Set(nearest).size < (round >= PATIENCE ? 1 : 0.8) * active.length;
  }

  #confirms(x: Float64Array, { heights }: Descent): boolean {
    const bound = this.#setting.task.model.objective.value(x, NO_INDICES.points);
    return heights.objective - bound <= 5 * allowedGap(this.#setting.task, this.#scaling, bound);
  }

  /** Takes Newton steps from x, and gives the linear program the points that are active where they end. */
  #polish(x: Float64Array, active: readonly WeightedPeak[]): Descent | null {
    const { task } = this.#setting;
    const descent = descend(this.#setting, x, { scaling: this.#scaling, active, iterationLimit: 25 });
    if (!isDefined(descent.heights)) return null;
    task.model.pieces.forEach(({ g }, p) => {
      if (g.dimension > 0)
        this.#addPoints(
          p,
          (descent.active ?? []).filter(({ piece }) => piece === p),
        );
    });
    return descent.ending === "converged" ? descent : null;
  }

  /** Adds the peaks far along the LP's ray. Returns whether any of them blocks it. */
  #blockRay(): boolean {
    const { x, ray } = this.#lp;
    const before = this.#set.count;
    for (const distance of [1e3, 1e13]) {
      const far = x.map((value, j) => value + distance * (1 + largest(x)) * ray[j]);
      this.#addViolated(measureHeights(this.#setting.task, this.#unscale(far)));
    }
    for (let row = before; row < this.#set.count; row++)
      if (this.#set.times(row, ray) > 1e-12 * this.#set.norm(row)) return true;
    return false;
  }

  #runaway(x: Float64Array, ray: Float64Array): Outcome {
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
