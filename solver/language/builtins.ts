/** Reserved, in any letter case. */
export const KEYWORDS = "param var let option minimize maximize for in where and or start worst".split(" ");

interface Builtin {
  /** How it is called, such as `chebyshev(k, y)`. */
  readonly usage: string;
  readonly help: string;
  readonly fewest: number;
  readonly most: number;
}

const row = (usage: string, help: string, fewest = usage.split(",").length, most = fewest): [string, Builtin] => [
  usage.slice(0, usage.indexOf("(")),
  { usage, help, fewest, most },
];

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
  row("abs(u)", "The absolute value, also written |u|."),
  row("min(a, b, …)", "The smallest of its arguments, or of the entries of an array.", 1, Infinity),
  row("max(a, b, …)", "The largest of its arguments, or of the entries of an array.", 1, Infinity),
  row("norm(x)", "The Euclidean length of an array, or of a list such as [a, b]."),
  row("sum(E, i = a:b)", "The sum of E over one or more counters.", 1),
  row("prod(E, i = a:b)", "The product of E over one or more counters.", 1),
  row("chebyshev(k, y)", "The Chebyshev polynomial of degree k at y, stable at high degree."),
  row("diff(E, y)", "The exact derivative of E with respect to y."),
  row("if(condition, A, B)", "A where the condition holds, and B elsewhere."),
  row("floor(c)", "A constant, rounded down."),
  row("ceil(c)", "A constant, rounded up."),
  row("mod(a, b)", "The remainder of two constants, with the sign of b."),
  row("factorial(n)", "n! for a constant whole number."),
  row("binomial(n, k)", "The number of ways to choose k of n, for constant whole numbers."),
]);

/** A name that the user declares wins over these. All but `e` may be written in any letter case. */
export const CONSTANTS: ReadonlyMap<string, { readonly value: number; readonly help: string }> = new Map([
  ["pi", { value: Math.PI, help: "π = 3.14159…" }],
  ["e", { value: Math.E, help: "Euler's number, 2.71828…" }],
  ["inf", { value: Infinity, help: "No bound, as in [0, inf]." }],
]);
