import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SettingError } from "../../../solver/model/options.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { solve } from "../../../solver/solve.ts";
import { describeFindings } from "../../../solver/views/report/outcome.ts";
import expected from "../../problems/global/expected.json" with { type: "json" };
import { lines, solved } from "../models.ts";

const textOf = (name) => readFileSync(new URL(`../../problems/global/${name}.sip`, import.meta.url), "utf8");
const searched = (text, options = {}) => solved(text, { options: { global: true, ...options } });
const OPTIMA = Object.entries(expected).flatMap(([name, each]) =>
  "objective" in each ? [[name, each.objective] as const] : [],
);
const WELLS = (n) =>
  `var x[1:${n}] in [-2, 2] start 1 ; minimize sum((x[i]^2 - 1)^2 + 0.1*i*x[i], i = 1:${n}) ; ` +
  `sum(x[i]*cos(i*y), i = 1:${n}) >= -1.5 for y in [0, pi]`;

function expectProved(result, optimum, accuracy = 1e-6 * Math.abs(optimum) + 2e-8) {
  expect(result, result.message).toMatchObject({
    status: "solved",
    scope: "global",
    feasibility: { verdict: "proved" },
  });
  const sign = result.sense === "minimize" ? 1 : -1;
  expect(sign * (result.certificate.bound - optimum)).toBeLessThanOrEqual(accuracy);
  expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(1e-4 * (Math.abs(optimum) + 0.01) + accuracy);
}

test.each(OPTIMA)("the global optimum of %s is found and proved", (name, optimum) => {
  expectProved(searched(textOf(name)), optimum);
});

test("a nonconvex problem is proved infeasible", () => {
  expect(searched(textOf("no-way"))).toMatchObject({ status: "infeasible", certificate: { verdict: "proved" } });
});

test("the default finds nearly all of those optima, and its bounds never pass them", () => {
  const found = OPTIMA.filter(([name, optimum]) => {
    const { objective, certificate, sense } = solved(textOf(name));
    const sign = sense === "minimize" ? 1 : -1;
    expect(sign * (certificate!.bound! - optimum), name).toBeLessThanOrEqual(1e-6 * Math.abs(optimum) + 2e-8);
    return Math.abs(objective! - optimum) <= 1e-5 * Math.abs(optimum);
  });
  expect(found.length).toBeGreaterThanOrEqual(12);
});

describe("a planted narrow optimum", () => {
  const seeds = Array.from({ length: 8 }, (_, seed) => seed);

  test.each(seeds)("in the objective is found (seed %i)", (seed) => {
    const random = createRandom(seed);
    const [p, q, sharpness] = [6 * random() - 3, 6 * random() - 3, 10 ** (3 + 5 * random())];
    const f = (a, b) => Math.sin(3 * a) * Math.cos(2 * b) - 3 / (1 + sharpness * ((a - p) ** 2 + (b - q) ** 2));
    const result = searched(
      `var a, b in [-4, 4] ; minimize sin(3*a)*cos(2*b) - 3/(1 + ${sharpness}*((a - ${p})^2 + (b - ${q})^2)) ; ` +
        "a*cos(y) + b*sin(y) <= 5 for y in [0, 2*pi]",
    );
    let least = Infinity;
    const step = 1e-3 / Math.sqrt(sharpness);
    for (let i = -40; i <= 40; i++)
      for (let k = -40; k <= 40; k++) least = Math.min(least, f(p + i * step, q + k * step));
    expectProved(result, least, 1e-5);
    expect(result.certificate!.bound).toBeLessThanOrEqual(least);
  });

  test.each(seeds)("in the feasible set is found, behind a spike in the index (seed %i)", (seed) => {
    const random = createRandom(100 + seed);
    const [centre, radius, spike] = [-1 - 3 * random(), 10 ** (-2 - 4 * random()), random()];
    // Left of 2, only an interval around the centre is feasible, and the spike halves it.
    const result = searched(
      `var a in [-5, 5] start 4 ; minimize a ; min(2 - a, abs(a - ${centre})/${radius} - 1 + 0.5*exp(-1e8*(y - ${spike})^2)) <= 0 for y in [0, 1]`,
    );
    expectProved(result, centre - radius / 2, 1e-9);
  });
});

