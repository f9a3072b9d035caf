import { compileFunction } from "../../evaluate/compile.ts";
import { ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";

/** The work that one request may do, in operations of the expression graph: about a second of it. */
export const BUDGET = 2e8;

/** A peak on the edge of a `where` set lies there only to rounding. */
const EDGE = 1e-10;

/** An expression over an index set. `points` holds index points one after another. */
export interface Field {
  readonly graph: Graph;
  readonly node: NodeId;
  readonly indexSet: IndexSet;
  /** About how many operations one index point takes. */
  readonly cost: number;
  values(x: Float64Array, points: Float64Array, into?: Float64Array): Float64Array;
  /** For each point, whether the `where` conditions hold. */
  admits(x: Float64Array, points: Float64Array): boolean[];
}

/** A Chebyshev polynomial is one node, but a recurrence as long as its degree. */
function costOf(graph: Graph, roots: readonly NodeId[]): number {
  const nodes = graph.reachable(roots, ON_INDICES);
  const degrees = nodes.map((node) => (graph.kind[node] === "chebyshev" ? graph.value[graph.args[node][1]] : 0));
  return 4 + nodes.length + 2 * degrees.reduce((most, degree) => Math.max(most, degree), 0);
}

export function fieldOf(problem: Problem, node: NodeId, indexSet: IndexSet): Field {
  const dimension = indexSet.names.length;
  const countOf = (points: Float64Array): number => (dimension === 0 ? 1 : points.length / dimension);
  function evaluatorOf(root: NodeId): Field["values"] {
    const compiled = compileFunction(problem, root, dimension);
    return (x, points, values = new Float64Array(countOf(points))) => {
      compiled.values(x, points, values.length, values);
      return values;
    };
  }
  const conditions = indexSet.where.map(evaluatorOf);
  return {
    graph: problem.graph,
    node,
    indexSet,
    cost: costOf(problem.graph, [node, ...indexSet.where]),
    values: evaluatorOf(node),
    admits(x, points) {
      const margins = conditions.map((condition) => condition(x, points));
      return Array.from({ length: countOf(points) }, (_, k) => margins.every((margin) => margin[k] <= EDGE));
    },
  };
}

/** How many points of a field a budget pays for, kept within what a picture needs. */
export function affordable(budget: number, cost: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.floor(budget / cost)));
}
