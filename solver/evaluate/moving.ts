/**
 * A constraint g ≤ 0 over {y : h(x, y) ≤ 0} says that min(g, −h₁, …, −hₘ) ≤ 0 all over its ranges, and that maximum is
 * continuous in x even where the set vanishes. At a peak its slope in x is that of the alternatives' weighted mean,
 * under the peak's multipliers (Stein and Still). So the weights become further indices, and that mean becomes the piece.
 */
import { ON_INDICES, type NodeId } from "../expression/graph.ts";
import { valuesAt } from "../expression/values.ts";
import type { IndexSet, Problem } from "../model/problem.ts";
import { isVast, windowAt } from "../model/sets/window.ts";
import { createRandom } from "../numeric/random.ts";
import { outline } from "../numeric/intervals/boxes.ts";
import type { ModelFunction, Piece } from "./model.ts";

/** The set is closed, so a point must lie clear of it to be excused. By this much, relative to g: well below the tolerance. */
const CLEARANCE = 2e-10;
const SIZE_SAMPLES = 15;

/** The median size of each node at the start, or 1 where that is 0. */
function typicalSizes({ graph, start }: Problem, nodes: readonly NodeId[], { ranges }: IndexSet): number[] {
  const random = createRandom(SIZE_SAMPLES);
  const samples = Array.from({ length: SIZE_SAMPLES }, () => {
    const point = outline(ranges).map(({ low, high }) => low + (high - low) * random());
    return valuesAt(graph, nodes, start, point);
  });
  return nodes.map((_, k) => {
    const sizes = samples.map((values) => Math.abs(values[k])).filter(Number.isFinite);
    return sizes.sort((a, b) => a - b)[sizes.length >> 1] || 1;
  });
}

/** `steepness` scales the conditions beside g. The larger it is, the less a method is drawn to make the set empty. */
export function movingPiece(
  problem: Problem,
  constraint: number,
  [g, ...conditions]: readonly NodeId[],
  steepness: number,
  compileOver: (node: NodeId, dimension: number) => ModelFunction,
): Piece {
  const { graph } = problem;
  const { indexSet } = problem.constraints[constraint];
  const dimension = indexSet.names.length;
  const host = { ...indexSet, where: [] };
  const hostAt = isVast(indexSet)
    ? (x: Float64Array): IndexSet => ({ ...host, ranges: windowAt(graph, indexSet, x) })
    : undefined;
  const [size, ...sizes] = typicalSizes(problem, [g, ...conditions], hostAt?.(problem.start) ?? host);
  const unit = Math.max(1, size);
  const factors = sizes.map((each) => (steepness * unit) / each);
  const walls = conditions.map((condition, k) =>
    graph.apply(
      "subtract",
      graph.constant(CLEARANCE * unit),
      graph.apply("multiply", graph.constant(factors[k]), condition),
    ),
  );
  const alternatives = [g, ...walls];
  const shares = alternatives.map((node, k) => {
    const weight = graph.index(dimension + k);
    // Outside the set g may be undefined, and there it has no weight.
    return graph.apply("select", weight, graph.apply("multiply", weight, node), graph.constant(0));
  });
  return {
    constraint,
    g: compileOver(graph.sum(shares), dimension + shares.length),
    equality: false,
    indexSet: {
      names: [...indexSet.names, ...shares.map(() => "weight")],
      ranges: [...indexSet.ranges, ...shares.map(() => [[0, 1] as const])],
      where: [],
    },
    where: [],
    moving: {
      host,
      hostAt,
      alternatives: alternatives.map((node) => compileOver(node, dimension)),
      factors,
      isWhole: conditions.every((condition) => !graph.dependsOn(condition, ON_INDICES)),
    },
  };
}
