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
    [
      "a*u + b*v <= 9\n  for u in [-1, 1], v in [-1, 1]\n  where u^2 + v^2 <= 1",
      "Conditions, joined by and, cut a box down to any shape.",
    ],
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
