/** Why a problem cannot be solved at all: an expression without a value, or an index set without a point. */
import type { NodeId } from "../expression/graph.ts";
import { printNode } from "../expression/print.ts";
import { valuesAt } from "../expression/values.ts";
import { faultyNode, isNeverDefined, restrictionOf } from "../model/domains.ts";
import { describePlace } from "../model/naming.ts";
import { placeOf, type IndexSet, type Problem } from "../model/problem.ts";
import { SINGLE_POINT } from "../model/sign.ts";
import { formatNumber } from "../numeric/format.ts";
import type { Separation } from "../separate/separation.ts";
import type { Run } from "./run.ts";
import type { Session } from "./session.ts";

/** A stretch is followed in this many steps to each end of its range, and its own ends are then found by halving. */
const STEPS = 64;
const HALVINGS = 60;

/** How far from `from` towards `to` a property holds without a break, as far as samples show. */
function reachOf(holds: (position: number) => boolean, from: number, to: number): number {
  if (!Number.isFinite(to))
    return holds(Math.sign(to) * Number.MAX_SAFE_INTEGER)
      ? to
      : reachOf(holds, from, from + Math.sign(to) * 1e3 * (1 + Math.abs(from)));
  let [inside, outside] = [from, NaN];
  for (let step = 1; step <= STEPS && Number.isNaN(outside); step++) {
    const next = step === STEPS ? to : from + ((to - from) * step) / STEPS;
    if (holds(next)) inside = next;
    else outside = next;
  }
  for (let step = 0; step < HALVINGS && !Number.isNaN(outside); step++) {
    const middle = inside / 2 + outside / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** Such as ` for y from 0 to 0.5`: along each axis through the point, where the node has no value. */
function describeStretch(problem: Problem, node: NodeId, indexSet: IndexSet, point: readonly number[]): string {
  const used = new Set(problem.graph.reachable([node]));
  const parts = indexSet.names.flatMap((name, axis) => {
    if (!used.has(problem.graph.index(axis))) return [];
    const y = point[axis];
    const range = indexSet.ranges[axis].find(([low, high]) => low <= y && y <= high) ?? [y, y];
    const holds = (position: number): boolean => isNeverDefined(problem, node, indexSet, point.with(axis, position));
    const [low, high] = range.map((end) => formatNumber(reachOf(holds, y, end), 7));
    return low === high ? `${name} = ${low}` : `${name} from ${low} to ${high}`;
  });
  return parts.length === 0 ? "" : ` for ${parts.join(", ")}`;
}

function explainUndefined(
  problem: Problem,
  root: NodeId,
  indexSet: IndexSet,
  x: Float64Array,
  point: readonly number[],
): string {
  const { graph } = problem;
  const node = faultyNode(graph, root, x, point);
  const cure = "Give the variables a start at which it is defined, or check the formula.";
  if (node === null) return cure;
  const print = (each: NodeId): string => printNode(graph, each, { variables: problem.names, indices: indexSet.names });
  const argument = restrictionOf(graph, node)?.argument ?? graph.args[node][0] ?? node;
  const culprit = `There ${print(argument)} is ${formatNumber(valuesAt(graph, [argument], x, point)[0], 4)}`;
  if (!isNeverDefined(problem, node, indexSet, point))
    return `${culprit}, so ${print(node)} has no value, and no start was found at which it has one. ${cure}`;
  const stretch = describeStretch(problem, node, indexSet, point);
  return `${culprit}, and ${print(node)} has no value${stretch}, whatever the variables are. Change the formula, the bounds or the index set.`;
}

/** The piece of a statement whose index set seems to have no point. One repeat of a counted constraint may well be empty. */
export function emptyPiece({ model: { problem, pieces } }: Run, { peaks }: Separation): number | undefined {
  if (peaks.every((found) => found.length > 0)) return undefined;
  const lineOf = (p: number): number => problem.constraints[pieces[p].constraint].line;
  const filled = new Set(peaks.flatMap((found, p) => (found.length > 0 ? lineOf(p) : [])));
  return [...peaks.keys()].find((p) => !filled.has(lineOf(p)));
}

/** The message of the status `error`, or null where the incumbent is a point of the problem. */
export function faultOf({ problem, prepared, incumbent: { attempt, x, precise } }: Session): string | null {
  if (precise) return null;
  const { run, separation } = attempt;
  const { pieces } = run.model;
  const faulty = separation.tops.indexOf(Infinity);
  const constraint = pieces[faulty]?.constraint;
  if (constraint < problem.constraints.length) {
    const { node, indexSet } = problem.constraints[constraint];
    const point = prepared.indexBack(constraint, separation.peaks[faulty][0].point, x);
    const place = describePlace(placeOf(problem, constraint, point));
    return `The constraint ${place} is undefined or infinite. ${explainUndefined(problem, node, indexSet, x, Array.from(point))}`;
  }
  if (faulty >= 0 || !Number.isFinite(separation.objective))
    return `The objective is undefined or infinite. ${explainUndefined(problem, problem.objective, SINGLE_POINT, x, [])}`;
  const empty = emptyPiece(run, separation);
  if (empty === undefined) return null;
  const { label } = run.model.problem.constraints[pieces[empty].constraint];
  return `The index set of the constraint ${label} seems to be empty: no point was found that meets its where conditions.`;
}
