import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createRandom } from "../../../solver/numeric/random.ts";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";
import expected from "../../problems/discrete/expected.json" with { type: "json" };
import { accuracyFor, lines, solved } from "../models.ts";

const textOf = (name) => readFileSync(new URL(`../../problems/discrete/${name}.sip`, import.meta.url), "utf8");

function expectProved(result, optimum) {
  expect(result, result.message).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
  expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(2 * accuracyFor(optimum));
}

test.each(Object.entries(expected))("%s is solved and proved, on its grid", (name, { objective }) => {
  const result = solved(textOf(name));
  expectProved(result, objective);
  for (const { name, kind } of result.blocks)
    if (kind && "step" in kind)
      for (const value of [result.variables[name]].flat()) expect(Math.abs(Number(value) % kind.step)).toBe(0);
  const sign = result.sense === "minimize" ? 1 : -1;
  expect(sign * result.continuous!.objective).toBeLessThan(sign * objective);
});

test.each(Array.from({ length: 18 }, (_, seed) => seed))(
  "a random problem agrees with enumeration (seed %i)",
  (seed) => {
    const random = createRandom(seed);
    const draw = () => Array.from({ length: 4 }, () => Math.round(200 * random() - 100) / 10);
    const [cost, fixed, sloped] = [draw(), draw(), draw()];
    const dot = (weights, x) => weights.reduce((sum, weight, j) => sum + weight * x[j], 0);
    const written = (weights) => `(${weights.map((weight, j) => `(${weight})*x[${j + 1}]`).join(" + ")})`;
    const [extra, extraAt] = [
      ["", () => 0],
      [` + abs(${written(fixed)} - 3.3)`, (x) => Math.abs(dot(fixed, x) - 3.3)],
      [" + 5*sin(x[1]*x[2]) + x[3]*x[4]", (x) => 5 * Math.sin(x[0] * x[1]) + x[2] * x[3]],
    ][seed % 3] as [string, (x: number[]) => number];
    let best = Infinity;
    for (let code = 0; code < 7 ** 4; code++) {
      const x = [1, 7, 49, 343].map((unit) => (Math.floor(code / unit) % 7) - 3);
      if (Math.hypot(dot(fixed, x), dot(sloped, x)) <= 11.17) best = Math.min(best, dot(cost, x) + extraAt(x));
    }
    const constraint = `${written(fixed)}*cos(y) + ${written(sloped)}*sin(y) <= 11.17 for y in [0, 2*pi]`;
    expectProved(solved(`var x[1:4] in [-3.5, 3.2] integer ; minimize ${written(cost)}${extra} ; ${constraint}`), best);
  },
);

test("a decimal step gives the numbers that one would write", () => {
  expect(solved("var a in [0, 1] step 0.1 ; minimize (a - 0.32)^2").variables.a).toBe(0.3);
  expect(solved("var a in [0, 0.7] step 0.1 ; maximize a").variables.a).toBe(0.7);
  expect(solved("var a step 2.5 ; maximize a ; a*y <= 9 for y in [0, 1]").variables.a).toBe(7.5);
});

test("variables need no bounds, stepped or not", () => {
  const fit = "minimize worst abs(7.3*y^2 - a - b*y) for y in [0, 1]";
  // With b = 7 the error runs from −49/29.2 to 0.3.
  expectProved(solved(`var a ; var b integer ; ${fit}`), (0.3 + 49 / 29.2) / 2);
  expectProved(solved("var a, b integer ; minimize (a + b - 10.2)^2 + (a - b - 0.9)^2"), 0.65);
});

test("the search goes on where rounding leaves the objective undefined", () => {
  expectProved(solved("var k in [0, 9] integer ; minimize (k - 0.3)^2 - 0.01*log(k)"), 0.49);
});

test("a problem whose feasible set holds no multiple is proved infeasible", () => {
  const result = solved("var k, m in [-9, 9] integer ; minimize k ; 0.2 <= k + m + 0.1*y <= 0.9 for y in [0, 1]");
  expect(result).toMatchObject({ status: "infeasible", certificate: { verdict: "proved" } });
});

test("an unbounded problem has a whole number for its point", () => {
  const result = solved("var k integer ; maximize k ; k*y >= -1.5 for y in [0, 1]");
  expect([result.status, Number.isInteger(result.variables.k)]).toEqual(["unbounded", true]);
});

test("a long filter gets better than plain rounding after a little work, long before its gap closes", () => {
  const text = textOf("fixed-point-fir").replaceAll("10", "31").replace("2^-8", "2^-12").replace("0.3*pi", "0.4*pi");
  let boxes = 0;
  const result = solve({ text }, { onSearch: (progress) => (boxes = progress.boxes), isCancelled: () => boxes > 150 });
  const { trace } = result.search!;
  expect(trace.at(-1)!.objective).toBeLessThan(trace[0].objective!);
});

test("verify refuses a value that is not of its kind, and tells an optimal point from another", () => {
  const text = lines("var k in [0, 9] integer ; var a step 0.25 ; minimize (k - 2.4)^2 + (a - 0.3)^2");
  const broken = verify({ text, at: { k: 2, a: 0.3 } });
  expect(broken.feasibility).toMatchObject({ verdict: "violated", at: { label: "a is a multiple of 0.25" } });
  expect(verify({ text, at: { k: 3, a: 0.25 } })).toMatchObject({
    status: "stalled",
    variables: { k: 3 },
    message: expect.stringMatching(/not optimal/),
  });
  expect(verify({ text, at: { k: 2, a: 0.25 } })).toMatchObject({
    status: "solved",
    certificate: { verdict: "proved" },
  });
});

test.each(["spg", "smoothing", "grid"])("%s says that it cannot take whole numbers", (method) => {
  expect(() => solved(textOf("whole-tone"), { method })).toThrow(/cannot take `integer` variables such as k/);
});

test("bounds that hold no value of the kind are refused", () => {
  expect(() => solved("var k in [0.2, 0.8] integer ; minimize k")).toThrow(/within the bounds of k/);
});

test("a fit whose steps have no bounds is proved, though its rounded optimum is not feasible", () => {
  const text = (bounds) => `var a[0:6] ${bounds} step 2^-5 ; let A(w) = sum(a[k]*cos(k*w), k = 0:6)
    minimize worst abs(A(w)) for w in [0.6*pi, pi] ; 0.985 <= A(w) <= 1.015 for w in [0, 0.3*pi]`;
  const [free, boxed] = ["", "in [-2, 2]"].map((bounds) => solved(text(bounds)));
  expect(free).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
  expect(free.objective).toBeCloseTo(boxed.objective, 9);
});
