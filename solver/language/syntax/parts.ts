/** Walks over the tree of an expression. */
import type { Expression } from "./tree.ts";

/** An expression without the brackets around it. */
export function bare(expression: Expression): Expression {
  return expression.kind === "group" ? bare(expression.inner) : expression;
}

/** The expressions directly inside one. */
export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "terms":
    case "factors":
    case "comparison":
    case "and":
    case "or":
      return expression.operands;
    case "group":
    case "negation":
    case "transpose":
      return [expression.inner];
    case "call":
    case "use":
      return expression.args;
    case "power":
      return [expression.base, expression.exponent];
    case "element":
      return [expression.array, ...expression.subscripts];
    case "series": {
      const parts = [expression.body];
      for (const { range } of expression.counters) parts.push(range.first, range.last);
      return parts;
    }
    case "slice":
      return expression.range === null ? [] : [expression.range.first, expression.range.last];
    case "column":
      return typeof expression.key === "string" ? [] : [expression.key];
    case "integral":
      return [expression.body, expression.low, expression.high];
    case "list":
      return expression.items;
    default:
      return [];
  }
}

/** The lowest slot among the names that an expression uses but does not bind. */
function lowestFreeSlot(expression: Expression): number {
  if (expression.kind === "local") return expression.slot;
  if (expression.kind === "number" || expression.kind === "global") return Infinity;
  const parts = partsOf(expression);
  let lowest = Infinity;
  for (let k = 0; k < parts.length && lowest > 0; k++) lowest = Math.min(lowest, lowestFreeSlot(parts[k]));
  const own =
    expression.kind === "series"
      ? expression.counters[0].slot
      : expression.kind === "integral"
        ? expression.slot
        : Infinity;
  return lowest < own ? lowest : Infinity;
}

/** Whether it uses no index, counter or argument from outside itself. */
export const isClosed = (expression: Expression): boolean => lowestFreeSlot(expression) === Infinity;
