import {
  absolute,
  between,
  clamp,
  magnitude,
  maximum,
  NON_NEGATIVE,
  ONE,
  UNDEFINED,
  UNIT,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { BASIC_ERROR, MATH_ERROR } from "../../numeric/intervals/library.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import {
  concave,
  convex,
  likeValue,
  oneMinusSquare,
  onePlusSquare,
  over,
  RISING,
  unlikeValue,
  type Operator,
} from "./operator.ts";
import { fromEnds, keepingSign } from "./outward.ts";

const expAtEnds = fromEnds(Math.exp, 0, BASIC_ERROR);
const coshAtEnds = fromEnds(Math.cosh, 0);

export function encloseExp(a: Interval): Interval {
  return clamp(expAtEnds(a), between(a.low >= 0 ? 1 : 0, a.high <= 0 ? 1 : Infinity));
}

const exp: Operator = {
  evaluate: Math.exp,
  code: codes.EXP,
  partials: [(_on, v) => v],
  enclose: encloseExp,
  curvature: convex,
  trends: [RISING],
  tex: "\\exp",
};

/** The logarithm to a whole `base`, or the natural one. */
function logarithm(
  call: (a: number) => number,
  code: number,
  base: number | null,
  error: number,
  tex: string,
): Operator {
  const atEnds = fromEnds(call, 1, error);
  return {
    evaluate: call,
    code,
    partials: [
      (on, _v, a) =>
        on.apply("divide", base === null ? on.constant(1) : over(on, 1, on.apply("log", on.constant(base))), a),
    ],
    enclose: (a) => (a.low > 0 ? atEnds(a) : UNDEFINED),
    curvature: concave,
    trends: [RISING],
    domain: NON_NEGATIVE,
    tex,
  };
}

const log: Operator = logarithm(Math.log, codes.LOG, null, BASIC_ERROR, "\\log");
const log10: Operator = logarithm(Math.log10, codes.LOG10, 10, MATH_ERROR, "\\log_{10}");

const sinh: Operator = {
  evaluate: Math.sinh,
  code: codes.SINH,
  partials: [(on, _v, a) => on.apply("cosh", a)],
  enclose: keepingSign(fromEnds(Math.sinh, 0)),
  curvature: likeValue,
  trends: [RISING],
  tex: "\\sinh",
};

const cosh: Operator = {
  evaluate: Math.cosh,
  code: codes.COSH,
  partials: [(on, _v, a) => on.apply("sinh", a)],
  enclose: (a) => maximum(coshAtEnds(absolute(a)), ONE),
  curvature: convex,
  tex: "\\cosh",
};

const tanh: Operator = {
  evaluate: Math.tanh,
  code: codes.TANH,
  partials: [(on, v) => oneMinusSquare(on, v)],
  enclose: keepingSign(fromEnds(Math.tanh, 0), 1),
  curvature: unlikeValue,
  trends: [RISING],
  tex: "\\tanh",
};

const log2: Operator = logarithm(Math.log2, codes.LOG2, 2, MATH_ERROR, "\\log_{2}");

export const encloseLog = (a: Interval): Interval => log.enclose(a, a, a);

const expm1: Operator = {
  evaluate: Math.expm1,
  code: codes.EXPM1,
  partials: [(on, _v, a) => on.apply("exp", a)],
  enclose: keepingSign(fromEnds(Math.expm1, 0)),
  curvature: convex,
  trends: [RISING],
  tex: "\\operatorname{expm1}",
};

const log1pAtEnds = keepingSign(fromEnds(Math.log1p, 0));
const log1p: Operator = {
  evaluate: Math.log1p,
  code: codes.LOG1P,
  partials: [(on, _v, a) => over(on, 1, on.apply("add", on.constant(1), a))],
  enclose: (a) => (a.low > -1 ? log1pAtEnds(a) : UNDEFINED),
  curvature: concave,
  trends: [RISING],
  domain: between(-1, Infinity),
  tex: "\\operatorname{log1p}",
};

const asinh: Operator = {
  evaluate: Math.asinh,
  code: codes.ASINH,
  partials: [(on, _v, a) => over(on, 1, on.apply("sqrt", onePlusSquare(on, a)))],
  enclose: keepingSign(fromEnds(Math.asinh, 0)),
  curvature: unlikeValue,
  trends: [RISING],
  tex: "\\operatorname{arsinh}",
};

const acosh: Operator = {
  evaluate: Math.acosh,
  code: codes.ACOSH,
  partials: [(on, _v, a) => over(on, 1, on.apply("sqrt", on.apply("negate", oneMinusSquare(on, a))))],
  enclose: fromEnds(Math.acosh, 1),
  curvature: concave,
  trends: [RISING],
  domain: between(1, Infinity),
  tex: "\\operatorname{arcosh}",
};

const atanhAtEnds = keepingSign(fromEnds(Math.atanh, 0));
const atanh: Operator = {
  evaluate: Math.atanh,
  code: codes.ATANH,
  partials: [(on, _v, a) => over(on, 1, oneMinusSquare(on, a))],
  enclose: (a) => (magnitude(a) < 1 ? atanhAtEnds(a) : UNDEFINED),
  curvature: likeValue,
  trends: [RISING],
  domain: UNIT,
  tex: "\\operatorname{artanh}",
};

export const EXPONENTIAL = { exp, expm1, log, log1p, log2, log10, sinh, cosh, tanh, asinh, acosh, atanh };
