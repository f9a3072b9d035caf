/** Features that are each tested elsewhere, used together. */
import { expect, test } from "vitest";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";

const run = (statements, options = {}) => solve({ text: statements.join("\n"), options });

function expectProved(result, optimum, digits = 5) {
  expect(result, result.message).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
  expect(result.objective).toBeCloseTo(optimum, digits);
}

test("a whole number stays one under a limit on roots", () => {
  const result = run(["var k in [0, 10] integer", "maximize k", "real(s) <= 0 for s in roots(s^3 + 2.5*s^2 + s + k)"]);
  expectProved(result, 2);
});

test.each(["(0, r]", "[0, r)"])("the interval %s is empty where it has no length", (interval) => {
  const result = run(["var r in [0, 1] start 0.5", "minimize r", `y >= 1 for y in ${interval}`]);
  expect([result.status, result.certificate?.verdict]).not.toEqual(["infeasible", "proved"]);
  expect(result.certificate?.bound ?? 0).toBeLessThanOrEqual(0);
});

test("a narrow peak under an integral is not stepped over", () => {
  const area = "integral(a*exp(-((t - 0.377)/1e-4)^2), t in [0, 1])";
  expectProved(run(["var a", "maximize a", `${area} <= 1 + y for y in [0, 1]`]), 1e4 / Math.sqrt(Math.PI));
});

test("the global search closes a gap in decibels", () => {
  const text = ["var a in [-3, 0.5] start 0.2", "maximize worst db(a + y) for y in [0, 1]"];
  expectProved(run(text, { global: true }), 20 * Math.log10(2));
});

test("a worst case in a nearly dependent basis may have bounded variables", () => {
  const error = "poly(c, y) + k*(y - 2000)^3/1000 - exp((y - 2000)/8)";
  const result = run(["var c[0:2]", "var k in [-5, 5] integer", `minimize worst abs(${error}) for y in [2000, 2020]`]);
  expect(result.feasibility.verdict).toBe("proved");
  expect(result.variables.k).toBe(1);
});

test("a large problem with roots outside their limit is not called solved", () => {
  const result = run(
    [
      "var x[1:310] in [0, 1]",
      "var k in [0, 5]",
      "maximize sum(x) - k",
      "x[i] <= 0.5 + y for i = 1:310, y in [0, 1]",
      "real(s) <= 0 for s in roots(s^4 + 1)",
    ],
    { timeLimit: 1 },
  );
  expect(result.status).not.toBe("solved");
});

test("verify gives the worst case of a large problem", () => {
  const text =
    "var x[1:400]\nminimize worst abs(x[1] - y) for y in [0, 1]\nx[i] >= x[i - 1] + y for i = 2:400, y in [0, 1]";
  expectProved(verify({ text, at: { x: Array.from({ length: 400 }, (_, i) => 0.5 + 2 * i) } }), 0.5);
});

test("a peak over a moving set is climbed from right beside it", () => {
  const within = "for u in [-2, 8], v in [-2, 2] where (u - cu)^2 + 1.904*(v - cv)^2 <= r^2";
  const walls = ["-u - 1.713*v^2 <= 0", "u/3.249 + v <= 0.839", "v >= -1"].map((wall) => `${wall} ${within}`);
  const variables = ["var cu in [-1, 7] start 1", "var cv in [-1, 1]", "var r in [0, 2] start 0.1"];
  const result = run([...variables, "maximize pi*r^2", ...walls]);
  expect([result.status, result.feasibility.verdict]).toEqual(["solved", "proved"]);
});

test.each([
  ["var b in [0, 1]\nmaximize k - b^2", "y + b >= 3 for y in [0, k]", -1],
  ["minimize k", "y >= 10 for y in [0, 2] where y >= k", 3],
  ["maximize k", "y <= -1 for y in [3, 8] where y <= k", 2],
])("a whole number on the edge of a moving set is in it: %s, %s", (objective, constraint, optimum) => {
  expectProved(run(["var k in [-2, 6] integer", objective, constraint]), optimum);
});

test("a conflict among real values is one among multiples, whatever else is unbounded", () => {
  const result = run(["var a step 0.25", "var b", "maximize b", "abs(a - y) <= 0.4 for y in [0, 1]"]);
  expect(result).toMatchObject({ status: "infeasible", certificate: { verdict: "proved" } });
});

test("a term that outgrows the others on the whole line is exactly 0", () => {
  const result = run(["var c[0:3]", "minimize c[0] + c[2]", "poly(c, y) >= max(y - 0.5, 0) for y in [-inf, inf]"]);
  // Scarf's bound on the mean of max(y − 0.5, 0), for mean 0 and variance 1.
  expectProved(result, (Math.hypot(1, 0.5) - 0.5) / 2);
  expect(result.variables.c[3]).toBe(0);
});

test("a small complex error in a nearly dependent basis is proved optimal", () => {
  const result = run([
    "var h[0:34]",
    "var ripple",
    "let H(w) = sum(h[k]*exp(-j*k*w), k = 0:34)",
    "minimize ripple",
    "abs(H(w) - exp(-j*15.4*w)) <= ripple for w in [0, 0.218*pi]",
    "abs(H(w)) <= ripple/11 for w in [0.545*pi, pi]",
  ]);
  expect(result).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
});

test("strict is not given up for the little that it costs", () => {
  const mask = [
    "var a[0:8]",
    "let A(w) = sum(a[k]*cos(k*w), k = 0:8)",
    "minimize worst db(A(w)) for w in [0.459*pi, pi]",
    "-0.373 <= db(A(w)) <= 0.373 for w in [0, 0.237*pi]",
  ];
  expect(run(mask, { strict: true }).strict?.achieved).toBe(true);
});

test("the far tail of a function does not upset the scales of a large problem", () => {
  const result = run([
    "var a[1:310], b[1:310]",
    "minimize sum(abs(a - 0.52) + abs(b + 1.33))",
    "(1.36*a[i] + 0.3*b[i])*exp(-1e8*(y - 0.337)^2) - sqrt(y + 1) <= 1.6 for i = 1:310, y in [-1, 1] where y^2 >= 0.1",
  ]);
  expectProved(result, 0);
});

test("the tails of narrow bells do not upset the scales of a small fit", () => {
  const result = run([
    "var c[1:15]",
    "let s(t) = sum(c[k]*exp(-(15*t - k)^2), k = 1:15)",
    "minimize sum(abs(s(i/80) - sin(i/8)), i = 1:80)",
    "s(t) <= 0.9 for t in [0, 1]",
  ]);
  expect(result).toMatchObject({ status: "solved", certificate: { verdict: "proved" } });
});

test("a fit that needs many digits is not called solved with roots outside their limit", () => {
  const fit = ["var c[0:14]", "minimize worst abs(poly(c, y) - exp(y)) for y in [0, 1]"];
  expect(run([...fit, "real(s) <= 0 for s in roots(s^4 + 1)"], { timeLimit: 2 }).status).not.toBe("solved");
});
