import { substitute } from "../../expression/derivatives.ts";
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { SettingError } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { entriesOf } from "../../model/variables.ts";
import type { Point } from "./types.ts";

/** Every scalar variable of the problem at a point. Throws a SettingError where the point is another problem's. */
export function vectorOf(problem: Problem, point: Point): Float64Array {
  const values =
    "variables" in point
      ? problem.blocks.flatMap(({ name }) =>
          Object.hasOwn(point.variables, name)
            ? entriesOf(point.variables[name]).flatMap((entry) =>
                typeof entry === "number" ? entry : [entry.re, entry.im],
              )
            : [],
        )
      : [...point];
  if ("variables" in point && problem.level !== null)
    values.push(problem.inDecibels ? 10 ** ((point.objective ?? -Infinity) / 20) : (point.objective ?? 0));
  if (values.length !== problem.names.length) {
    throw new SettingError(`The point gives ${values.length} values, but the problem has ${problem.names.length}.`);
  }
  return Float64Array.from(values);
}

/** The expression with the point's values in the place of its variables. */
export function withValues(graph: Graph, root: NodeId, x: Float64Array): NodeId {
  graph.capacity = Infinity;
  const variables = graph.reachable([root], ON_VARIABLES).filter((node) => graph.kind[node] === "variable");
  return substitute(graph, root, new Map(variables.map((node) => [node, graph.constant(x[graph.value[node]])])));
}
