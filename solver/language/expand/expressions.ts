import type { NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import { counted, FOLLOW_UP } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import {
  bare,
  type Call,
  type Chain,
  type Counter,
  type Element,
  type Expression,
  type List,
  type Series,
  type WholeRange,
} from "../syntax/tree.ts";
import { expandCall } from "./calls.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { Forecast } from "./growth.ts";
import { stack, type Table, type Value } from "./table.ts";

const OPERATOR_NAMES: Readonly<Record<string, OperatorName>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
};

/** Remembering the result of a function costs about as much as this many operations. */
const STEPS_OF_A_USE = 12;
const STEPS_OF_A_COPY = 4;
const FEWEST_TO_FORECAST = 8;

/** The node of an expression that must be one finite number. */
export function expandScalar(on: Expansion, expression: Expression, frame: Frame): NodeId {
  const { graph } = on;
  on.spend(1, expression);
  switch (expression.kind) {
    case "number":
      return graph.constant(expression.value);
    case "group":
      return expandScalar(on, expression.inner, frame);
    case "negation":
      return graph.apply("negate", expandScalar(on, expression.inner, frame));
    case "power": {
      const base = expandScalar(on, expression.base, frame);
      return on.finite(graph.apply("power", base, expandScalar(on, expression.exponent, frame)), expression);
    }
    case "terms":
    case "factors":
      return expandChain(on, expression, frame);
    case "call":
      return on.finite(expandCall(on, expression, frame), expression);
    case "use":
      return expandUse(on, expression, frame);
    case "series":
      return expandSeries(on, expression, frame);
    case "comparison":
    case "and":
    case "or":
      throw on.refuse(
        expression,
        "is a condition, where a number is needed. Write if(condition, 1, 0) to make it one.",
      );
    case "list":
      throw on.refuse(expression, "is a list, where one number is needed. Group with round brackets.");
    default: {
      const value = expandValue(on, expression, frame);
      if (typeof value === "number") return on.finite(value, expression);
      const entry = `${on.source.excerpt(expression)}[${value.firstSubscripts.join(", ")}]`;
      throw on.refuse(
        expression,
        `is an array, where one number is needed. Write an entry such as ${entry}, or use sum(…, i = a:b) or norm(…).`,
      );
    }
  }
}

/** A number or an array, in which `inf` may stand. */
export function expandValue(on: Expansion, expression: Expression, frame: Frame): Value {
  switch (expression.kind) {
    case "local":
      return frame[expression.slot];
    case "global":
      return on.lookUp(expression.name);
    case "element":
      return expandElement(on, expression, frame);
    case "constant":
      return on.graph.constant(expression.value);
    case "group":
      return expandValue(on, expression.inner, frame);
    case "list":
      return expandList(on, expression, frame);
    case "negation": {
      const inner = expandValue(on, expression.inner, frame);
      if (typeof inner === "number") return on.graph.apply("negate", inner);
      on.spend(inner.nodes.length, expression);
      return { ...inner, nodes: inner.nodes.map((node) => on.graph.apply("negate", node)) };
    }
    default:
      return expandScalar(on, expression, frame);
  }
}

function expandList(on: Expansion, list: List, frame: Frame): Table {
  const rows = list.items.map((item) => {
    const row = expandValue(on, item, frame);
    on.spend(typeof row === "number" ? 1 : STEPS_OF_A_COPY * row.nodes.length, list);
    return row;
  });
  const table = stack(rows);
  if (table === null)
    throw on.refuse(
      list,
      rows.length === 0 ? "is empty. A list needs an entry." : "has rows of different lengths. Make them equal.",
    );
  if (table.shape.length > LIMITS.subscripts)
    throw on.refuse(list, `has more than the limit of ${LIMITS.subscripts} subscripts.`);
  return table;
}

function expandChain(on: Expansion, chain: Chain, frame: Frame): NodeId {
  const { graph } = on;
  const { operands, operators } = chain;
  let result = expandScalar(on, operands[0], frame);
  for (let i = 1; i < operands.length; i++) {
    const operator = OPERATOR_NAMES[operators[i - 1]];
    const right = expandScalar(on, operands[i], frame);
    if (operator === "divide" && graph.equals(right, 0)) {
      throw on.refuse({ from: chain.from, to: operands[i].to }, "divides by 0, so it has no finite value.");
    }
    result = on.finite(graph.apply(operator, result, right), chain);
  }
  return result;
}

