import { describe, expect, test } from "vitest";
import { valuesAt } from "../../../solver/expression/values.ts";
import { checkProblem, printProblem, readNumber, readProblem } from "../../../solver/language/index.ts";
import { solve } from "../../../solver/solve.ts";

const HEAD = `param A = [[1, 2, 0], [0, 1, -1]]
param w = [3, 1, 2]
var x[1:3] start [1, -2, 4]
var c[0:2] start [k + 1 for k = 0:2]
let s(t) = t^3 + x[1]*t
let p(t) = [t, 2t]
`;

function valueOf(expression) {
  const { graph, objective, start } = readProblem(`${HEAD}minimize ${expression}`);
  return valuesAt(graph, [objective], start)[0];
}

const errorsOf = (text) => checkProblem(text).errors.map(({ message }) => message);

describe("expressions", () => {
  test.each([
    ["x'*x", 21],
    ["(A*x)[2]", -6],
    ["x'*A'*A*x", 45],
    ["xᵀx", 21],
    ["(x*w')[2, 3]", -4],
    ["A[2, :]*x + dot(A[1, :], x) + A[1, :]'*x", -12],
    ["((A*A')^2)[1, 2]", 14],
    ["sum(x.^2.*w) + sum(2./w)", 39 + 11 / 3],
    ["c[1:2][1] + (2*c)[1] + c[0]", 5],
    ["sum(x[2:1 + 0]) + length(c[:])", 3],
    ["[10*i + j for i = 1:2, j = 1:3][2, 3]", 23],
    ["norm(x, 1) + norm(x, inf) + mean(w)", 13],
    ["sum(linspace(0, 1, 5))", 2.5],
    ["sum(s(w)) + p(3)[2] + p(w)[3, 1]", 50],
    ["sum(max(x, 0))", 5],
    ["poly(c, 2)", 17],
    ["s'(2) + s''(2)", 25],
    ["interp([0, 1, 3], x, 2)", 1],
    ["bspline(c, 2, [0, 1], 0.5)", 2],
    ["integral(s(t), t in [0, 2])", 6],
    ["round(2.5) - round(-0.5)", 4],
    ["abs(3 + 4j) + real((1 + 2j)^3) + imag(1/(1 + j))", -6.5],
    ["real(exp(-j*x[2])^3)", Math.cos(6)],
    ["imag(poly(c, exp(-j*x[1])))", -2 * Math.sin(1) - 3 * Math.sin(2)],
    ["imag((j*x[2])^3) + imag(1/(j*x[3]))", 7.75],
    ["imag(sqrt(-4 + 0j)) + arg(j) + db(10j)", 22 + Math.PI / 2],
    ["real(sin(1 + j)^2 + cos(1 + j)^2) + real(cosh(2 + j)^2 - sinh(2 + j)^2)", 2],
    ["(x + j*w)'*(x + j*w)", 35],
  ])("%s", (expression, expected) => {
    expect(valueOf(expression)).toBeCloseTo(expected, 10);
    const printed = printProblem(`${HEAD}minimize ${expression}`);
    expect(printProblem(printed)).toBe(printed);
  });

  test.each([
    ["0x1.8p-3", 0.1875],
    ["0x1.fffffffffffffp1023", Number.MAX_VALUE],
    ["0x1p-1074", Number.MIN_VALUE],
    ["0x1.00000000000008p0", 1],
    ["0x1.00000000000018p0", 1 + 2 ** -51],
  ])("%s", (text, expected) => expect(readNumber(text)).toBe(expected));
});

test.each([
  ["minimize sum(x + A[:, 1])", "a list of 3 with a list of 2"],
  ["minimize sum(A'*x)", "a 3 × 2 matrix with a list of 3"],
  ["minimize x*x", "dot(a, b)"],
  ["minimize sum(x[2:4])", "x[1] to x[3]"],
  ["x[i] <= 1", 'Is "for i = 1:n" missing?'],
  ["x[1] == j", 'Is "for j = 1:n" missing?'],
  ["i^2*x[1] <= 1", "imaginary unit"],
  ["let f(v) = norm(v)\nf(x) <= 1", "each entry"],
  ["minimize bspline(c, 3, [0, 1], 0)", "need 4"],
  ["minimize interp(w, x, 1)", "rise strictly"],
  ["minimize max |s(y)| for y in [0, 1]", "minimize worst"],
])("refuses %s", (line, message) => expect(errorsOf(HEAD + line)).toEqual([expect.stringContaining(message)]));

test("a relation between arrays is one constraint for each entry", () => {
  const { constraints } = readProblem(`${HEAD}top: A*x <= [1, inf]\nlow: c[0] + j*c[1] == 1 + 2j`);
  expect(constraints.map(({ label }) => label)).toEqual(["top (entry 1)", "low (real part)", "low (imaginary part)"]);
});

test("a name of the user's wins over a new function, so that an old product stays one", () => {
  const { graph, objective } = readProblem(
    "param gamma = 2\nparam mean = 3\nvar j\nminimize gamma(1 + j) + mean(2 + j)",
  );
  expect(valuesAt(graph, [objective], [4])).toEqual([28]);
});

test("takes the punctuation of a paper", () => {
  const paper = "var x ∈ ℝ²,\nmin f(x) = x[1] + x[2],\ns.t. x[1] ≥ y, ∀ y ∈ [0, 1],\nx[2] ≥ x[1].";
  expect(printProblem(paper)).toBe("var x[1:2]\nminimize x[1] + x[2]\nx[1] >= y for y in [0, 1]\nx[2] >= x[1]\n");
  expect(
    readProblem("var a\na >= u*v*k for u in [0, 1],\n k = 1:2,\n v in [0, 1]\n where u <= v,\n v <= 1/2").constraints,
  ).toHaveLength(2);
});

test.each([
  ["AMPL", "param n := 3;\nvar x {1..n} >= 0;\nminimize cost: sum {i in 1..n} x[i];\nsolve;"],
  ["GAMS", "Variables x, z;\nEquations obj;\nobj.. z =e= x*x;\nModel m /all/;\nSolve m using nlp minimizing z;"],
  ["MATLAB", "f = @(x) sum(x.^2);\nx0 = [1; 2];\nx = fseminf(f, x0, 1, @con);"],
])("says once that a file is in %s", (name, text) => expect(errorsOf(text)).toEqual([expect.stringContaining(name)]));

test("reading answers Cancel and the time limit", () => {
  const text = "var x\nminimize sum(sin(x - k), k = 1:500000)";
  expect(solve({ text }, { isCancelled: () => true })).toMatchObject({ status: "cancelled", variables: {} });
  expect(solve({ text: `${text}\noption timeLimit = 0.01` }).status).toBe("limit");
});
