import { expect, test } from "vitest";
import { printProblem } from "../../../solver/language/present/print.ts";
import { typesetProblem } from "../../../solver/language/present/typeset.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";
import { inspect } from "../../../solver/views/inspect/inspect.ts";

const DISC =
  "var a, b\nvar r in [0, 5] start 0.1\nmaximize r\nu^2/4 + v^2 <= 1 for u, v where (u - a)^2 + (v - b)^2 <= r^2";
const GAP = "var x in [-1, 1] start 0.5\nminimize (x - 0.25)^2\ny >= 2 for y in [-1, 1] where y^2 <= x";

test.each([
  [
    "an end that moves",
    "var c start 0.5\nvar r start 0.1\nmaximize r\nabs(sin(y) - 0.5) <= 0.25 for y in [c - r, c + r]",
    (Math.asin(0.75) - Math.asin(0.25)) / 2,
  ],
  ["an endless range that moves", "var x start 5\nminimize x\nexp(-y) <= 0.1 for y in [x, inf]", Math.LN10],
  ["an interval that must be empty", "var x in [-3, 3] start 2\nmaximize x\ny^2 <= -1 for y in [1, x]", 1],
  ["a disc in an ellipse", DISC, 1],
  [
    "a disc that starts outside",
    "var a start 3\nvar r in [0, 5] start 0.1\nmaximize r\nabs(u) <= 1 for u, v where (u - a)^2 + v^2 <= r^2",
    1,
  ],
  [
    "a worst case around the point",
    "var a start 3\nminimize worst u^2 + v for u, v where (u - a)^2 + v^2 <= 0.04",
    0.2,
  ],
  ["an infimum that is not attained", GAP, 0.0625],
  [
    "a smooth inner problem",
    "var x, y\nminimize (x - 4)^2 + (y - 1)^2\ny in argmin((z - x/2)^2, z in [-inf, inf])",
    0.8,
  ],
  [
    "an inner linear program",
    "var x, y in [0, 10]\nminimize x - 4*y\ny in argmin(z, z in [0, 10] where x + z >= 3 and z <= 2*x and 2*x + z <= 12 and 3*x - 2*z <= 4)",
    -12,
  ],
  [
    "a list of followers",
    "var x, p, q in [0, 3]\nmaximize q - p\n[p, q] in argmax(-(u - x)^2 - (v - 2*x)^2, u, v in [0, 1])",
    0.5,
  ],
  [
    "a spike that moves",
    "var a\nvar b in [0, 1]\nminimize a + (b - 0.6)^2\na >= exp(-((y - b^2)/1e-9)^2) for y in [0, 1]",
    1,
  ],
])("%s is solved, and proved feasible", (_, text, optimum) => {
  const { status, objective, feasibility, message } = solve({ text });
  expect([status, feasibility.verdict], message).toEqual(["solved", "proved"]);
  expect(objective).toBeCloseTo(optimum, 6);
});

test("the diagnosis gives the multipliers of the constraint and of the set's edge", () => {
  const text = "var r in [0, 5] start 0.5\nmaximize r\n3*u + 4*v <= 10 for u, v in [-9, 9] where u^2 + v^2 <= r^2";
  const [{ index, multiplier, edgeMultiplier }] = solve({ text }).diagnosis!.active;
  // The optimum r = 10/5 gains 1/5 from a unit more on the right, and loses 1/(2r) to a unit more on r².
  expect([...index, multiplier, edgeMultiplier]).toEqual(
    [1.2, 1.6, 0.2, 0.25].map((value) => expect.closeTo(value, 6)),
  );
});

test("a set of one point counts, and an empty one does not", () => {
  expect(verify({ text: GAP, at: { x: 0 } }).feasibility.verdict).toBe("violated");
  expect(verify({ text: GAP, at: { x: -1e-12 } }).feasibility.verdict).toBe("proved");
});

test.each(["spg", "smoothing", "grid"] as const)("%s says at once that it cannot take a set that moves", (method) => {
  expect(() => solve({ text: DISC, method })).toThrow(/line 4, which has an index set that depends on the variables/);
});

