import { besselj, chebyshev, erf, erfc, gamma, lgamma, polygamma, sinc } from "../../numeric/special.ts";
import * as codes from "../../numeric/kernels/codes.ts";

/** An operator on single numbers. */
export function apply(code: i32, a: f64, b: f64, c: f64): f64 {
  switch (code) {
    case codes.ADD:
      return a + b;
    case codes.SUBTRACT:
      return a - b;
    case codes.MULTIPLY:
      return a * b;
    case codes.DIVIDE:
      return a / b;
    case codes.NEGATE:
      return -a;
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
    case codes.LENGTH:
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
    case codes.EXPM1:
      return Math.expm1(a);
    case codes.LOG1P:
      return Math.log1p(a);
    case codes.LOG2:
      return Math.log2(a);
    case codes.CBRT:
      return Math.cbrt(a);
    case codes.ASINH:
      return Math.asinh(a);
    case codes.ACOSH:
      return Math.acosh(a);
    case codes.ATANH:
      return Math.atanh(a);
    case codes.ATAN2:
      return Math.atan2(a === 0 ? 0 : a, b === 0 ? 0 : b);
    case codes.ERFC:
      return erfc(a);
    case codes.GAMMA:
      return gamma(a);
    case codes.LGAMMA:
      return lgamma(a);
    case codes.POLYGAMMA:
      return polygamma(a, b);
    case codes.SINC:
      return sinc(a, b);
    case codes.BESSELJ:
      return besselj(a, b);
    default:
      return unreachable();
  }
}
