import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import expected from "../../problems/expected.json";
import { accuracyFor, solved } from "../models.ts";

function expectOptimum(result, objective) {
  expect(result.status, result.message).toBe("solved");
  expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(accuracyFor(objective));
  expect(result.feasibility.verdict).toBe("proved");
  expect(result.feasibility.bound ?? 0).toBeLessThanOrEqual(1e-8);
}

const withOptimum = Object.entries(expected).filter(([, reference]) => "objective" in reference);

test.each(withOptimum)("%s is solved to its reference value and proved", (name, { objective, local }) => {
  const text = readFileSync(`test/problems/${name}.sip`, "utf8");
  expectOptimum(solved(text, { options: { starts: local ? 32 : 1, "proof.timeLimit": 60 } }), objective);
});

const disc = (a, b) => `${a}*cos(t) + ${b}*sin(t) <= 1 for t in [0, 7]`;
const toDisc = (Math.sqrt(8) - 1) ** 2;

describe.each(
  Object.entries({
    "odd shapes": [
      ["no constraint", "var x start 3 ; minimize (x - 1)^2", 0],
      ["no objective", "var a, b start 3 ; abs(exp(y) - a*exp(b*y)) <= 0.01 for y in [0, 1]", 0],
      ["a fixed variable", "var a in [2, 2] ; var b ; minimize b ; b >= a*sin(y) for y in [0, 3]", 2],
      ["an index set of one point", "var b ; minimize b ; b >= sin(y) for y in [1, 1]", Math.sin(1)],
      ["a counted worst case", "var a, b ; minimize worst abs(a + b*i - i^2) for i = 0:4", 2],
      ["a worst case to maximise", "var a ; maximize worst 1 - (a - y)^2 for y in [0, 1]", 0.75],
      [
        "a circle as index set",
        "var b ; minimize b ; b >= u + 2*v for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1 and u^2 + v^2 >= 1",
        Math.sqrt(5),
      ],
      [
        "twenty indices in a ball",
        "var b ; minimize b ; b >= sum(i*z[i], i = 1:20) for z[1:20] in [-1, 1] where sum(z[i]^2, i = 1:20) <= 1",
        Math.sqrt(2870),
      ],
    ],
    scales: [
      [
        "variables 1e12 apart",
        `var a, b ; minimize (1e6*a - 2)^2 + (1e-6*b - 2)^2 ; ${disc("1e6*a", "1e-6*b")}`,
        toDisc,
      ],
      [
        "a distant optimum",
        `var a, b ; minimize (a - 1e6 - 2)^2 + (b + 1e6 - 2)^2 ; ${disc("(a - 1e6)", "(b + 1e6)")}`,
        toDisc,
      ],
      [
        "a huge constraint",
        "var a, b ; minimize a + b ; 1e10*(a*cos(t) + b*sin(t) - 1) <= 0 for t in [0, 7]",
        -Math.SQRT2,
      ],
      [
        "a tiny constraint",
        "var a, b ; minimize a + b ; 1e-12*(a*cos(t) + b*sin(t) - 1) <= 0 for t in [0, 7]",
        -Math.SQRT2,
      ],
      [
        "a start near overflow",
        "var a, b start 30 ; minimize exp(a) + 2*exp(b) ; y <= exp(a + b) for y in [0, 1]",
        Math.sqrt(8),
      ],
      [
        "monomials up to degree 49",
        "var x[1:50] ; minimize sum(x[i]/i, i = 1:50) ; sum(x[i]*y^(i - 1), i = 1:50) >= 1/(2 - y) for y in [0, 1]",
        Math.LN2,
      ],
    ],
    corners: [
      [
        "an l1 objective",
        "var x[1:6] ; minimize sum(abs(x[i] - i), i = 1:6) ; sum(x[i], i = 1:6) <= y for y in [1, 2]",
        20,
      ],
      [
        "an l1 constraint",
        "var x[1:8] ; maximize sum(i*x[i], i = 1:8) ; sum(abs(x[i]), i = 1:8) <= 1 + y^2 for y in [-1, 1]",
        8,
      ],
      [
        "a relative error",
        "var a, b ; minimize worst abs(sqrt(y) - a - b*y)/sqrt(y) for y in [0.25, 1]",
        (3 - Math.sqrt(8)) ** 2,
      ],
      ["the tip of a cone", "var a, b start 1 ; minimize 3*norm([a, b]) + norm([a - 1, b]) + norm([a, b - 1])", 2],
      [
        "a free knot",
        "var a, b, c ; var k start 0.3 ; minimize worst abs(y^2 - a - b*y - c*max(0, y - k)) for y in [0, 1]",
        1 / 32,
      ],
      [
        "a peak on a moving corner",
        "var a in [0, 1] start 0.3 ; var t ; minimize t + (a - 0.3)^2 ; t >= y/2 - abs(y - a) for y in [0, 1]",
        0.0875,
      ],
      [
        "an infinite slope at the start",
        "var a, b in [0, inf] ; maximize sqrt(a) + sqrt(b) ; a + b*y <= 2 for y in [0, 1]",
        2,
      ],
      [
        "the edge of a logarithm's domain",
        "var a start 5 ; minimize a ; log(a - y) >= -10 for y in [0, 1]",
        1 + Math.exp(-10),
      ],
    ],
    degeneracy: [
      ["a saddle as start", "var a, b in [-1, 1] ; minimize a*b", -1],
      [
        "a start where all derivatives vanish",
        "var a, b, c in [0, inf] ; maximize a*b*c ; a + b*y + c <= 3 for y in [0, 1]",
        1,
      ],
      ["a constraint with no slope at the start", "var a, b ; minimize a + b ; a^2 + b^2 == 2", -2],
      [
        "a constraint active everywhere",
        "var a, b, c ; minimize (a + 1)^2 + (b + 1/2)^2 + (c + 1/3)^2 ; a + b*y + c*y^2 >= 0 for y in [0, 1]",
        49 / 36,
      ],
      ["a dependent basis", "var a, b, c ; minimize worst abs(y^2 - a - b*y - c*(1 + y)) for y in [0, 1]", 0.125],
      ["an exact fit", "var c[0:5] ; minimize worst abs(y^3 - sum(c[k]*y^k, k = 0:5)) for y in [0, 1]", 0],
      ["no Slater point", "var a, b ; minimize a ; a^2 + b^2*y <= 0 for y in [0, 1]", 0],
    ],
    spikes: [
      [
        "on a plane",
        "var x in [0, 5] ; maximize x ; x*(1 + 2*exp(-((u - 0.618)^2 + (v - 0.27)^2)/1e-10)) <= 1 for u in [0, 1], v in [0, 1]",
        1 / 3,
      ],
      ["in the objective", "var a ; minimize worst abs(a - exp(-((y - 0.3331)/1e-6)^2)) for y in [0, 1]", 0.5],
      ["that alone bounds the problem", "var a ; maximize a ; a*exp(-((y - 0.3123)/1e-5)^2) <= 7 for y in [0, 1]", 7],
      [
        "as a sliver of the index set",
        "var b ; minimize b ; b >= y for y in [0, 10] where min((y - 7.3)^2 - 1e-12, y - 1) <= 0",
        7.300001,
      ],
    ],
  }),
)("%s", (_, cases) => {
  test.each(cases)("%s", (__, text, objective) => expectOptimum(solved(text), objective));
});

