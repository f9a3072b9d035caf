import { expect, test } from "vitest";
import { boundObjective } from "../../../solver/certify/bound/dual.ts";
import { Relaxation } from "../../../solver/certify/bound/relaxation.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { createHintProgram } from "../../../solver/subsolve/hint-program.ts";
import { lines } from "../models.ts";
import { Dice } from "./generate.ts";
import { big, exactValue } from "./oracle.ts";

/** The cut of a problem's one constraint at x and an index point, about a centre. */
function cutOf(problem, centre, x, y) {
  const relaxation = new Relaxation(problem, "objective", centre, 0, () => false);
  relaxation.addContacts([{ constraint: 0, node: problem.constraints[0].node, point: [y], multiplier: 1 }], x);
  const [, cut] = relaxation.cuts;
  relaxation.close();
  return cut;
}

test.each([
  "sin(700*y/3)",
  "cos(pi*y)",
  "cos(y)",
  "exp(40*y/7)",
  "sqrt(y/3 + 2)",
  "(y/3)^19",
  "1/(y + 1.1)",
  "chebyshev(37, y/1.1)",
  "abs(y/7 - 0.01)",
  "if(y > 0.1, y/3, tan(y))",
])("a cut holds the exact coefficient %s closely", (term) => {
  const problem = readProblem(lines(`var a ; minimize a ; a*(${term}) <= 0 for y in [-1, 1]`));
  const dice = new Dice(3);
  for (const y of [0, 0.5, 1, -1, 1e-150, ...Array.from({ length: 20 }, () => dice.between(-1, 1))]) {
    const one = Float64Array.of(1);
    const { slopes, radii } = cutOf(problem, one, one, y);
    const exact = exactValue(problem.graph, problem.constraints[0].node, one, [big(y)]);
    expect(exact.sub(big(slopes[0])).abs().lte(big(radii[0])), `at ${y}`).toBe(true);
    expect(radii[0]).toBeLessThan(1e-12 * (1 + Math.abs(slopes[0])));
  }
});

test.each([
  "(a/3 - y)^2 + (b*y/7 - 0.1)^4",
  "exp(a*y/3 + b^2) - log(b/3 + 1)",
  "norm([a/3 - y, b*cos(y)]) + a/(y + 1.3)",
  "(a/3 + 1)^3 + 1/(b + 2.1) + max(a*y, b/3)",
  "a^2 + a*b*y + b^2",
])("a cut lies below %s, and touches it", (g) => {
  const problem = readProblem(lines(`var a, b in [-2, 2] ; minimize a ; ${g} <= 0 for y in [-1, 1]`));
  const dice = new Dice(5);
  const draw = () => Float64Array.of(dice.between(-2, 2), dice.between(-2, 2));
  for (let trial = 0; trial < 15; trial++) {
    const [x, y] = [draw(), dice.between(-1, 1)];
    const centre = trial % 2 === 0 ? x : draw();
    const { value, slopes, radii } = cutOf(problem, centre, x, y);
    const clearanceAt = (z) =>
      [0, 1].reduce(
        (rest, j) => {
          const step = big(z[j]).sub(big(centre[j]));
          return rest.sub(step.mul(big(slopes[j]))).add(step.abs().mul(big(radii[j])));
        },
        exactValue(problem.graph, problem.constraints[0].node, z, [big(y)]).sub(big(value.low)),
      );
    for (const z of [x, x.map((entry) => entry * (1 - 1e-9)), draw()]) expect(clearanceAt(z).gte(0)).toBe(true);
    expect(clearanceAt(x).toNumber()).toBeLessThan(1e-10);
  }
});

test.each(["a*b", "-(a - y)^2", "a^3", "sin(a + b)"])("%s gives no cut", (g) => {
  const problem = readProblem(lines(`var a, b in [-2, 2] ; minimize a ; ${g} <= 0 for y in [-1, 1]`));
  const x = Float64Array.of(1, 0.5);
  expect(cutOf(problem, x, x, 0.3)).toBeUndefined();
});

/** Free variables and rows of whole numbers, all tight at a known optimum. The hints are a little off. */
function plant(size, change = (rows, cost) => [rows, cost]) {
  const dice = new Dice(size);
  const whole = () => Math.floor(dice.between(-100, 100)) || 1;
  const x = Array.from({ length: size }, whole);
  const multipliers = x.map(() => Math.abs(whole()));
  const drawn = x.map((_, i) => x.map((_, j) => (i === j && size > 1 ? 0 : whole())));
  const balance = (rows) => x.map((_, j) => -rows.reduce((sum, row, i) => sum + multipliers[i] * row[j], 0));
  const [rows, cost] = change(drawn, balance(drawn));
  const at = (row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0);
  const form = (row) => row.map((entry, j) => `(${entry})*x[${j + 1}]`).join(" + ");
  const text = [`var x[1:${size}]`, `minimize ${form(cost)}`, ...rows.map((row) => `${form(row)} <= ${at(row)}`)];
  const problem = readProblem(text.join("\n"));
  const off = (value) => value * (1 + dice.between(-1e-9, 1e-9));
  const claim = boundObjective(problem, {
    x: Float64Array.from(x, off),
    height: at(cost),
    width: 1e-3,
    contacts: problem.constraints.map(({ node }, k) => ({
      constraint: k,
      node,
      point: [],
      multiplier: off(multipliers[k]),
    })),
    spare: () => [],
    violatedAt: () => [],
    createProgram: createHintProgram,
    mustStop: () => false,
  });
  return { claim, optimum: at(cost) };
}

test.each([1, 2, 3, 4, 5, 8, 11, 38])("%i free variables get a close bound below the optimum", (size) => {
  const { claim, optimum } = plant(size);
  expect(claim.bound).toBeLessThanOrEqual(optimum);
  expect(claim.bound).toBeGreaterThan(optimum - 1e-6);
});

test.each([2, 5, 12])(
  "%i free variables get no bound where the objective falls ever so slightly along a ray",
  (size) => {
    const { claim } = plant(size, (rows) => {
      const singular = rows.with(
        -1,
        rows[0].map((entry) => 3 * entry),
      );
      return [singular, rows[0].map((entry, j) => -entry + (j === 0 ? 2 ** -30 : 0))];
    });
    expect(claim).toBeNull();
  },
);
