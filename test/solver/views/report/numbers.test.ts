import fc from "fast-check";
import { expect, test } from "vitest";
import {
  formatBound,
  formatCount,
  formatDuration,
  formatNumber,
  formatTensor,
} from "../../../../solver/numeric/format.ts";
import { flattenVariables } from "../../../../solver/views/report/variables.ts";

const numbers = fc.double({ min: -1e300, max: 1e300, noNaN: true });

test.each([
  [0.1 + 0.2, "0.3"],
  [-0, "0"],
  [1200, "1200"],
  [1e10, "1e10"],
  [-1.5e-10, "-1.5e-10"],
  [9999999.999999, "1e7"],
  [-Infinity, "-inf"],
  [null, "–"],
])("%s reads %s", (value, text) => expect(formatNumber(value)).toBe(text));

test("a number keeps the digits asked for", () => {
  const isClose = (value: number, digits: number) =>
    Math.abs(Number(formatNumber(value, digits)) - value) <= 0.51 * 10 ** (1 - digits) * Math.abs(value) + 5e-324;
  fc.assert(fc.property(numbers, fc.integer({ min: 1, max: 12 }), isClose), { seed: 1, numRuns: 2000 });
});

test("a printed bound is still a bound", () => {
  fc.assert(
    fc.property(numbers, (bound) => Number(formatBound(bound)) >= bound),
    { seed: 1, numRuns: 2000 },
  );
  expect([1.231e-9, -1.239e-9, 9.991, 1e-8, 0].map(formatBound)).toEqual(["1.24e-9", "-1.23e-9", "10", "1e-8", "0"]);
});

test("times, counts and lists", () => {
  expect([0.001, 0.423, 12.34, 999.7, 59_990, 125_000, 3_599_800].map(formatDuration)).toEqual([
    "0 ms",
    "0.42 ms",
    "12.3 ms",
    "1 s",
    "1 min 0 s",
    "2 min 5 s",
    "1 h 0 min",
  ]);
  expect([formatCount(1, "run"), formatCount(1234567, "run")]).toEqual(["1 run", "1,234,567 runs"]);
  expect([formatTensor([[1 / 3], [2]]), formatTensor([1 / 3], 2)]).toEqual(["[[0.3333333333333333], [2]]", "[0.33]"]);
});

test("variables are flattened in row-major order, from their own first subscripts", () => {
  const variables = JSON.parse('{ "a": [[1, 2], [3, 4]], "__proto__": 5 }');
  const scalars = flattenVariables(variables, [{ name: "a", offset: 0, firstSubscripts: [0, -1], shape: [2, 2] }]);
  expect(scalars.map(({ label, value }) => `${label}=${value}`)).toEqual([
    "a[0, -1]=1",
    "a[0, 0]=2",
    "a[1, -1]=3",
    "a[1, 0]=4",
    "__proto__=5",
  ]);
});
