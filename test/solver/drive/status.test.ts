import { expect, test } from "vitest";
import { METHOD_NAMES, SettingError } from "../../../solver/model/options.ts";
import { solve } from "../../../solver/solve.ts";
import { lines, solved } from "../models.ts";

const TANGENT = "var a, b, c ; minimize a + b/2 + c/3 ; a + b*y + c*y^2 >= tan(y) for y in [0, 1]";
const NEEDLE = "var x in [0, 5] ; maximize x ; x*(1 + 2*exp(-((y - 0.6180339)/1e-6)^2)) <= 1 for y in [0, 1]";
const WAVES = "var a in [-6, 6] start 4 ; minimize cos(3*a) + a^2/20 ; a*y <= 5.9 for y in [0, 1]";

test.each([
  ["var a, b ; minimize a^2 ; fit: abs(y^2 - a - b*y) <= 0.1 for y in [0, 1] ; idle: a <= 9", 0.025, ["fit"], "global"],
  ["var a ; minimize a ; low: a >= 1 + y for y in [0, 1] ; high: 3*a <= 3", 0.75, ["low", "high"], "global"],
  ["var a, b ; minimize a ; one: a + b == 1 ; two: a + b == 2", 0.5, ["one", "two"], "global"],
  ["var a in [0, 1] ; minimize worst a*y for y in [0, 1] ; far: a >= 2*y for y in [0, 1]", 1, ["far"], "global"],
  ["var a start 1 ; minimize a ; never: a^2 + 1 == 0", 1, ["never"], "global"],
])("%s is infeasible, with the least violation and the conflict", (text, least, conflict, scope) => {
  const result = solved(text);
  expect(result).toMatchObject({ status: "infeasible", conflict, scope, feasibility: { verdict: "violated" } });
  expect(result.feasibility.worst).toBeCloseTo(least, 7);
  expect(result.message.includes("local")).toBe(scope === "local");
});

test.each([
  ["var a, b in [0, inf] ; minimize b - a ; a*y + b >= y for y in [0, 1]", { name: "a", direction: "up" }],
  ["var a, b ; minimize a + b^2 ; a*y + b <= cos(y) for y in [0, 1]", { name: "a", direction: "down" }],
  ["var a, b ; maximize a ; a^2*y <= b for y in [0, 1]", { name: "b", direction: "up" }],
  ["var a, b ; maximize a ; 2*y*a - y^2*b <= 1 for y in [0, 1]", { name: "b", direction: "up" }],
])("%s is unbounded, from a feasible point", (text, runaway) => {
  const result = solved(text);
  expect(result).toMatchObject({ status: "unbounded", feasibility: { verdict: "proved" } });
  expect(result.runaway).toContainEqual(runaway);
});

test("an objective that levels off is not called unbounded", () => {
  const result = solved("var a start 1 ; minimize 1/a ; a >= y for y in [0, 1]", { method: "exchange" });
  expect(result).toMatchObject({ status: "stalled", feasibility: { verdict: "proved" } });
  expect(result.message).toMatch(/levelled off/);
  expect(result.objective).toBeLessThan(1e-6);
});

test.each(METHOD_NAMES)("%s finds a start inside the domains where its own is outside", (method) => {
  const result = solved("var a ; minimize a ; root: sqrt(a + 0.5 - y) >= 0.5 for y in [0, 1]", { method });
  expect(result.objective).toBeCloseTo(0.75, 2);
});

test.each([
  ["var a, b ; maximize log(a) + log(b) ; a + b*y <= 2 for y in [0, 1]", 0],
  ["var a ; minimize a ; log(log(a - 100*y)) >= 0 for y in [0, 1]", 100 + Math.E],
  ["var a in [-5, 0] ; minimize -a - 4/a", 4],
  ["var a, b ; minimize b - log(b - 7) - sqrt(a) + a ; sqrt(a*y) <= 9 for y in [0, 1]", 7.75],
  ["var a start 9 ; maximize a ; acos(a - y) >= 0.5 for y in [0, 1]", Math.cos(0.5)],
])("%s is solved from outside its domain", (text, optimum) => {
  const result = solved(text);
  expect(result.status, result.message).toBe("solved");
  expect(result.objective).toBeCloseTo(optimum, 6);
});

test.each([
  ["var a ; minimize a ; a >= log(y - 0.5)^0 for y in [0, 1]", "log(y - 0.5) has no value for y from 0 to 0.5,"],
  ["var a ; minimize a^2 ; a >= sqrt(y^2 - 1) for y in [-3, 3]", "sqrt(y^2 - 1) has no value for y from -1 to 1,"],
  ["var a in [0, 1] ; minimize a ; log(a + 1 - y) >= -9 for y in [0, 3]", "has no value for y from 2 to 3,"],
  ["var a in [-2, -1] ; minimize sqrt(a)", "There a is -1, and sqrt(a) has no value,"],
])("%s is an error that no start can help", (text, words) => {
  const { status, message } = solved(text);
  expect(status).toBe("error");
  expect(message).toContain(words);
  expect(message).not.toContain("start");
});

