/** Functions that make one number of an array. */
import type { NodeId } from "../../expression/graph.ts";
import type { Call, Expression } from "../syntax/tree.ts";
import { refuseShapes, spread } from "./arrays.ts";
import type { Rule } from "./calls.ts";
import { conjugate, divide, magnitude, multiply, partsOfScalar, sum, type Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expand, expandOperand } from "./expressions.ts";
import { describeShape, isTable, isVector, nodesOf } from "./table.ts";

export function expandList(on: Expansion, call: Call, argument: Expression, frame: Frame): readonly Scalar[] {
  const list = expandOperand(on, argument, frame);
  if (isVector(list)) return list.nodes;
  throw on.refuse(argument, `is ${describeShape(list)}, but ${call.name} needs a list here.`);
}

/** The entries of a call's only argument. */
function expandEntries(on: Expansion, call: Call, frame: Frame, cure: string): readonly Scalar[] {
  const list = expandOperand(on, call.args[0], frame);
  if (!isVector(list)) throw on.refuse(call, `has one argument, which is not a plain list. Write ${cure}.`);
  on.spend(list.nodes.length, call);
  return list.nodes;
}

function extremeOf(on: Expansion, call: Call, operator: "min" | "max", entries: readonly Scalar[]): NodeId {
  if (entries.length === 0) throw on.refuse(call, "has no entries to choose from.");
  return entries.map((entry) => on.real(entry, call)).reduce((a, b) => on.graph.apply(operator, a, b));
}

const extreme =
  (operator: "min" | "max"): Rule =>
  (on, call, frame) => {
    if (call.args.length === 1)
      return extremeOf(
        on,
        call,
        operator,
        expandEntries(on, call, frame, `${operator}(a, b), or "worst" over an index`),
      );
    const operands = call.args.map((argument) => expandOperand(on, argument, frame));
    if (operands.some(isTable))
      return spread(on, call, operands, (...entries) => extremeOf(on, call, operator, entries));
    return extremeOf(on, call, operator, operands as Scalar[]);
  };

function expandOrder(on: Expansion, call: Call, frame: Frame, isOfVector: boolean): number {
  const order = expand(on, call.args[1], frame);
  const p = typeof order === "number" && on.graph.isConstant(order) ? on.graph.value[order] : NaN;
  if (p >= 1 && isOfVector) return p;
  const forms = "norm(v, p) takes a list v, and a constant p from 1 to inf. Write norm([a, b]) for several numbers.";
  throw on.refuse(call, `is not a norm of a list. ${forms}`);
}

const norm: Rule = (on, call, frame) => {
  const { graph } = on;
  const array = expandOperand(on, call.args[0], frame);
  const entries = nodesOf(array);
  const p = call.args.length === 1 ? 2 : expandOrder(on, call, frame, isVector(array));
  on.spend(2 * entries.length, call);
  if (entries.length <= 1) return magnitude(graph, entries[0] ?? graph.constant(0));
  const raised = (node: NodeId, exponent: number): NodeId => graph.apply("power", node, graph.constant(exponent));
  if (p === 2) return graph.apply("sqrt", graph.sum(entries.flatMap(partsOfScalar).map((part) => raised(part, 2))));
  const sizes = entries.map((entry) => magnitude(graph, entry));
  if (p === Infinity) return extremeOf(on, call, "max", sizes);
  // With a rounded exponent it would not quite be convex.
  const root = graph.exact.apply("divide", graph.constant(1), graph.constant(p));
  return graph.apply("power", graph.sum(sizes.map((size) => raised(size, p))), root);
};

const dot: Rule = (on, call, frame) => {
  const { graph } = on;
  const [a, b] = call.args.map((argument) => expandOperand(on, argument, frame));
  if (!isVector(a) || !isVector(b) || a.nodes.length !== b.nodes.length)
    throw refuseShapes(on, call, a, b, "An inner product needs two lists of one length.");
  on.spend(2 * a.nodes.length, call);
  return sum(
    graph,
    a.nodes.map((entry, k) => multiply(graph, conjugate(graph, entry), b.nodes[k])),
  );
};

export const REDUCTIONS: Readonly<Record<string, Rule>> = {
  min: extreme("min"),
  max: extreme("max"),
  sum: (on, call, frame) => sum(on.graph, expandEntries(on, call, frame, "sum(E, i = 1:n)")),
  prod: (on, call, frame) =>
    expandEntries(on, call, frame, "prod(E, i = 1:n)").reduce((a, b) => multiply(on.graph, a, b), on.graph.constant(1)),
  mean(on, call, frame) {
    const entries = expandEntries(on, call, frame, "mean([a, b])");
    return divide(on.graph, sum(on.graph, entries), on.graph.constant(entries.length));
  },
  length: (on, call, frame) => {
    const list = expand(on, call.args[0], frame);
    if (isVector(list)) return on.graph.constant(list.nodes.length);
    throw on.refuse(
      call.args[0],
      `is ${describeShape(list)}, but only a list has a length. For a matrix, write length(A[:, 1]).`,
    );
  },
  norm,
  dot,
};
