import {
  absolute,
  between,
  clamp,
  clearance,
  magnitude,
  maximum,
  NON_NEGATIVE,
  ONE,
  UNDEFINED,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import { concave, convex, likeValue, oneMinusSquare, over, RISING, unlikeValue, type Operator } from "./operator.ts";
import { BASIC_ERROR, fromEnds, keepingSign, MATH_ERROR } from "./outward.ts";
import { binomial, cyclic, FLOOR, geometric, growth, riccati, type TaylorSeries } from "./series.ts";

const expAtEnds = fromEnds(Math.exp, 0, BASIC_ERROR);
const coshAtEnds = fromEnds(Math.cosh, 0);

export function encloseExp(a: Interval): Interval {
  return clamp(expAtEnds(a), between(a.low >= 0 ? 1 : 0, a.high <= 0 ? 1 : Infinity));
}

const expSeries: TaylorSeries = {
  coefficients: (c, h, count) => cyclic(Math.exp(c), Math.exp(c), 1, h, count),
  majorant: (range, h, count) => growth(Math.exp(range.high), h, count),
};

const exp: Operator = {
  evaluate: Math.exp,
  code: codes.EXP,
  partials: [(_on, v) => v],
  enclose: encloseExp,
  series: expSeries,
  curvature: convex,
  trends: [RISING],
  tex: "\\exp",
};

/** `factor` times the natural logarithm. */
function logarithm(call: (a: number) => number, code: number, factor: number, error: number, tex: string): Operator {
  const atEnds = fromEnds(call, 1, error);
  return {
    evaluate: call,
    code,
    partials: [(on, _v, a) => over(on, factor, a)],
    enclose: (a) => (a.low > 0 ? atEnds(a) : UNDEFINED),
    series: {
      coefficients: (c, h, count) => binomial(factor * (h / c), 0, h / c, count),
      majorant: (range, h, count) => geometric(range.low > 0 ? factor * (h / range.low) : NaN, h / range.low, count),
    },
    curvature: concave,
    trends: [RISING],
    domain: NON_NEGATIVE,
    tex,
  };
}

const log: Operator = logarithm(Math.log, codes.LOG, 1, BASIC_ERROR, "\\log");
const log10: Operator = logarithm(Math.log10, codes.LOG10, Math.LOG10E, MATH_ERROR, "\\log_{10}");

const sinh: Operator = {
  evaluate: Math.sinh,
  code: codes.SINH,
  partials: [(on, _v, a) => on.apply("cosh", a)],
  enclose: keepingSign(fromEnds(Math.sinh, 0)),
  series: {
    coefficients: (c, h, count) => cyclic(Math.sinh(c), Math.cosh(c), 1, h, count),
    majorant: (range, h, count) => growth(Math.cosh(magnitude(range)), h, count),
  },
  curvature: likeValue,
  trends: [RISING],
  tex: "\\sinh",
};

const cosh: Operator = {
  evaluate: Math.cosh,
  code: codes.COSH,
  partials: [(on, _v, a) => on.apply("sinh", a)],
  enclose: (a) => maximum(coshAtEnds(absolute(a)), ONE),
  series: {
    coefficients: (c, h, count) => cyclic(Math.cosh(c), Math.sinh(c), 1, h, count),
    majorant: (range, h, count) => growth(Math.cosh(magnitude(range)), h, count),
  },
  curvature: convex,
  tex: "\\cosh",
};

const tanh: Operator = {
  evaluate: Math.tanh,
  code: codes.TANH,
  partials: [(on, v) => oneMinusSquare(on, v)],
  enclose: keepingSign(fromEnds(Math.tanh, 0), 1),
  series: {
    coefficients: (c, h, count) => riccati(Math.tanh(c), Math.cosh(c) ** -2, -1, h, count),
    majorant: (range, h, count) =>
      riccati(Math.tanh(magnitude(range)), Math.cosh(clearance(range)) ** -2 + FLOOR, 1, h, count),
  },
  curvature: unlikeValue,
  trends: [RISING],
  tex: "\\tanh",
};

export const EXPONENTIAL = { exp, log, log10, sinh, cosh, tanh };
