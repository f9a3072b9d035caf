/**
 * Finds a better basis for the variables. In a nearly dependent one, such as high powers of y, a slope of 1e-11 can lead
 * to a far better optimum, and no tolerance can tell it from rounding.
 */
import { compileFunction } from "../../evaluate/compile.ts";
import { linearise, type Linearisation } from "../../evaluate/linearisation.ts";
import type { Model } from "../../evaluate/model.ts";
import { NO_INDICES } from "../../evaluate/points.ts";
import { measureScaling, type Scaling } from "../../evaluate/scaling.ts";
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { dot, largest } from "../../numeric/dense.ts";
import { findWeakColumns } from "../../numeric/whiten.ts";
import { stopRuleOf, type Exchange } from "./aims.ts";
import { BASIS } from "./tolerances.ts";

/** A move of one variable, together with the moves of others that cancel nearly all of its effect. */
export interface Direction {
  readonly variable: number;
  /** In the user's units, with 1 for the variable itself. */
  readonly moves: Float64Array;
  /** Whether the effect that is left is below rounding. */
  readonly isLost: boolean;
}

export interface Basis {
  /** The other variables keep their own axes. */
  readonly directions: readonly Direction[];
  readonly scaling: Scaling;
}

/** The matrix of slopes may have this many entries, which is 200 MB. */
const MOST_ENTRIES = 2.5e7;
/** Of a long sum, this many terms for each variable show its slopes. */
const TERMS_PER_VARIABLE = 8;

/** The bases of the outermost powers, such as the residuals of a least-squares fit. */
function residualsOf(graph: Graph, root: NodeId): NodeId[] {
  const residuals = new Set<NodeId>();
  const outer = new Set([root]);
  for (const node of outer) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const moving = args.filter((argument) => graph.dependsOn(argument, ON_VARIABLES));
    if (kind === "power" && graph.isConstant(args[1])) residuals.add(args[0]);
    else if (kind === "add" || kind === "subtract" || moving.length === 1) for (const each of moving) outer.add(each);
  }
  return [...residuals];
}

/** The slopes of a nonlinear objective's residuals. Their products make up most of its Hessian. */
function objectiveSlopes(model: Model, x: Float64Array, mustStop: () => boolean): Linearisation[] {
  const { problem, objective } = model;
  const residuals = objective.linear ? [] : residualsOf(problem.graph, objective.node);
  const stride = Math.ceil(residuals.length / (TERMS_PER_VARIABLE * (objective.support.length + 2)));
  return residuals.flatMap((node, k) =>
    k % stride === 0 && !mustStop() ? linearise(model, compileFunction(problem, node, 0), x, NO_INDICES) : [],
  );
}

/** The slopes by variable, with each row's largest scaled entry at 1 and each column's length at 1. */
function columnsOf(
  slopes: readonly Linearisation[],
  { problem, size }: Model,
  { variables }: Scaling,
): { columns: Float64Array[]; lengths: number[] } {
  const count = slopes.reduce((sum, each) => sum + each.count, 0);
  const columns = Array.from(variables, () => new Float64Array(count));
  const row = new Float64Array(size);
  let at = 0;
  for (const { rows, count } of slopes) {
    for (let k = 0; k < count; k++, at++) {
      for (let j = 0; j < size; j++) row[j] = rows[k * size + j] * variables[j];
      const norm = largest(row);
      if (norm > 0 && norm < Infinity) for (let j = 0; j < size; j++) columns[j][at] = row[j] / norm;
    }
  }
  // The level of a `worst` objective must stay a variable of its own.
  if (problem.level !== null) columns[problem.level].fill(0);
  const lengths = columns.map((column) => Math.sqrt(dot(column, 0, column, 0, count)));
  columns.forEach((column, j) => column.forEach((entry, k) => (column[k] = entry / lengths[j] || 0)));
  return { columns, lengths };
}

/** The directions in which the slopes at the start are nearly dependent; null where there is no such trouble. */
export function findBasis({ input, samples }: Exchange, isLinear: boolean): Basis | null {
  const { model } = input;
  // The sizes of a linear problem are those of its constants, however small its values are at the start.
  const start = isLinear ? new Float64Array(model.size) : input.start;
  const rowCount = samples.reduce((sum, { count }) => sum + count, 0);
  const setsMove = model.pieces.some(({ where }) => where.some(({ support }) => support.length > 0));
  if (model.size < 2 || rowCount * model.size > MOST_ENTRIES || setsMove) return null;
  const mustStop = stopRuleOf(input);
  const sampled = model.pieces.map(({ g }, p) => linearise(model, g, start, samples[p]));
  const scaling = measureScaling(model, start, samples);
  const { columns, lengths } = columnsOf([...sampled, ...objectiveSlopes(model, start, mustStop)], model, scaling);
  const weak = findWeakColumns(columns, BASIS, mustStop);
  const trouble = isLinear ? BASIS.troubleForLinear : BASIS.troubleForNonlinear;
  if (!weak?.some(({ part }) => part < trouble && part >= BASIS.lost)) return null;
  const unit = (j: number): number => scaling.variables[j] / lengths[j];
  const directions = weak.map(({ column, part, weights }) => ({
    variable: column,
    moves: weights.map((weight, j) =>
      Math.abs(weight) > BASIS.negligibleWeight * Math.max(part, BASIS.lost) ? (weight * unit(j)) / unit(column) : 0,
    ),
    isLost: part < BASIS.lost,
  }));
  return { directions, scaling };
}
