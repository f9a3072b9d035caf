import { describe, expect, it } from "vitest";
import { solve } from "../../../solver/solve.ts";
import { smoothing } from "../../../solver/methods/paper/smoothing.ts";
import expected from "../../problems/expected.json" with { type: "json" };
import { problemText, run } from "./penalty-input.ts";

const { sqrt, sin, tan } = Math;
/** Smoothing does not see a spike that the peak search misses, and the long filter is left to the benchmark. */
const LEFT_OUT = ["needle", "fir-long"];
const WITH_OPTIMA = Object.entries(expected).filter(
  ([name, { objective }]) => objective !== undefined && !LEFT_OUT.includes(name),
);
const tangentTo = (curve) => `var a, b\n${curve} for y in [0, 1]`;

/** Each optimum is a closed form. */
const KINDS = {
  "no constraint": ["var a start -1.2\nvar b start 1\nminimize 100*(b - a^2)^2 + (1 - a)^2", 0],
  "no objective": [tangentTo("a*y + b >= exp(y)"), 0],
  "two balls": ["var a, b\nmaximize b\n(a - 0.5)^2 + b^2 <= 1\n(a + 0.5)^2 + b^2 <= 1", sqrt(0.75)],
  "a nonlinear equality": ["var a, b start 1\nminimize a + 2*b\na^2 + b^2 == 5", -5],
  "a start at which every gradient vanishes": ["var a, b\nminimize a^2 + 2*b^2\na^2 + b^2 >= 1", 1],
  "an objective that is concave across an equality": [
    "var a in [0, 5]\nvar b in [0, 5] start 2\nmaximize a*b\na + 2*b == 4",
    2,
  ],
  "an objective with corners": ["var a, b\nminimize abs(a - 1) + 2*abs(b + a) + 1\na + b*y <= 3 for y in [0, 1]", 1],
  "an infinite gradient at the start": [
    "var a, b in [0, 4]\nmaximize sqrt(a) + sqrt(b)\na*y + b*(1 - y) <= 1 for y in [0, 1]",
    2,
  ],
  "a constraint that is 0 at one index whatever x is": ["var a\nmaximize a\na*y <= sin(y) for y in [0, 1]", sin(1)],
  "a huge objective": [tangentTo("minimize 1e9*(a/2 + b)\na*y + b >= sqrt(y + 1)"), 1e9 * sqrt(1.5)],
  "a huge constraint": [tangentTo("minimize a/2 + b\n1e6*(a*y + b) >= 1e6*sqrt(y + 1)"), sqrt(1.5)],
  "a tiny constraint": [tangentTo("minimize a/2 + b\n1e-6*(a*y + b) >= 1e-6*sqrt(y + 1)"), sqrt(1.5)],
  "a huge error to level": [tangentTo("minimize worst abs(1e6*y^2 - a - b*y)"), 125_000],
  "a G that has no lower bound at λ₀": ["var a\nmaximize 500*a\natan(a*y) <= 1 for y in [0, 1]", 500 * tan(1)],
  "a cusp": [tangentTo("minimize worst abs(sqrt(y) - a - b*y)"), 0.125],
  "an ill-conditioned basis": [
    "var c[0:9]\nminimize worst abs(y^10 - sum(c[k]*y^k, k = 0:9)) for y in [-1, 1]",
    2 ** -9,
  ],
  "a triangle": [
    "var a, b, c\nminimize worst abs(u*v - a - b*u - c*v) for u in [0, 1], v in [0, 1] where u + v <= 1",
    0.125,
  ],
  "a box whose corners tie": [
    "var x[1:4] in [-1, 1]\nmaximize worst sum(x[i]*(i/2 + 1.2*z[i]), i = 1:4) for z[1:4] in [-1, 1]",
    1.1,
  ],
  "a simplex": [
    "var x[1:3]\nmaximize sum(x[i], i = 1:3)\nsum(i*x[i]*z[i], i = 1:3) <= 1 for z[1:3] in [0, 1] where sum(z[i], i = 1:3) <= 1",
    11 / 6,
  ],
  "a ball of twenty indices": [
    "var x[1:20]\nmaximize sum(x[i], i = 1:20)\nsum(x[i]*z[i], i = 1:20) <= 1 for z[1:20] in [-1, 1] where norm(z) <= 1",
    sqrt(20),
  ],
};

