import { isOperator, type NodeId } from "../../expression/graph.ts";
import { OPERATORS, type Algebra } from "../../expression/operators.ts";
import { ENCLOSURES } from "../../expression/enclosures.ts";
import {
  add,
  between,
  divide,
  exactly,
  isDefined,
  multiply,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { above } from "../../numeric/intervals/rounding.ts";
import { single } from "./combination.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";

import type { Combination } from "../tape/tape.ts";

/** A node's derivative by one argument, over the box last enclosed. The operator's own rule works on places in a list. */
export function partial(expressions: Expressions, node: NodeId, position: number): Interval {
  const { kind, first, second, third } = expressions.graph;
  const operator = kind[node];
  const ranges = [node, first[node], second[node], third[node]].map((each) => expressions.lastRange(each));
  const [, a] = ranges;
  const mayJump =
    operator === "select" ? a.low <= 0 && a.high > 0 : operator === "power" && position === 1 && a.low <= 0;
  if (mayJump || !isOperator(operator)) return UNDEFINED;
  const algebra: Algebra = {
    // A constant such as 2/√π has been rounded twice.
    constant: (value) =>
      ranges.push(Number.isInteger(2 * value) ? exactly(value) : between(-above(above(-value)), above(above(value)))) -
      1,
    apply: (name, i, j = i, k = i) => ranges.push(ENCLOSURES[name](ranges[i], ranges[j], ranges[k])) - 1,
  };
  return ranges[OPERATORS[operator].partials[position](algebra, 0, 1, 2, 3)];
}

/**
 * For each axis an interval that holds every difference quotient along it within the box, and at a single point the
 * derivative. It is undefined where the function may be, or may jump.
 */
export function slopes(expressions: Expressions, { terms }: Combination, box: Box): Interval[] {
  const { kind, first, second, third, value } = expressions.graph;
  const result = box.map(() => ZERO);
  for (const [root, weight] of terms) {
    if (!isDefined(expressions.enclose(root, box))) return box.map(() => UNDEFINED);
    const adjoints = new Map([[root, weight]]);
    for (const node of expressions.varying(root).toReversed()) {
      const adjoint = adjoints.get(node);
      if (adjoint === undefined) continue;
      if (kind[node] === "index") result[value[node]] = add(result[value[node]], adjoint);
      [first[node], second[node], third[node]].forEach((argument, position) => {
        if (expressions.isFixed(argument)) return;
        const factor = partial(expressions, node, position);
        // This keeps out of a branch that is not taken, which may be undefined.
        if (factor.low === 0 && factor.high === 0) return;
        adjoints.set(argument, add(adjoints.get(argument) ?? ZERO, multiply(adjoint, factor)));
      });
    }
  }
  return result;
}

/** The face of the box on which g is highest, as far as g is monotone in the axes whose bits are not in `held`. */
export function highestFace(expressions: Expressions, g: Combination, box: Box, held = 0): Box {
  const isFree = (side: Interval, axis: number): boolean => side.low < side.high && (held & (1 << axis)) === 0;
  if (!box.some(isFree)) return box;
  const rates = slopes(expressions, g, box);
  const face = box.map((side, axis) => {
    if (!isFree(side, axis)) return side;
    return rates[axis].high <= 0 ? exactly(side.low) : rates[axis].low >= 0 ? exactly(side.high) : side;
  });
  return face.every((side, axis) => side === box[axis]) ? box : highestFace(expressions, g, face, held);
}

/** A quotient of two functions that both vanish on a face of the box, off that face: Cauchy's mean value theorem. */
export function quotientNearZero(expressions: Expressions, numerator: NodeId, denominator: NodeId, box: Box): Interval {
  const both = [numerator, denominator];
  const vanishOn = (face: Box): boolean =>
    both.map((node) => expressions.enclose(node, face)).every(({ low, high }) => low === 0 && high === 0);
  const axis = box.findIndex(({ low, high }, j) => [low, high].some((end) => vanishOn(box.with(j, exactly(end)))));
  if (axis < 0) return UNDEFINED;
  const [rise, run] = both.map((node) => slopes(expressions, single(node), box)[axis]);
  return divide(rise, run);
}
