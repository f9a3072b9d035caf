import {
  between,
  clamp,
  EVERYTHING,
  isDefined,
  negate,
  UNDEFINED,
  UNIT,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { BASIC_ERROR, MATH_ERROR, mayHoldTurns, raised } from "../../numeric/intervals/library.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import { NEITHER, ofSign } from "../shape.ts";
import {
  FALLING,
  likeValue,
  oneMinusSquare,
  onePlusSquare,
  over,
  RISING,
  squared,
  unlikeValue,
  type Algebra,
  type Operator,
} from "./operator.ts";
import { fromEnds, keepingSign, PI } from "./outward.ts";

function wave(call: (a: number) => number, crest: number): (a: Interval) => Interval {
  const atEnds = fromEnds(call, 0, BASIC_ERROR);
  return (a) => {
    if (!isDefined(a)) return UNDEFINED;
    const hasCrest = a.low < a.high && mayHoldTurns(a.low, a.high, crest, 4);
    const hasTrough = a.low < a.high && mayHoldTurns(a.low, a.high, crest + 2, 4);
    if (hasCrest && hasTrough) return UNIT;
    const { low, high } = atEnds(a);
    return between(hasTrough ? -1 : Math.max(low, -1), hasCrest ? 1 : Math.min(high, 1));
  };
}

export const encloseSine = wave(Math.sin, 1);
export const encloseCosine = wave(Math.cos, 0);
const tangentAtEnds = fromEnds(Math.tan, 0);
const encloseTangent = (a: Interval): Interval =>
  a.low !== a.high && mayHoldTurns(a.low, a.high, 1, 2) ? UNDEFINED : tangentAtEnds(a);

const sin: Operator = {
  evaluate: Math.sin,
  code: codes.SIN,
  partials: [(on, _v, a) => on.apply("cos", a)],
  enclose: encloseSine,
  curvature: unlikeValue,
  tex: "\\sin",
};

const cos: Operator = {
  evaluate: Math.cos,
  code: codes.COS,
  partials: [(on, _v, a) => on.apply("negate", on.apply("sin", a))],
  enclose: encloseCosine,
  curvature: unlikeValue,
  tex: "\\cos",
};

const tan: Operator = {
  evaluate: Math.tan,
  code: codes.TAN,
  partials: [(on, v) => onePlusSquare(on, v)],
  enclose: encloseTangent,
  curvature: likeValue,
  trends: [RISING],
  domain: EVERYTHING,
  tex: "\\tan",
};

const asin: Operator = {
  evaluate: Math.asin,
  code: codes.ASIN,
  partials: [(on, _v, a) => over(on, 1, on.apply("sqrt", oneMinusSquare(on, a)))],
  enclose: keepingSign(fromEnds(Math.asin, 0)),
  curvature: likeValue,
  trends: [RISING],
  domain: UNIT,
  tex: "\\arcsin",
};

const acos: Operator = {
  evaluate: Math.acos,
  code: codes.ACOS,
  partials: [(on, _v, a) => over(on, -1, on.apply("sqrt", oneMinusSquare(on, a)))],
  enclose: fromEnds(Math.acos, 1),
  curvature: (_value, a) => ofSign(negate(a)),
  trends: [FALLING],
  domain: UNIT,
  tex: "\\arccos",
};

const atan: Operator = {
  evaluate: Math.atan,
  code: codes.ATAN,
  partials: [(on, _v, a) => over(on, 1, onePlusSquare(on, a))],
  enclose: keepingSign(fromEnds(Math.atan, 0)),
  curvature: unlikeValue,
  trends: [RISING],
  tex: "\\arctan",
};

/** Adding 0 turns −0, which is on the other side of the jump, into 0. */
const angleAt = (y: number, x: number): number => Math.atan2(y + 0, x + 0);
const squaredLength = (on: Algebra, a: number, b: number): number => on.apply("add", squared(on, a), squared(on, b));

/** The angle of the point (b, a), above −π and up to π. It is 0 at the origin. */
const atan2: Operator = {
  evaluate: angleAt,
  code: codes.ATAN2,
  partials: [
    (on, _v, a, b) => on.apply("divide", b, squaredLength(on, a, b)),
    (on, _v, a, b) => on.apply("negate", on.apply("divide", a, squaredLength(on, a, b))),
  ],
  enclose(y, x) {
    if (!isDefined(y) || !isDefined(x)) return UNDEFINED;
    const allowed = between(y.low >= 0 ? 0 : -PI.high, y.high < 0 ? 0 : PI.high);
    if (y.low <= 0 && y.high >= 0 && x.low <= 0 && (y.low < 0 || x.high >= 0)) return allowed;
    if (y.low === 0 && y.high === 0 && x.low > 0) return y;
    const corners = [y.low, y.high].flatMap((top) => [angleAt(top, x.low), angleAt(top, x.high)]);
    return clamp(
      between(-raised(-Math.min(...corners), MATH_ERROR), raised(Math.max(...corners), MATH_ERROR)),
      allowed,
    );
  },
  mayJump: (y, x) => y.low <= 0 && y.high >= 0 && x.low <= 0,
  curvature: () => NEITHER,
  tex: "\\operatorname{atan2}",
};

export const TRIGONOMETRIC = { sin, cos, tan, asin, acos, atan, atan2 };
