import { expect, test } from "vitest";
import { createPeakSearch } from "../../../solver/separate/search.ts";
import { modelOf } from "../models.ts";

const x = Float64Array.of(0);
const searchOf = (expression, domain) =>
  createPeakSearch(modelOf(`var a ; ${expression} <= a for ${domain}`).pieces[0]);
const square = "u in [-1, 1], v in [-1, 1]";

test.each([
  ["inside", "sin(y)", "y in [0, 3]", [Math.PI / 2], 1],
  ["at an end", "exp(y)", "y in [0, 1]", [1], Math.E],
  ["on a corner", "1 - abs(y - 0.3)", "y in [0, 1]", [0.3], 1],
  ["on a cusp", "1 - sqrt(abs(y - 0.3))", "y in [0, 1]", [0.3], 1],
  ["before a jump", "if(y < 0.3, y, 0)", "y in [0, 1]", [0.3], 0.3],
  ["in one of twelve decades", "-(log10(y) + 2)^2", "y in [1e-3, 1e9]", [0.01], 0],
  ["beside the gap of a union", "-(y - 1.4)^2", "y in [0, 1] or [2, 3]", [1], -0.16],
  ["where a condition ends", "y", "y in [0, 10] where sin(y) >= 0.5", [(17 * Math.PI) / 6], (17 * Math.PI) / 6],
  ["inside a square", "-(u - 0.3)^2 - 5*(u + v)^2", square, [0.3, -0.3], 0],
  ["on a side of a square", "u - (v - 0.2)^2", square, [1, 0.2], 1],
  ["on a slanted crease", "-abs(u - 2*v) - (u - 0.4)^2", square, [0.4, 0.2], 0],
  ["on the rim of a disc", "3*u + 4*v", `${square} where u^2 + v^2 <= 1`, [0.6, 0.8], 5],
  ["in a sharp corner of a triangle", "u", `${square} where v <= 0.1 - u/9 and v >= u/9 - 0.1`, [0.9, 0], 0.9],
  ["in a tiny disc", "u", `${square} where (u - 0.31)^2 + (v - 0.47)^2 <= 1e-6`, [0.311, 0.47], 0.311],
  ["among twenty indices", "sum(2*sin(3*z[i]), i = 1:20)", "z[1:20] in [0, 2]", Array(20).fill(Math.PI / 6), 40],
  ["on a simplex", "prod(5*z[i], i = 1:5)", "z[1:5] in [0, 1] where sum(z[i], i = 1:5) <= 1", Array(5).fill(0.2), 1],
])("finds the highest peak %s", (_, expression, domain, point, value) => {
  const [peak] = searchOf(expression, domain).find(x);
  expect(peak.value).toBeCloseTo(value, 7);
  point.forEach((position, axis) => expect(peak.point[axis]).toBeCloseTo(position, 4));
});

test("resolves hundreds of ripples", () => {
  const tops = searchOf("sin(400*pi*y)", "y in [0, 1]")
    .find(x)
    .filter(({ value }) => value > 1 - 1e-12);
  expect(tops).toHaveLength(200);
});

test("a peak above the floor is refined, though it lies midway between samples and one has a close twin", () => {
  const search = searchOf("1e-8 - (y - 0.5)^2 + y^60", "y in [0, 1]");
  for (const position of [0.499 - 1e-9, 0.499, 0.501 + 1e-9]) search.remember(Float64Array.of(position));
  expect(search.find(x, 0).map(({ value }) => value)).toEqual([expect.closeTo(0.75, 7), expect.closeTo(1e-8, 12)]);
});

test("a g that is flat but for rounding has few peaks", () => {
  const peaks = searchOf("sin(9*y)^2 + cos(9*y)^2 - 1", "y in [0, 1]").find(x);
  expect(peaks.length).toBeLessThan(5);
  expect(peaks[0].value).toBeCloseTo(0, 14);
});

test("a flat ridge gives points on it", () => {
  const [{ point, value }] = searchOf("-(u^2 + v^2 - 0.5)^2", square).find(x);
  expect(value).toBeCloseTo(0, 12);
  expect(Math.hypot(...point)).toBeCloseTo(Math.SQRT1_2, 6);
});

test("a point where g is undefined comes first", () => {
  const [peak] = searchOf("log(y - 0.5)", "y in [0, 1]").find(x);
  expect(peak.value).toBeNaN();
  expect(peak.point[0]).toBeLessThan(0.5);
});

test("a remembered point leads to a spike that the samples miss", () => {
  const search = searchOf("exp(-((y - 0.6180339)/1e-6)^2)", "y in [0, 1]");
  expect(search.find(x)[0].value).toBe(0);
  search.remember(Float64Array.of(0.618035));
  expect(search.find(x)[0].value).toBeCloseTo(1, 12);
});
