/** Reserved, in any letter case. */
export const KEYWORDS = "param var let option minimize maximize for in where and or start worst".split(" ");

interface Builtin {
  /** How it is called, such as `chebyshev(k, y)`. */
  readonly usage: string;
  readonly help: string;
  readonly fewest: number;
  readonly most: number;
  /** In a call with so many arguments, those that make its value an array if they are one; −1 if it always is. */
  readonly spreadsOver: (count: number) => readonly number[];
}

const everyOne = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

function row(usage: string, help: string, rest: Partial<Builtin> = {}): [string, Builtin] {
  const count = usage.split(",").length;
  return [
    usage.slice(0, usage.indexOf("(")),
    { usage, help, fewest: count, most: count, spreadsOver: everyOne, ...rest },
  ];
}

const REDUCES = { spreadsOver: () => [] };
const OVER_LAST = { spreadsOver: (count: number) => [count - 1] };
const ANY_COUNT = { fewest: 1, most: Infinity, spreadsOver: (count: number) => (count > 1 ? everyOne(count) : []) };

/** Every function of the language. */
export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map([
  row("sin(u)", "The sine of an angle in radians."),
  row("cos(u)", "The cosine of an angle in radians."),
  row("tan(u)", "The tangent of an angle in radians."),
  row("asin(u)", "The inverse sine."),
  row("acos(u)", "The inverse cosine."),
  row("atan(u)", "The inverse tangent."),
  row("sinh(u)", "The hyperbolic sine."),
  row("cosh(u)", "The hyperbolic cosine."),
  row("tanh(u)", "The hyperbolic tangent."),
  row("exp(u)", "e to the power u."),
  row("log(u)", "The natural logarithm."),
  row("ln(u)", "The natural logarithm."),
  row("log10(u)", "The logarithm to base 10."),
  row("sqrt(u)", "The square root."),
  row("erf(u)", "The error function."),
  row("erfc(u)", "1 − erf(u), with all its digits where it is small."),
  row("expm1(u)", "exp(u) − 1, with all its digits where u is small."),
  row("log1p(u)", "log(1 + u), with all its digits where u is small."),
  row("log2(u)", "The logarithm to base 2."),
  row("cbrt(u)", "The cube root, also of a negative number."),
  row("asinh(u)", "The inverse hyperbolic sine."),
  row("acosh(u)", "The inverse hyperbolic cosine."),
  row("atanh(u)", "The inverse hyperbolic tangent."),
  row("atan2(y, x)", "The angle of the point (x, y), above −π and up to π."),
  row("hypot(a, b)", "The length of the vector (a, b)."),
  row("gamma(u)", "The gamma function: gamma(n + 1) is n!."),
  row("lgamma(u)", "The logarithm of the size of the gamma function."),
  row("sinc(u)", "sin(πu)/(πu), and 1 at 0."),
  row("besselj(n, u)", "The Bessel function of the first kind, of the whole order n.", OVER_LAST),
  row("abs(u)", "The absolute value, also written |u|."),
  row("min(a, b, …)", "The smallest of its arguments, or of the entries of an array.", ANY_COUNT),
  row("max(a, b, …)", "The largest of its arguments, or of the entries of an array.", ANY_COUNT),
  row("norm(x)", "The Euclidean length of an array. norm(x, 1) adds up the sizes, and norm(x, inf) is the largest.", {
    ...REDUCES,
    most: 2,
  }),
  row("sum(E, i = a:b)", "The sum of E over one or more counters.", { ...REDUCES, fewest: 1 }),
  row("prod(E, i = a:b)", "The product of E over one or more counters.", { ...REDUCES, fewest: 1 }),
  row("mean(x)", "The average of the entries of a list.", REDUCES),
  row("length(x)", "The number of entries of a list.", REDUCES),
  row("dot(a, b)", "The inner product of two lists, a'*b.", REDUCES),
  row("linspace(a, b, n)", "A list of n evenly spaced numbers from a to b.", { spreadsOver: () => [-1] }),
  row("real(z)", "The real part of a complex number."),
  row("imag(z)", "The imaginary part of a complex number."),
  row("conj(z)", "The complex conjugate."),
  row("arg(z)", "The angle of a complex number, from −π to π."),
  row("db(z)", "The level in decibels, 20 log₁₀ |z|. A limit on it holds where z is 0."),
  row("poly(c, x)", "The first entry of c, plus its second times x, plus its third times x², and so on.", OVER_LAST),
  row("interp(xs, ys, t)", "The points (xs, ys) joined by straight lines, at t.", OVER_LAST),
  row(
    "bspline(c, degree, knots, t)",
    "The clamped spline with length(knots) + degree − 1 coefficients c, at t.",
    OVER_LAST,
  ),
  row("integral(E, t in [a, b])", "The integral of E over an interval."),
  row("chebyshev(k, y)", "The Chebyshev polynomial of degree k at y, stable at high degree."),
  row("diff(E, y)", "The exact derivative of E with respect to y."),
  row("if(condition, A, B)", "A where the condition holds, and B elsewhere."),
  row("floor(c)", "A constant, rounded down."),
  row("ceil(c)", "A constant, rounded up."),
  row("round(c)", "A constant, rounded to the nearest whole number, and away from 0 at a half."),
  row("mod(a, b)", "The remainder of two constants, with the sign of b."),
  row("factorial(n)", "n! for a constant whole number."),
  row("binomial(n, k)", "The number of ways to choose k of n, for constant whole numbers."),
]);

/**
 * Before a bracket these are functions, even where a single number has the same name. Any other name of the user's wins,
 * so that with a parameter gamma, `gamma(1 + y)` is a product.
 */
export const OUTRANKING: ReadonlySet<string> = new Set(
  `sin cos tan asin acos atan sinh cosh tanh exp log ln log10 sqrt erf abs min max norm sum prod chebyshev diff if
  floor ceil mod factorial binomial`.split(/\s+/),
);

/** A name that the user declares wins over these. All but `e` may be written in any letter case. */
export const CONSTANTS: ReadonlyMap<string, { readonly value: number; readonly help: string }> = new Map([
  ["pi", { value: Math.PI, help: "π = 3.14159…" }],
  ["e", { value: Math.E, help: "Euler's number, 2.71828…" }],
  ["inf", { value: Infinity, help: "No bound, as in [0, inf]." }],
]);
