/** `if(condition, A, B)` */
import type { NodeId } from "../../expression/graph.ts";
import { bare } from "../syntax/parts.ts";
import type { Call, Expression } from "../syntax/tree.ts";
import { spread } from "./arrays.ts";
import { imaginaryPart, isReal, originOf, realPart, type Scalar } from "./complex.ts";
import { choose, expandCondition, type Condition } from "./conditions.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandOperand } from "./expressions.ts";
import { isTable, type Quantity } from "./table.ts";

/** Ends the reading of a condition that turns out to compare arrays. */
class OfArrays extends Error {}

function singleSide(on: Expansion, side: Expression, frame: Frame): NodeId {
  const quantity = expandOperand(on, side, frame);
  if (isTable(quantity)) throw new OfArrays();
  return on.real(quantity, side);
}

function sidesOf(written: Expression): Expression[] {
  const condition = bare(written);
  if (condition.kind === "and" || condition.kind === "or") return condition.operands.flatMap(sidesOf);
  return condition.kind === "comparison" ? condition.operands : [];
}

function chosen({ graph }: Expansion, condition: Condition, yes: Scalar, no: Scalar): Scalar {
  if (typeof condition === "boolean") return condition ? yes : no;
  const re = choose(graph, condition, realPart(yes), realPart(no));
  if (isReal(yes) && isReal(no)) return re;
  const im = choose(graph, condition, imaginaryPart(graph, yes), imaginaryPart(graph, no));
  return { re, im, origin: originOf(yes, no) };
}

/** Both branches are expanded whole, so each must have a value in every entry. */
function chooseByEntry(on: Expansion, call: Call, frame: Frame): Quantity {
  const [written, ...branches] = call.args;
  const sides = sidesOf(written);
  const operands = [...branches, ...sides].map((each) => expandOperand(on, each, frame));
  return spread(on, call, operands, (yes, no, ...entries) => {
    const read = (_on: Expansion, side: Expression): NodeId => on.real(entries[sides.indexOf(side)], side);
    return chosen(on, expandCondition(on, written, frame, read), yes, no);
  });
}

export function expandChoice(on: Expansion, call: Call, frame: Frame): Quantity {
  let condition: Condition;
  try {
    condition = expandCondition(on, call.args[0], frame, singleSide);
  } catch (error) {
    if (error instanceof OfArrays) return chooseByEntry(on, call, frame);
    throw error;
  }
  if (typeof condition === "boolean") return expandOperand(on, call.args[condition ? 1 : 2], frame);
  const branches = call.args.slice(1).map((branch) => expandOperand(on, branch, frame));
  return spread(on, call, branches, (yes, no) => chosen(on, condition, yes, no));
}
