/**
 * A norm is smooth only away from its tip, and one tangent says nothing of its other sides. So Newton steps founder
 * where a response passes near 0, as in a stop band. A convex problem lies above all its old tangents too, and a few
 * rounds of cutting planes bring x to where each norm that matters is well clear of its tip. A slight pull towards the
 * start keeps x off the wild corners that the planes of the first rounds leave.
 */
import { linearise } from "../../evaluate/linearisation.ts";
import type { ModelFunction } from "../../evaluate/model.ts";
import { joinPoints, NO_INDICES, type Points } from "../../evaluate/points.ts";
import { measureScaling } from "../../evaluate/scaling.ts";
import { ON_VARIABLES } from "../../expression/graph.ts";
import { clamp, dot, largest } from "../../numeric/dense.ts";
import { isDefined, separate, type Separation } from "../../separate/separation.ts";
import { Polyhedron } from "../../subsolve/polyhedron.ts";
import { QpSolver } from "../../subsolve/qp.ts";
import { recordIteration, stopRuleOf, type Exchange } from "./aims.ts";

const MOST_ROUNDS = 80;
/** An objective below this share of its scale counts as 0. */
const FAINTEST = 1e-4;
/** The planes have done their job once the violation is worth this share of the objective. */
const CLOSE = 1e-3;
/** The weight of the objective against the pull, at first and at most, and how it grows while the pull matters. */
const FIRST_WEIGHT = 100;
const LARGEST_WEIGHT = 1e9;
const GROWTH = 30;
/** A row may be exceeded by this much, in scaled units. */
const ROW_TOLERANCE = 1e-12;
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
  const scaling = measureScaling(model, start, samples);
  // The unknowns are the scaled step from the start, and then that of the objective.
  const wall = (bounds: Float64Array, last: number): Float64Array =>
    Float64Array.of(...bounds.map((bound, j) => (bound - start[j]) / scaling.variables[j]), last);
  const planes = new Polyhedron(size + 1, wall(model.lower, -Infinity), wall(model.upper, Infinity));
  const master = new QpSolver(planes, stopRuleOf(input));
  const first = separate(input, start);
  /** For each row its piece, and what it was divided by. The objective's have none. */
  const owners: { piece: number; norm: number }[] = [];
  const cut = (piece: number, x: Float64Array, points: Points, floor: number): void => {
    const { values, rows } = linearise(model, pieces[piece]?.g ?? model.objective, x, points);
    const step = x.map((value, j) => value - start[j]);
    values.forEach((value, k) => {
      const row = Float64Array.of(
        ...scaling.variables.map((scale, j) => scale * rows[k * size + j]),
        piece < 0 ? -scaling.objective : 0,
      );
      const [norm, limit] = [
        largest(row),
        dot(rows, k * size, step, 0, size) - value + (piece < 0 ? first.objective : 0),
      ];
      if (!(value > floor && norm > 0 && Number.isFinite(norm + limit))) return;
      for (const sign of pieces[piece]?.equality ? [1, -1] : [1]) {
        planes.add(row, 0, sign / norm, (sign * limit) / norm, ROW_TOLERANCE);
        owners.push({ piece, norm });
      }
    });
  };
  let [x, separation] = [start, first];
  for (let round = 0, weight = FIRST_WEIGHT; round < MOST_ROUNDS && isDefined(separation); round++) {
    const floor = round === 0 ? -Infinity : 0;
    if (round === 0 || !model.objective.linear) cut(-1, x, NO_INDICES, -Infinity);
    separation.peaks.forEach((found, p) => {
      if (round === 0 || !pieces[p].equality) cut(p, x, joinPoints(found.slice(0, 2 * size)), floor);
      if (round < SAMPLED_ROUNDS && pieces[p].g.dimension > 0) cut(p, x, samples[p], floor);
    });
    const cost = new Float64Array(size + 1).with(size, weight);
    if (weight > LARGEST_WEIGHT || master.solve(null, cost, master.active) !== "optimal") return start;
    x = start.map((value, j) => clamp(value + master.x[j] * scaling.variables[j], model.lower[j], model.upper[j]));
    separation = separate(input, x);
    recordIteration(input, x, separation, 1, planes.count);
    const promised = first.objective + master.x[size] * scaling.objective;
    const unit = scaling.objective / weight;
    const excessOf = ({ objective, tops }: Separation): number =>
      master.active.reduce((sum, side, k) => {
        const { piece, norm } = owners[side] ?? { piece: -1, norm: 1 };
        return sum + (master.multipliers[k] * unit * Math.max(0, tops[piece] ?? 0)) / norm;
      }, objective - promised);
    const allowed = CLOSE * Math.max(Math.abs(promised), FAINTEST * scaling.objective);
    const isNear = separation.tops.every((top, p) => top <= CLOSE * scaling.pieces[p]);
    if (!isNear || excessOf(separation) > allowed) continue;
    if (unit * dot(master.x, 0, master.x, 0, size + 1) > allowed) weight *= GROWTH;
    else return first.violation <= input.options.tolerance && excessOf(first) <= allowed ? start : x;
  }
  return isDefined(separation) ? x : start;
}
