/** A Hessian that is spelled out entry by entry. It takes more steps than `Hessian`, but runs on batches of points. */
import { addScaled, spendOn } from "../../numeric/kernels/dense.ts";
import { newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Differentiator } from "./derivatives.ts";
import { Graph } from "./graph.ts";
import { curvedPartials, Hessian } from "./hessian.ts";
import { Listing } from "./listing.ts";
import { Program } from "./program.ts";
import { finish } from "./programs.ts";

const MOST_ADDED_NODES = 20_000;
const POINTS_AT_ONCE = 32;

/** Whether `listHessianEntries` would be quicker at many points, and of a fair size. */
export function maySpellOut(hessian: Hessian): bool {
  return hessian.kept === null && f64(hessian.variables.length) * f64(hessian.nodeCount) <= MOST_ADDED_NODES;
}

/** A row has the lower triangle in the curved variables, row by row. */
export function listHessianEntries(rules: Vector, tape: Vector, dimension: i32): Program {
  const graph = new Graph().load(tape);
  const differentiator = new Differentiator(graph, rules);
  const curved = curvedPartials(differentiator, graph.roots[0]);
  const listing = new Listing();
  let width = 0;
  for (let row = 0; row < curved.length; width += ++row) {
    const entries = differentiator.gradient(curved[row].node);
    for (let column = 0, k = 0; column <= row; column++) {
      while (k < entries.length && entries[k].rank < curved[column].rank) k++;
      if (k < entries.length && entries[k].rank === curved[column].rank)
        listing.addOutput(entries[k].node, width + column);
    }
  }
  return finish(listing, graph, tape, dimension, width);
}

/** As `addHessian`, by the program of `listHessianEntries`. */
export function addHessianEntries(
  hessian: Hessian,
  entries: Program,
  matrix: Vector,
  size: i32,
  x: Vector,
  points: Vector,
  count: i32,
  weights: Vector,
): void {
  const places = hessian.variables;
  const width = entries.width;
  const sums = newVector(width).clear(width);
  const rows = newVector(POINTS_AT_ONCE * width);
  entries.bind(x);
  for (let first = 0; first < count; first += POINTS_AT_ONCE) {
    const taken = min(POINTS_AT_ONCE, count - first);
    spendOn(taken, width + entries.work());
    entries.run(points.from(first * entries.dimension), taken, rows, rows);
    for (let k = 0; k < taken; k++)
      if (weights[first + k] !== 0) addScaled(sums, weights[first + k], rows.from(k * width), width);
  }
  for (let row = 0, at = 0; row < places.length; row++) {
    for (let column = 0; column <= row; column++, at++) {
      const i = size === places.length ? row : places[row];
      const j = size === places.length ? column : places[column];
      matrix[i * size + j] += sums[at];
      if (i !== j) matrix[j * size + i] += sums[at];
    }
  }
}
