import { describe, expect, test } from "vitest";
import { readProblem } from "../../../solver/language/index.ts";
import { encloseNode } from "../../../solver/model/enclose-node.ts";
import { prove } from "../../../solver/certify/prove.ts";
import { GOAL, proveBelow } from "./support.ts";

const SQUARE = "u in [-1, 1], v in [-1, 1]";
const sum = (count: number, term: (i: number) => number) =>
  Array.from({ length: count }, (_, i) => term(i + 1)).reduce((a, b) => a + b);

/** Expressions with their maxima in closed form. */
const MAXIMA: Record<string, [string, number][]> = {
  "edges of domains": [
    ["y - sqrt(y) for y in [0, 1]", 0],
    ["y + sqrt(1 - y^2) for y in [-1, 1]", Math.SQRT2],
    ["y - sqrt(0.3^2 - y^2) for y in [-0.3, 0.3]", 0.3],
    ["y/2 + sqrt(1 - (y/3)^2) for y in [-3, 3]", Math.hypot(1.5, 1)],
    ["sqrt(y - y^2) for y in [0, 1]", 0.5],
    ["sqrt(y^2 - 2*y + 1) for y in [0, 3]", 2],
    ["cos(5*acos(y)) - chebyshev(5, y) for y in [-1, 1]", 0],
    ["y^1.5 - y for y in [0, 1]", 0],
    ["u^v - u for u in [0, 1], v in [0.5, 2]", 0.25],
    ["-if(y > 0, y*log(y), 0) for y in [-1, 1]", 1 / Math.E],
    ["if(y == 0, 1, sin(pi*y)/(pi*y)) for y in [-3, 4]", 1],
    ["if(y > 0, y/(exp(y) - 1), 1) for y in [0, 10]", 1],
    ["if(abs(y) < 1, exp(-1/(1 - y^2)), 0) for y in [-2, 2]", 1 / Math.E],
    [`u + sqrt(1 - u^2 - v^2) for ${SQUARE} where norm([u, v]) <= 1`, Math.SQRT2],
    [`1 - u^2 - v^2 - sqrt(1 - u^2 - v^2) for ${SQUARE} where u^2 + v^2 <= 1`, 0],
    [`sqrt(3*u^2 - 2*u*v*cos(1) + v^2) for ${SQUARE}`, Math.sqrt(4 + 2 * Math.cos(1))],
    [`u*v for ${SQUARE} where sqrt(u) + sqrt(v) <= 1`, 1 / 16],
  ],
  "corners and jumps": [
    ["y - 2*sqrt(abs(y - 0.3)) for y in [0, 1]", 0.3],
    ["-sum(abs(y - k/100), k = 1:100) for y in [0, 1]", -25],
    ["if(y > 0.3, 1 - y, y) for y in [0, 1]", 0.7],
    ["if(y > 0.3, 5, y) for y in [0, 0.3]", 0.3],
    ["if(y >= 0.3, 5, y) for y in [0, 0.3]", 5],
    ["sum(if(y >= k/7 and y < (k + 1)/7, k/7, 0), k = 0:6) - y for y in [0, 1]", 0],
    ["min(u + v, 1 - u, 1 - v^2) for u in [0, 1], v in [0, 1]", 0.75],
    [`u - v - 2*sqrt(abs(u - v)) for ${SQUARE}`, 0],
    [`if(u^2 + v^2 > 0.5, 1 - u^2 - v^2, u/2) for ${SQUARE}`, 0.5],
  ],
  "flat stretches and ridges": [
    ["sin(y)^2 + cos(y)^2 for y in [0, 100]", 1],
    [`sin(u + v) - sin(u)*cos(v) - cos(u)*sin(v) for ${SQUARE}`, 0],
    [`2*u^2*v^2 - u^4 - v^4 for ${SQUARE}`, 0],
    [`2*(u^2 + v^2) - (u^2 + v^2)^2 for ${SQUARE}`, 1],
    [`2*v*sin(5*u) - v^2 - sin(5*u)^2 for ${SQUARE}`, 0],
    [`(u^2 + v^2 - 1)*exp(u) for ${SQUARE} where u^2 + v^2 <= 1`, 0],
  ],
  "long series and wide ranges": [
    ["chebyshev(500, y) for y in [-1, 1]", 1],
    ["diff(chebyshev(40, y), y)/1600 for y in [-1, 1]", 1],
    ["-sum((1 - k/200)*cos(k*y), k = 1:199) for y in [0, pi]", 0.5],
    ["sum(binomial(30, k)*(-y)^k, k = 0:30) for y in [0, 1.5]", 1],
    ["log(y)/y for y in [1e-9, 1e9]", 1 / Math.E],
    [`chebyshev(12, u)*chebyshev(9, v) for ${SQUARE}`, 1],
  ],
  "shapes of index sets": [
    ["sin(u)*v for u in [0, 1] or [2, 2] or [4, 4.5], v in [1, 1] or [-3, -2]", -3 * Math.sin(4.5)],
    [`u + 2*v for ${SQUARE} where u^2 + v^2 <= 1`, Math.sqrt(5)],
    [`u + v for ${SQUARE} where u + 2*v <= 1 and 3*u + v <= 1`, 0.6],
    [`u + v for ${SQUARE} where abs(u) + abs(v) <= 1`, 1],
    ["y for y in [0, 5] where sin(y) >= 0", Math.PI],
  ],
  "many indices": [
    ["sum(z[i]*sin(i), i = 1:20) for z[1:20] in [-1, 1]", sum(20, (i) => Math.abs(Math.sin(i)))],
    [
      "sum(z[i]*sin(i), i = 1:20) for z[1:20] in [-1, 1] where norm(z) <= 1",
      Math.sqrt(sum(20, (i) => Math.sin(i) ** 2)),
    ],
    ["sum(i*z[i], i = 1:12) for z[1:12] in [-1, 1] where sum(abs(z[i]), i = 1:12) <= 2.5", 12 + 11 + 5],
    ["sum(z[i], i = 1:8) for z[1:8] in [-1, 1] where sum(z[i]^4, i = 1:8) <= 1", 8 ** 0.75],
    ["sum(sin(i*z[i] + 1), i = 1:20) for z[1:20] in [0, 2]", 20],
    ["prod(z[i]*(2 - z[i]), i = 1:10) for z[1:10] in [0, 1.7]", 1],
    ["norm([z[1] + z[2], z[3] + z[4], z[5] - 1]) for z[1:5] in [-1, 1] where norm(z) <= 1", 2],
    ["sum(z[i]*z[i + 1], i = 1:9) for z[1:10] in [-1, 1] where norm(z) <= 1", Math.cos(Math.PI / 11)],
    ["u*v*w for u in [0, 1], v in [0, 1], w in [0, 1] where u + v + w <= 1", 1 / 27],
  ],
};