test("on seeded problems, no bound passes the best point of a grid, and every answer holds on it", () => {
  const random = createRandom(14);
  const line = (count: number) => Array.from({ length: count + 1 }, (_, k) => -1 + (2 * k) / count);
  for (let round = 0; round < 10; round++) {
    const [p, q, r, s, t] = Array.from({ length: 5 }, () => Number((2 * random() - 1).toFixed(3)));
    const text = `var x in [-1, 1]\nminimize (x - ${t})^2
      sin(4*y + ${3 * p}*x) + ${q}*x <= 0.3 for y in [-1, 1] where (y - ${r}*x)^2 <= 0.2 + ${s}*x`;
    const holds = (x: number, margin: number) =>
      line(4000).every(
        (y) => Math.sin(4 * y + 3 * p * x) + q * x <= 0.3 - margin || (y - r * x) ** 2 > 0.2 + s * x + margin,
      );
    const best = Math.min(
      ...line(400)
        .filter((x) => holds(x, 3e-3))
        .map((x) => (x - t) ** 2),
    );
    const { status, objective, variables, certificate } = solve({ text, options: { global: true } });
    expect(certificate.bound ?? -Infinity, text).toBeLessThanOrEqual(best);
    if (best === Infinity) continue;
    expect([status, holds(variables.x as number, -1e-8)], text).toEqual(["solved", true]);
    expect(objective, text).toBeLessThanOrEqual(best + 1e-4);
  }
});

test("the new forms are printed as they were written, and typeset", () => {
  const text =
    "var x, y\nx <= w for w in (0, 1] or [2, inf), z[1:2] where norm(z) <= w\nbest: y in argmin(z*x, z in [0, 1] where z <= x)\n";
  expect(printProblem(text)).toBe(text);
  const [, open, inner] = typesetProblem(text);
  expect(open.condition).toContain("\\left( 0, 1 \\right]");
  expect(inner).toMatchObject({ label: "best", tex: expect.stringContaining("\\in \\arg\\min") });
});

test("a picture has a moving set where it is", () => {
  const [{ movingSet }] = inspect({ kind: "constraints", text: DISC, at: [3, -1, 0.5] });
  const [ring] = movingSet!.outline;
  expect(ring.length).toBeGreaterThan(50);
  for (const [u, v] of ring) expect(Math.hypot(u - 3, v + 1)).toBeCloseTo(0.5, 3);
  const stretchesAt = (x: number) => inspect({ kind: "constraints", text: GAP, at: [x] })[0].movingSet!.stretches;
  expect(stretchesAt(0.25)).toEqual([[expect.closeTo(-0.5, 9), expect.closeTo(0.5, 9)]]);
  expect(stretchesAt(-1)).toEqual([]);
});

test("a picture of an endless range shows where the constraint peaks", () => {
  const text = "var a\n1e8/sqrt((1e8 - w^2)^2 + (2e3*w)^2) <= a for w in (0, inf)";
  const [{ axes, worst }] = inspect({ kind: "constraints", text, at: [0] });
  expect(axes[0].scale).toBe("log");
  expect(worst.index[0] / 1e4).toBeCloseTo(Math.sqrt(0.98), 5);
});

test("the feasible region of a moving interval ends where it should", () => {
  const text = "var a, b in [-2, 2]\ny^2 <= 1 for y in [a, b]";
  const { feasible } = inspect({
    kind: "region",
    text,
    at: [0, 0.5],
    view: [
      [-2, 2],
      [-2, 2],
    ],
  });
  const above = feasible.flat().filter(([a, b]) => b > a + 0.1);
  expect(Math.max(...above.map(([a, b]) => Math.max(-a, b)))).toBeCloseTo(1, 1);
});

test.each([
  DISC,
  GAP,
  "var a, b, c\nminimize worst abs(exp(-y) - a - b/(1 + y)) for y in [0, inf]",
  "var a, b, c\na*log(u) <= b*v for u in (0, 1], v in [-inf, 0]",
  "var a, b, c\nb*sum(z) <= a for z[1:300] where norm(z) <= 1",
  "var a, b, c\na in argmin((z - b)^2, z in [0, inf])",
])("every picture of %j is plain JSON", (text) => {
  const at = [0.1, 0.2, 0.3, 0].slice(0, text === GAP ? 1 : text.includes("worst") ? 4 : 3);
  const { indices } = inspect({ kind: "suggestions", text });
  const name = indices[0]?.name ?? "t";
  const plot = { expressions: [name], against: "", indices: [{ name, from: "", to: "" }] };
  const answers = [
    indices,
    inspect({ kind: "overview", text, at }),
    inspect({ kind: "constraints", text, at }),
    inspect({ kind: "expressions", text, at, plot }),
  ];
  if (at.length > 1) answers.push(inspect({ kind: "region", text, at }));
  expect(
    JSON.stringify(answers, (_, value) =>
      typeof value === "number" && !Number.isFinite(value) ? "not finite" : value,
    ),
  ).not.toContain("not finite");
});
