/** Brings index points to the global search: samples to begin with, and then the peaks at the points that it asks about. */
import type { Search } from "../../certify/branch/search.ts";
import type { MovingSet } from "../../evaluate/model.ts";
import { samplePiece } from "../../separate/samples.ts";
import type { Separation } from "../../separate/separation.ts";
import type { Run } from "../run.ts";
import { deeperPoint, shifted, uphill } from "./inward.ts";

/** How many peaks of a piece that is not linear are taken from one point. */
const CURVED_PEAKS = 3;
/** A peak on the edge of a set is moved inside by these shares of the ranges in turn, until that is proved. */
const NUDGES = [1e-14, 1e-12, 1e-10, 1e-7, 1e-4];
const NEAR_EDGE = 1e-7;
/** A peak is new if it stands above the cuts by this share of its height. */
const NEW_HEIGHT = 0.01;
/** It changes the picture if it stands this many times as high as they do. */
const DECISIVE_HEIGHT = 1.5;

export class Cuts {
  readonly #run: Run;
  readonly #search: Search;
  /** For each piece, its place among those of its constraint. */
  readonly #parts: number[] = [];

  constructor(run: Run, search: Search) {
    this.#run = run;
    this.#search = search;
    const { pieces } = run.model;
    pieces.forEach(({ constraint }, p) => {
      this.#parts.push(pieces[p - 1]?.constraint === constraint ? this.#parts[p - 1] + 1 : 0);
    });
  }

  /** A linear piece costs little for each point, and needs a few for each variable. */
  addSamples(x: Float64Array): void {
    const { model, clock } = this.#run;
    model.pieces.forEach((piece, p) => {
      const { dimension, linear, support } = piece.g;
      if (dimension === 0 || this.#run.interruption()) return;
      const { points, count } = samplePiece(
        piece,
        linear && !piece.moving ? 9 + 4 * support.length : dimension === 1 ? 9 : 24,
      );
      for (let k = 0; k < count; k++) this.#add(p, points.subarray(k * dimension, (k + 1) * dimension), x);
      for (const { constraint, point } of clock.witnesses) if (constraint === piece.constraint) this.#add(p, point, x);
    });
  }

  /** Adds the highest peaks at a local optimum, where the bound must be at its sharpest. */
  addPeaks(x: Float64Array, { peaks }: Separation): void {
    this.#run.model.pieces.forEach(({ g }, p) => {
      if (g.dimension === 0) return;
      for (const { point } of peaks[p].slice(0, g.support.length + 1)) this.#add(p, point, x);
    });
  }

  /** Adds the violated peaks at x that the cuts so far understate. Those of a piece that holds up the objective's variable must exceed `least`. Returns whether any of them changes the picture. */
  addViolated(x: Float64Array, goal: number, { peaks }: Separation, least: number): boolean {
    const { model, options } = this.#run;
    const { graph, objective } = model.problem;
    const goalVariable = graph.kind[objective] === "variable" ? graph.value[objective] : -1;
    let isDecisive = false;
    model.pieces.forEach(({ g, constraint, equality, moving }, p) => {
      const heightOf = (value: number): number => (Number.isNaN(value) ? Infinity : equality ? Math.abs(value) : value);
      if (g.dimension === 0 || !(heightOf(peaks[p][0]?.value ?? 0) > 0)) return;
      if (moving) {
        isDecisive = this.#addDeep(p, moving, x, goal, peaks[p][0].point) || isDecisive;
        return;
      }
      const known = Math.max(
        this.#search.heightAt(constraint, x, goal, this.#parts[p]),
        1e-3 * options.tolerance,
        g.support.includes(goalVariable) ? least : 0,
      );
      for (const { point, value } of peaks[p].slice(0, g.linear ? g.support.length : CURVED_PEAKS)) {
        if (!(heightOf(value) > (1 + NEW_HEIGHT) * known) || !this.#add(p, point, x)) continue;
        isDecisive ||= heightOf(value) > DECISIVE_HEIGHT * known + options.tolerance;
      }
    });
    return isDecisive;
  }

  /** The cuts of a moving set are in other units than its peaks, so their own heights tell whether they are new. */
  #addDeep(p: number, moving: MovingSet, x: Float64Array, goal: number, top: Float64Array): boolean {
    const { model, options } = this.#run;
    const height = (): number => this.#search.heightAt(model.pieces[p].constraint, x, goal, this.#parts[p]);
    const known = Math.max(height(), 0);
    const peak = top.subarray(0, moving.host.ranges.length);
    for (const point of [peak, deeperPoint(moving, x, peak)]) if (point) this.#add(p, point, x);
    return height() > DECISIVE_HEIGHT * known + 1e-3 * options.tolerance;
  }

  #add(p: number, peak: Float64Array, x: Float64Array): boolean {
    const { pieces, problem } = this.#run.model;
    const { constraint, where, moving } = pieces[p];
    const { ranges } = problem.constraints[constraint].indexSet;
    const add = (point: Float64Array): boolean => this.#search.addCut(constraint, point, this.#parts[p]);
    const point = peak.subarray(0, ranges.length);
    if (add(point)) return true;
    const conditions = moving ? moving.alternatives.slice(1) : where;
    const sign = moving ? 1 : -1;
    const normal = uphill(conditions, x, point, (value, steepness) => sign * value < NEAR_EDGE * steepness);
    return NUDGES.some((share) => add(shifted(point, normal, sign * share, ranges)));
  }
}