export function expandWhole(on: Expansion, expression: Expression, frame: Frame, role: string): number {
  const value = on.constantOf(expandScalar(on, expression, frame), expression, role);
  if (Number.isInteger(value)) return value;
  throw on.refuse(expression, `is ${value}, but ${role} must be a whole number. Round it with floor(…) or ceil(…).`);
}

function expandElement(on: Expansion, element: Element, frame: Frame): NodeId {
  const { array, subscripts } = element;
  const table = expandValue(on, array, frame);
  if (typeof table === "number") throw on.refuse(element, `has a subscript, but ${array.name} is a single number.`);
  const { firstSubscripts, shape } = table;
  if (subscripts.length !== shape.length) {
    throw on.refuse(
      element,
      `has ${counted(subscripts.length, "subscript")}, but ${array.name} takes ${shape.length}.`,
    );
  }
  let position = 0;
  for (let axis = 0; axis < shape.length; axis++) {
    const offset = expandWhole(on, subscripts[axis], frame, "a subscript") - firstSubscripts[axis];
    if (offset < 0 || offset >= shape[axis]) throw refuseSubscripts(on, element, table, frame);
    position = position * shape[axis] + offset;
  }
  return table.nodes[position];
}

function refuseSubscripts(on: Expansion, element: Element, { firstSubscripts, shape }: Table, frame: Frame): Error {
  const { name } = element.array;
  const asked = `${name}[${element.subscripts.map((subscript) => expandWhole(on, subscript, frame, "a subscript")).join(", ")}]`;
  const last = firstSubscripts.map((first, axis) => first + shape[axis] - 1);
  const fault = asked === on.source.excerpt(element) ? "is out of range" : `asks for ${asked}, which is out of range`;
  return on.refuse(
    element,
    `${fault}. The entries run from ${name}[${firstSubscripts.join(", ")}] to ${name}[${last.join(", ")}].`,
  );
}

function expandUse(on: Expansion, use: Call, frame: Frame): NodeId {
  const defined = on.functions.get(use.name);
  if (defined === undefined) throw FOLLOW_UP;
  const args = use.args.map((argument) => expandScalar(on, argument, frame));
  const key = args.length === 1 ? args[0] : args.join();
  if (defined.size > LIMITS.graphNodes) throw on.tooLarge(use);
  on.spend(STEPS_OF_A_USE, use);
  let result = defined.results.get(key);
  if (result === undefined) defined.results.set(key, (result = on.enter(() => expandScalar(on, defined.body, args))));
  return result;
}

export function expandRange(on: Expansion, range: WholeRange, frame: Frame): { first: number; length: number } {
  const first = expandWhole(on, range.first, frame, "the end of a range");
  const last = expandWhole(on, range.last, frame, "the end of a range");
  // A computed range such as 1:i - 1 may rightly be empty. One in plain numbers is a slip.
  if (last < first && bare(range.first).kind === "number" && bare(range.last).kind === "number") {
    throw on.refuse(range, `is empty. A range counts upward: write ${last}:${first}.`);
  }
  return { first, length: Math.max(0, last - first + 1) };
}

/** Calls `visit` with each value of the counter in its slot of the frame. */
export function count(on: Expansion, { range, slot }: Counter, frame: Frame, visit: (value: number) => void): void {
  const { first, length } = expandRange(on, range, frame);
  if (length > LIMITS.graphNodes) throw on.tooLarge(range);
  const forecast = length > FEWEST_TO_FORECAST ? new Forecast(on.graph.size, length) : null;
  for (let i = 0; i < length; i++) {
    if (forecast?.overflows(on.graph.size, i)) throw on.tooLarge(range);
    on.spend(1, range);
    frame[slot] = on.graph.constant(first + i);
    visit(first + i);
  }
}

function expandSeries(on: Expansion, series: Series, frame: Frame): NodeId {
  const { graph } = on;
  const { counters, body, name } = series;
  const terms: NodeId[] = [];
  const visit = (depth: number): void => {
    if (depth < counters.length) count(on, counters[depth], frame, () => visit(depth + 1));
    else terms.push(expandScalar(on, body, frame));
  };
  visit(0);
  if (name === "sum") return on.finite(graph.sum(terms), series);
  return terms.reduce((product, term) => on.finite(graph.apply("multiply", product, term), series), graph.constant(1));
}
