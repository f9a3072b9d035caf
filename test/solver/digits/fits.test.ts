import { all, create, type BigNumber } from "mathjs";
import { describe, expect, test } from "vitest";
import { linearBound } from "../../../solver/certify/fit/bound.ts";
import { readExactly } from "../../../solver/language/read.ts";
import { recogniseFit } from "../../../solver/model/fit/recognise.ts";
import { Sites } from "../../../solver/model/fit/sites.ts";
import { Arithmetic, exactly, ONE } from "../../../solver/numeric/digits/ball.ts";
import { solve } from "../../../solver/solve.ts";
import { verify } from "../../../solver/verify.ts";
import { inspect } from "../../../solver/views/inspect/inspect.ts";
import { subjectOf } from "../../../solver/views/report/subject.ts";
import { exported, runOf, sourceOf } from "../../main/export/samples.ts";

const math = create(all, { number: "BigNumber", precision: 70 });
const big = (value) => math.bignumber(value) as BigNumber;
const options = { "proof.timeLimit": 60 };
const lines = (text: string) => text.replaceAll("; ", "\n");
const solved = (text: string) => solve({ text: lines(text), options });
const ratio = (m: number, n: number) => `var p[0:${m}], q[1:${n}]; let r(x) = poly(p, x)/(1 + x*poly(q, x))`;

function expectOptimum(text: string, best: number) {
  const result = solved(text);
  expect([result.status, result.feasibility.verdict, result.certificate?.verdict]).toEqual([
    "solved",
    "proved",
    "proved",
  ]);
  expect(result.certificate!.bound).toBeLessThanOrEqual(best * (1 + 1e-9));
  expect(result.objective).toBeGreaterThanOrEqual(best * (1 - 1e-9));
  expect(result.objective).toBeLessThanOrEqual(best * 1.001);
  return result;
}

