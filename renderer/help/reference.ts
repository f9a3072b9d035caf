import { CONSTANTS, FUNCTIONS } from "../../solver/language/builtins.ts";

export type Entry = readonly [code: string, meaning: string];

/** Read in order, the entries of these topics make one problem, which a test checks. */
export const STATEMENTS: Record<string, readonly Entry[]> = {
  Declarations: [
    ["param n = 4", "A constant. Each one gets a slider, and can be swept."],
    ["param w = [1, 2, 3]", "A list, counted from 1. Lists of lists are tables."],
    ["var a, b", "Variables. They start at 0 unless told otherwise."],
    ["var c[0:n] in [-5, 5] start 1", "An array of variables, with bounds and a start. A bound may be inf."],
    ["let p(y) = sum(c[k]*y^k, k = 0:n)", "A definition, with arguments or without, before its use."],
  ],
  Objective: [["minimize a^2 + b", "Or maximize. With no objective, the job is to find a feasible point."]],
  Constraints: [
    ["p(y) >= 0 for y in [0, 1]", "It must hold at every y of the interval."],
    [
      "band: -1 <= p(y) <= 3 for y in [0, 1]",
      "A label names the constraint in results. Two sides may be given at once.",
    ],
    ["p(0) == 1", "An equality, which can have no continuous index."],
    ["c[i] <= w[i] for i = 1:3", "A counter repeats the constraint."],
  ],
  "Index sets": [
    ["a*y <= b for y in [0, 1] or [2, 3]", "A union of intervals."],
    ["a*u*v <= b for u in [0, 1], v in [0, 2]", "A box."],
    ["a*norm(z) <= b for z[1:5] in [-1, 1]", "A vector of indices, up to 20 in all."],
    ["a*y/(1 + y^2) <= b for y in (0, inf)", "An endless range. A round bracket leaves its end out."],
    ["a*v <= b for u in [0, 1], v in [0, u]", "An end may use an earlier index."],
    [
      "a*sum(z) <= b for z[1:100] where norm(z) <= 1",
      "Up to 1,000 indices that enter linearly, over a box, polytope or ball.",
    ],
    ["p(y) <= 2 for y in [0, b]", "The set may depend on the variables. An empty one satisfies the constraint."],
    ["a in argmin((z - b)^2, z in [0, 1])", "An inner problem that a solves; also argmax."],
    [
      "a*u + b*v <= 9\n  for u in [-1, 1], v in [-1, 1]\n  where u^2 + v^2 <= 1",
      "Conditions, joined by and, cut a box down to any shape.",
    ],
  ],
  Arrays: [
    [
      "param A = [[1, 2, 0], [0, 1, 3]]\nvar x[1:3]\nA*x <= [4, 5]",
      "A list is a column. A relation between arrays is one constraint for each entry.",
    ],
    ["x'*x + dot(w, x) <= 9", "' transposes, and conjugates. A 1 × 1 result is a number."],
    [
      "w.*x + x.^2 - sin(x)./w <= 9",
      "By entry. A single number is spread over the array, and functions apply to each entry.",
    ],
    ["norm(x[2:3], 1) <= sum(A[1, :])", "Slices. They, and all computed arrays, count from 1."],
    ["let ramp = [k/n for k = 1:n]", "A list by formula, also nested, and also as a start."],
    ["p'(y) + p''(y) >= -9 for y in [0, 1]", "Derivatives of a definition of one argument."],
  ],
  "Complex numbers": [
    ["let H(f) = poly(c, exp(-j*f))", "j and i are the imaginary unit, wherever they are not declared."],
    [
      "var g[1:2] complex\nabs(g - 2j) <= 1",
      "Complex variables. An objective or an inequality needs abs, real, imag, arg or db.",
    ],
    [
      "-1 <= db(H(f)) <= 1 for f in [0, 0.2]",
      "A mask in decibels. A worst db(…) objective is reported in decibels too.",
    ],
  ],
  Stability: [
    ["real(s) <= -0.1\n  for s in roots(s^2 + a*s + b)", "Every root of a real polynomial lies left of a line."],
    [
      "abs(z) <= 2\n  for z in roots(z^2 + a*z + b)",
      "Every root lies in a disc. The polynomial may use earlier indices.",
    ],
  ],
  "Kinds of variable": [
    ["var m in [1, 40] integer\nvar take[1:3] binary", "Whole numbers, and 0 or 1. The kind comes after the bounds."],
    ["var q in [-1, 1] step 2^-8", "Whole multiples of a number, as in fixed point."],
    ["var r float32 start 0x1.8p-3", "Or float64: the answer is exactly such a number. Numbers may be hexadecimal."],
  ],
  Options: [["option tolerance = 1e-10", "A default for the run. The Options button lists them all."]],
};

const REFERENCE: Record<string, readonly Entry[]> = {
  ...STATEMENTS,
  Objective: [
    ...STATEMENTS.Objective,
    [
      "minimize worst abs(exp(y) - p(y))\n  for y in [0, 1]",
      "The worst case over an index set, as in a best approximation.",
    ],
  ],
  Data: [
    [
      'data D = csv("readings.csv")',
      "A file as a spreadsheet saves it. Drop it on the window, or attach it with the paper clip.",
    ],
    ['D.time, D["level (mm)"], D[:, 2]', "A column, by its header or its number. It is a list like any other."],
    ["minimize norm(p(D.time) - D.level)", "A least-squares fit. Each run keeps the data that it read."],
  ],
  Writing: [
    ["# a comment", "It runs to the end of the line."],
    ["+ - * / ^", "A product may go without its sign, as in 2x or a(1 + y)."],
    ["x² ≤ |sin(π·y)| ∀ y ∈ [0, 1]", "What is pasted from a paper works. Type \\rho and Tab for ρ."],
    ["a +\n  b", "A statement goes on after an operator or a comma, inside brackets, and before for or where."],
  ],
  Functions: [...FUNCTIONS.values()].map(({ usage, help }) => [usage, help]),
  Constants: [...CONSTANTS].map(([name, { help }]) => [name, help]),
};

export function searchReference(search: string): [topic: string, entries: readonly Entry[]][] {
  const wanted = search.trim().toLowerCase();
  return Object.entries(REFERENCE).flatMap(([topic, entries]) => {
    const found = entries.filter((entry) => [topic, ...entry].join(" ").toLowerCase().includes(wanted));
    return found.length > 0 ? [[topic, found]] : [];
  });
}
