import { ON_INDICES, type NodeId } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { withLimits } from "../../expression/limits.ts";
import type { Reader } from "../../expression/table.ts";
import { INDEXED_QUOTIENT } from "../../expression/traits.ts";
import { outline } from "../../numeric/intervals/boxes.ts";
import { between, EVERYTHING, type Interval } from "../../numeric/intervals/interval.ts";
import { createRandom } from "../../numeric/random.ts";
import type { Constraint, IndexSet, LimitPlace, Problem } from "../problem.ts";
import { SINGLE_POINT } from "../sign.ts";
import { withoutOpenEnd } from "./open-ends.ts";

/** At how many points, beside the start, a quadrature rule is made accurate. */
const PROBES = 6;
/** How far from its start a variable is probed, as a multiple of its size or of 1. */
const PROBE_REACH = 2;

function rangeOfLeaf({ graph, lower, upper }: Problem, { ranges }: IndexSet): Reader<Interval> {
  const box = outline(ranges);
  return (leaf) => {
    const position = graph.value[leaf];
    if (graph.kind[leaf] === "variable") return between(lower[position], upper[position]);
    return graph.kind[leaf] === "index" ? box[position] : EVERYTHING;
  };
}

/** Values for the leaves. The indices are at their lowest in probe 0, at their highest in probe 1, and then anywhere. */
function probe(problem: Problem, indexSet: IndexSet, number: number): Reader<number> {
  const { graph, start } = problem;
  const rangeOf = rangeOfLeaf(problem, indexSet);
  const random = createRandom(number + 1);
  const values = new Map<NodeId, number>();
  const draw = (leaf: NodeId): number => {
    const { low, high } = rangeOf(leaf);
    const isIndex = graph.kind[leaf] === "index";
    if (isIndex && high - low < Infinity) return low + (high - low) * (number < 2 ? number : random());
    const centre = Math.min(high, Math.max(low, graph.kind[leaf] === "variable" ? start[graph.value[leaf]] : 0));
    const reach = number === 0 ? 0 : PROBE_REACH * Math.max(1, Math.abs(centre));
    const [from, to] = [Math.max(low, centre - reach), Math.min(high, centre + reach)];
    return from + (to - from) * random();
  };
  return (leaf) => values.get(leaf) ?? values.set(leaf, draw(leaf)).get(leaf) ?? 0;
}

function fitRules(problem: Problem, root: NodeId, indexSet: IndexSet): void {
  const { graph } = problem;
  for (const node of graph.reachable([root])) {
    if (graph.kind[node] !== "integral") continue;
    const integral = integralAt(graph, node);
    fitRules(problem, integral.integrand, indexSet);
    integral.fit(Array.from({ length: PROBES + 1 }, (_, number) => probe(problem, indexSet, number)));
  }
}

/** Finishes a problem that has just been read. */
export function settle(read: Problem): Problem {
  const problem = withLimitsAndRules(read);
  if (!problem.constraints.some(({ indexSet }) => indexSet.openConditions)) return problem;
  return { ...problem, constraints: problem.constraints.map((constraint) => withoutOpenEnd(problem, constraint)) };
}

/** Each removable 0/0 gets its limit, and each integral its rule. */
function withLimitsAndRules(problem: Problem): Problem {
  const { graph } = problem;
  const mayVanish = ({ node }: Constraint): boolean => graph.traits.holds(node, INDEXED_QUOTIENT);
  if (!graph.hasIntegrals && !problem.constraints.some(mayVanish)) return problem;
  const places = new Map<string, LimitPlace>();
  const constraints = problem.constraints.map((constraint): Constraint => {
    const { indexSet, label } = constraint;
    if (!mayVanish(constraint)) return constraint;
    const leaves = { along: ON_INDICES, rangeOf: rangeOfLeaf(problem, indexSet), typical: probe(problem, indexSet, 2) };
    const { node, limits } = withLimits(graph, constraint.node, leaves);
    for (const { pivot, at } of limits) {
      const place =
        graph.kind[pivot] === "index"
          ? { label, index: indexSet.names[graph.value[pivot]], at }
          : { label, index: null, at: null };
      places.set(JSON.stringify(place), place);
    }
    return limits.length > 0 ? { ...constraint, node } : constraint;
  });
  if (graph.hasIntegrals) {
    fitRules(problem, problem.objective, SINGLE_POINT);
    for (const { node, indexSet } of constraints) fitRules(problem, node, indexSet);
  }
  return places.size > 0 ? { ...problem, constraints, limits: [...places.values()] } : problem;
}
