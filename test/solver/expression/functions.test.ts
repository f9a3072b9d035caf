import { expect, test } from "vitest";
import { compile } from "../../../solver/evaluate/compile.ts";
import { OPERATORS } from "../../../solver/expression/operators/index.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { describeFindings } from "../../../solver/views/report/outcome.ts";
import { big, EXACT } from "../certify/oracle.ts";
import { lines, solved } from "../models.ts";

const pieceOf = (expression, range) =>
  compile(readProblem(lines(`var a ; ${expression} <= 0 for y in ${range}`))).pieces[0].g;
const at = (g, y, a = 1) => g.value(Float64Array.of(a), Float64Array.of(y));

test.each([
  ["gamma", "gamma(y)", 0, [-7.3, -0.5, 1e-8, 0.5, 1.4616, 6, 9.99, 33.3, 170.5]],
  ["lgamma", "lgamma(y)", 0, [-20.4, -0.5, 1e-8, 3, 12.5, 1e6]],
  ["erfc", "erfc(y)", 0, [-3, 0.2, 0.999, 1, 2.5, 8, 26]],
  ["sinc", "sinc(y)", 0, [0, 1e-9, 0.6, 0.7, -2.999999, 15.5]],
  ["besselj", "besselj(0, y)", 0, [0, 1, 2.9, -10, 24.9, 25.1, 150]],
  ["besselj", "besselj(-3, y)", -3, [1e-5, 5, -6, 29, 30, 120]],
])("%s: %s has nearly all its digits, in the kernels too", (name, expression, order, points) => {
  const g = pieceOf(expression, "[0.1, 0.2]");
  for (const y of points) {
    const exact = EXACT[name](big(y), big(order), big(0)).toNumber();
    for (const value of [at(g, y), OPERATORS[name].evaluate(y, order, 0)])
      expect(Math.abs(value / exact - 1), `at ${y}`).toBeLessThan(1e-13);
  }
});

test.each([
  "log(y - 0.5)^0",
  "chebyshev(0, log(y - 2))",
  "diff(log(y - 2), y)",
  "diff(y + sqrt(y - 2), a)",
  "diff(diff(chebyshev(1, acos(y + 2)), y), a)",
  "if(log(y - 2) > 0, 1, 1)",
])("%s keeps its domain", (expression) => {
  const { feasibility } = solved(`var a ; minimize a ; ${expression} <= a for y in [0, 1]`);
  expect(feasibility).toMatchObject({ verdict: "violated", worst: null });
});

test("a factor of 0 still takes its term away, and a branch that is not taken may still be undefined", () => {
  const result = solved("var a ; minimize a ; 0*log(y - 2) + if(y > 2, log(y - 2), y)^0 <= a for y in [0, 1]");
  expect(result).toMatchObject({ status: "solved", objective: 1, feasibility: { verdict: "proved" } });
});

test.each([
  ["sin(y)/y", "[-1, 2]", 0, 1],
  ["(1 - cos(y))/y^2", "[-1, 2]", 0, 1 / 2],
  ["(y - sin(y))/(y*tan(y)^2)", "[-1, 1]", 0, 1 / 6],
  ["log(y)/(y - 1)", "[1, 3]", 1, 1],
  ["abs(erf(y - 0.3))/abs(y - 0.3)", "[0, 1]", 0.3, 2 / Math.sqrt(Math.PI)],
  ["besselj(2, y)/y^2", "[0, 10]", 0, 1 / 8],
])("%s on %s stands for its limit, which is its top", (expression, range, where, limit) => {
  const result = solved(`var a ; minimize a ; top: ${expression} <= a for y in ${range}`);
  expect(result).toMatchObject({
    status: "solved",
    feasibility: { verdict: "proved" },
    certificate: { verdict: "proved" },
  });
  expect(result.objective).toBeCloseTo(limit, 8);
  expect(describeFindings(result)).toContain(`In top, the 0/0 at y = ${where} stands for its limit.`);
});

test("beside a limit no digits are lost, and each of two is found", () => {
  const g = pieceOf("(exp(a*y) - 1 - a*y)/y^2", "[-1, 1]");
  for (const y of [0, 1e-300, 1e-9, -1e-5]) expect(at(g, y, 3)).toBeCloseTo(4.5 + 4.5 * y + 3.375 * y * y, 13);
  const both = pieceOf("sin(y*(1 - y))/(y*(1 - y))", "[0, 1]");
  for (const y of [0, 1]) expect(at(both, y)).toBeCloseTo(1, 14);
});

test.each(["sin(y)/y^2", "cos(y)/y", "abs(y)/y", "(y + 1e-30)/y", "(y + a)/y", "if(y > 0, y, 2*y)/y"])(
  "%s has no limit at 0, and is not proved",
  (expression) => {
    const result = solved(`var a in [1, 2] ; minimize a ; ${expression} <= 1e6 for y in [-1, 1]`);
    expect(result.limits).toBeUndefined();
    expect(result.feasibility.verdict).not.toBe("proved");
  },
);
