/** The plane of two variables: where the constraints hold, and the contours of the objective. */
import { compileFunction } from "../../evaluate/compile.ts";
import { ON_VARIABLES } from "../../expression/graph.ts";
import { NO_INDEX } from "../../evaluate/model.ts";
import { OPTIONS, SettingError } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import { levelsOf, linesAt, ringsAbove } from "./contours.ts";
import { affordable, BUDGET } from "./field.ts";
import { positionsUsing } from "./many.ts";
import { envelopeOf, tabulate, type FunctionOfX } from "./plane.ts";
import { vectorOf } from "./point.ts";
import { studiesOf, type Study } from "./study.ts";
import type { Axis, Contour, Region, RegionRequest } from "./types.ts";
import { forEveryPoint } from "./window.ts";

const MOST_NODES = 111 ** 2;
const FEWEST_NODES = 5 ** 2;
/** An iterate this many times further off than the start and the origin is a wild step, and is left out of sight. */
const WILD = 10;

/** What to show of one variable: the point, the path and some room, but little beyond the bounds. */
function rangeOf(problem: Problem, variable: number, value: number, path: readonly number[]): Range {
  const [lower, upper] = [problem.lower[variable], problem.upper[variable]];
  const own = Math.max(Math.abs(value), Math.abs(problem.start[variable] - value));
  const size = own > 1e-8 * Math.min(1, upper - lower) ? own : Math.min(1, upper - lower) || 1;
  const near = [value, ...path.filter((step) => Math.abs(step - value) <= WILD * size)];
  const [low, high] = [near.reduce((a, b) => Math.min(a, b)), near.reduce((a, b) => Math.max(a, b))];
  const [from, to] = [Math.min(low - size / 4, value - 1.25 * size), Math.max(high + size / 4, value + 1.25 * size)];
  const [first, last] = [Math.min(low, Math.max(from, lower)), Math.max(high, Math.min(to, upper))];
  const margin = (last - first || size) / 20;
  return [first - margin, last + margin];
}

/**
 * Lowers `slack` to that of one constraint. It is measured in about how far the constraint changes over a cell,
 * so that edges are interpolated well where constraints of different scales meet.
 */
function tighten(slack: Float64Array, values: Float64Array, side: number): void {
  const changes = values.map((value, node) => Math.hypot(values[node + 1] - value, values[node + side] - value));
  const felt = changes.filter((change) => change > 0 && change < Infinity).sort();
  const unit = felt.at(felt.length >> 1) ?? 1;
  values.forEach((value, node) => (slack[node] = Math.min(slack[node], value < Infinity ? -value / unit : -1)));
}

function checkedPlane({ names, level }: Problem, plane: readonly number[]): readonly number[] {
  const count = level ?? names.length;
  if (plane[0] !== plane[1] && plane.every((variable) => variable < count)) return plane;
  throw new SettingError(`A region needs two different variables from 0 to ${count - 1}, not ${plane.join(" and ")}.`);
}

function gridSide(problem: Problem, studies: readonly Study[]): number {
  const roots = [problem.objective, ...problem.constraints.map(({ node }) => node)];
  // What depends on x alone is computed for one point at a time, at several times the cost of a batch.
  const perNode = studies.reduce(
    (sum, { field }) => sum + 40 + problem.names.length + (field.indexSet.names.length > 0 ? 24 * field.cost : 0),
    4 * problem.graph.reachable(roots, ON_VARIABLES).length + 1,
  );
  return Math.floor(Math.sqrt(affordable(BUDGET, perNode, FEWEST_NODES, MOST_NODES)));
}

export function regionOf(stated: Problem, request: RegionRequest): Region {
  const plane = checkedPlane(stated, request.plane ?? [0, 1]);
  const x = vectorOf(stated, request.at);
  const { problem, landmarks } = forEveryPoint(stated, x, request.landmarks);
  // With its level at 0, the constraint of a `worst` objective is that objective, or its negative.
  if (problem.level !== null) x[problem.level] = 0;
  const axes = plane.map((variable, k): Axis => {
    const path = (request.path ?? []).map((step) => step[k]);
    const range = request.view?.[k] ?? rangeOf(problem, variable, x[variable], path);
    return { name: problem.names[variable], range, scale: "linear" };
  });
  const positions = positionsUsing(problem, plane);
  const studies = studiesOf(problem, positions, landmarks);
  const grid = { x, plane, axes, side: gridSide(problem, studies) };
  const constraints = positions.map((position, k) => {
    const { equality, definesLevel } = problem.constraints[position];
    const measure = envelopeOf(studies[k], grid, BUDGET / studies.length);
    return { role: definesLevel ? "level" : equality ? "equality" : "inequality", measure };
  });
  const measuresOf = (role: string): FunctionOfX[] =>
    constraints.filter((constraint) => constraint.role === role).map(({ measure }) => measure);
  const table = (measure: FunctionOfX): Float64Array => tabulate(grid, measure);

  const slack = new Float64Array(grid.side ** 2).fill(grid.side);
  for (const measure of [...boundsOf(problem, plane), ...measuresOf("inequality")]) {
    const values = table(measure);
    // A constraint that the plane does not move may be active, and then holds only to the tolerance.
    if (!values.every((value) => value === values[0] && value <= OPTIONS.tolerance.default))
      tighten(slack, values, grid.side);
  }
  const objective = objectiveOf(problem, measuresOf("level"));
  const heights = table(objective);
  const contourAt = (level: number): Contour => ({ level, lines: linesAt(grid, heights, level) });
  const levels = levelsOf(heights);
  return {
    horizontal: axes[0],
    vertical: axes[1],
    point: [x[plane[0]], x[plane[1]]],
    feasible: ringsAbove(grid, slack, 0),
    equalities: measuresOf("equality").flatMap((measure) => linesAt(grid, table(measure), 0)),
    contours: levels.map(contourAt),
    attained: levels.length > 0 && Number.isFinite(objective(x)) ? contourAt(objective(x)) : null,
  };
}

function boundsOf({ lower, upper }: Problem, plane: readonly number[]): FunctionOfX[] {
  return plane
    .filter((variable) => lower[variable] > -Infinity || upper[variable] < Infinity)
    .map((variable) => (x) => Math.max(lower[variable] - x[variable], x[variable] - upper[variable]));
}

/** In the user's sense. `levels` are the constraints of a `worst` objective. */
function objectiveOf(problem: Problem, levels: readonly FunctionOfX[]): FunctionOfX {
  const sign = problem.sense === "minimize" ? 1 : -1;
  if (problem.level !== null) return (x) => sign * levels.reduce((most, level) => Math.max(most, level(x)), -Infinity);
  const objective = compileFunction(problem, problem.objective, 0);
  return (x) => objective.value(x, NO_INDEX);
}
