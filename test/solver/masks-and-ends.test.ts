import { expect, test } from "vitest";
import { solve } from "../../solver/solve.ts";

const SERIES = "var a[0:6]\nlet A(w) = sum(a[k]*cos(k*w), k = 0:6)\n";
const STOP = "minimize worst abs(A(w)) for w in [0.45*pi, 0.55*pi]\n";
const within = (sign, band) => `10^(-0.5/20) <= ${sign}A(w) <= 10^(0.5/20) for w in ${band}\n`;
const [LOW, HIGH] = ["[0, 0.2*pi]", "[0.7*pi, pi]"];

test("a two-sided mask is proved optimal, at the best choice of signs", () => {
  const result = solve({ text: `${SERIES}${STOP}abs(db(A(w))) <= 0.5 for w in ${LOW} or ${HIGH}` });
  const optima = ["", "-"].map(
    (sign) => solve({ text: SERIES + STOP + within("", LOW) + within(sign, HIGH) }).objective,
  );
  expect([result.status, result.certificate.verdict]).toEqual(["solved", "proved"]);
  expect(Math.max(...optima)).toBeGreaterThan(1.1 * Math.min(...optima));
  expect(result.objective / Math.min(...optima)).toBeCloseTo(1, 4);
});

test("a mask that no choice of signs meets is proved infeasible", () => {
  const text = `${SERIES}db(A(w)) <= -70 for w in [0.4*pi, pi]\nabs(db(A(w))) <= 0.1 for w in [0, 0.3*pi]`;
  const { status, certificate } = solve({ text });
  expect([status, certificate.verdict]).toEqual(["infeasible", "proved"]);
});

test("a response that jumps may change its sign within a band", () => {
  const text = "var a, b\nminimize a^2 + (b + 2)^2 + (a - 2)^2\nabs(if(w < 1, a, b)) >= 1 for w in [0, 2]";
  expect(solve({ text }).certificate.bound).toBeLessThanOrEqual(2);
});

test.each([
  ["x >= log(v - u) for u in [0, 1], v in (u, 2]", Math.LN2],
  ["x >= -1/(v - u) for u in [0, 1], v in (u, 2]", -0.5],
  ["x >= -1/sqrt(1 - u - v) - v for u in [0, 1], v in [0, 1 - u)", -1],
])("an open end that uses an index is left out: %s", (constraint, optimum) => {
  const { status, feasibility, objective } = solve({ text: `var x\nminimize x\n${constraint}` });
  expect([status, feasibility.verdict, objective]).toEqual(["solved", "proved", expect.closeTo(optimum, 7)]);
  expect(feasibility.at.indexNames).toEqual(["u", "Δv"]);
});

test("the same end in square brackets is not", () => {
  const { feasibility } = solve({ text: "var x\nminimize x\nx >= log(v - u) for u in [0, 1], v in [u, 2]" });
  expect(feasibility.verdict).toBe("violated");
});