test.each([
  ["a polynomial's growth", "var x, y ; minimize (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (-4 + 4*y^2)*y^2", -1.0316284535],
  ["a constraint", "var a, b ; maximize a*b ; a*cos(y) + b*sin(y) <= 1 for y in [0, 2*pi]", 0.5],
])("missing bounds come from %s", (_, text, optimum) => expectProved(searched(text), optimum));

test("variables that cannot be bounded are named, and nothing is called global", () => {
  const result = searched("var a start 1 ; var b in [0, 1] ; minimize a*sin(a)/(1 + a^2) + b");
  expect(result).toMatchObject({ scope: "local", search: { needBounds: ["a"] } });
  expect(describeFindings(result).join(" ")).toMatch(/needs bounds on a/);
});

test("operators that the kernels have no code for are searched too", () => {
  const text =
    "var a, b in [0.1, 4] start 3.5 ; minimize worst abs(atan(2*sin(1.5*t)) - atan(a*sin(b*t))) + 1 for t in [0, 6]";
  expectProved(searched(text), 1);
});

test("the optimum that the start led to is kept beside a better one, and the result says so", () => {
  const result = solved(textOf("watson-2"));
  expect(result.objective).toBeCloseTo((3 - Math.sqrt(5)) / 2 - 3 / 16, 7);
  expect(result.fromStart!.objective).toBeCloseTo((3 + Math.sqrt(5)) / 2, 7);
  expect(describeFindings(result).join(" ")).toMatch(/Your start led to another local optimum/);
  expect(solved(textOf("pi-control")).fromStart).toBeUndefined();
});

test("a point that the proof refutes does not hold the search up", () => {
  // At a = 0 alone the index set has a point, and there the constraint fails.
  const result = searched("var a in [-1, 1] ; minimize a^2 ; a - y <= 0 for y in [-2, 2] where (y + 1)^2 + a^2 <= 0");
  expectProved(result, 0);
});

test("the same request gives the same search", () => {
  const [first, second] = [0, 1].map(() => searched(textOf("five-wells")));
  expect([second.variables, second.certificate, second.search!.boxes]).toEqual([
    first.variables,
    first.certificate,
    first.search!.boxes,
  ]);
});

test("the gap is 1e-4 with `global`, unless it is given", () => {
  expect(searched(textOf("watson-2")).options.gap).toBe(1e-4);
  expect(searched(textOf("watson-2"), { gap: 1e-7 }).certificate!.gap).toBeLessThanOrEqual(1e-7);
});

test("at the time limit there is a point, a bound, and a short trace of both", () => {
  const result = searched(WELLS(16), { timeLimit: 1.5 });
  expect(result).toMatchObject({
    status: "limit",
    certificate: { verdict: "partial" },
    feasibility: { verdict: "proved" },
  });
  const bounds = result.search!.trace.map(({ bound }) => bound!);
  expect(bounds.length).toBeLessThanOrEqual(129);
  expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
  expect(bounds.at(-1)).toBe(result.certificate!.bound);
});

test("a search reports its progress, and can be cancelled", () => {
  let reports = 0;
  const observer = { onSearch: () => void reports++, isCancelled: () => reports >= 20 };
  const result = solve({ text: lines(WELLS(16)), options: { global: true } }, observer);
  expect(result.status).toBe("cancelled");
  expect(reports).toBeLessThan(25);
});

test("no box that is drawn as ruled out holds a better feasible point", () => {
  const { search, objective } = searched("var a, b in [-3, 3] ; minimize sin(3*a)*cos(2*b) + a/10 + b/20");
  expect(search!.ruledOut!.names).toEqual(["a", "b"]);
  let area = 0;
  for (const [left, right, bottom, top] of search!.ruledOut!.boxes) {
    const [a, b] = [(left + right) / 2, (bottom + top) / 2];
    expect(Math.sin(3 * a) * Math.cos(2 * b) + a / 10 + b / 20).toBeGreaterThan(objective! - 2e-4);
    area += (right - left) * (top - bottom);
  }
  expect(area).toBeCloseTo(36, 0);
});

test("a method that cannot search says so", () => {
  expect(() => solved(textOf("watson-2"), { method: "spg", options: { global: true } })).toThrow(SettingError);
});
