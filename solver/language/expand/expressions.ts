import { ABSENT, type NodeId } from "../../expression/graph.ts";
import type { Span } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import {
  bare,
  isClosed,
  partsOf,
  type Chain,
  type Counter,
  type Expression,
  type Power,
  type Series,
  type WholeRange,
} from "../syntax/tree.ts";
import { commonShape, matrixPower, multiplyMatrices, noteFit, refuseShapes, spread, transpose } from "./arrays.ts";
import { expandCall } from "./calls.ts";
import { power } from "./complex-functions.ts";
import { add, divide, isReal, multiply, negate, realPart, subtract, sum, type Scalar } from "./complex.ts";
import { expandIntegral } from "./curves.ts";
import { expandColumn } from "./data.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { Forecast } from "./growth.ts";
import { entryOf, isLong, LongList, stackLong } from "./long-lists.ts";
import { listOverRows, sumOfList } from "./over-rows.ts";
import { expandElement } from "./subscripts.ts";
import { describeShape, firstComplex, isTable, stack, tableOf, type Quantity, type Value } from "./table.ts";
import { expandUse } from "./uses.ts";

const ARITHMETIC = { "+": add, "-": subtract, "*": multiply, ".*": multiply, "/": divide, "./": divide };
type Arithmetic = keyof typeof ARITHMETIC;

const STEPS_OF_A_COPY = 4;
const FEWEST_TO_FORECAST = 8;

/** What an expression stands for. It may be or hold `inf`, where no arithmetic is done on that. */
export function expand(on: Expansion, expression: Expression, frame: Frame): Quantity {
  switch (expression.kind) {
    case "local":
      return frame[expression.slot];
    case "number":
    case "constant":
      return on.graph.literal(expression.value, expression.text);
    case "global":
      return on.lookUp(expression.name);
    case "group":
      return expand(on, expression.inner, frame);
  }
  // What uses no index, counter or argument is expanded once, so that a function costs the same for each row of data.
  let known = frame.length === 0 || (on.repetitions === 0 && !on.long) ? null : on.invariants.get(expression);
  if (known === undefined)
    on.invariants.set(expression, (known = isClosed(expression) ? expandClosed(on, expression, frame) : null));
  return known ?? expandCompound(on, expression, frame);
}

/** It has nothing of a template that is being expanded, and so may have its own. */
function expandClosed(on: Expansion, expression: Expression, frame: Frame): Quantity {
  return on.long
    ? on.long.within(0, () => expandCompound(on, expression, frame))
    : expandCompound(on, expression, frame);
}

function expandCompound(on: Expansion, expression: Expression, frame: Frame): Quantity {
  switch (expression.kind) {
    case "factors":
    case "terms":
      return expandChain(on, expression, frame);
    case "element":
      return expandElement(on, expression, frame);
    case "power":
      return expandPower(on, expression, frame);
    case "call":
      return on.finite(expandCall(on, expression, frame), expression);
    case "imaginary":
      return { re: on.graph.constant(0), im: on.graph.constant(1), origin: expression.text };
    case "column":
      return expandColumn(on, expression, frame);
    case "list":
      return stackRows(
        on,
        expression,
        expression.items.map((item) => expand(on, item, frame)),
      );
    case "negation": {
      const inner = expand(on, expression.inner, frame);
      return isTable(inner)
        ? spread(on, expression, [inner], (entry) => negate(on.graph, entry))
        : negate(on.graph, inner);
    }
    case "transpose":
      return transpose(on, expression, expand(on, expression.inner, frame), expression.conjugates);
    case "use":
      return expandUse(on, expression, frame);
    case "series":
      return expandSeries(on, expression, frame);
    case "integral":
      return on.finite(expandIntegral(on, expression, frame), expression);
    default:
      throw on.refuse(
        expression,
        "is a condition, where a number is needed. Write if(condition, 1, 0) to make it one.",
      );
  }
}

