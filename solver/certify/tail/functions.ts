import type { Graph, NodeId } from "../../expression/graph.ts";
import { partialRangeOf, rangeOf } from "../../expression/nodes.ts";
import { OPERATORS } from "../../expression/operators/index.ts";
import {
  absolute,
  add,
  clamp,
  divide,
  exactly,
  hull,
  between,
  MINUS_ONE,
  multiply,
  negate,
  NON_NEGATIVE,
  ONE,
  subtract,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import {
  compare,
  constant,
  exp,
  isKnown,
  LEVEL,
  LINEAR,
  log,
  LOGARITHMIC,
  MOST_TERMS,
  NOWHERE,
  reciprocal,
  scaled,
  type Asymptotic,
  type Tail,
} from "./asymptotic.ts";

/** Holds a function's k-th derivative all over a range. */
type Derivatives = (range: Interval, k: number) => Interval;

/** exp(−√z) falls faster than any power, and is given this one. */
const STEEP_POWER = 32;
/** An uncertain rate gives up this share, so that what is left over still has a sign. */
const RATE_SHARE = 1 - 2 ** -6;
const HALF = exactly(0.5);

const call = (name: "sin" | "cos" | "sinh" | "cosh", a: Interval): Interval => OPERATORS[name].enclose(a, ZERO, ZERO);
const raise = (a: Interval, exponent: Interval): Interval => OPERATORS.power.enclose(a, exponent, ZERO);
const minus = (a: Asymptotic): Asymptotic => scaled(a, MINUS_ONE);
const grows = (a: Asymptotic): boolean => a.length > 0 && compare(a[0].order, LEVEL) > 0;

const ofSine: Derivatives = (range, k) =>
  k % 4 < 2 ? call(k % 2 ? "cos" : "sin", range) : negate(ofSine(range, k - 2));
const ofSinh: Derivatives = (range, k) => call(k % 2 ? "cosh" : "sinh", range);
const ofLog: Derivatives = (range, k) => (k === 0 ? log(range) : ofPower(-1)(range, k - 1));

function ofPower(exponent: number): Derivatives {
  return (range, k) => {
    let product = raise(range, subtract(exactly(exponent), exactly(k)));
    for (let i = 0; i < k; i++) product = multiply(product, subtract(exactly(exponent), exactly(i)));
    return product;
  };
}

/** Taylor's formula about the limit of an argument that does not grow, with Lagrange's remainder at `degree`. */
function taylor(tail: Tail, a: Asymptotic, derivatives: Derivatives, degree = MOST_TERMS - 1): Asymptotic {
  if (grows(a)) return NOWHERE;
  const hasLimit = a.length > 0 && compare(a[0].order, LEVEL) === 0;
  const [limit, rest] = hasLimit ? [a[0].size, a.slice(1)] : [ZERO, a];
  const passed = hull(limit, add(limit, tail.range(rest)));
  const terms = [...constant(derivatives(limit, 0))];
  for (let k = 1, power = rest; k <= degree && rest.length > 0; k++) {
    terms.push(...scaled(power, derivatives(k < degree ? limit : passed, k)));
    if (k < degree) power = scaled(tail.times(power, rest), reciprocal(k + 1));
  }
  return tail.sum(terms);
}

function power(tail: Tail, a: Asymptotic, exponent: number): Asymptotic {
  if (a.length === 0) return exponent > 0 ? a : NOWHERE;
  if (Number.isInteger(exponent) && exponent > 0) {
    if (exponent === 1) return a;
    return exponent % 2 === 0
      ? tail.squared(power(tail, a, exponent / 2))
      : tail.times(a, power(tail, a, exponent - 1));
  }
  const series = taylor(tail, tail.relative(a), ofPower(exponent));
  return tail.times(
    tail.raised(a[0].order, exponent),
    isKnown(series) ? series : constant(raise(tail.factor(a), exactly(exponent))),
  );
}

function logarithm(tail: Tail, a: Asymptotic): Asymptotic {
  if (a.length === 0) return NOWHERE;
  const [rate, exponent, logs] = a[0].order.map(exactly);
  // ln ln z lies between 0 and ln z.
  const ofOrder = [
    { order: LINEAR, size: rate },
    { order: LOGARITHMIC, size: add(exponent, hull(ZERO, logs)) },
  ];
  return tail.sum([...ofOrder, ...taylor(tail, tail.relative(a), ofLog)]);
}

function exponential(tail: Tail, a: Asymptotic): Asymptotic {
  if (!grows(a)) return taylor(tail, a, exp);
  const [{ order, size }] = a;
  const isFast = compare(order, LINEAR) >= 0;
  const basis = isFast ? LINEAR : LOGARITHMIC;
  const monomial = (rate: number): Asymptotic => [{ order: isFast ? [rate, 0, 0] : [0, rate, 0], size: ONE }];
  if (compare(order, basis) === 0 && size.low === size.high)
    return tail.times(monomial(size.low), exponential(tail, a.slice(1)));
  const least = clamp(ZERO, size).low;
  const rate = isFast || compare(order, basis) <= 0 ? RATE_SHARE * least : STEEP_POWER * Math.sign(least);
  const rest = tail.sum([...a, { order: basis, size: exactly(-rate) }]);
  return scaled(monomial(rate), exp(tail.range(rest)));
}

function magnitude(tail: Tail, a: Asymptotic): Asymptotic {
  const factor = tail.factor(a);
  if (factor.low >= 0) return a;
  if (factor.high <= 0) return minus(a);
  return [{ order: a[0].order, size: absolute(factor) }];
}

function larger(tail: Tail, a: Asymptotic, b: Asymptotic): Asymptotic {
  const difference = tail.sum([...a, ...minus(b)]);
  const { low, high } = tail.factor(difference);
  if (low >= 0 || high <= 0) return low >= 0 ? a : b;
  return grows(a) || grows(b) ? tail.sum([...b, { order: difference[0].order, size: between(0, high) }]) : NOWHERE;
}

/** `NOWHERE` if no rule applies. */
function byRule(tail: Tail, graph: Graph, node: NodeId, args: readonly Asymptotic[]): Asymptotic {
  const [a, b] = args;
  const kind = graph.kind[node];
  switch (kind) {
    case "add":
      return tail.sum(args.flat());
    case "subtract":
      return tail.sum([...a, ...minus(b)]);
    case "negate":
      return minus(a);
    case "multiply":
      return tail.times(a, b);
    case "divide":
      return b.length === 1 && compare(b[0].order, LEVEL) === 0
        ? a.length > 0
          ? a.map(({ order, size }) => ({ order, size: divide(size, b[0].size) }))
          : constant(divide(ZERO, b[0].size))
        : tail.times(a, power(tail, b, -1));
    case "power": {
      const { low, high } = tail.range(b);
      return low === high && low !== 0 ? power(tail, a, low) : exponential(tail, tail.times(b, logarithm(tail, a)));
    }
    case "sqrt":
      return power(tail, a, 0.5);
    case "length":
      return power(
        tail,
        tail.factor(a).low >= 0 ? a : [{ order: a[0].order, size: clamp(tail.factor(a), NON_NEGATIVE) }],
        0.5,
      );
    case "exp":
      return exponential(tail, a);
    case "log":
      return logarithm(tail, a);
    case "log10":
      return scaled(logarithm(tail, a), divide(ONE, log(exactly(10))));
    case "sin":
    case "cos":
      return taylor(tail, a, (range, k) => ofSine(range, kind === "sin" ? k : k + 1));
    case "sinh":
    case "cosh":
      if (!grows(a)) return taylor(tail, a, (range, k) => ofSinh(range, kind === "sinh" ? k : k + 1));
      return tail.sum([
        ...scaled(exponential(tail, a), HALF),
        ...scaled(exponential(tail, minus(a)), kind === "sinh" ? negate(HALF) : HALF),
      ]);
    case "abs":
      return magnitude(tail, a);
    case "max":
      return larger(tail, a, b);
    case "min":
      return minus(larger(tail, minus(a), minus(b)));
    case "given":
      return a;
    default:
      return args.length === 1 ? taylor(tail, a, (range, k) => slopeOrValue(graph, node, range, k), 1) : NOWHERE;
  }
}

function slopeOrValue(graph: Graph, node: NodeId, range: Interval, k: number): Interval {
  const value = rangeOf(graph, node, () => range);
  return k === 0
    ? value
    : multiply(
        Number.isNaN(value.low) ? value : ONE,
        partialRangeOf(graph, node, 0, (each) => (each === node ? value : range)),
      );
}

/** Any node that is no leaf, on a tail. It is known only if the node is defined all over the tail. */
export function expandOnTail(
  tail: Tail,
  graph: Graph,
  node: NodeId,
  read: (argument: NodeId) => Asymptotic,
): Asymptotic {
  const args = graph.args[node].map(read);
  if (graph.kind[node] === "select") {
    const { low, high } = tail.factor(args[0]);
    if (low > 0 || high <= 0) return args[low > 0 ? 1 : 2];
  }
  if (!args.every(isKnown)) return NOWHERE;
  const expansion = byRule(tail, graph, node, args);
  return isKnown(expansion) ? expansion : constant(rangeOf(graph, node, (argument) => tail.range(read(argument))));
}
