import { expect, test } from "vitest";
import { Sqp } from "../../../solver/subsolve/sqp.ts";

const difference = (f, j) => (x) => (f(x.with(j, x[j] + 1e-4)) - f(x.with(j, x[j] - 1e-4))) / 2e-4;
const gradientOf = (f, x) => x.map((_, j) => difference(f, j)(x));

/** Runs the kernel on plain functions, with derivatives by differences. */
function minimise(f, constraints, start, [lower, upper] = [-Infinity, Infinity]) {
  let multipliers = new Map();
  const lagrangian = (x) => [...multipliers].reduce((sum, [row, weight]) => sum + weight * constraints[row](x), f(x));
  const program = {
    lower: Float64Array.from(start, () => lower),
    upper: Float64Array.from(start, () => upper),
    measure: (x) => ({ x, objective: f(x), violation: Math.max(0, ...constraints.map((g) => g(x))) }),
    linearise({ x }, { gradient, hessian, set }) {
      gradient.set(gradientOf(f, x));
      x.forEach((_, j) => hessian.set(gradientOf(difference(lagrangian, j), x), j * x.length));
      for (const g of constraints) set.add(gradientOf(g, x), 0, 1, -g(x));
      return [...multipliers.keys()];
    },
    revise: (_, trial, set) => constraints.forEach((g, row) => set.setLimit(row, -g(trial.x))),
    accept: (rows, weights) =>
      (multipliers = new Map(rows.map((row, k) => [row, weights[k]]).filter(([row]) => row >= 0))),
  };
  const sqp = new Sqp(program, program.measure(Float64Array.from(start)), 1);
  let steps = 0;
  while (steps < 100 && sqp.idleSteps === 0 && sqp.plan() && sqp.advance()) steps++;
  return { ...sqp.point, steps, fall: sqp.fall };
}

const both = (h) => [h, (x) => -h(x)];

test("Hock and Schittkowski's problem 71: bounds, an equality and an indefinite Hessian", () => {
  const f = ([a, b, c, d]) => a * d * (a + b + c) + c;
  const constraints = [([a, b, c, d]) => 25 - a * b * c * d, ...both((x) => Math.hypot(...x) ** 2 - 40)];
  const { objective, violation, steps } = minimise(f, constraints, [1, 5, 5, 1], [1, 5]);
  expect(objective).toBeCloseTo(17.0140173, 6);
  expect(violation).toBeLessThan(1e-10);
  expect(steps).toBeLessThan(12);
});

test("full steps are taken near the solution of Maratos's example", () => {
  const { x, steps } = minimise(
    ([a, b]) => 2 * (a * a + b * b - 1) - a,
    both(([a, b]) => a * a + b * b - 1),
    [Math.cos(0.3), Math.sin(0.3)],
  );
  expect(x[0]).toBeCloseTo(1, 10);
  expect(steps).toBeLessThan(8);
});

test("the elastic mode crosses a stretch where the linearised constraints conflict", () => {
  const { x } = minimise(([a]) => a, [([a]) => 25 - a * a], [0.1], [0, 10]);
  expect(x[0]).toBeCloseTo(5, 9);
});

test("a step out of the objective's domain is shortened", () => {
  expect(minimise(([a]) => a - 0.1 * Math.log(a), [], [0.9]).x[0]).toBeCloseTo(0.1, 6);
});

test("a saddle point comes with a direction of negative curvature", () => {
  const { fall } = minimise(([a, b]) => a * a - b * b, [], [0, 0]);
  expect(Math.abs(fall[1])).toBe(1);
});
