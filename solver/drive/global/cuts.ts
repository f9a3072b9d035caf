/** Brings index points to the global search: samples to begin with, and then the peaks at the points that it asks about. */
import type { Search } from "../../certify/branch/search.ts";
import { ON_VARIABLES } from "../../expression/graph.ts";
import { clamp } from "../../numeric/dense.ts";
import { samplePiece } from "../../separate/samples.ts";
import type { Separation } from "../../separate/separation.ts";
import type { Run } from "../run.ts";

/** How many peaks of a piece that is not linear are taken from one point. */
const CURVED_PEAKS = 3;
/** A peak on the edge of a set is moved inside by these shares of the ranges in turn, until that is proved. */
const NUDGES = [1e-14, 1e-12, 1e-10, 1e-7, 1e-4];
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
      const { points, count } = samplePiece(piece, linear ? 9 + 4 * support.length : dimension === 1 ? 9 : 24);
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
    model.pieces.forEach(({ g, constraint, equality }, p) => {
      const heightOf = (value: number): number => (Number.isNaN(value) ? Infinity : equality ? Math.abs(value) : value);
      if (g.dimension === 0 || !(heightOf(peaks[p][0]?.value ?? 0) > 0)) return;
      const known = Math.max(this.#search.heightAt(constraint, x, goal, this.#parts[p]), 1e-3 * options.tolerance, g.support.includes(goalVariable) ? least : 0);
      for (const { point, value } of peaks[p].slice(0, g.linear ? g.support.length : CURVED_PEAKS)) {
        if (!(heightOf(value) > (1 + NEW_HEIGHT) * known) || !this.#add(p, point, x)) continue;
        isDecisive ||= heightOf(value) > DECISIVE_HEIGHT * known + options.tolerance;
      }
    });
    return isDecisive;
  }

  #add(p: number, peak: Float64Array, x: Float64Array): boolean {
    const { constraint, indexSet } = this.#run.model.pieces[p];
    const { ranges } = indexSet;
    const point = peak.subarray(0, ranges.length);
    if (this.#search.addCut(constraint, point, this.#parts[p])) return true;
    const inward = this.#inward(p, point, x);
    return NUDGES.some((share) => {
      const moved = point.map((value, axis) => {
        const [low, high] = [ranges[axis][0][0], ranges[axis][ranges[axis].length - 1][1]];
        return clamp(value + share * (high - low) * inward[axis], low, high);
      });
      return this.#search.addCut(constraint, moved, this.#parts[p]);
    });
  }

  /** The sum of the inward normals of the fixed conditions whose edge is close to the point. */
  #inward(p: number, point: Float64Array, x: Float64Array): Float64Array {
    const { pieces, problem } = this.#run.model;
    const axes = point.length;
    const [direction, slopes] = [new Float64Array(axes), new Float64Array(1 + axes + axes * axes)];
    for (const condition of pieces[p].where) {
      if (problem.graph.dependsOn(condition.node, ON_VARIABLES)) continue;
      condition.slopes(x, point, 1, slopes);
      const steepness = Math.hypot(...slopes.subarray(1, 1 + axes));
      if (!(steepness > 0 && slopes[0] > -NUDGES[3] * steepness)) continue;
      for (let axis = 0; axis < axes; axis++) direction[axis] -= slopes[1 + axis] / steepness;
    }
    return direction;
  }
}