/** Something to compute with: it holds no `inf`. */
export function expandOperand(on: Expansion, expression: Expression, frame: Frame): Quantity {
  on.spend(1, expression);
  const quantity = expand(on, expression, frame);
  if (typeof quantity === "number")
    return on.graph.dependence[quantity] === 0 ? on.finite(quantity, expression) : quantity;
  // A name's array may be long, and is met again and again.
  if (!isTable(quantity) || !on.finiteTables.has(quantity)) on.finite(quantity, expression);
  if (isTable(quantity)) on.finiteTables.add(quantity);
  return quantity;
}

export function expandOperands(on: Expansion, expressions: readonly Expression[], frame: Frame): Quantity[] {
  const operands: Quantity[] = [];
  for (let k = 0; k < expressions.length; k++) operands.push(expandOperand(on, expressions[k], frame));
  return operands;
}

function firstList(expression: Expression): Expression | undefined {
  return expression.kind === "list" ? expression : partsOf(expression).map(firstList).find(Boolean);
}

/** One finite number, real or complex. */
export function expandNumber(on: Expansion, expression: Expression, frame: Frame): Scalar {
  const quantity = expandOperand(on, expression, frame);
  if (!isTable(quantity)) return quantity;
  // Square brackets around one entry were surely meant to group it.
  const list =
    bare(expression).kind === "list" ? expression : quantity.nodes.length === 1 ? firstList(expression) : undefined;
  if (list !== undefined) throw on.refuse(list, "is a list, where one number is needed. Group with round brackets.");
  const entry =
    expression.kind === "global"
      ? `an entry such as ${expression.name}[${quantity.firstSubscripts.join(", ")}], or `
      : "";
  throw on.refuse(
    expression,
    `is an array (${describeShape(quantity)}), where one number is needed. Write ${entry}sum(…), max(…) or norm(…).`,
  );
}

/** The node of an expression that must be one finite, real number. */
export function expandScalar(on: Expansion, expression: Expression, frame: Frame): NodeId {
  return on.real(expandNumber(on, expression, frame), expression);
}

/** A real number or array, in which `inf` may stand. */
export function expandValue(on: Expansion, expression: Expression, frame: Frame): Value {
  const quantity = expand(on, expression, frame);
  const complex = firstComplex(quantity);
  return complex === undefined ? (quantity as Value) : on.real(complex, expression);
}

