import { describe, expect, test } from "vitest";
import { valuesAt } from "../../../solver/expression/values.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";

test("complex variables go out and come back as re and im", () => {
  const text =
    "var c[0:1] complex\nminimize worst abs(2 - j + 3j*exp(j*t) + exp(2j*t)/4 - poly(c, exp(j*t))) for t in [0, 2pi]";
  const { status, structure, objective, variables } = solve({ text });
  expect([status, structure]).toEqual(["solved", "convex"]);
  expect(objective).toBeCloseTo(0.25, 6);
  const near = (re, im) => ({ re: expect.closeTo(re, 4), im: expect.closeTo(im, 4) });
  expect(variables.c).toEqual([near(2, -1), near(0, 3)]);
  expect(verify({ text, at: JSON.parse(JSON.stringify(variables)) }).objective).toBeCloseTo(0.25, 6);
});

describe("decibels", () => {
  test("a limit holds where the value is 0", () => {
    const { status, objective, structure } = solve({ text: "var a\nmaximize a\ndb(a*sin(w)) <= -20 for w in [0, pi]" });
    expect([status, structure]).toEqual(["solved", "linear"]);
    expect(objective).toBeCloseTo(0.1, 8);
  });

  test("a worst level is reported and bounded in decibels", () => {
    // The monic polynomial of least size is Chebyshev's, at 2^(1 − n).
    const text = "var c[0:7]\nminimize worst db(y^8 + poly(c, y)) for y in [-1, 1]";
    const { objective, certificate } = solve({ text });
    const truth = 20 * Math.log10(2 ** -7);
    expect(certificate.verdict).toBe("proved");
    expect(certificate.bound).toBeLessThanOrEqual(truth + 1e-12);
    expect(objective).toBeGreaterThanOrEqual(truth - 1e-12);
    expect(certificate.gap).toBeLessThanOrEqual(1e-6);
  });

  test("a two-sided mask solves from the default start", () => {
    const mask = (response) =>
      solve({
        text: `var h[0:6]\nlet H(w) = ${response}\nminimize worst db(H(w)) for w in [2, pi]\nabs(db(H(w))) <= 0.5 for w in [0, 1]`,
      });
    const [anyPhase, linearPhase] = [mask("poly(h, exp(-j*w))"), mask("sum(h[k]*cos(k*w), k = 0:3)")];
    expect([anyPhase.status, anyPhase.feasibility.verdict, linearPhase.status]).toEqual(["solved", "proved", "solved"]);
    expect(anyPhase.objective).toBeLessThanOrEqual(linearPhase.objective + 1e-4);
  });
});

describe("roots", () => {
  /** The coefficients of a polynomial, from its leading one and its roots with no negative imaginary part. */
  function planted(lead, roots) {
    const factors = roots.map(([re, im]) => (im === 0 ? [-re, 1] : [re * re + im * im, -2 * re, 1]));
    const times = (a, b) =>
      Array.from({ length: a.length + b.length - 1 }, (_, k) => a.reduce((sum, x, i) => sum + x * (b[k - i] ?? 0), 0));
    return factors.reduce(times, [lead]);
  }

  test.each([1, 2, 3, 4, 5, 6, 7, 8])("the conditions of degree %i tell where the roots are", (n) => {
    let seed = n;
    const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
    for (const measure of ["real", "abs"]) {
      const { graph, constraints } = readProblem(`var c[0:${n}], r\n${measure}(z) <= r for z in roots(poly(c, z))`);
      for (let trial = 0; trial < 10; trial++) {
        const pairs = Math.floor(random() * (n + 1) * 0.5);
        const roots = Array.from({ length: n - pairs }, (_, k) => [2 * random() - 1, k < pairs ? random() : 0]);
        const c = planted(random() < 0.5 ? -2 : 3, roots);
        const sizes = roots.map(([re, im]) => (measure === "real" ? re : Math.hypot(re, im)));
        const holds = (r) =>
          valuesAt(
            graph,
            constraints.map(({ node }) => node),
            [...c, r],
          ).every((value) => value < 0);
        expect([holds(Math.max(...sizes) + 0.01), holds(Math.max(...sizes) - 0.01)]).toEqual([true, false]);
      }
    }
  });

  test.each([
    ["all conditions are 0", "s^4 + a*s^3 + a*s^2 + a*s + 1", 0],
    ["the excess is below the tolerance", "s^2 + a*s + 1", -1e-12],
    ["the leading coefficient is 0", "a*s^2 + s - 1", 0],
  ])("an unstable polynomial is not proved where %s", (_, polynomial, a) => {
    const { feasibility, status } = verify({ text: `var a\nreal(s) <= 0 for s in roots(${polynomial})`, at: { a } });
    expect([status, feasibility.verdict === "proved"]).toEqual(["stalled", false]);
  });

  test("the largest stable gain is found from inside, for every value of an index", () => {
    const text = "var k\nmaximize k\nreal(s) <= 0 for q in [1, 2], s in roots((s + 1)^3 + q*k)";
    const { status, objective, feasibility } = solve({ text });
    expect([status, feasibility.verdict]).toEqual(["solved", "proved"]);
    expect(objective).toBeLessThan(4);
    expect(objective).toBeCloseTo(4, 6);
  });

  test("a polynomial that no variable can make stable is not solved", () => {
    expect(solve({ text: "var a\nminimize a^2\nreal(s) <= 0 for s in roots(s^4 + a*s^2 + 1)" }).status).not.toBe(
      "solved",
    );
  });
});
