import type { NodeId } from "../../expression/graph.ts";
import type { Span } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { bare, isClosed, partsOf } from "../syntax/parts.ts";
import type { Expression } from "../syntax/tree.ts";
import { expandChain, expandPower } from "./arithmetic.ts";
import { spread, transpose } from "./arrays.ts";
import { expandCall } from "./calls.ts";
import { negate, type Scalar } from "./complex.ts";
import { expandSeries } from "./counters.ts";
import { expandIntegral } from "./curves.ts";
import { expandColumn } from "./data.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { stackLong } from "./long-lists.ts";
import { expandElement } from "./subscripts.ts";
import { describeShape, firstComplex, isTable, stack, type Quantity, type Value } from "./table.ts";
import { expandUse } from "./uses.ts";

const STEPS_OF_A_COPY = 4;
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

export function stackRows(on: Expansion, list: Span, rows: readonly Quantity[]): Quantity {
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
