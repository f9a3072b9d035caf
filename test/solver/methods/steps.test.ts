import { expect, test } from "vitest";
import { exchange } from "../../../solver/methods/exchange/exchange.ts";
import { Clock, prepareRun } from "../../../solver/drive/run.ts";
import { resolveOptions } from "../../../solver/model/options.ts";
import { modelOf } from "../models.ts";

/** Runs the Newton steps alone, with nothing to make up for them. */
function descend(text) {
  const { problem } = modelOf(text);
  const run = prepareRun(new Clock(resolveOptions({}), {}, performance.now()), problem);
  const steps = [];
  const { ending, x, separation } = exchange({ ...run, start: problem.start, record: (step) => steps.push(step) });
  expect(ending).toBe("converged");
  return { x, ...separation, steps: steps.length };
}

test("Hock and Schittkowski's problem 71: bounds, an equality and an indefinite Hessian", () => {
  const { objective, violation, steps } = descend(
    "var a, d in [1, 5] start 1 ; var b, c in [1, 5] start 5 ; minimize a*d*(a + b + c) + c ; " +
      "a*b*c*d >= 25 ; a^2 + b^2 + c^2 + d^2 == 40",
  );
  expect(objective).toBeCloseTo(17.0140173, 6);
  expect(violation).toBeLessThan(1e-9);
  expect(steps).toBeLessThan(12);
});

test("full steps are taken near the solution of Maratos's example", () => {
  const { x, steps } = descend(
    "var a start cos(0.3) ; var b start sin(0.3) ; minimize 2*(a^2 + b^2 - 1) - a ; a^2 + b^2 == 1",
  );
  expect(x[0]).toBeCloseTo(1, 9);
  expect(steps).toBeLessThan(8);
});

test("the elastic mode crosses a stretch where the linearised constraints conflict", () => {
  expect(descend("var a in [0, 10] start 0.1 ; minimize a ; a^2 >= 25").x[0]).toBeCloseTo(5, 7);
});

test("a step out of the objective's domain is shortened", () => {
  expect(descend("var a start 0.9 ; minimize a - 0.1*log(a)").x[0]).toBeCloseTo(0.1, 6);
});

test("a saddle point is left along a direction of negative curvature", () => {
  expect(descend("var a, b in [-2, 2] start 0 ; minimize a^2 - b^2").objective).toBeCloseTo(-4, 9);
});
