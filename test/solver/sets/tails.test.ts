import { describe, expect, test } from "vitest";
import { Expressions } from "../../../solver/certify/expressions/expressions.ts";
import { Budget } from "../../../solver/certify/search/budget.ts";
import { cutTails } from "../../../solver/certify/tail/tails.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { pointBox } from "../../../solver/numeric/intervals/boxes.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { solve } from "../../../solver/solve.ts";
import { proveBelow } from "../certify/support.ts";

/** Expressions with their suprema in closed form. */
const SUPREMA: [string, number][] = [
  ["y/(1 + y) for y in [0, inf]", 1],
  ["atan(y) for y in [-inf, inf]", Math.PI / 2],
  ["sqrt(y^2 + y) - y for y in [0, inf]", 0.5],
  ["y^3*exp(-y/1000)/1e9 for y in [0, inf)", 27 / Math.E ** 3],
  ["log(y)/sqrt(y) for y in [1, inf]", 2 / Math.E],
  ["y*sin(1/y) for y in (0, inf)", 1],
  ["exp(y)/(1 + exp(y)) for y in [-inf, inf]", 1],
  ["2*y - cosh(y) for y in [-inf, inf]", 2 * Math.asinh(2) - Math.sqrt(5)],
  ["exp(-y/10)*sin(y) for y in [0, inf]", Math.exp(-Math.atan(10) / 10) * Math.sin(Math.atan(10))],
  ["1e10/sqrt((1e10 - w^2)^2 + (2e4*w)^2) for w in (0, inf)", 1 / (0.2 * Math.sqrt(0.99))],
  ["-y*log(y) for y in (0, 1]", 1 / Math.E],
  ["y^y for y in (0, 1)", 1],
  ["(1 - cos(y))/y^2 for y in (0, 3]", 0.5],
  ["(y - 1)*log(1 - y) for y in [0, 1)", 1 / Math.E],
  ["if(y > 0, 1 - y, 5) for y in (0, 1]", 1],
  ["1/(1 + y^2) + 1/y^4 for y in [-inf, -1] or [2, inf]", 1.5],
  ["(u + v)*exp(-u^2 - v^2) for u, v in [-inf, inf]", Math.exp(-0.5)],
  ["k*w/(1 + k*w^2) for w in (0, inf), k in [1, 4]", 1],
  ["v*exp(-u) for u in [0, inf], v in [0, u]", 1 / Math.E],
  ["u*v for u, v where u^2 + 1.8*u*v + v^2 <= 1", 1 / 3.8],
  ["u + v for u, v where u + 2*v <= 2 and v - u <= 1 and u - 5*v <= 3", 15 / 7],
  ["sqrt(y - 5e-324) for y in [5e-324, 1]", 1],
];

describe.each(SUPREMA)("%s", (statement, supremum) => {
  test("is solved for, and proved", () => {
    const { status, objective, feasibility, certificate } = solve({ text: `var a\nminimize a\na >= ${statement}` });
    expect([status, feasibility.verdict]).toEqual(["solved", "proved"]);
    expect(objective).toBeCloseTo(supremum, 6);
    expect(certificate.bound).toBeLessThanOrEqual(supremum + 1e-12);
  });

  test("is not proved to be any lower", () => {
    expect(proveBelow(statement, supremum - 1e-6).feasibility.verdict).toBe("violated");
  });
});

test.each([
  "1e-60*y for y in [0, inf]",
  "log(log(y))/100 for y in [3, inf]",
  "2/(1 + (y - 1e40)^2) for y in [0, inf]",
  "-1e-9*log(y) for y in (0, 1]",
  "sqrt(1e50 - y)*exp(-y)/1e30 for y in [0, inf]",
])("%s is not proved to stay below 1, though it does wherever a method looks", (statement) => {
  const began = performance.now();
  const { feasibility } = proveBelow(statement, 1, { mustStop: () => performance.now() > began + 300 });
  expect(feasibility.verdict).not.toBe("proved");
});

function randomExpression(random: () => number, depth: number): string {
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  if (depth === 0) return pick(["y", "y", "y", "(1/y)", "u", "0.3", "2", "(-1.5)"]);
  const [a, b] = [0, 1].map(() => randomExpression(random, depth - 1 - Number(depth > 1 && random() < 0.3)));
  const unary = ["exp", "log", "sqrt", "sin", "cos", "atan", "tanh", "abs", "sinh", "erf"].map(
    (name) => `${name}(${a})`,
  );
  const binary = [`(${a} + ${b})`, `(${a} - ${b})`, `(${a}*${b})`, `(${a}/${b})`];
  const others = [
    `(${a})^2`,
    `(${a})^(-3)`,
    `abs(${a})^0.3`,
    `max(${a}, ${b})`,
    `min(${a}, ${b})`,
    `if(${a} > 1, ${b}, 0)`,
    `exp(-${a})`,
  ];
  return pick(pick([unary, binary, binary, others]));
}

test.each(["[1, inf]", "[-inf, -1]", "(0, 1]"])(
  "the bound on a random tail of %s holds at points all along it",
  (range) => {
    const random = createRandom(range.length);
    let checked = 0;
    for (let round = 0; round < 250; round++) {
      const text = `var a\na + ${randomExpression(random, 3)} <= 0 for y in ${range}, u in [0.5, 2]`;
      let problem;
      try {
        problem = readProblem(text);
      } catch {
        continue;
      }
      const [{ node, indexSet }] = problem.constraints;
      const expressions = new Expressions(problem.graph, Float64Array.of(0));
      const { core, bound } = cutTails(expressions, new Budget(() => false), node, indexSet, 1e6);
      if (bound > 1e6) continue;
      const [[low, high]] = core[0];
      for (const factor of [1, 1.01, 1.7, 3, 10, 77, 1e3, 1e6, 1e12, 1e40]) {
        const y = range === "[1, inf]" ? high * factor : range === "(0, 1]" ? low / factor : low * factor;
        const value = expressions.enclose(node, pointBox([y, 0.5 + 1.5 * random()]));
        expect(value.low > bound + 1e-14 * Math.abs(bound), `${text} at ${y}`).toBe(false);
      }
      checked++;
    }
    expect(checked).toBeGreaterThan(80);
  },
);
