import { expect, test } from "vitest";
import { analyse } from "../../../renderer/editor/analysis.ts";
import { defaultRange, stepOf, valueAt } from "../../../renderer/sliders/range.ts";
import { writeParameters } from "../../../renderer/sliders/write-back.ts";

test.each([1.5, -3, 0, 1e-12, 0.3, 8250, 7e20])("a slider for %d has room on both sides, and round values", (value) => {
  const range = defaultRange(value, false);
  const step = stepOf(range, false);
  expect(range.low).toBeLessThan(value);
  expect(range.high).toBeGreaterThan(value);
  expect((range.high - range.low) / step).toBeGreaterThanOrEqual(199.9);
  expect((range.high - range.low) / step).toBeLessThanOrEqual(500);
  const next = valueAt(Math.round(value / step) + 1, step, range);
  expect(next).toBeGreaterThan(value);
  expect(next).toBe(Number(next.toPrecision(4)));
});

test("a count moves by whole numbers from 1, and no value leaves the range", () => {
  const range = defaultRange(4, true);
  expect([range.low, stepOf(range, true)]).toEqual([1, 1]);
  expect(valueAt(0, 5, { low: 1, high: 1000 })).toBe(1);
});

test("values are written over the sliders' own, and formulas stay", () => {
  const rest = "param b = 2*a\nparam d = [1]\nvar x\n# param a = 1";
  const { outline } = analyse(
    `PARAM a=1e−3; # gap\nparam __proto__ = (pi/2)\nparam c = -(1 + 2)\nparam k = 1\n${rest}`,
  );
  const values = new Map(["a", "b", "c", "__proto__"].map((name) => [name, -0.25]));
  expect(analyse(writeParameters(outline, values)).outline.parameters.map(({ value }) => value)).toEqual([
    -0.25,
    -0.25,
    -0.25,
    1,
    -0.5,
    [1],
  ]);
  expect(writeParameters(outline, values)).toMatch(/^PARAM a=-0\.25; # gap\n/);
  expect(writeParameters(outline, values).endsWith(rest)).toBe(true);
});
