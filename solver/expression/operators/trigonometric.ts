import {
  between,
  clamp,
  clearance,
  EVERYTHING,
  isDefined,
  magnitude,
  negate,
  UNDEFINED,
  UNIT,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import { zeros } from "../../numeric/zeros.ts";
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
import { BASIC_ERROR, fromEnds, keepingSign, MATH_ERROR, PI, raised } from "./outward.ts";
import { binomial, cyclic, geometric, growth, riccati, type TaylorSeries } from "./series.ts";

const QUARTER_TURN = Math.PI / 2;

/** Whether `a` may hold a number of quarter turns that is `offset` more than a multiple of `period`. */
function mayHold(a: Interval, offset: number, period: number): boolean {
  const margin = (magnitude(a) + 8) * 4 * Number.EPSILON;
  const first = Math.ceil((a.low / QUARTER_TURN - margin - offset) / period);
  return !(first > (a.high / QUARTER_TURN + margin - offset) / period);
}

function wave(call: (a: number) => number, crest: number): (a: Interval) => Interval {
  const atEnds = fromEnds(call, 0, BASIC_ERROR);
  return (a) => {
    if (!isDefined(a)) return UNDEFINED;
    const hasCrest = a.low < a.high && mayHold(a, crest, 4);
    const hasTrough = a.low < a.high && mayHold(a, crest + 2, 4);
    if (hasCrest && hasTrough) return UNIT;
    const { low, high } = atEnds(a);
    return between(hasTrough ? -1 : Math.max(low, -1), hasCrest ? 1 : Math.min(high, 1));
  };
}

export const encloseSine = wave(Math.sin, 1);
export const encloseCosine = wave(Math.cos, 0);
const tangentAtEnds = fromEnds(Math.tan, 0);
const encloseTangent = (a: Interval): Interval => (a.low !== a.high && mayHold(a, 1, 2) ? UNDEFINED : tangentAtEnds(a));

function arcsine(sign: number): TaylorSeries {
  return {
    // The derivative is (1 − a)^(−½)·(1 + a)^(−½).
    coefficients(c, h, count) {
      const falling = binomial(1, 0.5, -h / (1 - c), count);
      const rising = binomial(1, 0.5, h / (1 + c), count);
      const first = (sign * h) / Math.sqrt((1 - c) * (1 + c));
      const out = zeros(count);
      for (let k = 1; k < count; k++) {
        for (let i = 1; i <= k; i++) out[k] += i * falling[i] * (k + 1 - i) * rising[k + 1 - i];
        out[k] *= first / k;
      }
      return out;
    },
    majorant(range, h, count) {
      const gap = 1 - magnitude(range);
      return geometric(h / Math.sqrt(gap * (2 - gap)), h / gap, count);
    },
  };
}

const sin: Operator = {
  evaluate: Math.sin,
  code: codes.SIN,
  partials: [(on, _v, a) => on.apply("cos", a)],
  enclose: encloseSine,
  series: {
    coefficients: (c, h, count) => cyclic(Math.sin(c), Math.cos(c), -1, h, count),
    majorant: (_range, h, count) => growth(1, h, count),
  },
  curvature: unlikeValue,
  tex: "\\sin",
};

const cos: Operator = {
  evaluate: Math.cos,
  code: codes.COS,
  partials: [(on, _v, a) => on.apply("negate", on.apply("sin", a))],
  enclose: encloseCosine,
  series: {
    coefficients: (c, h, count) => cyclic(Math.cos(c), -Math.sin(c), -1, h, count),
    majorant: (_range, h, count) => growth(1, h, count),
  },
  curvature: unlikeValue,
  tex: "\\cos",
};

const tan: Operator = {
  evaluate: Math.tan,
  code: codes.TAN,
  partials: [(on, v) => onePlusSquare(on, v)],
  enclose: encloseTangent,
  series: {
    coefficients: (c, h, count) => riccati(Math.tan(c), 1 + Math.tan(c) ** 2, 1, h, count),
    majorant(range, h, count) {
      const size = magnitude(encloseTangent(range));
      return riccati(size, 1 + size * size, 1, h, count);
    },
  },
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
  series: arcsine(1),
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
  series: arcsine(-1),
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
  series: {
    // The derivative is the imaginary part of 1 / (a − i).
    coefficients(c, h, count) {
      const out = geometric(h / Math.hypot(1, c), -h / Math.hypot(1, c), count);
      const angle = Math.atan2(1, c);
      for (let k = 1; k < count; k++) out[k] *= Math.sin(k * angle);
      return out;
    },
    majorant(range, h, count) {
      const ratio = h / Math.hypot(1, clearance(range));
      return geometric(ratio, ratio, count);
    },
  },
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
