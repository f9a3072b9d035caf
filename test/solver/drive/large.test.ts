import { describe, expect, test } from "vitest";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";

function proved(text, options = {}) {
  const result = solve({ text, options: { "proof.timeLimit": 60, ...options } });
  expect(result.status, result.message).toBe("solved");
  expect(result.feasibility.verdict).toBe("proved");
  expect(result.certificate?.verdict).toBe("proved");
  return result;
}

const range = (count) => Array.from({ length: count }, (_, k) => k + 1);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const SINES = range(501).map(Math.sin);
const MEDIAN = SINES.toSorted((a, b) => a - b)[250];
const MEAN = sum(SINES) / 501;
const SQUARES = sum(SINES.map((value) => (value - MEAN) ** 2));

test.each([
  [
    "absolute errors",
    "var a ; minimize sum(abs(a - sin(i)), i = 1:501)",
    sum(SINES.map((value) => Math.abs(value - MEDIAN))),
  ],
  ["squares", "var a ; minimize sum((a - sin(i))^2, i = 1:501)", SQUARES],
  ["a norm", "var a ; minimize 3*norm([a - sin(i) for i = 1:501]) + 1", 3 * Math.sqrt(SQUARES) + 1],
  [
    "the largest error",
    "var a ; minimize norm([a - sin(i) for i = 1:501], inf)",
    (Math.max(...SINES) - Math.min(...SINES)) / 2,
  ],
  ["a worst case", "var a ; minimize worst abs(a - i*y) for i = 1:400, y in [0, 1]", 200],
  [
    "a tangency for each variable",
    "var x[1:400] ; minimize sum(x) ; x[i] >= i*y*(1 - y) for i = 1:400, y in [0, 1]",
    (400 * 401) / 8,
  ],
  [
    "intervals that differ",
    "var x[1:400] ; maximize sum(x) ; x[i] <= (y - i)^2 + 1 for i = 1:400, y in [i - 1, 2*i]",
    400,
  ],
  [
    "two indices",
    "var x[1:310] ; minimize sum(x) ; x[i] >= i*u + v for i = 1:310, u, v in [0, 1]",
    (310 * 311) / 2 + 310,
  ],
  ["equalities", "var x[0:400] ; x[0] == 0 ; x[i] == x[i - 1] + 2 for i = 1:400 ; minimize x[400]", 800],
  [
    "a long row and bounds",
    "var x[1:2500] in [0, 1] ; maximize sum(i*x[i], i = 1:2500) ; sum(x) <= 2.5",
    2500 + 2499 + 1249,
  ],
  ["a norm in a constraint", "var x[1:400] ; maximize sum(i*x[i], i = 1:400) ; norm(x, 1) <= 2", 800],
  [
    "a whole face of optima",
    "var x[1:400] in [0, inf] ; minimize sum(x) ; x[i] + x[i + 1] >= y for i = 1:399, y in [0, 1]",
    200,
  ],
  [
    "wild units",
    "var x[1:400] ; minimize sum(x[i]*10^mod(i, 13), i = 1:400) ; x[i]*10^mod(i, 13) >= sin(y) for i = 1:400, y in [0, 3]",
    400,
  ],
  ["terms of 1e10", "var x[1:2100] ; minimize sum(x) ; x[i]/3 >= 1e10*sin(y + i) for i = 1:2100, y in [0, 7]", 6.3e13],
  [
    "variables that nothing presses on",
    "var x[1:2100] ; minimize x[1] ; x[i] >= sin(y) for i = 1:2100, y in [0, 3]",
    1,
  ],
  [
    "a spike",
    "var x[1:310] ; minimize sum(x) ; x[i] >= max(0, 311 - i*i)/310*exp(-((y - 0.3123)/1e-6)^2) for i = 1:310, y in [0, 1]",
    sum(range(17).map((i) => (311 - i * i) / 310)),
  ],
])("solves and proves a large problem with %s", (_, text, optimum) => {
  const { objective, certificate, sense } = proved(text);
  expect(Math.abs(objective! - optimum)).toBeLessThan(1e-6 * optimum);
  expect((sense === "minimize" ? 1 : -1) * (certificate!.bound! - optimum)).toBeLessThan(1e-13 * optimum);
});