function expectOptimum(text, optimum, local) {
  const result = solve({ text, method: "smoothing", options: { "proof.timeLimit": 0 } });
  expect(result.status, result.message).toBe("solved");
  expect(result.feasibility.worst ?? 0).toBeLessThan(2e-8);
  if (local === undefined) expect(Math.abs(result.objective - optimum)).toBeLessThan(1e-6 * Math.abs(optimum) + 2e-8);
  else expect(result.objective).toBeLessThan(local);
}

describe("smoothing", { timeout: 60_000 }, () => {
  it.each(WITH_OPTIMA)("solves %s", (name, { objective, local }) => expectOptimum(problemText(name), objective, local));

  it.each(Object.entries(KINDS))("copes with %s", (_, [text, optimum]) => expectOptimum(text, optimum));

  it("records every outer iteration, each at a stationary point of its own G", () => {
    const { iterations, active } = run(smoothing, problemText("paper-5-watson-14"));
    expect(iterations.slice(0, 12).map(({ rho }) => rho)).toEqual(Array.from({ length: 12 }, (_, k) => 10 ** (k + 2)));
    expect(iterations[9].gamma[0]).toBeCloseTo(-97 / (2 * sqrt(1e11 * 1.5 * 98.5)), 8);
    expect(active).toEqual([
      expect.objectContaining({ point: Float64Array.of(1), multiplier: expect.closeTo(1.5, 3) }),
    ]);
  });

  it("leaves alone a variable that could only gain slack", () => {
    const { ending, x } = run(smoothing, "var a, b, unused start 3\nminimize (a - 1)^2\na*y <= b for y in [0, 1]");
    expect(ending).toBe("converged");
    expect(x[1]).toBeLessThan(100);
    expect(x[2]).toBe(3);
  });

  it.each([
    ["a line near a parabola", problemText("infeasible"), 0.025],
    ["an empty X", "var a, b\nminimize a\na + b <= 0\na + b >= 1", 0.5],
    ["two balls apart", "var a, b\nminimize b\n(a - 2)^2 + b^2 <= 1\n(a + 2)^2 + b^2 <= 1", 3],
    ["an equality out of reach", "var a in [0, 1]\nminimize a\na^2 == 4", 3],
    [
      "an objective that runs away outside the constraints",
      "var a, b\nminimize a\nb^2 + y <= 0.5 for y in [0, 1]",
      0.5,
    ],
  ])("returns the least violation for %s", (_, text, least) => {
    expect(run(smoothing, text)).toMatchObject({ ending: "infeasible", worst: expect.closeTo(least, 6) });
  });

  it.each([
    ["minimize a + b^2", -1],
    ["maximize 2*a - b\na*y <= b + 1 for y in [0, 1]", 1],
    ["maximize a\na^2*y <= b for y in [0, 1]", 1],
  ])("finds %j unbounded", (statements, direction) => {
    const { ending, ray, worst } = run(smoothing, `var a, b\n${statements}`);
    expect([ending, Math.sign(ray[0])]).toEqual(["unbounded", direction]);
    expect(worst).toBeLessThanOrEqual(1e-8);
  });

  it("honours the limit on iterations, and an interruption", () => {
    const text = problemText("paper-4-watson-2");
    const limited = run(smoothing, text, { iterationLimit: 3 });
    expect([limited.ending, limited.iterations.length, limited.smoothing.rho]).toEqual(["limit", 3, 1e4]);
    expect(run(smoothing, text, {}, () => "cancelled").ending).toBe("cancelled");
  });
});
