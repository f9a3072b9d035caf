import { describe, expect, test } from "vitest";
import { inspect } from "../../../../solver/views/inspect/inspect.ts";
import type { ConstraintsRequest, Curve } from "../../../../solver/views/inspect/types.ts";
import { SettingError } from "../../../../solver/model/options.ts";

function picture(constraint: string, more: Partial<ConstraintsRequest> = {}) {
  return inspect({ kind: "constraints", text: `var x\n${constraint}`, at: [1], ...more })[0];
}

/** What a chart draws at a position: the straight line between the samples around it, or null in a gap. */
function drawnAt({ positions, values }: Curve, position: number) {
  const right = positions.findIndex((sample) => sample >= position);
  if (right === -1 || (right === 0 && positions[0] > position)) return null;
  if (positions[right] === position) return values[right];
  const [a, b] = [values[right - 1], values[right]];
  if (a === null || b === null) return null;
  return a + ((b - a) * (position - positions[right - 1])) / (positions[right] - positions[right - 1]);
}

function largestError(curve: Curve, exact: (y: number) => number, from: number, to: number) {
  const places = Array.from({ length: 5003 }, (_, k) => from + ((to - from) * (k + 0.5)) / 5003);
  return Math.max(...places.map((y) => Math.abs((drawnAt(curve, y) ?? Infinity) - exact(y))));
}

describe("a constraint over one index", () => {
  test("follows a smooth function from end to end, and finds its highest point", () => {
    const { curves, worst, surface } = picture("x*sin(y) <= 0.5 for y in [0, 3]");
    expect([curves[0].positions[0], curves[0].positions.at(-1)]).toEqual([0, 3]);
    expect(largestError(curves[0], (y) => Math.sin(y) - 0.5, 0, 3)).toBeLessThan(1e-4);
    expect(curves[0].positions.length).toBeLessThan(450);
    expect(worst.index[0]).toBeCloseTo(Math.PI / 2, 6);
    expect(worst.value).toBeCloseTo(0.5, 12);
    expect(surface).toBeNull();
  });

  test.each([37, 200, 400, 512])("shows all of %i ripples", (ripples) => {
    const [curve] = picture(`x*cos(2*pi*${ripples}*y) <= 0 for y in [0, 1]`).curves;
    expect(largestError(curve, (y) => Math.cos(2 * Math.PI * ripples * y), 0, 1)).toBeLessThan(0.1);
  });

  test.each([1e-4, 1e-6, 1e-9])("shows the shape of a peak %d wide at a landmark", (width) => {
    const exact = (y: number) => 2 * Math.exp(-(((y - 0.618) / width) ** 2)) - 1;
    const landmarks = [{ constraint: 0, index: [0.618] }];
    const shown = picture(`2*x*exp(-((y - 0.618)/${width})^2) <= 1 for y in [0, 1]`, { landmarks });
    expect(shown.landmarks).toEqual([{ index: [0.618], value: 1 }]);
    expect(drawnAt(shown.curves[0], 0.618)).toBe(1);
    expect(largestError(shown.curves[0], exact, 0.618 - 20 * width, 0.618 + 20 * width)).toBeLessThan(0.2);
    const view = [[0.618 - 5 * width, 0.618 + 5 * width]] as const;
    const [zoomed] = picture(`2*x*exp(-((y - 0.618)/${width})^2) <= 1 for y in [0, 1]`, { landmarks, view }).curves;
    expect(largestError(zoomed, exact, ...view[0])).toBeLessThan(1e-3);
  });

  test.each([
    ["a peak", "exp(-((y - 0.3217)/1e-7)^2)", 0.3217, 1],
    ["a dip", "-1/(1 + (1e7*(y - x/7))^2)", 1 / 7, -1],
    ["a resonance", "1e-14/((0.5 - y^2)^2 + 1e-14)", Math.SQRT1_2, 1],
    ["a pulse", "if(abs(3*y - 1) < 1e-8, 1, 0)", 1 / 3, 1],
  ])("shows %s that is far from active and has no landmark", (_, spike, centre, height) => {
    const [curve] = picture(`${spike} + 9*y <= 20 for y in [0, 1]`).curves;
    const above = (y: number) => drawnAt(curve, y)! - 9 * y + 20;
    expect(above(centre)).toBeCloseTo(height, 3);
    expect(Math.abs(above(centre - 1e-4)) + Math.abs(above(centre + 1e-4))).toBeLessThan(0.01);
  });

  test("leaves a gap between the parts of a union, however near they are", () => {
    const [curve] = picture("x*y <= 0 for y in [-1, 0] or [1e-9, 1] or [2, 2]").curves;
    expect([-0.5, 0, 5e-10, 1e-9, 1.5, 2].map((y) => drawnAt(curve, y))).toEqual([
      expect.closeTo(-0.5, 12),
      0,
      null,
      1e-9,
      null,
      2,
    ]);
    expect(curve.undefinedOn).toEqual([]);
  });

  test("stops at the edges of a where set", () => {
    const [curve] = picture("x*y <= 0 for y in [-2, 2] where y^2 >= 2").curves;
    const gap = curve.values.indexOf(null);
    expect(curve.positions[gap - 1]).toBeCloseTo(-Math.SQRT2, 9);
    expect(curve.positions[gap + 1]).toBeCloseTo(Math.SQRT2, 9);
  });

  test("tells where the constraint is undefined", () => {
    const { curves, worst } = picture("sqrt(y^2 - x/4) <= 1 for y in [-1, 1]");
    expect(curves[0].undefinedOn).toEqual([[expect.closeTo(-0.5, 3), expect.closeTo(0.5, 3)]]);
    expect(drawnAt(curves[0], 0.2)).toBeNull();
    expect(worst.value).toBeNull();
  });

  test("samples each decade alike on a logarithmic axis", () => {
    const [{ axis, positions }] = picture("x*log(w) <= 0 for w in [0.001, 1000]").curves;
    expect(axis).toEqual({ name: "w", range: [0.001, 1000], scale: "log" });
    expect(positions.filter((w) => w < 0.01).length / positions.length).toBeCloseTo(1 / 6, 1);
  });

  test("takes a bounded number of samples of what no picture can resolve", () => {
    expect(picture("x*sin(1e9*y) <= 0 for y in [0, 1]").curves[0].positions.length).toBeLessThanOrEqual(12_000);
  });
});

