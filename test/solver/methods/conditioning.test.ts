import { expect, test } from "vitest";
import { solve } from "../../../solver/solve.ts";

function optimumOf(text) {
  const result = solve({ text, method: "exchange" });
  expect(result.status, result.message).toBe("solved");
  expect(result.feasibility.verdict).toBe("proved");
  return result.objective!;
}

test.each([
  ["a slope that varies by 1e15", "var a ; minimize a ; a*y^5 >= 1 for y in [1, 1000]", 1],
  [
    "a steep row beside a dear variable",
    "var a, b ; minimize a + 2*b ; a*(1 + 1e16*y^2) + b >= 1 for y in [0, 1] ; b >= 0",
    1,
  ],
  ["a steep exponential", "var a, b ; minimize 3*a + b ; a + b*exp(40*y) >= 2 for y in [0, 1] ; a >= 0", 2],
  ["a far bound", "var a in [0, 1e15] ; maximize a ; a*y >= 0 for y in [0, 1]", 1e15],
  ["a far bound and a curve", "var a in [1, 1e20] ; maximize log(a) ; a*y >= 0 for y in [0, 1]", Math.log(1e20)],
  ["a far minimum", "var a start 2 ; minimize 1 + (log(a) - 40)^2 ; a >= 1 + y for y in [0, 1]", 1],
])("solves a problem with %s", (_, text, objective) => {
  expect(optimumOf(text) / objective).toBeCloseTo(1, 6);
});

test.each([
  [
    "least squares",
    3,
    2000,
    2020,
    "minimize sum((p(2000 + i) - exp(i/5))^2, i = 0:20) ; p(y) >= -2 for y in [2000, 2020]",
  ],
  [
    "fourth powers",
    3,
    500,
    510,
    "minimize sum((p(500 + i/2) - sin(i/3))^4, i = 0:20) ; p(y) <= 0.9 for y in [500, 510]",
  ],
  ["a worst square", 12, 0, 20, "minimize worst (p(y) - sin(y))^2 for y in [0, 20]"],
  ["a one-sided fit", 4, 300, 310, "minimize sum(p(300 + i), i = 0:10) ; p(y) >= abs(y - 303) for y in [300, 310]"],
])("%s in powers of y reach the optimum of a sound basis", (_, degree, low, high, rest) => {
  const inBasis = (term) => optimumOf(`var c[0:${degree}] ; let p(y) = sum(c[k]*${term}, k = 0:${degree}) ; ${rest}`);
  expect(inBasis("y^k") / inBasis(`chebyshev(k, (2*y - ${low + high})/${high - low})`)).toBeCloseTo(1, 4);
});

test("a guard in a wide transition band costs a long filter little", () => {
  const filter = (guard) => `var a[1:90] ; var d ; minimize d
    let H(f) = sum(a[k]*cos(2*pi*(k - 0.5)*f), k = 1:90)
    abs(H(f)) <= d for f in [0, 0.0462] or [${0.1219 + guard}, 0.5]
    abs(H(f) - 1) <= d for f in [0.0584, 0.1219]
    abs(H(f)) <= 1.05 for f in [0.0462, 0.0584] or [0.1219, ${0.1219 + guard}]`;
  const [narrow, wide] = [0.04, 0.18].map((guard) => optimumOf(filter(guard)));
  expect(wide).toBeLessThanOrEqual(narrow);
  expect(wide).toBeGreaterThan(0.9 * narrow);
});
