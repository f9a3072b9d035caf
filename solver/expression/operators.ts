import * as codes from "../numeric/kernels/codes.ts";
import { chebyshev, erf } from "../numeric/special.ts";

/** What a derivative rule may do with its values, which are graph nodes or plain numbers. */
export interface Algebra {
  constant(value: number): number;
  apply(operator: OperatorName, a: number, b?: number, c?: number): number;
}

/** The derivative of an operator's value `v` with respect to one of its arguments `a`, `b` and `c`. */
type PartialRule = (on: Algebra, v: number, a: number, b: number, c: number) => number;

export interface Operator {
  readonly evaluate: (a: number, b: number, c: number) => number;
  /** The kernels' step that computes the same. */
  readonly code: number;
  /** One rule for each argument, so its length is the operator's arity. */
  readonly partials: readonly PartialRule[];
}

export type OperatorName =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "negate"
  | "power"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "sinh"
  | "cosh"
  | "tanh"
  | "exp"
  | "log"
  | "log10"
  | "sqrt"
  | "length"
  | "erf"
  | "abs"
  | "min"
  | "max"
  | "select"
  | "chebyshev";

type MathName = OperatorName & keyof Math;

const zero: PartialRule = (on) => on.constant(0);
const one: PartialRule = (on) => on.constant(1);
const minusOne: PartialRule = (on) => on.constant(-1);

const square = (on: Algebra, a: number): number => on.apply("power", a, on.constant(2));
const over = (on: Algebra, numerator: number, a: number): number => on.apply("divide", on.constant(numerator), a);
const onePlusSquare = (on: Algebra, a: number): number => on.apply("add", on.constant(1), square(on, a));
const oneMinusSquare = (on: Algebra, a: number): number => on.apply("subtract", on.constant(1), square(on, a));

/** `yes` where a > b, and `no` elsewhere. */
const exceeds =
  (yes: number, no: number): PartialRule =>
  (on, _v, a, b) =>
    on.apply("select", on.apply("subtract", a, b), on.constant(yes), on.constant(no));

function fromMath(name: MathName, code: number, ...partials: PartialRule[]): Operator {
  const binary = partials.length === 2;
  const call: (a: number, b: number) => number = Math[name];
  return {
    evaluate: binary ? (a, b) => call(a, b) : call,
    code,
    partials,
  };
}

/** Every operator of the expression graph. This table drives folding, differentiation and the listings. */
export const OPERATORS: Readonly<Record<OperatorName, Operator>> = {
  add: { evaluate: (a, b) => a + b, code: codes.ADD, partials: [one, one] },
  subtract: { evaluate: (a, b) => a - b, code: codes.SUBTRACT, partials: [one, minusOne] },
  multiply: {
    evaluate: (a, b) => a * b,
    code: codes.MULTIPLY,
    partials: [(_on, _v, _a, b) => b, (_on, _v, a) => a],
  },
  divide: {
    evaluate: (a, b) => a / b,
    code: codes.DIVIDE,
    partials: [(on, _v, _a, b) => over(on, 1, b), (on, v, _a, b) => on.apply("negate", on.apply("divide", v, b))],
  },
  negate: { evaluate: (a) => -a, code: codes.NEGATE, partials: [minusOne] },
  power: {
    evaluate: (a, b) => (b === 2 ? a * a : a ** b),
    code: codes.POWER,
    partials: [
      (on, _v, a, b) => on.apply("multiply", b, on.apply("power", a, on.apply("subtract", b, on.constant(1)))),
      // a^b ln a tends to 0 with a.
      (on, v, a) => on.apply("select", a, on.apply("multiply", v, on.apply("log", a)), on.constant(0)),
    ],
  },
  sin: fromMath("sin", codes.SIN, (on, _v, a) => on.apply("cos", a)),
  cos: fromMath("cos", codes.COS, (on, _v, a) => on.apply("negate", on.apply("sin", a))),
  tan: fromMath("tan", codes.TAN, (on, v) => onePlusSquare(on, v)),
  asin: fromMath("asin", codes.ASIN, (on, _v, a) => over(on, 1, on.apply("sqrt", oneMinusSquare(on, a)))),
  acos: fromMath("acos", codes.ACOS, (on, _v, a) => over(on, -1, on.apply("sqrt", oneMinusSquare(on, a)))),
  atan: fromMath("atan", codes.ATAN, (on, _v, a) => over(on, 1, onePlusSquare(on, a))),
  sinh: fromMath("sinh", codes.SINH, (on, _v, a) => on.apply("cosh", a)),
  cosh: fromMath("cosh", codes.COSH, (on, _v, a) => on.apply("sinh", a)),
  tanh: fromMath("tanh", codes.TANH, (on, v) => oneMinusSquare(on, v)),
  exp: fromMath("exp", codes.EXP, (_on, v) => v),
  log: fromMath("log", codes.LOG, (on, _v, a) => over(on, 1, a)),
  log10: fromMath("log10", codes.LOG10, (on, _v, a) => over(on, Math.LOG10E, a)),
  sqrt: fromMath("sqrt", codes.SQRT, (on, v) => over(on, 0.5, v)),
  /** The square root of a sum of squares: defined everywhere, with the subgradient 0 at the origin. */
  length: {
    evaluate: Math.sqrt,
    code: codes.SQRT,
    partials: [(on, v, a) => on.apply("select", a, over(on, 0.5, v), on.constant(0))],
  },
  erf: {
    evaluate: erf,
    code: codes.ERF,
    partials: [
      (on, _v, a) =>
        on.apply("multiply", on.constant(2 / Math.sqrt(Math.PI)), on.apply("exp", on.apply("negate", square(on, a)))),
    ],
  },
  abs: fromMath("abs", codes.ABS, (on, _v, a) =>
    on.apply("select", a, on.constant(1), on.apply("select", on.apply("negate", a), on.constant(-1), on.constant(0))),
  ),
  min: fromMath("min", codes.MIN, exceeds(0, 1), exceeds(1, 0)),
  max: fromMath("max", codes.MAX, exceeds(1, 0), exceeds(0, 1)),
  /** b where a > 0, and c where a ≤ 0. The branch that is not taken may be undefined. */
  select: {
    evaluate: (a, b, c) => (a > 0 ? b : a <= 0 ? c : NaN),
    code: codes.SELECT,
    partials: [
      zero,
      (on, _v, a) => on.apply("select", a, on.constant(1), on.constant(0)),
      (on, _v, a) => on.apply("select", a, on.constant(0), on.constant(1)),
    ],
  },
  /** The c-th derivative of the Chebyshev polynomial of degree b, at a. b and c are constant whole numbers. */
  chebyshev: {
    evaluate: chebyshev,
    code: codes.CHEBYSHEV,
    partials: [(on, _v, a, b, c) => on.apply("chebyshev", a, b, on.apply("add", c, on.constant(1))), zero, zero],
  },
};

/** The algebra of plain numbers. */
export const NUMBERS: Algebra = {
  constant: (value) => value,
  apply: (operator, a, b = 0, c = 0) => OPERATORS[operator].evaluate(a, b, c),
};
