import { absolute, hull, isDefined, maximum, negate, UNDEFINED } from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import { AFFINE, CONVEX, NEITHER } from "../shape.ts";
import { concave, convex, RISING, zero, type Operator, type PartialRule } from "./operator.ts";

/** `yes` where a > b, and `no` elsewhere. */
const exceeds =
  (yes: number, no: number): PartialRule =>
  (on, _v, a, b) =>
    on.apply("select", on.apply("subtract", a, b), on.constant(yes), on.constant(no));

const abs: Operator = {
  evaluate: Math.abs,
  code: codes.ABS,
  partials: [
    (on, _v, a) =>
      on.apply("select", a, on.constant(1), on.apply("select", on.apply("negate", a), on.constant(-1), on.constant(0))),
  ],
  enclose: absolute,
  curvature: (_value, a) => (a.low >= 0 || a.high <= 0 ? AFFINE : CONVEX),
};

const min: Operator = {
  evaluate: (a, b) => Math.min(a, b),
  code: codes.MIN,
  partials: [exceeds(0, 1), exceeds(1, 0)],
  enclose: (a, b) => negate(maximum(negate(a), negate(b))),
  curvature: concave,
  trends: [RISING, RISING],
  tex: "\\min",
};

const max: Operator = {
  evaluate: (a, b) => Math.max(a, b),
  code: codes.MAX,
  partials: [exceeds(1, 0), exceeds(0, 1)],
  enclose: maximum,
  curvature: convex,
  trends: [RISING, RISING],
  tex: "\\max",
};

/** b where a > 0, and c where a ≤ 0. The branch that is not taken may be undefined. */
const select: Operator = {
  evaluate: (a, b, c) => (a > 0 ? b : a <= 0 ? c : NaN),
  code: codes.SELECT,
  partials: [
    zero,
    (on, _v, a) => on.apply("select", a, on.constant(1), on.constant(0)),
    (on, _v, a) => on.apply("select", a, on.constant(0), on.constant(1)),
  ],
  enclose: (a, b, c) => (!isDefined(a) ? UNDEFINED : a.low > 0 ? b : a.high <= 0 ? c : hull(b, c)),
  curvature: (_value, a, _b, held) => (held[0] || a.low > 0 || a.high <= 0 ? AFFINE : NEITHER),
};

export const SWITCHES = { abs, min, max, select };