describe("linear fits", () => {
  test("every digit asked for is right, with a decimal end read exactly", () => {
    const { exactVariables } = solved(
      "option digits = 50; var a, b; minimize worst abs(a + b*x - exp(x)) for x in [0, 0.1]",
    );
    const slope = big("0.1").exp().minus(1).times(10);
    const intercept = slope.times(big(1).minus(slope.ln())).plus(1).div(2);
    expect(
      slope
        .minus(exactVariables!.b as string)
        .abs()
        .toNumber(),
    ).toBeLessThan(1e-48);
    expect(
      intercept
        .minus(exactVariables!.a as string)
        .abs()
        .toNumber(),
    ).toBeLessThan(1e-48);
  });

  test("pi is read to as many digits", () => {
    const { exactVariables } = solved("option digits = 40; var a; minimize worst abs(a - pi*x) for x in [0, 2]");
    expect(exactVariables!.a).toBe(big(-1).acos().toPrecision(40));
  });

  // The best error of 1/(x − a) on [−1, 1] at degree n is Chebyshev's (a − √(a² − 1))^n/(a² − 1).
  const chebyshevs = (9 - Math.sqrt(80)) ** 15 / 80;
  test.each([
    "minimize worst abs(poly(c, x) - 1/(x - 9)) for x in [-1, 1]",
    "var d; minimize d; -d <= poly(c, x) - 1/(x - 9) <= d for x in [-1, 1]",
  ])("an error beyond doubles gets more digits unasked: %s", (rest) => {
    expect(expectOptimum(`var c[0:15]; ${rest}`, chebyshevs).exactVariables!.c).toHaveLength(16);
  });

  test("a constraint of one side doubles the error", () => {
    const text =
      "var c[0:15]; let e(x) = poly(c, x) - 1/(x - 9); minimize worst e(x) for x in [-1, 1]; e(x) >= 0 for x in [-1, 1]";
    expectOptimum(text, 2 * chebyshevs);
  });

  test("a union of intervals has the error of its image under the square", () => {
    const union = solved(
      "option digits = 20; var c[0:8]; minimize worst abs(poly(c, x) - abs(x)) for x in [-1, -0.5] or [0.5, 1]",
    );
    expectOptimum(
      "option digits = 20; var c[0:4]; minimize worst abs(poly(c, x) - sqrt(x)) for x in [0.25, 1]",
      union.certificate!.bound! * (1 + 1e-12),
    );
  });

  test("a relative error at a zero makes the constant term exactly 0", () => {
    const { variables, certificate } = solved(
      "var c[0:7] float64; minimize worst abs(poly(c, x)/expm1(x) - 1) for x in [-0.2, 0.3]",
    );
    expect([variables.c[0], certificate!.worstCase]).toEqual([0, "proved"]);
  });

  test("a weight that vanishes makes the first coefficients exact", () => {
    const { exactVariables, certificate } = solved(
      "option digits = 20; var c[0:5], d; minimize d; abs(poly(c, x) - exp(x)) <= d*x^2 for x in [0, 1]",
    );
    expect([...(exactVariables!.c as string[]).slice(0, 2), certificate!.verdict]).toEqual(["1", "1", "proved"]);
  });

  test("a worst case in decibels gets more digits too", () => {
    const { objective, certificate } = solved(
      "var c[0:15]; minimize worst db(poly(c, x) - 1/(x - 9)) for x in [-1, 1]",
    );
    expect([certificate!.verdict, objective]).toEqual(["proved", expect.closeTo(20 * Math.log10(chebyshevs), 3)]);
  });

  test.each(["d", "d*(x/3 - 0.1)^2", "d*chebyshev(15, x)"])(
    "the needless term %s leaves the bound as it is",
    (term) => {
      expectOptimum(
        `var c[0:15], d; minimize worst abs(poly(c, x) + ${term} - 1/(x - 9)) for x in [-1, 1]`,
        chebyshevs,
      );
    },
  );

  test("a term that is only nearly dependent is not taken for needless", () => {
    const text = "var a, b, d; minimize worst abs(a + b*x + d*(x + 1e-40*x^2) - x^2) for x in [0, 1]";
    const fit = recogniseFit(readExactly(lines(text)))!;
    const sites = new Sites(fit, new Arithmetic(100));
    const cuts = [0, 0.5, 1].map((at, k) => ({
      site: sites.at(fit.branches[0], exactly(at))!,
      sign: k === 1 ? (1 as const) : (-1 as const),
      weight: ONE,
    }));
    expect(linearBound(sites, { cuts })).toBeLessThanOrEqual(0);
  });

  test("a spike between the samples is found by the proof, and fitted", () => {
    expectOptimum("option digits = 20; var a; minimize worst abs(a - exp(-1e8*(x - 0.3137)^2)) for x in [0, 1]", 0.5);
  });

  test("an ordinary fit stays in doubles, and digits are refused for what is no fit", () => {
    expect(solved("var c[0:3]; minimize worst abs(poly(c, x) - exp(x)) for x in [0, 1]").workingDigits).toBeUndefined();
    expect(() => solved("option digits = 30; var a; minimize (a - 1)^4")).toThrow("needs a fit");
  });

  test("a reference that does not alternate proves nothing", () => {
    const fit = recogniseFit(readExactly(lines("var a, b; minimize worst abs(a + b*x - x^2) for x in [0, 1]")))!;
    const sites = new Sites(fit, new Arithmetic(100));
    const boundFrom = (points: number[], signs: (1 | -1)[]) =>
      linearBound(sites, {
        cuts: points.map((at, k) => ({ site: sites.at(fit.branches[0], exactly(at))!, sign: signs[k], weight: ONE })),
      });
    expect(boundFrom([0, 0.5, 1], [-1, 1, -1])).toBeCloseTo(1 / 8, 14);
    expect(boundFrom([0, 0.5, 1], [1, 1, -1])).toBeLessThanOrEqual(0);
    expect(boundFrom([0, 1, 2], [-1, 1, -1])).toBe(-Infinity);
  });
});

describe("rational fits", () => {
  // Varga, Ruttan and Carpenter's value for |x| at the degree (8, 8).
  test("poles may crowd towards a root", () => {
    expectOptimum(`${ratio(4, 4)}; minimize worst abs(r(x) - sqrt(x)) for x in [0, 1]`, 7.36563614031e-4);
  });

  // Cody, Meinardus and Varga's value.
  test("a half-line needs no start either", () => {
    const { objective, certificate } = solved(`${ratio(3, 3)}; minimize worst abs(r(x) - exp(-x)) for x in [0, inf]`);
    expect([certificate!.verdict, objective]).toEqual(["proved", expect.closeTo(7.9938e-4, 7)]);
  });

  test("a low degree is proved in doubles, with a bound below the optimum in many digits", () => {
    const text = `${ratio(2, 2)}; minimize worst abs(r(x) - exp(x)) for x in [-1, 1]`;
    const [plain, precise] = [solved(text), solved(`option digits = 20; ${text}`)];
    expect([plain.certificate!.verdict, plain.workingDigits]).toEqual(["proved", undefined]);
    expect(plain.certificate!.bound).toBeLessThanOrEqual(precise.objective!);
    expect(plain.objective).toBeGreaterThanOrEqual(precise.certificate!.bound!);
  });

  test("a degenerate fit is that of lower degree, with no common factor", () => {
    const [high, low] = [3, 2].map((n) => solved(`${ratio(n, n)}; minimize worst abs(r(x) - cos(x)) for x in [-1, 1]`));
    expect(high.certificate!.verdict).toBe("proved");
    expect(high.variables.q).toEqual([...(low.variables.q as number[]), 0].map((value) => expect.closeTo(value, 6)));
  });

  test("the denominator may change its sign in the gap of a union", () => {
    const { objective } = solved(`${ratio(1, 1)}; minimize worst abs(r(x) - 1/(x - 1.5)) for x in [0, 1] or [2, 3]`);
    expect(objective).toBeLessThan(1e-14);
  });

  test("a point with a pole is not proved", () => {
    const text = lines(`option digits = 20; ${ratio(1, 1)}; minimize worst abs(r(x) - exp(x)) for x in [0, 1]`);
    const { certificate, feasibility } = verify({ text, at: { p: [1, -1.7000001], q: [-1.7] } });
    expect([certificate!.worstCase, feasibility.verdict === "proved"]).toEqual(["sampled", false]);
  });
});