describe.each(Object.keys(MAXIMA))("%s", (kind) => {
  test.each(MAXIMA[kind])("%s", (statement, maximum) => {
    const { feasibility } = proveBelow(statement, maximum);
    expect(feasibility.verdict).toBe("proved");
    expect(feasibility.bound).toBeGreaterThan(-1e-14);
    expect(feasibility.bound).toBeLessThanOrEqual(1e-8);
    const lowered = proveBelow(statement, maximum - 1e-6).feasibility;
    expect(lowered.verdict).toBe("violated");
    expect(lowered.bound ?? Infinity).toBeGreaterThan(0.9999e-6);
  });
});

test("a concave function of many coupled indices is proved from its tangent plane at a hint", () => {
  const statement =
    "sum(z[i], i = 1:10) - exp(sum(z[i], i = 1:10)) - sum(cosh(z[i] - z[i + 1]), i = 1:9) for z[1:10] in [-2, 1]";
  const hintAt = (value: number) => [{ constraint: 0, point: new Float64Array(10).fill(value) }];
  expect(proveBelow(statement, -10, { hints: hintAt(0) }).feasibility.verdict).toBe("proved");
  expect(proveBelow(statement, -10.001, { hints: hintAt(0.5) }).feasibility.verdict).not.toBe("proved");
});

test.each([
  ["log(y) for y in [0, 1]", 0],
  ["1/(y - 0.3) for y in [0, 1]", 0.3],
  ["sqrt(0.5 - y) for y in [0, 0.2] or [0.7, 0.7]", 0.7],
])("%s is violated where it is undefined", (statement, place) => {
  const { feasibility } = proveBelow(statement, 1e30);
  expect(feasibility).toMatchObject({ verdict: "violated", worst: null, bound: null, at: { index: [place] } });
});

test("a pole between two doubles leaves the verdict open", () => {
  expect(proveBelow("tan(y) for y in [0, 2]", 1e30).feasibility).toMatchObject({ verdict: "sampled", bound: null });
});

test("a term that a variable switches off must still be defined", () => {
  const problem = readProblem("var a\na*sqrt(y - 0.25)*0.5 + a*log(abs(y - 0.5)) <= 1 for y in [0.25, 1]");
  expect(prove(problem, Float64Array.of(0), GOAL).feasibility.verdict).toBe("violated");
});

test("violations come worst first, one at the top of each spike", () => {
  const spikes = [0.2, 0.5, 0.8].map((place) => `${1 + place}*exp(-((y - ${place})/1e-6)^2)`);
  const { violations } = proveBelow(`${spikes.join(" + ")} for y in [0, 1]`, 1);
  expect(violations.map(({ point }) => point[0])).toEqual([0.8, 0.5, 0.2].map((place) => expect.closeTo(place, 7)));
});

