import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { linearForm } from "../../expression/linear.ts";
import { splitCorners } from "../../expression/split.ts";
import { flatten, single } from "../../expression/sums.ts";
import { exactly, multiply, ONE, UNDEFINED, type Interval } from "../../numeric/intervals/interval.ts";

/** A constant, and nodes that depend on the indices with their weights. All are enclosed. */
export interface Sum {
  readonly constant: Interval;
  readonly terms: ReadonlyMap<NodeId, Interval>;
}

/** The same where every node is an index, by axis. */
export interface Form {
  readonly constant: Interval;
  readonly weights: ReadonlyMap<number, Interval>;
}

/** Whether a node that depends on the indices is a sum or a fixed multiple of its arguments that do. */
function isLinearStep(graph: Graph, node: NodeId): boolean {
  const [kind, args] = [graph.kind[node], graph.args[node]];
  if (kind === "multiply") return args.some((factor) => !graph.dependsOn(factor, ON_INDICES));
  return (
    kind === "add" ||
    kind === "subtract" ||
    kind === "negate" ||
    (kind === "divide" && !graph.dependsOn(args[1], ON_INDICES))
  );
}

/** Expressions that are affine in the indices and whose maximum is `root`, if there are such. */
export function affinePieces(graph: Graph, root: NodeId): NodeId[] | null {
  const isConstantBranch = (node: NodeId): boolean =>
    (graph.kind[node] === "max" || graph.kind[node] === "min") &&
    graph.args[node].some((branch) => graph.isConstant(branch) && !graph.equals(branch, 0));
  const isAffine = (piece: NodeId): boolean =>
    graph.reachable([piece], ON_INDICES).every((node) => graph.kind[node] === "index" || isLinearStep(graph, node));
  if (isAffine(root)) return [root];
  // Splitting would add such a branch to other constants, and round.
  if (graph.reachable([root], ON_INDICES | ON_VARIABLES).some(isConstantBranch)) return null;
  const pieces = splitCorners(graph, root, (weight) => (graph.isConstant(weight) ? Math.sign(graph.value[weight]) : 0));
  return pieces.every(isAffine) ? pieces : null;
}

/** A piece of `affinePieces`, as its value where the `count` indices are 0 and its slope by each. Nothing is rounded. */
export function splitAffine(graph: Graph, piece: NodeId, count: number): { constant: NodeId; slopes: NodeId[] } {
  const form = linearForm(graph, piece, ON_INDICES);
  if (!form) throw new Error("The piece is not affine in its indices.");
  return {
    constant: form.constant,
    slopes: Array.from({ length: count }, (_, axis) => form.coefficients.get(axis) ?? graph.constant(0)),
  };
}

/** Opens the sums and fixed multiples of `weight` times `root`. `fixed` encloses a node that depends on no index. */
export function openSum(
  graph: Graph,
  root: NodeId,
  weight = ONE,
  fixed = (node: NodeId): Interval => (graph.isConstant(node) ? exactly(graph.value[node]) : UNDEFINED),
): Sum {
  const isFixed = (node: NodeId): boolean => !graph.dependsOn(node, ON_INDICES);
  const { constant, terms } = flatten({ graph, isFixed, fixed }, single(root, weight), false);
  return { constant, terms: new Map(terms) };
}

/** Null unless every term is an index. */
export function formOf(graph: Graph, { constant, terms }: Sum): Form | null {
  if ([...terms.keys()].some((node) => graph.kind[node] !== "index")) return null;
  return { constant, weights: new Map([...terms].map(([node, weight]) => [graph.value[node], weight])) };
}

export function scaleForm({ constant, weights }: Form, factor: Interval): Form {
  return {
    constant: multiply(constant, factor),
    weights: new Map([...weights].map(([axis, weight]) => [axis, multiply(weight, factor)])),
  };
}
