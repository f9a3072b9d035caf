import { describe, expect, it } from "vitest";
import { recogniseSet } from "../../../solver/subsolve/projection.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { taskOf } from "../methods/penalty-input.ts";

const setOf = (text) => recogniseSet(taskOf(text).model);
const project = (text, point) => setOf(text).set.project(Float64Array.from(point));
const near = (point) => point.map((entry) => expect.closeTo(entry, 12));

describe("recognising X", () => {
  it.each([
    "a + 2*b <= 1",
    "a + b == 1",
    "abs(a - b) <= 1",
    "a^2 + b^2 <= 4",
    "4 >= 3*(a - 1)^2 + 3*b^2 - b",
    "norm([a - 1, b]) <= 2",
    "1 - sqrt(a^2 + b^2)/2 >= 0",
    "norm([a, b])^2 <= 4",
    "(a - 1)^2 <= 1",
  ])("takes in %s", (constraint) => {
    expect([...setOf(`var a, b, c\n${constraint}`).constraints]).toEqual([0]);
  });

  it.each([
    "a^2 + 2*b^2 <= 1",
    "a^2 + b^2 >= 1",
    "norm([a, b]) >= 1",
    "a^2 + b^2 == 1",
    "a^2 + b^2 <= c",
    "norm([a, b]) <= c",
    "(a + b)^2 <= 1",
    "a^2 <= -1",
    "a*y <= 1 for y in [0, 1]",
  ])("leaves %s to the penalty", (constraint) => {
    expect(setOf(`var a, b, c\n${constraint}`).constraints.size).toBe(0);
  });
});

describe("projecting on X", () => {
  it.each([
    ["bounds", "var a, b in [0, 1]", [2, -1], [1, 0]],
    ["a half-space", "var a, b\na + b <= 1", [2, 1], [1, 0]],
    ["a simplex", "var x[1:3] in [0, inf]\nsum(x[i], i = 1:3) == 1", [1, 0.5, -1], [0.75, 0.25, 0]],
    ["a ball in some of the variables", "var a, b, c\nnorm([a - 1, c]) <= 5", [7, 9, 8], [4, 9, 4]],
    ["a ball that is a point", "var a, b\n(a - 1)^2 + b^2 <= 0", [7, 9], [1, 0]],
    ["a ball and a bound", "var a in [0.8, 2]\nvar b\na^2 + b^2 <= 1", [0, 30], [0.8, 0.6]],
    ["a ball and a plane", "var a, b, c\na^2 + b^2 + c^2 <= 169\nc == 12", [30, 40, 0], [3, 4, 12]],
    ["a thin lens", "var a, b\n(a - 60)^2 + b^2 <= 61^2\n(a + 60)^2 + b^2 <= 61^2", [1, 100], [0, 11]],
  ])("finds the nearest point of %s", (_, text, point, nearest) => {
    expect([...project(text, point)]).toEqual(near(nearest));
  });

  it.each(["a + b <= 0\na + b >= 1", "a^2 + b^2 <= 1\na + b >= 1.5", "(a - 1.01)^2 + b^2 <= 1\n(a + 1)^2 + b^2 <= 1"])(
    "finds %j empty",
    (constraints) => {
      expect(project(`var a, b\n${constraints}`, [0.3, 5])).toBeNull();
    },
  );

  it("agrees with Dykstra's alternating projections on random sets", () => {
    const random = createRandom(7);
    const vector = (size) => Array.from({ length: 3 }, () => Number((size * (2 * random() - 1)).toFixed(3)));
    const inner = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
    for (let trial = 0; trial < 25; trial++) {
      const [first, second, normal, point] = [vector(0.5), vector(0.5), vector(1), vector(4)];
      const ball = (centre) => `norm([${centre.map((entry, i) => `x[${i + 1}] - (${entry})`)}]) <= 1`;
      const text = `var x[1:3] in [-0.6, 0.9]\n${ball(first)}\n${ball(second)}\n${normal.map((entry, i) => `(${entry})*x[${i + 1}]`).join(" + ")} <= 0.1`;
      const onBall = (centre) => (z) => {
        const distance = Math.hypot(...z.map((entry, i) => entry - centre[i]));
        return z.map((entry, i) => centre[i] + (entry - centre[i]) / Math.max(1, distance));
      };
      const projections = [
        (z) => z.map((entry) => Math.min(0.9, Math.max(-0.6, entry))),
        onBall(first),
        onBall(second),
        (z) => z.map((entry, i) => entry - (Math.max(0, inner(normal, z) - 0.1) / inner(normal, normal)) * normal[i]),
      ];
      const corrections = projections.map(() => [0, 0, 0]);
      let z = point;
      for (let round = 0, calm = 0; calm < 2 * projections.length; round++) {
        const k = round % projections.length;
        const shifted = z.map((entry, i) => entry + corrections[k][i]);
        const before = z;
        z = projections[k](shifted);
        calm = z.every((entry, i) => Math.abs(entry - before[i]) < 1e-13) ? calm + 1 : 0;
        corrections[k] = shifted.map((entry, i) => entry - z[i]);
      }
      expect([...project(text, point)], `${point} on ${text}`).toEqual(z.map((entry) => expect.closeTo(entry, 8)));
    }
  });
});