test.each([", 1", ", inf", ""])(
  "a long fit by norm(errors%s) in powers of a year is as good as in a sound basis",
  (norm) => {
    const fit = (term) => `var c[0:3] ; let p(y) = sum(c[k]*${term}, k = 0:3)
    minimize norm([p(2000 + i/60) - exp(i/300) for i = 0:1200]${norm}) ; p(y) >= 1.5 for y in [2000, 2020]`;
    const { objective, certificate } = solve({ text: fit("y^k"), options: { "proof.timeLimit": 60 } });
    expect(certificate!.gap).toBeLessThan(1e-5);
    expect(objective! / proved(fit("((y - 2010)/10)^k")).objective!).toBeCloseTo(1, 5);
  },
);

describe("past 2,000 variables", () => {
  const ROOF = "var x[1:2100] ; x[i] >= y*(2 - y) for i = 1:2100, y in [0, 1.5] ; ";

  test("the result has no copies of x, and lists only some active points", () => {
    const { iterations, diagnosis } = proved(`${ROOF} minimize sum(x)`);
    expect(iterations.every(({ x }) => x.length === 0)).toBe(true);
    expect(diagnosis!.active).toHaveLength(200);
    expect(diagnosis!.active[0].index[0]).toBeCloseTo(1, 4);
    expect(diagnosis!.active[0].multiplier).toBeCloseTo(1, 4);
    expect(diagnosis!.qualification.emfcq).toBe(true);
  });

  test("a conflict is proved and named", () => {
    const result = solve({ text: `${ROOF} minimize sum(x) ; cap: x[7] <= 0.5` });
    expect(result).toMatchObject({
      status: "infeasible",
      certificate: { verdict: "proved" },
      conflict: ["line 1 (i = 7)", "cap"],
    });
    expect(result.feasibility.worst).toBeCloseTo(0.25, 6);
  });

  test("a ray is found", () => {
    const result = solve({ text: `${ROOF} minimize sum(x) - 2*x[9]`, options: { "proof.timeLimit": 60 } });
    expect(result).toMatchObject({
      status: "unbounded",
      certificate: { verdict: "proved" },
      runaway: [{ name: "x[9]", direction: "up" }],
    });
  });

  test("strict backs off until nothing is above 0", () => {
    const { strict, feasibility } = proved(`${ROOF} minimize sum(x)`, { strict: true });
    expect(strict?.achieved).toBe(true);
    expect(feasibility.bound).toBeLessThanOrEqual(0);
  });

  test("a given point is judged", () => {
    const at = (value) => verify({ text: `${ROOF} minimize sum(x)`, at: { x: new Array(2100).fill(value) } });
    expect(at(1).status).toBe("solved");
    expect(at(1.1)).toMatchObject({ status: "stalled", feasibility: { verdict: "proved" } });
    expect(at(0.9).feasibility.verdict).toBe("violated");
  });

  test("an undefined constraint is named", () => {
    const result = solve({ text: `${ROOF} minimize sum(x) ; root: x[1] >= sqrt(y) for y in [-1, 1]` });
    expect(result.status).toBe("error");
    expect(result.message).toMatch(/root at y = .* is undefined/);
  });

  test("a cancelled run ends at once", () => {
    expect(solve({ text: `${ROOF} minimize sum(x)` }, { isCancelled: () => true }).status).toBe("cancelled");
  });

  test.each([
    [`${ROOF} minimize exp(x[1])`, "auto", /the objective is not linear/],
    [`${ROOF} minimize sum(x) ; disc: x[1]^2 <= y for y in [4, 5]`, "auto", /disc is not linear/],
    [`${ROOF} minimize sum(x)`, "spg", /"spg"/],
  ] as const)("anything but a sparse linear problem is refused: %#", (text, method, cause) => {
    expect(() => solve({ text, method })).toThrow(/2,100 variables, past the limit of 2,000/);
    expect(() => solve({ text, method })).toThrow(cause);
  });
});