describe("finite constraints", () => {
  const problem = readProblem("var a, b\nsum: a + b == 1\ncap: a^2 <= 0.25");
  test("are enclosed, an equality on both sides", () => {
    const { feasibility, bounds } = prove(problem, Float64Array.of(0.25, 0.75), GOAL);
    expect([feasibility.verdict, ...bounds.map((bound) => bound + 0)]).toEqual(["proved", 0, -0.1875]);
    expect(prove(problem, Float64Array.of(0.25, 0.5), GOAL).feasibility).toMatchObject({
      verdict: "violated",
      worst: 0.25,
      at: { label: "sum" },
    });
  });

  test("are violated at a point that is not finite", () => {
    expect(prove(problem, Float64Array.of(NaN, 0), GOAL).feasibility).toMatchObject({
      verdict: "violated",
      worst: null,
    });
  });
});

test("without constraints there is nothing to refute", () => {
  const { feasibility } = prove(readProblem("var a\nminimize a^2"), Float64Array.of(0), GOAL);
  expect(feasibility).toEqual({ verdict: "proved", worst: null, bound: null, at: null });
});

describe("a ceiling below the tolerance", () => {
  const strict = { ceilingOf: () => 0 };
  test("is reached where there is room", () => {
    expect(
      proveBelow("sin(y) - y/2 for y in [0, 3]", Math.sqrt(0.75) - Math.PI / 6 + 1e-12, strict).bounds[0],
    ).toBeLessThanOrEqual(0);
  });

  test("is reached where g is exactly 0 at an end", () => {
    expect(proveBelow("-y*exp(y) - 3*sin(y) for y in [0, 3]", 0, strict).bounds[0]).toBeLessThanOrEqual(0);
  });

  test("gives a witness where it is passed, while the verdict goes by the tolerance", () => {
    const { feasibility, violations } = proveBelow("y - y^2 for y in [0, 0.9]", 0.25 - 1e-10, strict);
    expect(feasibility.verdict).toBe("proved");
    expect(violations[0].point[0]).toBeCloseTo(0.5, 4);
  });

  test("does not keep the proof from ending where rounding hides the sign", () => {
    const { feasibility } = proveBelow("sin(u)^2 + cos(u)^2 - (v - 0.3)^2 for u in [0, 3], v in [0, 1]", 1, strict);
    expect(feasibility.verdict).toBe("proved");
  });
});

test("hints count towards the worst value, but not from outside the set", () => {
  const hints = [0.5, 2, 0.95].map((y) => ({ constraint: 0, point: Float64Array.of(y) }));
  const { feasibility } = proveBelow("y for y in [0, 1] where y^2 <= 0.81", 1, { hints });
  expect(feasibility).toMatchObject({ verdict: "proved", worst: -0.5, at: { index: [0.5] } });
});

test("a hint that rounding has left just outside the set is drawn in", () => {
  const hints = [{ constraint: 0, point: Float64Array.of(0.6 + 1e-14, 0.8) }];
  const { feasibility } = proveBelow(`3*u + 4*v for ${SQUARE} where u^2 + v^2 <= 1`, 6, { hints });
  expect(feasibility.worst).toBeCloseTo(-1, 11);
});

test("a proof that is stopped gives the bound that it reached", () => {
  const { feasibility } = proveBelow("sin(1000*y)^2 + cos(1000*y)^2 for y in [0, 100]", 1, { mustStop: () => true });
  expect(feasibility.verdict).toBe("sampled");
  expect(feasibility.bound).toBeGreaterThan(1e-8);
});

test("a hopeless proof ends by itself", () => {
  const angle = "sum(z[i]*z[i + 1], i = 1:11)";
  const { feasibility } = proveBelow(`sin(${angle})^2 + cos(${angle})^2 for z[1:12] in [-3, 3]`, 1);
  expect(feasibility.verdict).toBe("sampled");
});

test("without hints, the worst value is still one that the proof came near", () => {
  const { feasibility } = proveBelow("u + 2*v for u in [-3, 3], v in [-3, 3] where u^2 + v^2 <= 1", Math.sqrt(5));
  expect(feasibility.verdict).toBe("proved");
  expect(feasibility.worst).toBeGreaterThan(-1e-2);
});

test("encloseNode finds a sign over the index set and the bounds of the variables", () => {
  const enclose = (expression: string) => {
    const problem = readProblem(`var a in [1, inf]\n${expression} <= 0 for y in [0, 2]`);
    return encloseNode(problem, problem.constraints[0].node, problem.constraints[0].indexSet);
  };
  expect(enclose("a + y^2 - 1.5*y").low).toBeGreaterThanOrEqual(0);
  expect(enclose("a*(y - 1)")).toEqual({ low: -Infinity, high: Infinity });
  expect(enclose("a*log(y)").low).toBeNaN();
});
