/** A lower limit on |A| is not convex. But A is then never 0 on its band, and so keeps one sign there. */
import { substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { OPERATORS, type OperatorName } from "../../expression/operators/index.ts";
import { splineAt } from "../../expression/splines.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import { encloseNode } from "../enclose-node.ts";
import type { Constraint, Problem } from "../problem.ts";
import { isLinear } from "../rows/parts.ts";

/** One constraint on one connected part of its index set, where `size` cannot be 0. */
export interface Band {
  readonly constraint: number;
  readonly size: NodeId;
  readonly ranges: readonly (readonly Range[])[];
}

/** Wherever it is defined. */
function isContinuous(graph: Graph, root: NodeId): boolean {
  return graph.reachable([root], ON_INDICES).every((node) => {
    const kind = graph.kind[node];
    if (kind === "spline") return splineAt(graph, node).isContinuous;
    if (kind === "power") return graph.isConstant(graph.args[node][1]);
    return kind === "index" || (kind !== "select" && kind !== "integral" && !OPERATORS[kind as OperatorName].mayJump);
  });
}

function sizeWithFloor(problem: Problem, { node, equality, indexSet }: Constraint): NodeId | undefined {
  const { graph } = problem;
  if (equality || indexSet.where.length > 0) return undefined;
  const size = graph.reachable([node], ON_VARIABLES).find((each) => graph.kind[each] === "abs");
  if (size === undefined || !isLinear(graph, graph.args[size][0]) || !isContinuous(graph, size)) return undefined;
  const atZero = substitute(graph, node, new Map([[size, graph.constant(0)]]), graph.exact);
  return encloseNode(problem, atZero, indexSet).low > 0 ? size : undefined;
}

/** Null where there are more than `most`. */
export function bandsOf(problem: Problem, most: number): Band[] | null {
  const bands: Band[] = [];
  for (let constraint = 0; constraint < problem.constraints.length && bands.length <= most; constraint++) {
    const { ranges } = problem.constraints[constraint].indexSet;
    const size = sizeWithFloor(problem, problem.constraints[constraint]);
    if (size === undefined || ranges.slice(1).some((union) => union.length > 1)) continue;
    if (ranges.length === 0) bands.push({ constraint, size, ranges });
    else for (const range of ranges[0]) bands.push({ constraint, size, ranges: ranges.with(0, [range]) });
  }
  return bands.length <= most ? bands : null;
}

/** The problem in which A is negative on the bands whose bits are set in `pattern`, and positive on the others. */
export function withSigns(problem: Problem, bands: readonly Band[], pattern: number): Problem {
  const { graph } = problem;
  const signed = bands.map(({ constraint, size, ranges }, k): Constraint => {
    const stated = problem.constraints[constraint];
    const [inner] = graph.args[size];
    const own = (pattern >> k) & 1 ? graph.apply("negate", inner) : inner;
    const node = substitute(graph, stated.node, new Map([[size, own]]));
    return { ...stated, node, indexSet: { ...stated.indexSet, ranges } };
  });
  const others = problem.constraints.filter((_, k) => !bands.some(({ constraint }) => constraint === k));
  return { ...problem, constraints: [...others, ...signed] };
}