test("an unused variable keeps its start", () => {
  for (const objective of ["a", "a^2"]) {
    expect(solved(`var idle start 7 ; var a ; minimize ${objective} ; a >= y for y in [0, 1]`).variables).toEqual({
      idle: 7,
      a: 1,
    });
  }
});

describe("a polynomial fit in an ill-conditioned basis", () => {
  const fit = (target, degree, low, high, basis) =>
    `let u(y) = (2*y - ${low + high})/${high - low} ; var a[0:${degree}] ; ` +
    `minimize worst abs(${target} - sum(a[k]*${basis}, k = 0:${degree})) for y in [${low}, ${high}]`;
  const optimumOf = (...problem) => solved(fit(...problem, "chebyshev(k, u(y))")).objective;
  const options = { "proof.timeLimit": 0.2 };

  test.each([
    ["1/(1 + 25*y^2)", 16, 0, 1],
    ["abs(y - 0.3)", 13, 0, 1],
    ["abs(u(y) - 0.3)", 3, 2000, 2020],
  ])("of %s, degree %i on [%i, %i], reaches the optimum of a sound basis", (...problem) => {
    const result = solved(fit(...problem, "y^k"), { options });
    expect(result.status, result.message).toBe("solved");
    const optimum = optimumOf(...problem);
    expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(accuracyFor(optimum));
  });

  test.each([
    ["1/(1 + 25*y^2)", 20, 0, 1],
    ["sqrt(y)", 25, 0, 1],
    ["abs(u(y) - 0.3)", 6, 2000, 2020],
    ["abs(u(y) - 0.3)", 2, 1e6, 1e6 + 1],
  ])(
    "of %s, degree %i on [%i, %i], is not called solved by `exchange`, where rounding hides the optimum",
    (...problem) => {
      const { status, message, objective } = solved(fit(...problem, "y^k"), { options, method: "exchange" });
      expect(status).toBe("stalled");
      const claimed = Number(/better by about (\S+) /.exec(message)![1]);
      expect(claimed).toBeGreaterThan(0);
      expect(claimed).toBeLessThan(1.1 * (objective - optimumOf(...problem)));
    },
  );

  test("is still solved where a term is merely repeated", () => {
    const text = "var a, b, c, d ; minimize worst abs((y - 100)^2 - a - b*y - c*(y + 1) - d*y) for y in [99, 101]";
    expectOptimum(solved(text), 0.5);
  });
});

test("the iterations lead through a worse local optimum to the one that the global search found", () => {
  const { iterations } = solved(readFileSync(new URL("../../problems/paper-4-watson-2.sip", import.meta.url), "utf8"));
  const objectives = iterations.map(({ objective }) => objective);
  const goldenSquare = (3 - Math.sqrt(5)) / 2;
  expect(objectives).toContainEqual(expect.closeTo(goldenSquare, 6));
  expect(objectives.at(-1)).toBeCloseTo(goldenSquare - 3 / 16, 6);
});
