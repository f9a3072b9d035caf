import { expect, test } from "vitest";
import { recogniseStructure } from "../../../solver/evaluate/structure.ts";
import { modelOf } from "../models.ts";

const over = (expression) => modelOf(`var a, b ; var p in [0.1, 9] ; ${expression} <= 0 for y in [0.5, 2]`);

test.each([
  ["linear", "a*sin(y) - b/y + if(y > 1, a, -b)"],
  ["linear", "abs(a - y)/y + max(a, b*y)"],
  ["convex", "exp(a*y + b^2) - log(p) - sqrt(p + y)"],
  ["convex", "y*(a - b)^4 + norm([a - y, 2*b]) + 1/p + p^3"],
  ["convex", "a^2 - a*b + b^2"],
  ["convex", "log(exp(40*a) + exp(40*b)) - 40*a"],
  ["convex", "1e12*sqrt(1e-20 + (a - y)^2)"],
  ["convex", "(p - 5)*log(p - 5) - log(1 - a^2)"],
  ["nonconvex", "1e-12*sin(a)"],
  ["nonconvex", "a^2 - 1e-9*a^4"],
  ["nonconvex", "a^2 - 3*a*b + b^2"],
  ["nonconvex", "(y - 1)*a^2"],
  ["nonconvex", "a^3"],
  ["nonconvex", "1/a"],
  ["nonconvex", "(a^2 - 1)^2"],
  ["nonconvex", "(a^2 - 1)^1.5"],
  ["nonconvex", "sqrt(a^2 + (b^2 - 1)^2)"],
  ["nonconvex", "(y - 1)*abs(a)"],
  ["nonconvex", "if(a > 0, a, 1)"],
  ["nonconvex", "log(p)"],
])("%s: %s", (structure, expression) => {
  expect(recogniseStructure(over(expression))).toBe(structure);
});

test("a nonlinear equality, or maximising a convex function, is not convex", () => {
  expect(recogniseStructure(modelOf("var a ; minimize a ; a^2 == 1"))).toBe("nonconvex");
  expect(recogniseStructure(modelOf("var a ; maximize a^2"))).toBe("nonconvex");
});

test.each([
  ["abs(a - y) - min(b, 2*y) + 1", 4, (a, b, y) => Math.abs(a - y) - Math.min(b, 2 * y) + 1],
  ["abs(a - b*y)/(1 + y^2)", 2, (a, b, y) => Math.abs(a - b * y) / (1 + y ** 2)],
  ["-abs(a - y) + b", 1, (a, b, y) => b - Math.abs(a - y)],
  ["(y - 1)*abs(a) + b", 1, (a, b, y) => (y - 1) * Math.abs(a) + b],
])("%s is the largest of %i pieces", (expression, count, expected) => {
  const { pieces } = over(expression);
  expect(pieces).toHaveLength(count);
  for (const [a, b, y] of [
    [1, 3, 0.6],
    [-2, 0.5, 1.7],
    [3, -1, 0.9],
  ]) {
    const values = pieces.map(({ g }) => g.value(Float64Array.of(a, b, 1), Float64Array.of(y)));
    expect(Math.max(...values)).toBeCloseTo(expected(a, b, y), 13);
  }
});
