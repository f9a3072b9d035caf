/** Powers, and chains of terms or factors. */
import { ABSENT, type NodeId } from "../../expression/graph.ts";
import type { Span } from "../errors.ts";
import type { Chain, Power } from "../syntax/tree.ts";
import { matrixPower, multiplyMatrices, noteFit, refuseShapes, spread } from "./arrays.ts";
import { power } from "./complex-functions.ts";
import { add, divide, isReal, multiply, realPart, subtract, type Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandOperand } from "./expressions.ts";
import { isTable, type Quantity } from "./table.ts";

const ARITHMETIC = { "+": add, "-": subtract, "*": multiply, ".*": multiply, "/": divide, "./": divide };
type Arithmetic = keyof typeof ARITHMETIC;

export function expandPower(on: Expansion, expression: Power, frame: Frame): Quantity {
  const base = expandOperand(on, expression.base, frame);
  const exponent = expandOperand(on, expression.exponent, frame);
  if (!isTable(base) && !isTable(exponent)) return on.finite(power(on.graph, base, exponent), expression);
  if (isTable(base) && expression.operator === "^") return matrixPower(on, expression, base, exponent);
  return spread(on, expression, [base, exponent], (a, b) => on.finite(power(on.graph, a, b), expression));
}

export function combine(on: Expansion, span: Span, operator: Arithmetic, left: Scalar, right: Scalar): Scalar {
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

export function expandChain(on: Expansion, chain: Chain, frame: Frame): Quantity {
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
