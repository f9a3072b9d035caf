/**
 * A norm is smooth only away from its tip, and one tangent says nothing of its other sides. So Newton steps founder
 * where a response passes near 0, as in a stop band. A convex problem lies above all its old tangents too, and a few
 * rounds of Kelley's cutting planes bring x to where each norm that matters is well clear of its tip.
 */
import { linearise } from "../../evaluate/linearisation.ts";
import type { ModelFunction } from "../../evaluate/model.ts";
import { joinPoints, NO_INDICES, type Points } from "../../evaluate/points.ts";
import { measureScaling } from "../../evaluate/scaling.ts";
import { ON_VARIABLES } from "../../expression/graph.ts";
import { clamp, dot, largest } from "../../numeric/dense.ts";
import { isDefined, separate, type Separation } from "../../separate/separation.ts";
import { createHintProgram } from "../../subsolve/hint-program.ts";
import { recordIteration, stopRuleOf, type Exchange } from "./aims.ts";

const MOST_ROUNDS = 80;
/** The planes have done their job once the violation is worth this share of the objective. */
const CLOSE = 1e-3;
/** The first box around the start, in scaled variables, and how it grows whenever it alone holds the solution. */
const FIRST_RADIUS = 16;
const GROWTH = 16;
/** The first rounds also cut at the fixed samples, since the peaks of a wild point are few. */
const SAMPLED_ROUNDS = 8;

export function hasCones({ input: { model, structure } }: Exchange): boolean {
  const { graph } = model.problem;
  const isCone = ({ node, dimension }: ModelFunction): boolean =>
    dimension > 0 && graph.reachable([node], ON_VARIABLES).some((each) => graph.kind[each] === "length");
  return structure === "convex" && model.pieces.some(({ g }) => isCone(g));
}

/** A point near the optimum: the start, if that is as good as what the planes find. */
export function approachByPlanes({ input, samples }: Exchange): Float64Array {
  const { model, start } = input;
  const { size, pieces } = model;
  const scaling = measureScaling(model, start, (p) => linearise(model, pieces[p].g, start, samples[p]));
  // The unknowns are the scaled step from the start, and then the objective.
  const wall = (bounds: Float64Array, radius: number, last: number): Float64Array =>
    Float64Array.of(...bounds.map((bound, j) => clamp((bound - start[j]) / scaling.variables[j], -radius, radius)), last);
  let radius = FIRST_RADIUS;
  const master = createHintProgram(new Float64Array(size + 1).with(size, 1), wall(model.lower, radius, -Infinity), wall(model.upper, radius, Infinity));
  /** For each row its piece, and what it was divided by. The objective's have none. */
  const owners: { piece: number; norm: number }[] = [];
  const cut = (piece: number, x: Float64Array, points: Points, floor: number): void => {
    const { values, rows } = linearise(model, pieces[piece]?.g ?? model.objective, x, points);
    const step = x.map((value, j) => value - start[j]);
    values.forEach((value, k) => {
      const row = Float64Array.of(...scaling.variables.map((scale, j) => scale * rows[k * size + j]), piece < 0 ? -scaling.objective : 0);
      const [norm, limit] = [largest(row), dot(rows, k * size, step, 0, size) - value];
      if (!(value > floor && norm > 0 && Number.isFinite(norm + limit))) return;
      for (const sign of pieces[piece]?.equality ? [1, -1] : [1]) {
        master.addRow(row.map((entry) => (sign * entry) / norm), (sign * limit) / norm);
        owners.push({ piece, norm });
      }
    });
  };
  const first = separate(input, start);
  let [x, separation] = [start, first];
  for (let round = 0; round < MOST_ROUNDS && isDefined(separation); round++) {
    const floor = round === 0 ? -Infinity : 0;
    if (round === 0 || !model.objective.linear) cut(-1, x, NO_INDICES, -Infinity);
    separation.peaks.forEach((found, p) => {
      if (round === 0 || !pieces[p].equality) cut(p, x, joinPoints(found.slice(0, 2 * size)), floor);
      if (round < SAMPLED_ROUNDS && pieces[p].g.dimension > 0) cut(p, x, samples[p], floor);
    });
    const solution = master.solve(stopRuleOf(input));
    if (solution.status !== "optimal") return start;
    x = start.map((value, j) => clamp(value + solution.x[j] * scaling.variables[j], model.lower[j], model.upper[j]));
    separation = separate(input, x);
    recordIteration(input, x, separation, 1, master.rowCount);
    const bound = solution.x[size] * scaling.objective;
    const excess = ({ objective, tops }: Separation): number =>
      solution.active.reduce((sum, { row, multiplier }) => {
        const { piece, norm } = owners[row];
        return sum + (multiplier * scaling.objective * Math.max(0, tops[piece] ?? 0)) / norm;
      }, objective - bound);
    const allowed = CLOSE * Math.abs(bound);
    if (first.violation <= input.options.tolerance && excess(first) <= allowed) return start;
    if (!(excess(separation) <= allowed && separation.violation <= CLOSE * (first.violation || Math.abs(bound)) + allowed)) continue;
    if (largest(solution.x, 0, size) < radius) break;
    radius *= GROWTH;
    master.setBounds(wall(model.lower, radius, -Infinity), wall(model.upper, radius, Infinity));
  }
  return isDefined(separation) ? x : start;
}
