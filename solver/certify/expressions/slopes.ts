import type { NodeId } from "../../expression/graph.ts";
import {
  add,
  divide,
  exactly,
  isDefined,
  multiply,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { single } from "./combination.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";

import type { Combination } from "./query.ts";
import { partialRangeOf } from "../../expression/nodes.ts";

/**
 * For each axis an interval that holds every difference quotient along it within the box, and at a single point the
 * derivative. It is undefined where the function may be, or may jump.
 */
export function slopes(expressions: Expressions, { terms }: Combination, box: Box): Interval[] {
  const { kind, args, value } = expressions.graph;
  const result = box.map(() => ZERO);
  for (const [root, weight] of terms) {
    if (!isDefined(expressions.enclose(root, box))) return box.map(() => UNDEFINED);
    const adjoints = new Map([[root, weight]]);
    for (const node of expressions.varying(root).toReversed()) {
      const adjoint = adjoints.get(node);
      if (adjoint === undefined) continue;
      if (kind[node] === "index") result[value[node]] = add(result[value[node]], adjoint);
      args[node].forEach((argument, position) => {
        if (expressions.isFixed(argument)) return;
        const factor = partialRangeOf(expressions.graph, node, position, expressions.lastRange);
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
