import { expect, test } from "vitest";
import { inspect } from "../../../../solver/views/inspect/inspect.ts";
import type { Region, RegionRequest } from "../../../../solver/views/inspect/types.ts";

const SQUARE = [
  [-2, 2],
  [-2, 2],
] as const;
const DISC = "a*cos(t) + b*sin(t) <= 1 for t in [0, 2*pi]";

function region(text: string, more: Partial<RegionRequest> = {}) {
  return inspect({ kind: "region", text, at: [0, -1], view: SQUARE, ...more });
}

/** By the shoelace formula. A hole winds the other way. */
function area({ feasible }: Region) {
  const twice = feasible.flatMap((ring) => ring.slice(1).map(([x, y], k) => ring[k][0] * y - x * ring[k][1]));
  return Math.abs(twice.reduce((sum, part) => sum + part, 0)) / 2;
}

test("all tangents of a circle leave the disc, and a linear objective has straight contours", () => {
  const shown = region(`var a, b\nmaximize a + 2*b\n${DISC}`);
  expect(area(shown)).toBeCloseTo(Math.PI, 2);
  expect(shown.attained?.level).toBe(-2);
  expect(shown.contours.map(({ level }) => level)).toEqual([-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5]);
  for (const { level, lines } of shown.contours) {
    expect(lines.length).toBeGreaterThan(0);
    for (const [a, b] of lines.flat()) expect(a + 2 * b).toBeCloseTo(level, 9);
  }
});

test("bounds, holes, undefined parts and constraints of any scale all cut the region", () => {
  expect(area(region(`var a in [0, 5]\nvar b\n${DISC}\n1e-9*(a^2 + b^2) >= 0.25e-9`))).toBeCloseTo(
    (3 * Math.PI) / 8,
    1,
  );
  expect(area(region("var a, b\nsqrt(a) <= 1"))).toBeCloseTo(4, 0);
  expect(region("var a, b\na^2 + b^2 <= -1").feasible).toEqual([]);
});

test("a narrow peak at a landmark cuts the region", () => {
  const text = "var a, b\na*(1 + 2*exp(-((y - 0.618)/1e-7)^2)) <= 1 for y in [0, 1]";
  expect(area(region(text, { landmarks: [{ constraint: 0, index: [0.618] }] }))).toBeCloseTo(4 * (2 + 1 / 3), 6);
});

test("an equality is a line", () => {
  const points = region("var a, b\nb == a^2 - 1").equalities.flat();
  expect(points.length).toBeGreaterThan(100);
  for (const [a, b] of points) expect(b).toBeCloseTo(a ** 2 - 1, 3);
});

test.each([
  ["minimize", 1],
  ["maximize", -1],
])("the contours of %s worst are those of the worst case", (sense, sign) => {
  const shown = region(`var a, b\n${sense} worst a*cos(t) + b*sin(t) for t in [0, 2*pi]`, { at: [0, -1, sign] });
  expect(area(shown)).toBeCloseTo(16, 6);
  expect(shown.attained?.level).toBeCloseTo(sign, 9);
  for (const [a, b] of shown.attained!.lines.flat()) expect(Math.hypot(a, b)).toBeCloseTo(1, 2);
});

test("with more variables the others keep their values", () => {
  const shown = region("var a, b, c\na^2 + b^2 + c^2 <= 2\nb <= 1", { at: [0, 1 + 1e-12, 0], plane: [2, 0] });
  expect([shown.horizontal.name, shown.vertical.name]).toEqual(["c", "a"]);
  expect(area(shown)).toBeCloseTo(Math.PI, 2);
});

test("a constraint over many indices cuts the region", () => {
  const text = "var a, b\na^2 + b^2 + sum(sin(z[k] + k/10), k = 1:7) <= 8 for z[1:7] in [0, 2]";
  expect(area(region(text))).toBeCloseTo(Math.PI, 2);
});

test("the view holds the point and the path, but no wild step", () => {
  const path = [
    [1e9, 1e9],
    [3, -4],
  ] as const;
  const { horizontal, vertical } = region(`var a, b\n${DISC}`, { view: undefined, path });
  expect(horizontal.range).toEqual([
    expect.toSatisfy((low) => low < 0),
    expect.toSatisfy((high) => high > 3 && high < 10),
  ]);
  expect(vertical.range).toEqual([
    expect.toSatisfy((low) => low < -4),
    expect.toSatisfy((high) => high > -1 && high < 10),
  ]);
});

test("a problem with one variable has no region", () => {
  expect(() => region("var a\na <= 1", { at: [0] })).toThrow(/two different variables/);
});
