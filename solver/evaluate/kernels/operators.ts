import { chebyshev, erf } from "../../numeric/special.ts";
import * as codes from "../../numeric/kernels/codes.ts";

/** The operators that have no vector instruction. */
export function apply(code: i32, a: f64, b: f64, c: f64): f64 {
  switch (code) {
    case codes.POWER:
      return Math.pow(a, b);
    case codes.SIN:
      return Math.sin(a);
    case codes.COS:
      return Math.cos(a);
    case codes.TAN:
      return Math.tan(a);
    case codes.ASIN:
      return Math.asin(a);
    case codes.ACOS:
      return Math.acos(a);
    case codes.ATAN:
      return Math.atan(a);
    case codes.SINH:
      return Math.sinh(a);
    case codes.COSH:
      return Math.cosh(a);
    case codes.TANH:
      return Math.tanh(a);
    case codes.EXP:
      return Math.exp(a);
    case codes.LOG:
      return Math.log(a);
    case codes.LOG10:
      return Math.log10(a);
    case codes.SQRT:
      return sqrt(a);
    case codes.ERF:
      return erf(a);
    case codes.ABS:
      return abs(a);
    case codes.MIN:
      return min(a, b);
    case codes.MAX:
      return max(a, b);
    case codes.SELECT:
      return a > 0 ? b : a <= 0 ? c : NaN;
    case codes.CHEBYSHEV:
      return chebyshev(a, b, c);
    case codes.GIVEN:
      return a + 0 * b;
    default:
      return unreachable();
  }
}
