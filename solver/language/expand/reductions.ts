/** Functions that make one number of an array. */
import type { NodeId } from "../../expression/graph.ts";
import { sizeOf } from "../../model/variables.ts";
import type { Call, Expression } from "../syntax/tree.ts";
import { refuseShapes, spread, sumOfProducts } from "./arrays.ts";
import type { Rule } from "./calls.ts";
import { divide, magnitude, multiply, partsOfScalar, sum, type Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expand, expandOperand } from "./expressions.ts";
import { LongList } from "./long-lists.ts";
import { numberingOf, reduce, sumOfList } from "./over-rows.ts";
import { describeShape, isTable, isVector, nodesOf, type Table } from "./table.ts";

export function expandList(on: Expansion, call: Call, argument: Expression, frame: Frame): readonly Scalar[] {
  const list = expandOperand(on, argument, frame);
  if (isVector(list)) return list.nodes;
  throw on.refuse(argument, `is ${describeShape(list)}, but ${call.name} needs a list here.`);
}

/** A call's only argument. */
function expandEntries(on: Expansion, call: Call, frame: Frame, cure: string): Table<Scalar> {
  const list = expandOperand(on, call.args[0], frame);
  if (!isVector(list)) throw on.refuse(call, `has one argument, which is not a plain list. Write ${cure}.`);
  if (!(list instanceof LongList)) on.spend(list.nodes.length, call);
  return list;
}

const totalOf = (on: Expansion, list: Table<Scalar>): Scalar =>
  list instanceof LongList ? sumOfList(on, list) : sum(on.graph, list.nodes);

function extremeOfList(on: Expansion, call: Call, operator: "min" | "max", list: Table<Scalar>): NodeId {
  const { graph, long } = on;
  if (long === null || !(list instanceof LongList)) return extremeOf(on, call, operator, list.nodes);
  const turned = (node: NodeId): NodeId => (operator === "max" ? node : graph.apply("negate", node));
  return turned(reduce(long, "max", turned(on.real(list.template, call)), numberingOf(list.shape[0])));
}

function extremeOf(on: Expansion, call: Call, operator: "min" | "max", entries: readonly Scalar[]): NodeId {
  if (entries.length === 0) throw on.refuse(call, "has no entries to choose from.");
  return entries.map((entry) => on.real(entry, call)).reduce((a, b) => on.graph.apply(operator, a, b));
}

const extreme =
  (operator: "min" | "max"): Rule =>
  (on, call, frame) => {
    if (call.args.length === 1)
      return extremeOfList(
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
  const entries = array instanceof LongList ? [array.template] : nodesOf(array);
  const overRows = (kind: "sum" | "max", node: NodeId): NodeId =>
    on.long && array instanceof LongList ? reduce(on.long, kind, node, numberingOf(array.shape[0])) : node;
  const p = call.args.length === 1 ? 2 : expandOrder(on, call, frame, isVector(array));
  on.spend(2 * entries.length, call);
  if (entries.length <= 1 && !(array instanceof LongList)) return magnitude(graph, entries[0] ?? graph.constant(0));
  const raised = (node: NodeId, exponent: number): NodeId => graph.apply("power", node, graph.constant(exponent));
  if (p === 2)
    return graph.apply(
      "sqrt",
      overRows("sum", graph.sum(entries.flatMap(partsOfScalar).map((part) => raised(part, 2)))),
    );
  const sizes = entries.map((entry) => magnitude(graph, entry));
  if (p === Infinity) return overRows("max", extremeOf(on, call, "max", sizes));
  // With a rounded exponent it would not quite be convex.
  const root = graph.exact.apply("divide", graph.constant(1), graph.constant(p));
  return graph.apply("power", overRows("sum", graph.sum(sizes.map((size) => raised(size, p)))), root);
};

const dot: Rule = (on, call, frame) => {
  const [a, b] = call.args.map((argument) => expandOperand(on, argument, frame));
  if (!isVector(a) || !isVector(b) || sizeOf(a.shape) !== sizeOf(b.shape))
    throw refuseShapes(on, call, a, b, "An inner product needs two lists of one length.");
  return sumOfProducts(on, call, a, b, true);
};

export const REDUCTIONS: Readonly<Record<string, Rule>> = {
  min: extreme("min"),
  max: extreme("max"),
  sum: (on, call, frame) => totalOf(on, expandEntries(on, call, frame, "sum(E, i = 1:n)")),
  prod: (on, call, frame) =>
    expandEntries(on, call, frame, "prod(E, i = 1:n)").nodes.reduce(
      (a, b) => multiply(on.graph, a, b),
      on.graph.constant(1),
    ),
  mean(on, call, frame) {
    const list = expandEntries(on, call, frame, "mean([a, b])");
    return divide(on.graph, totalOf(on, list), on.graph.constant(sizeOf(list.shape)));
  },
  length: (on, call, frame) => {
    const list = expand(on, call.args[0], frame);
    if (isVector(list)) return on.graph.constant(sizeOf(list.shape));
    throw on.refuse(
      call.args[0],
      `is ${describeShape(list)}, but only a list has a length. For a matrix, write length(A[:, 1]).`,
    );
  },
  norm,
  dot,
};
