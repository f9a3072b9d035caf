/**
 * What any node that is not a leaf means, given a way to `read` its arguments. A walk that goes through these
 * functions needs to know nothing of operators, nor of how many arguments a node has.
 */
import {
  EVERYTHING,
  exactly,
  middle,
  negate,
  ONE,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { ABSENT, isLeaf, isTable, type Builder, type Graph, type NodeId } from "./graph.ts";
import { NUMBERS, OPERATORS, type OperatorName } from "./operators/index.ts";
import type { Algebra, Enclosure, Operator } from "./operators/operator.ts";
import { AFFINE, type Shape } from "./shape.ts";
import type { Reader } from "./table.ts";
import { spend } from "../numeric/watch.ts";
import { WORK_ON_A_NODE } from "./store.ts";

export type { Reader };

function operatorOf(graph: Graph, node: NodeId): Operator {
  return OPERATORS[graph.kind[node] as OperatorName];
}

/** The value in double precision. */
export function valueOf(graph: Graph, node: NodeId, read: Reader<number>): number {
  if (isTable(graph.kind[node])) return graph.tableOf(node).value(read);
  const args = graph.args[node];
  const count = args.length;
  if (graph.kind[node] !== "add")
    return operatorOf(graph, node).evaluate(
      read(args[0]),
      count > 1 ? read(args[1]) : 0,
      count > 2 ? read(args[2]) : 0,
    );
  let sum = read(args[0]);
  for (let k = 1; k < count; k++) sum += read(args[k]);
  return sum;
}

function encloseBy(enclose: Enclosure, graph: Graph, node: NodeId, read: Reader<Interval>): Interval {
  const args = graph.args[node];
  const count = args.length;
  if (graph.kind[node] !== "add")
    return enclose(read(args[0]), count > 1 ? read(args[1]) : ZERO, count > 2 ? read(args[2]) : ZERO);
  let sum = read(args[0]);
  for (let k = 1; k < count; k++) sum = enclose(sum, read(args[k]), ZERO);
  return sum;
}

/** Holds the exact value at all real arguments within their ranges. Undefined if the node may be. */
export function rangeOf(graph: Graph, node: NodeId, read: Reader<Interval>): Interval {
  if (isTable(graph.kind[node])) return graph.tableOf(node).range(read);
  return encloseBy(operatorOf(graph, node).enclose, graph, node, read);
}

/** Holds what `valueOf` gives at all arguments within their ranges. */
export function computedRangeOf(graph: Graph, node: NodeId, read: Reader<Interval>): Interval {
  if (isTable(graph.kind[node])) return graph.tableOf(node).range(read);
  const { encloseComputed, enclose } = operatorOf(graph, node);
  return encloseBy(encloseComputed ?? enclose, graph, node, read);
}

/** The derivative by the argument at `position`, as a node. */
export function partialOf(graph: Graph, node: NodeId, position: number, on: Builder = graph): NodeId {
  if (isTable(graph.kind[node])) return graph.tableOf(node).partial(position);
  if (graph.kind[node] === "add") return graph.constant(1);
  const args = graph.args[node];
  return operatorOf(graph, node).partials[position](on, node, args[0], args[1] ?? ABSENT, args[2] ?? ABSENT);
}

/** That derivative in double precision. The node itself is read too. */
export function partialValueOf(graph: Graph, node: NodeId, position: number, read: Reader<number>): number {
  if (graph.kind[node] === "add") return 1;
  if (isTable(graph.kind[node]))
    return middle(graph.tableOf(node).partialRange(position, (each) => exactly(read(each))));
  const [a, b = 0, c = 0] = graph.args[node].map(read);
  return operatorOf(graph, node).partials[position](NUMBERS, read(node), a, b, c);
}

/**
 * Holds every difference quotient by the argument at `position`, and at a single point the derivative, or at a corner
 * a slope between those of its sides. Undefined where the node may jump. The node itself is read too.
 */
export function partialRangeOf(graph: Graph, node: NodeId, position: number, read: Reader<Interval>): Interval {
  const kind = graph.kind[node];
  if (kind === "add") return ONE;
  if (isTable(kind)) return graph.tableOf(node).partialRange(position, read);
  const { 0: a, 1: b = ZERO, 2: c = ZERO } = graph.args[node].map(read);
  const mayJump =
    kind === "select" ? position === 0 && a.low <= 0 && a.high > 0 : kind === "power" && position === 1 && a.low <= 0;
  if (mayJump || operatorOf(graph, node).mayJump?.(a, b)) return UNDEFINED;
  // The operator's own rule works on places in this list.
  const ranges = [read(node), a, b, c];
  const algebra: Algebra = {
    constant: (value) => ranges.push(exactly(value)) - 1,
    apply: (name, i, j = i, k = i) => ranges.push(OPERATORS[name].enclose(ranges[i], ranges[j], ranges[k])) - 1,
  };
  return ranges[operatorOf(graph, node).partials[position](algebra, 0, 1, 2, 3)];
}

/** An interval with the sign of that derivative: where it has no negative number the node rises with the argument. */
export function trendOf(graph: Graph, node: NodeId, position: number, read: Reader<Interval>): Interval {
  const kind = graph.kind[node];
  if (kind === "add") return ONE;
  if (isTable(kind)) return partialRangeOf(graph, node, position, read);
  // At a pole, or at the 0 of a root, the slope is infinite and still has a sign.
  const args = graph.args[node];
  if (kind === "divide") return position === 0 ? read(args[1]) : negate(read(args[0]));
  if (kind === "power" && position === 0 && read(args[0]).low >= 0) return read(args[1]);
  return operatorOf(graph, node).trends?.[position] ?? partialRangeOf(graph, node, position, read);
}

/** The node's own shape, jointly in its arguments that are not held, on ranges where it is defined. It is read too. */
export function curvatureOf(graph: Graph, node: NodeId, read: Reader<Interval>, isHeld: Reader<boolean>): Shape {
  if (graph.kind[node] === "add") return AFFINE;
  if (isTable(graph.kind[node])) return graph.tableOf(node).curvature(read, isHeld);
  const args = graph.args[node];
  const b = args.length > 1 ? read(args[1]) : ZERO;
  return operatorOf(graph, node).curvature(read(node), read(args[0]), b, args.map(isHeld));
}

/** A closed interval that the first argument must not leave. Quotients and powers have rules of their own. */
export function domainOf(graph: Graph, node: NodeId): Interval {
  return (isTable(graph.kind[node]) ? graph.tableOf(node) : operatorOf(graph, node)).domain ?? EVERYTHING;
}

/** What the last of `nodes` comes to. They come arguments first, and leaves may be left out. */
export function walk<Value>(
  graph: Graph,
  nodes: readonly NodeId[],
  ofLeaf: Reader<Value>,
  ofConstant: (value: number) => Value,
  ofNode: (graph: Graph, node: NodeId, read: Reader<Value>) => Value,
): Value {
  spend(WORK_ON_A_NODE * nodes.length);
  const values = new Map<NodeId, Value>();
  const read = (node: NodeId): Value =>
    values.get(node) ?? (graph.isConstant(node) ? ofConstant(graph.value[node]) : ofLeaf(node));
  for (const node of nodes) if (!isLeaf(graph.kind[node])) values.set(node, ofNode(graph, node, read));
  return read(nodes[nodes.length - 1]);
}
