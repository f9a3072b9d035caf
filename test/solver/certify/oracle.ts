import { all, create, type BigNumber } from "mathjs";
import { isLeaf, type Graph } from "../../../solver/expression/graph.ts";
import type { OperatorName } from "../../../solver/expression/operators/index.ts";
import type { Interval } from "../../../solver/numeric/intervals/interval.ts";

const math = create(all, { number: "BigNumber", precision: 60 });

/** A double, to many more digits than any bound could use. */
export const big = (value: number) => math.bignumber(value.toPrecision(80));

const NAN = math.bignumber(NaN);
const [ZERO, ONE] = [big(0), big(1)];
const ROOT_PI = ONE.neg().acos().sqrt();

/** The alternating Maclaurin series, which is not the one that the solver uses. */
function erf(a: BigNumber) {
  if (a.abs().gt(7)) return ONE.sub("1e-23").mul(a.isNeg() ? -1 : 1);
  let [term, sum] = [a, a];
  for (let k = 1; term.abs().gt(sum.abs().mul("1e-40")); k++) {
    term = term.mul(a).mul(a).div(-k);
    sum = sum.add(term.div(2 * k + 1));
  }
  return sum.mul(2).div(ROOT_PI);
}

/** The three-term recurrence, differentiated `order` times. */
function chebyshev(a: BigNumber, degree: number, order: number) {
  let previous = Array.from({ length: order + 1 }, (_, d) => (d === 0 ? a : d === 1 ? ONE : ZERO));
  let current = previous.map((_, d) => (d === 0 ? ONE : ZERO));
  for (let k = 0; k < degree; k++) {
    const next = current.map((value, d) =>
      value
        .mul(a)
        .add((current[d - 1] ?? ZERO).mul(d))
        .mul(2)
        .sub(previous[d]),
    );
    [previous, current] = [current, next];
  }
  return current[order];
}

const defined = (value: BigNumber) => (value.isFinite() ? value : NAN);

export const EXACT: Record<OperatorName, (a: BigNumber, b: BigNumber, c: BigNumber) => BigNumber> = {
  add: (a, b) => a.add(b),
  subtract: (a, b) => a.sub(b),
  multiply: (a, b) => a.mul(b),
  divide: (a, b) => defined(a.div(b)),
  negate: (a) => a.neg(),
  power: (a, b) => (a.isNaN() ? NAN : defined(a.pow(b))),
  sin: (a) => a.sin(),
  cos: (a) => a.cos(),
  tan: (a) => a.sin().div(a.cos()),
  asin: (a) => a.asin(),
  acos: (a) => a.acos(),
  atan: (a) => a.atan(),
  sinh: (a) => (a.abs().lt(1) ? a.sinh() : a.exp().sub(a.neg().exp()).div(2)),
  cosh: (a) => a.exp().add(a.neg().exp()).div(2),
  tanh: (a) => (a.abs().lt(1) ? a.tanh() : ONE.sub(big(2).div(a.mul(2).exp().add(1)))),
  exp: (a) => a.exp(),
  log: (a) => defined(a.ln()),
  log10: (a) => defined(a.log(10)),
  sqrt: (a) => a.sqrt(),
  length: (a) => (a.isNeg() ? ZERO : a.sqrt()),
  erf: (a) => (a.isNaN() ? NAN : erf(a)),
  given: (a, b) => (b.isNaN() ? NAN : a),
  abs: (a) => a.abs(),
  min: (a, b) => (a.isNaN() || a.lt(b) ? a : b),
  max: (a, b) => (a.isNaN() || a.gt(b) ? a : b),
  select: (a, b, c) => (a.isNaN() ? NAN : a.gt(0) ? b : c),
  chebyshev: (a, b, c) => (a.isNaN() ? NAN : chebyshev(a, b.toNumber(), c.toNumber())),
};

/** The value of a node; not a number where it is undefined. */
export function exactValue(graph: Graph, root: number, x: ArrayLike<number>, point: readonly BigNumber[]) {
  const values = new Map<number, BigNumber>();
  for (const node of graph.reachable([root])) {
    const [kind, value] = [graph.kind[node], graph.value[node]];
    const args = graph.args[node].map((argument) => values.get(argument)!);
    if (kind === "add")
      values.set(
        node,
        args.reduce((sum, term) => sum.add(term)),
      );
    else if (!isLeaf(kind)) values.set(node, EXACT[kind](args[0], args[1], args[2]));
    else values.set(node, kind === "index" ? point[value] : big(kind === "variable" ? x[value] : value));
  }
  return values.get(root)!;
}

/** The slack is the oracle's own rounding, which matters where an end is exact. */
export function holds({ low, high }: Interval, value: BigNumber) {
  const slack = value.abs().mul("1e-45");
  return value.add(slack).gte(big(low)) && value.sub(slack).lte(big(high));
}
