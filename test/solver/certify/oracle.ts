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

const PI = ONE.neg().acos();

/** Lets a slow function of the oracle rest where the tests draw huge arguments. */
const upTo = (most: number, f: (a: BigNumber, n: number) => BigNumber) => (a: BigNumber, b?: BigNumber) =>
  a.abs().lte(most) ? f(a, b?.toNumber() ?? 0) : NAN;

/** Spouge's formula, where the solver uses Stirling's. */
const SPOUGE = 36;
const SPOUGE_WEIGHTS = Array.from({ length: SPOUGE }, (_, k) =>
  k === 0
    ? PI.mul(2).sqrt()
    : big(SPOUGE - k)
        .pow(k - 0.5)
        .mul(big(SPOUGE - k).exp())
        .div(math.factorial(big(k - 1)))
        .mul(k % 2 ? 1 : -1),
);

/** Γ(a)·a = (a + S)^(a + ½)·e^(−a − S)·(w₀ + Σ wₖ/(a + k)). */
function gamma(a: BigNumber): BigNumber {
  if (a.isNeg()) return gamma(a.add(1)).div(a);
  if (a.eq(1) || a.eq(2)) return ONE;
  const sum = SPOUGE_WEIGHTS.reduce((total, weight, k) => total.add(k === 0 ? weight : weight.div(a.add(k))), ZERO);
  return a.add(SPOUGE).ln().mul(a.add(0.5)).sub(a).sub(SPOUGE).exp().mul(sum).div(a);
}

/** From the Taylor series of the logarithm of that formula. */
function polygamma(a: BigNumber, n: number): BigNumber {
  const signed = math.factorial(big(n)).mul(n % 2 ? -1 : 1);
  if (a.lt(1)) return polygamma(a.add(1), n).sub(signed.div(a.pow(n + 1)));
  const sums = Array.from({ length: n + 2 }, (_, j) =>
    SPOUGE_WEIGHTS.reduce(
      (total, weight, k) =>
        total.add(k > 0 ? weight.div(a.add(k).pow(j + 1)).mul(j % 2 ? -1 : 1) : j === 0 ? weight : ZERO),
      ZERO,
    ),
  );
  const slopes: BigNumber[] = [];
  for (let j = 0; j <= n; j++)
    slopes.push(
      slopes.reduce((rest, slope, i) => rest.sub(slope.mul(sums[j - i])), sums[j + 1].mul(j + 1)).div(sums[0]),
    );
  const far = a.add(SPOUGE);
  const logarithm = n === 0 ? far.ln() : signed.div(-n).div(far.pow(n));
  return slopes[n]
    .mul(signed.abs())
    .add(logarithm)
    .add(signed.mul(0.5 - SPOUGE).div(far.pow(n + 1)))
    .sub(signed.div(a.pow(n + 1)));
}

/** Power series alone, in enough digits for their terms to cancel. */
const wide = create(all, { number: "BigNumber", precision: 130 });
const widen = (a: BigNumber) => wide.bignumber(a.toString());
const WIDE_PI = wide.bignumber(-1).acos();

function series(
  first: BigNumber,
  next: (term: BigNumber, k: number) => BigNumber,
  weight: (k: number) => number = () => 1,
) {
  let sum = first.mul(0);
  for (let k = 0, term = first; term.abs().gt(sum.abs().mul("1e-110")); term = next(term, ++k))
    sum = sum.add(term.div(weight(k)));
  return sum;
}

function besselj(a: BigNumber, n: number): BigNumber {
  if (n < 0) return besselj(a.neg(), -n);
  const half = widen(a).div(2);
  return series(half.pow(n).div(wide.factorial(wide.bignumber(n))), (term, k) =>
    term
      .mul(half)
      .mul(half)
      .div(-k * (k + n)),
  );
}

function sinc(a: BigNumber, n: number) {
  if (n === 0 && a.isInteger()) return a.isZero() ? ONE : ZERO;
  const [z, odd] = [widen(a).mul(WIDE_PI), n % 2];
  const first = z
    .pow(odd)
    .mul((n + odd) % 4 ? -1 : 1)
    .mul(WIDE_PI.pow(n));
  return series(
    first,
    (term, k) =>
      term
        .mul(z)
        .mul(z)
        .div(-(2 * k + odd) * (2 * k + odd - 1)),
    (k) => n + 2 * k + odd + 1,
  );
}

function erfc(a: BigNumber) {
  const x = widen(a);
  return series(
    x,
    (term, k) => term.mul(x).mul(x).div(-k),
    (k) => 2 * k + 1,
  )
    .mul(-2)
    .div(WIDE_PI.sqrt())
    .add(1);
}

/** The first terms of a series serve where 1 + a would lose a. */
const near0 = (a: BigNumber, second: number, f: () => BigNumber) =>
  a.abs().lt("1e-20") ? a.add(a.mul(a).mul(second)) : f();
const log1p = (a: BigNumber) => near0(a, -0.5, () => a.add(1).ln());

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
  cbrt: (a) => a.cbrt(),
  expm1: (a) => near0(a, 0.5, () => a.exp().sub(1)),
  log1p: (a) => defined(log1p(a)),
  log2: (a) => defined(a.log(2)),
  asinh: (a) => log1p(a.abs().add(a.mul(a).div(a.mul(a).add(1).sqrt().add(1)))).mul(a.isNeg() ? -1 : 1),
  acosh: (a) => (a.lt(1) ? NAN : a.add(a.mul(a).sub(1).sqrt()).ln()),
  atanh: (a) => defined(log1p(a).sub(log1p(a.neg())).div(2)),
  atan2: (a, b) => math.atan2(a.add(0).isZero() ? ZERO : a, b.isZero() ? ZERO : b) as BigNumber,
  erfc: (a) =>
    a.gt(9)
      ? a
          .mul(a)
          .neg()
          .exp()
          .div(a)
          .div(ROOT_PI)
          .mul(
            series(ONE, (term, k) =>
              k > 40
                ? ZERO
                : term
                    .mul(0.5 - k)
                    .div(a)
                    .div(a),
            ),
          )
      : a.lt(-9)
        ? big(2)
        : a.isNaN()
          ? NAN
          : erfc(a),
  gamma: upTo(2000, (a) => defined(gamma(a))),
  lgamma: upTo(Infinity, (a) => defined(gamma(a).abs().ln())),
  polygamma: upTo(Infinity, (a, n) => defined(polygamma(a, n))),
  sinc: upTo(60, sinc),
  besselj: upTo(200, besselj),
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