function stackRows(on: Expansion, list: Span, rows: readonly Quantity[]): Quantity {
  const long = on.long && stackLong(rows);
  if (long) return long;
  for (const row of rows) on.spend(isTable(row) ? STEPS_OF_A_COPY * row.nodes.length : 1, list);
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

function expandPower(on: Expansion, expression: Power, frame: Frame): Quantity {
  const base = expandOperand(on, expression.base, frame);
  const exponent = expandOperand(on, expression.exponent, frame);
  if (!isTable(base) && !isTable(exponent)) return on.finite(power(on.graph, base, exponent), expression);
  if (isTable(base) && expression.operator === "^") return matrixPower(on, expression, base, exponent);
  return spread(on, expression, [base, exponent], (a, b) => on.finite(power(on.graph, a, b), expression));
}

function combine(on: Expansion, span: Span, operator: Arithmetic, left: Scalar, right: Scalar): Scalar {
  const { graph } = on;
  const operation = ARITHMETIC[operator];
  if (operation === divide && graph.equals(realPart(right), 0) && (isReal(right) || graph.equals(right.im, 0)))
    throw on.refuse(span, "divides by 0, so it has no finite value.");
  return on.finite(operation(graph, left, right), span);
}

function combineQuantities(on: Expansion, span: Span, operator: Arithmetic, left: Quantity, right: Quantity): Quantity {
  if (!isTable(left) && !isTable(right)) return combine(on, span, operator, left, right);
  if (isTable(left) && isTable(right) && operator === "*") return multiplyMatrices(on, span, left, right);
  if (isTable(left) && isTable(right) && operator === "/")
    throw refuseShapes(on, span, left, right, 'Write "./" to divide entry by entry.');
  const result = spread(on, span, [left, right], (a, b) => combine(on, span, operator, a, b));
  if (operator === "-") noteFit(on, left, right);
  return result;
}

function expandChain(on: Expansion, chain: Chain, frame: Frame): Quantity {
  const { graph } = on;
  const { operands, operators } = chain;
  let left = expandOperand(on, operands[0], frame);
  for (let i = 1; i < operands.length; i++) {
    const operator = operators[i - 1] as Arithmetic;
    const right = expandOperand(on, operands[i], frame);
    const name = operator === "*" ? "multiply" : operator === "+" ? "add" : operator === "-" ? "subtract" : null;
    const node: NodeId =
      name !== null && typeof left === "number" && typeof right === "number" ? graph.apply(name, left, right) : ABSENT;
    // Most links join two real numbers, and nothing is wrong with them.
    if (node !== ABSENT && Number.isFinite(graph.value[node])) left = node;
    else left = combineQuantities(on, { from: chain.from, to: operands[i].to }, operator, left, right);
  }
  return left;
}

export function expandWhole(on: Expansion, expression: Expression, frame: Frame, role: string): number {
  if (expression.kind === "number" && Number.isInteger(expression.value)) return expression.value;
  const value = on.constantOf(on.real(expandNumber(on, expression, frame), expression, role), expression, role);
  if (Number.isInteger(value)) return value;
  throw on.refuse(expression, `is ${value}, but ${role} must be a whole number. Round it with floor(…) or ceil(…).`);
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
  const { capacity, size } = on.graph;
  if (length > capacity) throw on.tooLarge(range);
  const forecast = length > FEWEST_TO_FORECAST ? new Forecast(size, length, capacity) : null;
  on.repetitions++;
  for (let i = 0; i < length; i++) {
    if (forecast?.overflows(on.graph.size, i)) throw on.tooLarge(range);
    on.spend(1, range);
    frame[slot] = on.graph.constant(first + i);
    visit(first + i);
  }
  on.repetitions--;
}

/** One subscript for each counter. */
function expandListByFormula(on: Expansion, series: Series, frame: Frame, depth = 0): Quantity {
  if (depth === series.counters.length) return expand(on, series.body, frame);
  const long =
    on.long &&
    listOverRows(on, series.counters[depth], frame, (own) => expandListByFormula(on, series, own, depth + 1));
  if (long) return long;
  const rows: Quantity[] = [];
  count(on, series.counters[depth], frame, () => rows.push(expandListByFormula(on, series, frame, depth + 1)));
  return rows.length === 0 ? tableOf([]) : stackRows(on, series, rows);
}

function expandSeries(on: Expansion, series: Series, frame: Frame): Quantity {
  const { graph } = on;
  const { counters, body, name } = series;
  if (name === "list") return expandListByFormula(on, series, frame);
  const long =
    on.long &&
    name === "sum" &&
    counters.length === 1 &&
    listOverRows(on, counters[0], frame, (own) => expandOperand(on, body, own));
  if (long instanceof LongList) return on.finite(sumOfList(on, long), series);
  const terms: Quantity[] = [];
  const visit = (depth: number): void => {
    if (depth < counters.length) count(on, counters[depth], frame, () => visit(depth + 1));
    else terms.push(expandOperand(on, body, frame));
  };
  visit(0);
  if (name === "prod") {
    if (terms.some(isTable))
      throw on.refuse(body, 'is an array, but prod multiplies single numbers. Write "*" or ".*".');
    return (terms as Scalar[]).reduce((product, term) => combine(on, series, "*", product, term), graph.constant(1));
  }
  if (!terms.some(isTable)) return on.finite(sum(graph, terms as Scalar[]), series);
  if (terms.some(isLong)) return spread(on, series, terms, (...entries) => on.finite(sum(graph, entries), series));
  const { shape, nodes } = commonShape(on, series, terms) ?? tableOf([]);
  on.spend(terms.length * nodes.length, series);
  return on.finite(
    tableOf(
      nodes.map((_, k) =>
        sum(
          graph,
          terms.map((term) => entryOf(term, k)),
        ),
      ),
      shape,
    ),
    series,
  );
}
