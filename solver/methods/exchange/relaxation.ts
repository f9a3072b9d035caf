import { linearise } from "../../evaluate/linearisation.ts";
import { NO_INDICES } from "../../evaluate/points.ts";
import { scaledBounds, type Scaling } from "../../evaluate/scaling.ts";
import { clamp, dot, largest } from "../../numeric/dense.ts";
import type { MasterSolution } from "../../numeric/master.ts";
import type { Peak } from "../../separate/peak.ts";
import { separate, type Separation } from "../../separate/separation.ts";
import { fitRows } from "../../subsolve/dense-normal.ts";
import { DenseMaster } from "../../subsolve/lp.ts";
import { Polyhedron } from "../../subsolve/polyhedron.ts";
import type { MethodInput, WeightedPeak } from "../method.ts";
import { aimFor, stopRuleOf, type Exchange } from "./aims.ts";
import { LINEAR } from "./tolerances.ts";
import { WorkingSet } from "./working-set.ts";

/** From this many variables on, a least-squares fit is worth its cost. */
const MANY_VARIABLES = 12;

/** The scaled linear program that finitely many index points leave of a linear semi-infinite one. */
export class Relaxation {
  readonly scaling: Scaling;
  readonly master: DenseMaster;
  readonly #input: MethodInput;
  readonly #origin: Float64Array;
  readonly #set: Polyhedron;
  readonly #workingSet: WorkingSet;
  readonly #cost: Float64Array;

  /** Begins with the samples and the `known` points. */
  constructor({ input, samples }: Exchange, scaling: Scaling, known: readonly WeightedPeak[]) {
    const { model, start } = input;
    const { variables } = scaling;
    this.#input = input;
    this.scaling = scaling;
    this.#origin = new Float64Array(model.size);
    const { lower, upper } = scaledBounds(model, start, scaling);
    this.#set = new Polyhedron(model.size, lower, upper);
    this.#workingSet = new WorkingSet(model, scaling, this.#set);
    const slopes = linearise(model, model.objective, this.#origin, NO_INDICES).rows;
    this.#cost = slopes.map((slope, j) => (slope * variables[j]) / scaling.objective);
    this.master = new DenseMaster(
      this.#set,
      this.#cost,
      start.map((value, j) => value / variables[j]),
    );
    const addSamples = (isWanted: (dimension: number) => boolean): void =>
      samples.forEach(({ points, count }, p) => {
        if (!isWanted(model.pieces[p].g.dimension) || input.interruption()) return;
        this.#workingSet.push(p, points, count);
        this.#writeRows(p);
      });
    // From nothing, the simplex method wanders for long among the many near copies of each row that matters. The error
    // of a least-squares fit ripples much as that of the best one does, so its peaks are a good first working set.
    if (model.size >= MANY_VARIABLES && known.length === 0) {
      addSamples((dimension) => dimension > 0);
      const fit = fitRows(this.#set, stopRuleOf(input))?.map((value, j) => value * variables[j]);
      this.#set.clear();
      this.#workingSet.clear();
      if (fit && this.addViolated(separate(input, fit)) > 0) this.solve();
    }
    this.addActive(known);
    addSamples(() => true);
  }

  solve(): MasterSolution {
    return this.master.solve(stopRuleOf(this.#input));
  }

  unscale(scaled: Float64Array): Float64Array {
    const { lower, upper } = this.#set;
    return scaled.map((value, j) => clamp(value, lower[j], upper[j]) * this.scaling.variables[j]);
  }

  activeAt({ active }: MasterSolution): WeightedPeak[] {
    return active.map(({ row, multiplier }) => this.#workingSet.weigh(row, multiplier));
  }

  addActive(active: readonly WeightedPeak[]): void {
    const { pieces } = this.#input.model;
    const indexed = active.filter(({ piece }) => pieces[piece].g.dimension > 0);
    for (const { piece, point } of indexed) this.#workingSet.push(piece, point);
    for (const { piece } of indexed) this.#writeRows(piece);
  }

  /** Returns how many rows that made. */
  addViolated({ peaks }: Separation): number {
    const { pieces, size } = this.#input.model;
    const before = this.#set.count;
    const isWanted = ({ value }: Peak, k: number): boolean => value > 0 && k < 2 * size + 20;
    for (let p = 0; p < peaks.length; p++) {
      if (pieces[p].g.dimension === 0) continue;
      for (let k = 0; k < peaks[p].length; k++)
        if (isWanted(peaks[p][k], k)) this.#workingSet.push(p, peaks[p][k].point);
      this.#writeRows(p);
    }
    return this.#set.count - before;
  }

  /** Adds the peaks far along a ray. Returns whether any of them blocks it. */
  block({ x, ray }: MasterSolution): boolean {
    const set = this.#set;
    const before = set.count;
    for (const distance of LINEAR.rayDistances) {
      const far = x.map((value, j) => value + distance * (1 + largest(x)) * ray[j]);
      this.addViolated(separate(this.#input, this.unscale(far)));
    }
    for (let row = before; row < set.count; row++)
      if (set.times(row, ray) > LINEAR.blocking * set.norm(row)) return true;
    return false;
  }

  /** A scaled point, with 0 for each variable that has a bound on its side. */
  openPart(x: Float64Array): Float64Array {
    const { lower, upper } = this.#set;
    return x.map((value, j) => (Number.isFinite(value > 0 ? upper[j] : lower[j]) ? 0 : value));
  }

  fallsAlong(ray: Float64Array): boolean {
    return -dot(this.#cost, 0, ray, 0, ray.length) >= LINEAR.faintestSlope * largest(ray);
  }

  /** Whether the terms of the active rows are far larger than their sums. */
  cancels({ x, active }: MasterSolution): boolean {
    const set = this.#set;
    const sums = active.reduce((most, { row }) => Math.max(most, Math.abs(set.limit(row)) / set.norm(row)), 1);
    return largest(x) > LINEAR.cancellation * sums;
  }

  /** Whether the multipliers meet each variable's equation to a small share of that equation's own terms. */
  isBalanced({ x, active }: MasterSolution): boolean {
    const set = this.#set;
    const errors = this.#cost.slice();
    const terms = errors.map(Math.abs);
    for (const { row, multiplier } of active) {
      set.addNormal(row, multiplier, errors);
      set.addMagnitudes(row, multiplier, terms);
    }
    const isHeld = (j: number): boolean => {
      const bound = errors[j] > 0 ? set.lower[j] : set.upper[j];
      return Math.abs(x[j] - bound) <= LINEAR.row * Math.abs(x[j]) + Number.MIN_VALUE;
    };
    return errors.every(
      (error, j) => this.#cost[j] === 0 || Math.abs(error) <= LINEAR.imbalance * terms[j] || isHeld(j),
    );
  }

  #writeRows(piece: number): void {
    const aim = aimFor(this.#input, this.scaling, piece) / this.scaling.pieces[piece];
    this.#workingSet.write(piece, this.#origin, Math.min(LINEAR.row, aim));
  }
}
