import { expect, test } from "vitest";
import { verify } from "../../../solver/verify.ts";
import { lines } from "../models.ts";

const DISC =
  "var x[1:2] in [-2, 2] ; minimize 3*x[1] + 4*x[2] ; rim: x[1]*cos(t) + x[2]*sin(t) <= 1 for t in [0, 2*pi]";
const verified = (at, text = DISC) => verify({ text: lines(text), at });

test("an optimum is proved, with its multiplier", () => {
  const result = verified({ x: [-0.6, -0.8] });
  expect(result).toMatchObject({ status: "solved", feasibility: { verdict: "proved" } });
  expect(result.diagnosis.active[0].multiplier).toBeCloseTo(5, 9);
});

test("a feasible point that is no optimum is proved, but not solved", () => {
  for (const x of [
    [0, 0],
    [0, -1],
    [-0.59994, -0.79992],
  ]) {
    expect(verified({ x })).toMatchObject({ status: "stalled", feasibility: { verdict: "proved" } });
  }
});

test("an infeasible point is refuted, with the constraint and the index point", () => {
  const { feasibility } = verified({ x: [0, 1.5] });
  expect(feasibility).toMatchObject({ verdict: "violated", at: { label: "rim" } });
  expect(feasibility.worst).toBeCloseTo(0.5, 12);
  expect(feasibility.at.index[0]).toBeCloseTo(Math.PI / 2, 7);
});

test("a broken bound is a violation", () => {
  expect(verified({ a: 3 }, "var a in [0, 1] ; minimize a").feasibility).toMatchObject({
    verdict: "violated",
    worst: 2,
    at: { label: "a <= 1" },
  });
});

test("the level of a worst case includes a spike", () => {
  const result = verified({ a: 0 }, "var a ; minimize worst a + exp(-((y - 0.3331)/1e-6)^2) for y in [0, 1]");
  expect(result.feasibility.verdict).toBe("proved");
  expect(result.objective).toBeCloseTo(1, 10);
});

test.each([
  [{}, /no value for x/],
  [{ x: [1, 2, 3] }, /list of 2/],
  [{ x: [0, 0], z: 1 }, /no variable "z"/],
])("the point %j is refused", (at, message) => {
  expect(() => verified(at)).toThrow(message);
});
