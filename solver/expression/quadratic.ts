import { add, multiply, negate, ONE, ZERO, type Interval } from "../numeric/intervals/interval.ts";
import { spend } from "../numeric/watch.ts";
import { isSemidefinite } from "../numeric/intervals/semidefinite.ts";
import type { NodeId } from "./graph.ts";
import { CONCAVE, CONVEX, NEITHER, type Shape } from "./shape.ts";
import { flatten, single, type Combination, type Holding, type Term } from "./sums.ts";
import type { Reader } from "./table.ts";

/** What it costs to put one product in the matrix, in multiplications. */
const WORK_ON_A_PRODUCT = 500;
/** The row that stands for the constant 1. */
const UNIT = -1;
/** The most products of coefficients that go into one matrix. */
const MOST_PRODUCTS = 4e6;

/** The two affine factors of a node that is a product or a square of such. */
export function factorsOf({ graph }: Holding, node: NodeId, isAffine: Reader<boolean>): readonly NodeId[] | undefined {
  const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
  const factors = kind === "multiply" ? [a, b] : kind === "power" && graph.equals(b, 2) ? [a, a] : undefined;
  return factors?.every(isAffine) ? factors : undefined;
}

/** Twice the matrix of a sum of such products, in the affine nodes that they are made of, and in 1 if `isWhole`. */
function matrixOf(
  holding: Holding,
  { constant, terms }: Combination,
  isAffine: Reader<boolean>,
  isWhole: boolean,
): Map<number, Map<number, Interval>> | undefined {
  const matrix = new Map<number, Map<number, Interval>>();
  const put = (i: number, j: number, share: Interval): void => {
    const row = matrix.get(i) ?? new Map<number, Interval>();
    matrix.set(i, row.set(j, add(row.get(j) ?? ZERO, share)));
  };
  const forms = new Map<NodeId, readonly Term[]>([[UNIT, [[UNIT, ONE]]]]);
  const formOf = (node: NodeId): readonly Term[] => {
    const known = forms.get(node);
    if (known) return known;
    const flat = flatten(holding, single(node), false);
    const form = isWhole ? [...flat.terms, [UNIT, flat.constant] as const] : flat.terms;
    forms.set(node, form);
    return form;
  };
  if (isWhole) put(UNIT, UNIT, add(constant, constant));
  let products = 0;
  for (const [node, weight] of terms) {
    const factors = isAffine(node) ? [node, UNIT] : factorsOf(holding, node, isAffine);
    if (factors === undefined) return undefined;
    const [left, right] = factors.map(formOf);
    products += left.length * right.length;
    if (products > MOST_PRODUCTS) return undefined;
    for (const [i, p] of left) {
      spend(WORK_ON_A_PRODUCT * right.length);
      for (const [j, q] of right) {
        const share = multiply(weight, multiply(p, q));
        if (share.low === 0 && share.high === 0) continue;
        put(i, j, share);
        put(j, i, share);
      }
    }
  }
  return matrix;
}

/** The shape of a sum of products of affine nodes, from its matrix. */
export function shapeOfQuadratic(holding: Holding, terms: readonly Term[], isAffine: Reader<boolean>): Shape {
  const matrix = matrixOf(holding, { constant: ZERO, terms }, isAffine, false);
  if (matrix === undefined) return NEITHER;
  if (isSemidefinite(matrix)) return CONVEX;
  for (const row of matrix.values()) for (const [column, entry] of row) row.set(column, negate(entry));
  return isSemidefinite(matrix) ? CONCAVE : NEITHER;
}

/** Whether a node is a quadratic that is nowhere negative, and so the square of a norm of affine functions. */
export function isSquaredNorm(holding: Holding, node: NodeId, isAffine: Reader<boolean>): boolean {
  const matrix = matrixOf(holding, flatten(holding, single(node), false), isAffine, true);
  return matrix !== undefined && isSemidefinite(matrix);
}
