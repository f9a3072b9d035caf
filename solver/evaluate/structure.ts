import { cholesky } from "../numeric/cholesky.ts";
import type { IndexSet } from "../model/problem.ts";
import type { Structure } from "../model/problem.ts";
import { ON_INDICES, ON_VARIABLES, type NodeId } from "../expression/graph.ts";
import { NO_INDEX, type Model, type ModelFunction } from "./model.ts";
import { signOver, SINGLE_POINT } from "../model/sign.ts";

/** Bits that say what an expression is known to be as a function of x. */
const CONVEX = 1;
const CONCAVE = 2;
const AFFINE = CONVEX | CONCAVE;

const flip = (shape: number): number => ((shape & CONVEX) << 1) | ((shape & CONCAVE) >> 1);

export function isLinear({ objective, pieces }: Model): boolean {
  return objective.linear && pieces.every(({ g, moving }) => g.linear && !moving);
}

/** Recognises convexity by the rules of composition. What they do not cover is called nonconvex. */
export function recogniseStructure(model: Model): Structure {
  if (isLinear(model)) return "linear";
  if (model.pieces.some(({ moving }) => moving)) return "nonconvex";
  const convex =
    model.pieces.every(({ g, equality }) => g.linear || !equality) &&
    isConvex(model, model.objective, SINGLE_POINT) &&
    model.pieces.every(({ g, indexSet }) => isConvex(model, g, indexSet));
  return convex ? "convex" : "nonconvex";
}

function isConvex(model: Model, g: ModelFunction, indexSet: IndexSet): boolean {
  if (g.linear || (shapeOf(model, g.node, indexSet) & CONVEX) !== 0) return true;
  return g.degree === 2 && !model.problem.graph.dependsOn(g.node, ON_INDICES) && hasSemidefiniteHessian(g, model.size);
}

function hasSemidefiniteHessian(g: ModelFunction, size: number): boolean {
  const hessian = new Float64Array(size * size);
  g.addHessian(new Float64Array(size), NO_INDEX, 1, Float64Array.of(1), hessian);
  for (let j = 0; j < size; j++) hessian[j * size + j] *= 1 + 1e-13;
  return cholesky(hessian, size, 1e-300, new Float64Array(size * size)) === size;
}

function shapeOf({ problem }: Model, root: NodeId, indexSet: IndexSet): number {
  const { graph } = problem;
  const shapes = new Map<NodeId, number>();
  /** Sums of squares of affine expressions, whose square roots are norms. */
  const squares = new Set<NodeId>();
  const of = (node: NodeId): number => shapes.get(node) ?? AFFINE;
  const fixed = (node: NodeId): boolean => !shapes.has(node);
  const sign = (node: NodeId): number => signOver(problem, node, indexSet);
  const weighted = (node: NodeId, weight: NodeId): number =>
    of(node) === AFFINE || of(node) === 0 ? of(node) : [flip(of(node)), 0, of(node)][sign(weight) + 1];
  const isSquares = (node: NodeId): boolean => squares.has(node) || (fixed(node) && sign(node) > 0);
  /** |a|, or a convex and even function of a. */
  const even = (a: NodeId): number =>
    of(a) === AFFINE || (of(a) !== 0 && sign(a) === (of(a) === CONVEX ? 1 : -1)) ? CONVEX : 0;
  const power = (a: NodeId, exponent: number): number => {
    if (exponent > 0 && exponent % 2 === 0) return even(a);
    if (exponent > 0 && exponent < 1) return of(a) & CONCAVE;
    if (Number.isInteger(exponent) && sign(a) <= 0) return 0;
    if (exponent < 0) return flip(of(a) & CONCAVE);
    return of(a) === AFFINE || sign(a) > 0 ? of(a) & CONVEX : 0;
  };

  function compose(node: NodeId, a: NodeId, b: NodeId): number {
    switch (graph.kind[node]) {
      case "variable":
        return AFFINE;
      case "add":
        return graph.args[node].reduce((shape, term) => shape & of(term), AFFINE);
      case "subtract":
        return of(a) & flip(of(b));
      case "negate":
        return flip(of(a));
      case "multiply":
        return fixed(a) ? weighted(b, a) : fixed(b) ? weighted(a, b) : 0;
      case "divide":
        return fixed(b) ? weighted(a, b) : fixed(a) ? [flip(power(b, -1)), 0, power(b, -1)][sign(a) + 1] : 0;
      case "power":
        return graph.isConstant(b) ? power(a, graph.value[b]) : fixed(a) && of(b) === AFFINE ? CONVEX : 0;
      case "exp":
        return of(a) & CONVEX;
      case "log":
      case "log10":
      case "sqrt":
        return of(a) & CONCAVE;
      case "abs":
      case "cosh":
        return even(a);
      case "length":
        return squares.has(a) ? CONVEX : 0;
      case "max":
        return of(a) & of(b) & CONVEX;
      case "min":
        return of(a) & of(b) & CONCAVE;
      case "select":
        return fixed(a) ? of(b) & of(graph.args[node][2]) : 0;
      default:
        return 0;
    }
  }

  for (const node of graph.reachable([root], ON_VARIABLES)) {
    const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
    shapes.set(node, compose(node, a, b));
    const combines = kind === "add" || (kind === "multiply" && (fixed(a) || fixed(b)));
    if (
      kind === "power"
        ? graph.equals(b, 2) && of(a) === AFFINE
        : combines && graph.args[node].some((term) => squares.has(term)) && graph.args[node].every(isSquares)
    )
      squares.add(node);
  }
  return of(root);
}
