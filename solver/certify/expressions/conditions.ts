import type { NodeId } from "../../expression/graph.ts";
import {
  add,
  between,
  exactly,
  MINUS_ONE,
  negate,
  NON_NEGATIVE,
  ONE,
  square,
  subtract,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Condition } from "./query.ts";
import type { Expressions } from "./expressions.ts";

/** A node and the range that a condition confines it to. One end of the range is infinite. */
type Limit = readonly [node: NodeId, range: Interval];

/** What a limit says of the arguments of its node, if that is all it says. */
function peel(expressions: Expressions, [node, range]: Limit): Limit[] | undefined {
  const { kind, args } = expressions.graph;
  const [a, b] = args[node];
  const isCeiling = range.low === -Infinity;
  switch (kind[node]) {
    case "negate":
      return [[a, negate(range)]];
    case "add": {
      const moving = args[node].filter((term) => !expressions.isFixed(term));
      const fixed = args[node].filter((term) => expressions.isFixed(term));
      if (moving.length > 1) return undefined;
      return [[moving[0], fixed.reduce((rest, term) => subtract(rest, expressions.fixed(term)), range)]];
    }
    case "subtract":
      if (expressions.isFixed(a)) return [[b, subtract(expressions.fixed(a), range)]];
      return expressions.isFixed(b) ? [[a, add(range, expressions.fixed(b))]] : undefined;
    case "sqrt":
    case "length":
      if (!isCeiling) return range.low > 0 ? [[a, between(square(range).low, Infinity)]] : undefined;
      if (!(range.high >= 0)) return undefined;
      return [
        [a, between(-Infinity, square(exactly(range.high)).high)],
        ...(kind[node] === "sqrt" ? [[a, between(0, Infinity)] as const] : []),
      ];
    case "abs":
      return isCeiling
        ? [
            [a, range],
            [a, negate(range)],
          ]
        : undefined;
    case "max":
    case "min":
      return isCeiling === (kind[node] === "max")
        ? [
            [a, range],
            [b, range],
          ]
        : undefined;
    default:
      return undefined;
  }
}

/** Limits on nodes as deep as can be, which hold wherever the given one does. */
function limitsOf(expressions: Expressions, outer: Limit): Limit[] {
  const waiting = [outer];
  const limits: Limit[] = [];
  for (const limit of waiting) {
    const inner = expressions.isFixed(limit[0]) || waiting.length > 256 ? undefined : peel(expressions, limit);
    const isUsable = inner?.every(([, { low, high }]) => Number.isFinite(low) !== Number.isFinite(high));
    if (inner !== undefined && isUsable) waiting.push(...inner);
    else limits.push(limit);
  }
  return limits;
}

/** That `sign` times a node is at most 0, in a smoother form: norm(z) ≤ r becomes Σ z² ≤ r², and |a| ≤ r two conditions. */
export function smoothConditions(expressions: Expressions, where: NodeId, sign = ONE): Condition[] {
  return limitsOf(expressions, [where, sign === ONE ? negate(NON_NEGATIVE) : NON_NEGATIVE]).map(
    ([node, { low, high }]) => {
      const isCeiling = low === -Infinity;
      const end = isCeiling ? -high : low;
      return { constant: end === 0 ? ZERO : exactly(end), terms: [[node, isCeiling ? ONE : MINUS_ONE]], strict: false };
    },
  );
}