test("an index set that its conditions leave empty is an error, not a free pass", () => {
  expect(solved("var b ; minimize b^2 ; b >= y for y in [0, 1] where y >= 2").message).toMatch(/index set .* empty/);
});

test("an iteration limit gives the status limit, with the measured residual", () => {
  const result = solved("var a, b start -1.2 ; minimize 100*(b - a^2)^2 + (1 - a)^2", {
    options: { iterationLimit: 2 },
  });
  expect(result.status).toBe("limit");
  expect(result.message).toMatch(/2 iterations.*residual is/);
});

test("a cancelled run stops at the next iteration", () => {
  let seen = 0;
  const result = solve(
    { text: lines(WAVES), options: { starts: 1000 } },
    { onIteration: () => seen++, isCancelled: () => seen >= 2 },
  );
  expect(result.status).toBe("cancelled");
  expect(seen).toBe(2);
});

test("a run that cannot try all its starts in time says so", () => {
  const result = solved(WAVES, { options: { starts: 100_000, timeLimit: 0.001 } });
  expect(result.status).toBe("limit");
  expect(result.message).toMatch(/of 100000 starts/);
});

test("grid solves its discretisation, and the verdict shows what that misses", () => {
  const coarse = solved("var a ; minimize a ; a >= sin(y) for y in [0, 3]", {
    method: "grid",
    options: { "grid.points": 4 },
  });
  expect(coarse.objective).toBeCloseTo(Math.sin(2), 12);
  expect(coarse).toMatchObject({ status: "stalled", feasibility: { verdict: "violated" } });
  expect(coarse.feasibility.worst).toBeCloseTo(1 - Math.sin(2), 9);
  expect(solved(TANGENT, { method: "grid", options: { "grid.points": 200_001 } }).objective).toBeCloseTo(
    0.6490420933,
    8,
  );
});

test.each(["grid", "smoothing"])("%s misses a spike, and is not called solved", (method) => {
  const { status, feasibility } = solved(NEEDLE, { method });
  expect([status, feasibility.verdict]).toEqual(["stalled", "violated"]);
  expect(feasibility.at.index[0]).toBeCloseTo(0.6180339, 6);
});

test("multistart repeats exactly, and lists the distinct optima with the best first", () => {
  const [first, again, other] = [5, 5, 6].map((seed) => solved(WAVES, { options: { starts: 40, seed } }));
  expect(again.localOptima).toEqual(first.localOptima);
  expect(other.localOptima).not.toEqual(first.localOptima);
  expect(first.localOptima.reduce((sum, { hits }) => sum + hits, 0)).toBe(40);
  expect(first.localOptima.length).toBeGreaterThanOrEqual(4);
  expect(first.objective).toBeCloseTo(first.localOptima[0].objective, 9);
  for (const {
    variables: { a },
  } of first.localOptima)
    expect(a / 10 - 3 * Math.sin(3 * a)).toBeCloseTo(0, 6);
});

test.each(["auto", "smoothing"])("strict makes %s back off to a bound of at most 0, and gives the cost", (method) => {
  const [plain, strict] = [false, true].map((on) => solved(TANGENT, { method, options: { strict: on } }));
  expect(strict).toMatchObject({ status: "solved", strict: { achieved: true } });
  expect(strict.feasibility.bound).toBeLessThanOrEqual(0);
  expect(strict.strict.cost).toBeCloseTo(strict.objective - plain.objective, 14);
  expect(strict.strict.cost).toBeLessThan(1e-6);
});

test("strict owns up where no point has room to spare", () => {
  const result = solved("var a ; minimize a ; a*y >= y/3 for y in [0.5, 1] ; 3*a <= 1", { options: { strict: true } });
  expect(result).toMatchObject({ status: "solved", strict: { achieved: false } });
});

test("the active points carry the multipliers of Gauss–Radau quadrature", () => {
  const { active } = solved(TANGENT).diagnosis;
  expect(active).toHaveLength(2);
  [
    [1 / 3, 0.75],
    [1, 0.25],
  ].forEach(([node, weight], k) => {
    expect(active[k].index[0]).toBeCloseTo(node, 6);
    expect(active[k].multiplier).toBeCloseTo(weight, 6);
  });
});

test("a result survives JSON, and bad settings are refused", () => {
  const result = solved("var __proto__ ; minimize __proto__ ; __proto__ >= y for y in [0, 1]");
  expect(JSON.stringify(JSON.parse(JSON.stringify(result)).variables)).toBe('{"__proto__":1}');
  expect(() => solved(TANGENT, { method: "newton" })).toThrow(SettingError);
  expect(() => solved(TANGENT, { options: { tolerance: -1 } })).toThrow(/tolerance must be/);
});

test("a complex filter is solved by `exchange` from 0, where every response is at the tip of its norm", () => {
  const text =
    "var h[0:20] ; var ripple ; let H(w) = sum(h[k]*exp(-j*k*w), k = 0:20) ; minimize ripple ; " +
    "abs(H(w) - exp(-7j*w)) <= ripple for w in [0, 1] ; abs(H(w)) <= ripple/10 for w in [1.6, pi]";
  expect(solved(text, { method: "exchange" })).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
});