describe("a constraint over more indices", () => {
  test("has a heat map that is empty outside its where set", () => {
    const { surface } = picture("x*u + 2*v <= 0 for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1");
    const { columns, rows, values } = surface!;
    expect(values.filter((value) => value !== null).length / values.length).toBeCloseTo(Math.PI / 4, 2);
    const [u, v] = [(2 * 100.5) / columns - 1, (2 * 40.5) / rows - 1];
    expect(values[40 * columns + 100]).toBeCloseTo(u + 2 * v, 6);
    expect(Math.max(...values.map((value) => value ?? 0))).toBeCloseTo(Math.sqrt(5), 5);
  });

  test("shows a peak far narrower than a cell", () => {
    const constraint = "x*exp(-((u - 0.3)^2 + (v - 0.7)^2)/1e-12) <= 0 for u in [0, 1], v in [0, 1]";
    const { surface } = picture(constraint, { landmarks: [{ constraint: 0, index: [0.3, 0.7] }] });
    expect(surface!.values.filter((value) => value === 1)).toHaveLength(1);
  });

  test("is sliced through its worst point", () => {
    const constraint = "x - sum((z[i] - i/10)^2, i = 1:4) <= 0 for z[1:4] in [0, 1]";
    const { worst, curves, surface } = picture(constraint, { plane: [3, 1] });
    expect(worst.index).toEqual([0.1, 0.2, 0.3, 0.4].map((value) => expect.closeTo(value, 6)));
    curves.forEach((curve, k) =>
      expect(largestError(curve, (z) => 1 - (z - (k + 1) / 10) ** 2, 0, 1)).toBeLessThan(1e-4),
    );
    expect([surface!.horizontal.name, surface!.vertical.name]).toEqual(["z[4]", "z[2]"]);
  });
});

describe("the overview", () => {
  test("gives the highest value of each of thousands of constraints", () => {
    const text = "var x\nx*y <= i for y in [0, 1], i = 1:2000\nx == 3";
    const summaries = inspect({ kind: "overview", text, at: [2] });
    expect(summaries.map(({ worst }) => worst.value)).toEqual([...Array.from({ length: 2000 }, (_, k) => 1 - k), -1]);
    expect(summaries[2000]).toMatchObject({ equality: true, axes: [] });
  });

  test("of very many constraints is a sample, with those that have landmarks or are asked for", () => {
    const text = "var x\nx*y <= i for y in [0, 1], i = 1:5000";
    const landmarks = [{ constraint: 1234, index: [1] }];
    const summaries = inspect({ kind: "overview", text, at: [2], landmarks, including: [4321] });
    expect(summaries.length).toBeLessThan(400);
    expect(summaries.map(({ constraint }) => constraint)).toEqual(expect.arrayContaining([0, 1234, 4321, 4999]));
    expect(summaries.map(({ constraint, worst }) => constraint + worst.value!)).toEqual(summaries.map(() => 1));
  });

  test("takes the level of a worst objective from the result, and parameters from the request", () => {
    const text = "param c = 1\nvar __proto__\nminimize worst c*__proto__*y for y in [0, 1]";
    const at = { variables: JSON.parse('{"__proto__": 2}'), objective: 5 };
    expect(inspect({ kind: "overview", text, at, parameters: { c: 4 } })[0].worst).toEqual({ index: [1], value: 3 });
  });
});

test("a request that does not fit the problem is refused", () => {
  const constraint = "x*u*v <= 0 for u in [0, 1], v in [0, 1]";
  expect(() => picture(constraint, { at: [1, 2] })).toThrow(SettingError);
  expect(() => picture(constraint, { constraints: [1] })).toThrow(/no constraint 1/);
  expect(() => picture(constraint, { plane: [0, 2] })).toThrow(/two different indices/);
});

test("among thousands of variables, each constraint is drawn at the values of its own", () => {
  const text = "var x[1:2500]\nx[i]*sin(y) <= x[2501 - i] for i = 1:2500, y in [0, 3]";
  const at = Array.from({ length: 2500 }, (_, k) => k + 1);
  for (const { constraint, curves, worst } of inspect({ kind: "constraints", text, at, constraints: [0, 1234] })) {
    const [own, other] = [constraint + 1, 2500 - constraint];
    expect(largestError(curves[0], (y) => own * Math.sin(y) - other, 0, 3)).toBeLessThan(1e-4 * own);
    expect(worst.value).toBeCloseTo(own - other, 6);
  }
});
