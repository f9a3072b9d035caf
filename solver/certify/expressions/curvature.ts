import { isOperator, type NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators.ts";
import { isDefined, negate, type Interval } from "../../numeric/intervals/interval.ts";
import type { Combination } from "../tape/tape.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { partial } from "./slopes.ts";

/** Bits for what is known of a function on a box. An affine function has both. */
const NEITHER = 0;
const CONVEX = 1;
const CONCAVE = 2;
const AFFINE = CONVEX | CONCAVE;

/** The shape of an operator itself, from the ranges of its value and arguments, and which of those are fixed. */
type Shape = (value: Interval, a: Interval, b: Interval, fixed: readonly boolean[]) => number;

function ofSign({ low, high }: Interval): number {
  return (low >= 0 ? CONVEX : NEITHER) | (high <= 0 ? CONCAVE : NEITHER);
}

/** The shape of a multiple of a function. */
function times(shape: number, factor: Interval): number {
  const mirrored = (shape & CONVEX ? CONCAVE : NEITHER) | (shape & CONCAVE ? CONVEX : NEITHER);
  return shape === AFFINE ? shape : (factor.low >= 0 ? shape : NEITHER) | (factor.high <= 0 ? mirrored : NEITHER);
}

const likeValue: Shape = (value) => ofSign(value);
const unlikeValue: Shape = (value) => ofSign(negate(value));

const SHAPES: Readonly<Record<OperatorName, Shape>> = {
  add: () => AFFINE,
  subtract: () => AFFINE,
  negate: () => AFFINE,
  multiply: (_value, _a, _b, fixed) => (fixed[0] || fixed[1] ? AFFINE : NEITHER),
  divide: (value, _a, _b, fixed) => (fixed[1] ? AFFINE : fixed[0] ? ofSign(value) : NEITHER),
  power(value, _a, b, fixed) {
    if (fixed[0]) return value.low > 0 ? CONVEX : NEITHER;
    if (!fixed[1]) return NEITHER;
    return b.low > 1 || b.high < 0 ? ofSign(value) : b.low > 0 && b.high < 1 ? CONCAVE : NEITHER;
  },
  sin: unlikeValue,
  cos: unlikeValue,
  tan: likeValue,
  asin: likeValue,
  acos: (_value, a) => ofSign(negate(a)),
  atan: unlikeValue,
  sinh: likeValue,
  cosh: () => CONVEX,
  tanh: unlikeValue,
  exp: () => CONVEX,
  log: () => CONCAVE,
  log10: () => CONCAVE,
  sqrt: () => CONCAVE,
  length: () => CONCAVE,
  erf: unlikeValue,
  abs: () => CONVEX,
  min: () => CONCAVE,
  max: () => CONVEX,
  select: () => NEITHER,
  chebyshev: () => NEITHER,
};

/** Whether a node is a sum of squares of affine functions and of numbers that are not negative, with such weights. */
function isSquaredNorm(expressions: Expressions, shapes: ReadonlyMap<NodeId, number>, root: NodeId): boolean {
  const { graph } = expressions;
  const nodes = new Set([root]);
  for (const node of nodes) {
    const [kind, a, b] = [graph.kind[node], graph.first[node], graph.second[node]];
    if (expressions.isFixed(node)) {
      if (!(expressions.fixed(node).low >= 0)) return false;
    } else if (kind === "add" || (kind === "multiply" && [a, b].some((side) => expressions.isFixed(side))))
      nodes.add(a).add(b);
    else if (kind !== "power" || !graph.equals(b, 2) || shapes.get(a) !== AFFINE) return false;
  }
  return true;
}

function shapeOf(expressions: Expressions, root: NodeId, box: Box): number {
  if (!isDefined(expressions.enclose(root, box))) return NEITHER;
  const { kind, first, second } = expressions.graph;
  const shapes = new Map<NodeId, number>();
  for (const node of expressions.varying(root)) {
    const operator = kind[node];
    const args = [first[node], second[node]];
    let shape = AFFINE;
    if (operator === "length" && isSquaredNorm(expressions, shapes, args[0])) shape = CONVEX;
    else if (isOperator(operator)) {
      const [value, a, b] = [node, ...args].map((each) => expressions.lastRange(each));
      shape = SHAPES[operator](
        value,
        a,
        b,
        args.map((argument) => expressions.isFixed(argument)),
      );
      args.forEach((argument, position) => {
        const inner = shapes.get(argument) ?? AFFINE;
        if (inner !== AFFINE) shape &= times(inner, partial(expressions, node, position));
      });
    }
    shapes.set(node, shape);
  }
  return shapes.get(root) ?? AFFINE;
}

/** Whether the rules of composition show a combination to be concave on a box. */
export function isConcave(expressions: Expressions, { terms }: Combination, box: Box): boolean {
  return terms.every(([node, weight]) => (times(shapeOf(expressions, node, box), weight) & CONCAVE) !== 0);
}
