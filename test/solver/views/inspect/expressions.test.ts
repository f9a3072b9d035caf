import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inspect } from "../../../../solver/views/inspect/inspect.ts";
import { inspectRequestSchema } from "../../../../solver/views/inspect/schema.ts";
import type { ExpressionsPicture, Plot } from "../../../../solver/views/inspect/types.ts";

const TEXT = `param r = 2
var a, b
let p(y) = a + b*y
p(y) <= 9 for y in [1, 2]
p(y) >= 0 for y in [4, 5]
a*u <= v + 9 for u in [0, 1], v in [0, 1] where u + v <= 1`;

const index = (name: string, from = "", to = "") => ({ name, from, to });

function plotted<Kind extends ExpressionsPicture["kind"]>(kind: Kind, plot: Partial<Plot>) {
  const whole = { expressions: ["p(y)"], against: "", indices: [index("y")], ...plot };
  const picture = inspect({ kind: "expressions", text: TEXT, at: [3, -1], plot: whole });
  expect(picture.kind).toBe(kind);
  return picture as Extract<ExpressionsPicture, { kind: Kind }>;
}

test("expressions are drawn over all the ranges of the problem's index, each with its own gaps", () => {
  const { curves, axes } = plotted("curves", { expressions: ["p(y)^r", "sqrt(p(y))"] });
  expect(axes[0].range).toEqual([1, 5]);
  expect(curves[0].values).toEqual(curves[0].positions.map((y) => expect.closeTo((3 - y) ** 2, 12)));
  expect(curves[1].undefinedOn).toEqual([[expect.closeTo(3, 3), 5]]);
});

test("one expression against another draws a shape, over a range that is typed", () => {
  const plot = { expressions: ["r*sin(t)"], against: "a*cos(t)", indices: [index("t", "-pi", "r*pi/2")] };
  const [{ curve, horizontal }] = plotted("shapes", plot).shapes;
  expect(curve.axis.range).toEqual([-Math.PI, Math.PI]);
  curve.values.forEach((up, k) => expect((horizontal[k]! / 3) ** 2 + (up! / 2) ** 2).toBeCloseTo(1, 12));
});

test("two indices give a heat map, within the where set of the constraint that has them", () => {
  const filled = (indices: Plot["indices"]) => {
    const [{ values }] = plotted("surfaces", { expressions: ["u*v"], indices }).surfaces;
    return values.filter((value) => value !== null).length / values.length;
  };
  expect(filled([index("u"), index("v")])).toBeCloseTo(0.5, 1);
  expect(filled([index("u", "0", "2"), index("v")])).toBe(1);
});

test("faults come at once, each with its field and its place in that field", () => {
  const { faults } = plotted("faults", { expressions: ["p(y)", "1 + qq*y"], against: "2*(y" });
  expect(faults).toMatchObject([
    { field: "expression", position: 1, from: 4, to: 6, message: expect.stringContaining("qq") },
    { field: "against", position: 0, from: 2 },
  ]);
});

test.each([
  [[index("2y")], "name", /plain name/],
  [[index("y"), index("y")], "name", /different names/],
  [[index("y", "7")], "from", /7 to 5 is empty/],
  [[index("y", "", "1/0")], "to", /./],
  [[index("y", "0,5")], "from", /./],
])("a bad index %j is a fault of its %s", (indices, field, message) => {
  expect(plotted("faults", { indices }).faults[0]).toMatchObject({ field, message: expect.stringMatching(message) });
});

function suggested(text: string) {
  const { plots } = inspect({ kind: "suggestions", text });
  return plots.map(({ expressions, against }) => [...expressions, ...(against ? ["against", against] : [])]);
}

const problem = (name: string) => readFileSync(new URL(`../../../problems/${name}.sip`, import.meta.url), "utf8");

test("a fit is offered beside its target, a filter's gain in decibels, and two functions as a shape", () => {
  expect(suggested(problem("sign-two-intervals"))[0]).toEqual(["p(y)", "if(y > 0, 1, -1)"]);
  expect(suggested(problem("infeasible"))).toEqual([["y^2", "a + b*y"]]);
  expect(suggested(problem("fir-lowpass"))).toContainEqual(["20*log10(abs(gain(f)))"]);
  expect(suggested(problem("stein-still-ellipse"))).toContainEqual(["v(t)", "against", "u(t)"]);
});

test("a suggestion keeps to the range of its own constraint", () => {
  const text = `param edge = 0.4
var a
near: a*y <= sqrt(edge - y) for y in [0, edge]
far: a*y <= y^2 for y in [2, 3]
all: a*y <= exp(y) for y in [0, 3]`;
  const ranges = inspect({ kind: "suggestions", text }).plots.map((plot) => {
    const picture = inspect({ kind: "expressions", text, parameters: { edge: 0.5 }, at: [0], plot });
    return picture.kind === "curves" && picture.axes[0].range;
  });
  expect(ranges).toEqual([
    [0, 0.5],
    [2, 3],
    [0, 3],
  ]);
});

test("a function whose argument is a subscript is not offered", () => {
  expect(suggested("var x[1:2]\nlet pick(i) = x[i]\nlet f(s) = s*x[1]\nf(y) + pick(2) <= 1 for y in [0, 1]")).toEqual([
    ["f(y)"],
  ]);
});

test("the schema keeps a variable named __proto__, and refuses what is no request", () => {
  const request = JSON.parse('{"kind":"overview","text":"","at":{"variables":{"__proto__":[1]},"objective":null}}');
  expect(JSON.stringify(inspectRequestSchema.parse(request))).toContain('"__proto__":[1]');
  expect(inspectRequestSchema.safeParse({ ...request, at: ["1"] }).success).toBe(false);
  expect(inspectRequestSchema.safeParse({ ...request, kind: "region", view: [[1, 0]] }).success).toBe(false);
});