describe("float formats", () => {
  // The errors of Sollya 8.0's fpminimax.
  test.each([
    ["var c[0:8] float32; minimize worst abs(poly(c, x) - log(x)) for x in [1, 2]", 3.16649675369e-8],
    ["var c[0:11] float64; minimize worst abs(poly(c, x)/exp(x) - 1) for x in [-0.35, 0.35]", 4.98991862464e-18],
  ])("%s", (text, sollya) => {
    const { status, objective, variables, exactVariables } = solved(text);
    expect([status, exactVariables]).toEqual(["solved", undefined]);
    expect(objective).toBeLessThan(sollya);
    const c = (variables.c as number[]).map((value) => big(value.toPrecision(100)));
    const isLog = text.includes("log");
    if (isLog) expect((variables.c as number[]).map(Math.fround)).toEqual(variables.c);
    const errors = Array.from({ length: 151 }, (_, k) => {
      const x = big(Math.cos((Math.PI * k) / 150))
        .times(isLog ? 0.5 : "0.35")
        .plus(isLog ? 1.5 : 0);
      const p = c.reduceRight((sum, term) => sum.times(x).plus(term));
      return (isLog ? p.minus(x.ln()) : p.div(x.exp()).minus(1)).abs().toNumber();
    });
    expect(Math.max(...errors)).toBeLessThanOrEqual(objective!);
    expect(Math.max(...errors)).toBeGreaterThan(0.99 * objective!);
  });

  // At 1 the polynomial is a sum of floats, and no choice of them has a lower error there.
  test("an error that one point sets is not exceeded elsewhere", () => {
    const { objective } = solved("var c[0:15] float64; minimize worst abs(poly(c, x)/tanh(x) - 1) for x in [1, 1.25]");
    expect(objective).toBeLessThan(4.00784e-21);
  });

  test("side constraints hold after rounding", () => {
    const { feasibility, variables } = solved(
      "var c[0:5] float32; minimize worst abs(poly(c, x) - exp(x)) for x in [0, 1]; poly(c, x) >= exp(x) for x in [0, 1]; c[0] == 1",
    );
    expect([feasibility.verdict, variables.c[0]]).toEqual(["proved", 1]);
  });

  test("a problem that is no fit gets feasible floats too", () => {
    const { status, feasibility, variables } = solved(
      "var a, b float32; minimize a + b; a*cos(t) + b*sin(t) >= -1.1 for t in [0, 7]",
    );
    expect([status, feasibility.verdict, Math.fround(variables.a as number)]).toEqual([
      "solved",
      "proved",
      variables.a,
    ]);
  });
});

describe("an answer in many digits", () => {
  const text = lines("option digits = 30; var c[0:12]; minimize worst abs(poly(c, x) - exp(x)) for x in [0, 0.5]");
  const run = runOf("exp", { text, options });
  const result = run.result!;

  test("is verified to the same error, and its doubles to their own", () => {
    const again = verify({ text, options, at: result.exactVariables! });
    expect([again.status, again.objective! / result.objective!]).toEqual(["solved", expect.closeTo(1, 6)]);
    const doubles = verify({ text, options, at: result.variables });
    expect([doubles.status, doubles.certificate!.worstCase]).toEqual(["stalled", "proved"]);
    expect(doubles.objective).toBeGreaterThan(10 * result.objective!);
  });

  test("has an error curve that alternates at its full height, also in units in the last place", () => {
    const [{ error }] = inspect({ kind: "constraints", ...subjectOf(text, result) });
    const tops = error!.curve.values
      .filter((value) => Math.abs(value!) > 0.9999 * result.objective!)
      .map((value) => Math.sign(value!));
    expect(tops.filter((sign, k) => sign !== tops[k - 1])).toHaveLength(14);
    expect(error!.lastPlaces!.at(-1)! * 2 ** -52).toBe(error!.curve.values.at(-1));
  });

  test("keeps its digits in a CSV", async () => {
    const csv = (await exported({ format: "csv", table: "variables" }, sourceOf([run]))).toString();
    for (const decimal of result.exactVariables!.c) expect(csv).toContain(`,${decimal},`);
  });
});
