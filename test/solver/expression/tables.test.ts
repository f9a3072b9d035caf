import { expect, test } from "vitest";
import { prove } from "../../../solver/certify/prove.ts";
import { compileFunction } from "../../../solver/evaluate/compile.ts";
import { differentiate } from "../../../solver/expression/derivatives.ts";
import { rangeOf, walk } from "../../../solver/expression/nodes.ts";
import { bspline } from "../../../solver/expression/splines.ts";
import { valuesAt } from "../../../solver/expression/values.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { between, exactly } from "../../../solver/numeric/intervals/interval.ts";
import { Dice } from "../certify/generate.ts";
import { big, EXACT, holds } from "../certify/oracle.ts";
import { GOAL } from "../certify/support.ts";
import { lines, solved } from "../models.ts";

const PROVED = { status: "solved", feasibility: { verdict: "proved" }, certificate: { verdict: "proved" } };

/** A derivative of one B-spline, from its definition by Cox and de Boor. */
function basis(knots, i, degree, order, t) {
  if (degree === 0) return big(order === 0 && t >= knots[i] && t < knots[i + 1] ? 1 : 0);
  return [0, 1].reduce((sum, side) => {
    const [from, to] = [big(knots[i + side]), big(knots[i + side + degree])];
    const factor = order > 0 ? big(side ? -degree : degree) : side ? to.sub(big(t)) : big(t).sub(from);
    const lower = basis(knots, i + side, degree - 1, Math.max(0, order - 1), t);
    return lower.isZero() ? sum : sum.add(lower.mul(factor).div(to.sub(from)));
  }, big(0));
}

test("splines and their derivatives agree with the definition: as numbers, kernels, sums and intervals", () => {
  const dice = new Dice(3);
  for (let trial = 0; trial < 60; trial++) {
    const degree = dice.pick([0, 1, 2, 3, 5]);
    const order = Math.min(degree, dice.pick([0, 0, 1, 2, 3]));
    const breakpoints = Array.from({ length: dice.pick([2, 3, 9]) }, (_, k) => k - 2 + dice.between(0, 0.7));
    const knots = [...Array(degree).fill(breakpoints[0]), ...breakpoints, ...Array(degree).fill(breakpoints.at(-1))];
    const x = Float64Array.from({ length: breakpoints.length + degree - 1 }, () => dice.number());
    const problem = readProblem(lines(`var c[1:${x.length}] ; minimize 0`));
    const { graph } = problem;
    let node = bspline(
      graph,
      Array.from(x, (_, k) => graph.variable(k)),
      degree,
      breakpoints,
      graph.index(0),
    );
    for (let k = 0; k < order; k++) node = differentiate(graph, node, graph.index(0));
    const g = compileFunction(problem, node, 1);
    for (const t of [dice.pick(breakpoints.slice(0, -1)), dice.between(breakpoints[0], breakpoints.at(-1)!)]) {
      const weights = Array.from(x, (_, i) => basis(knots, i, degree, order, t));
      const exact = weights.reduce((sum, weight, i) => sum.add(weight.mul(big(x[i]))), big(0));
      const [values, rows] = [new Float64Array(2), new Float64Array(2 * x.length)];
      g.gradients(x, Float64Array.of(t, t), 2, values, rows);
      const sum = graph.rebuild(node, graph.args[node].with(0, graph.constant(t)));
      for (const value of [values[1], g.value(x, Float64Array.of(t)), ...valuesAt(graph, [node, sum], x, [t])])
        expect(value).toBeCloseTo(exact.toNumber(), 10);
      weights.forEach((weight, i) => expect(rows[i]).toBeCloseTo(weight.toNumber(), 10));
      const around = between(
        Math.max(breakpoints[0], t - dice.pick([0, 1e-3, 2])),
        Math.min(breakpoints.at(-1)!, t + dice.pick([0, 0.3])),
      );
      const ofLeaf = (leaf) => (leaf === graph.index(0) ? around : exactly(x[graph.value[leaf]]));
      const { low, high } = walk(graph, graph.reachable([node]), ofLeaf, exactly, rangeOf);
      expect(holds(between(low - 1e-40, high + 1e-40), exact)).toBe(true);
    }
    expect(g.value(x, Float64Array.of(breakpoints[0] - 1e-9))).toBeNaN();
  }
});

test.each(["y", "log10(y)*2 + 1"])("one reading in 3,000 that sticks out is found, with the argument %s", (t) => {
  const table = `interp(linspace(1, 3, 3000), [if(k == 1234, 2, sin(k)/1000) for k = 1:3000], ${t})`;
  const text = `var a ; minimize a ; ${table} <= a for y in [1, 3]`;
  const result = solved(text);
  expect(result).toMatchObject(PROVED);
  expect(result.objective).toBeCloseTo(2, 7);
  expect(prove(readProblem(lines(text)), Float64Array.of(1.999), GOAL).feasibility.verdict).toBe("violated");
});

test("a table is not extended past its ends", () => {
  const result = solved("var a ; minimize a ; interp([0, 1], [0, 1], y) <= a for y in [0, 1.001]");
  expect(result.feasibility).toMatchObject({ verdict: "violated", worst: null });
});

test.each(["t", "t/3"])("derivatives that jump together at %s are proved piece by piece", (t) => {
  const curve = (name, c) => `let ${name}(t) = bspline(${c}, 1, [0, 0.1, 0.3, 1], t)`;
  const problem = readProblem(
    lines(
      `var a ; ${curve("u", "[0, 0.1, 0.1, 0.8]")} ; ${curve("v", "[0, 0, 0.2, 0.2]")} ; u'(${t})^2 + v'(${t})^2 <= a for t in [0, 1]`,
    ),
  );
  expect(prove(problem, Float64Array.of(1), GOAL).feasibility.verdict).toBe("proved");
  expect(prove(problem, Float64Array.of(0.999), GOAL).feasibility.verdict).toBe("violated");
});

test.each([
  ["a*t^10", "[0, 1]", big(2).div(11)],
  ["cos(40*a*t)", "[0, 1]", big(80).sin().div(80)],
  ["exp(-a*t^2/2)", "[3, 0]", EXACT.erf(big(3), big(0), big(0)).mul(big(-1).acos().sqrt()).div(-2)],
  ["sqrt(a*t)", "[0, 2]", big(8).div(3)],
  ["abs(3*t - a)", "[0, 1]", big(5).div(6)],
  ["if(3*t > a, 1, t)", "[0, 1]", big(5).div(9)],
  ["abs((t + a)^2 - t^2 - 2*a*t - a^2 + (3*t - 1)/1024)", "[0, 1]", big(5).div(6 * 1024)],
  ["max(1000*t + t^2, 1000*t + 1/a^2)", "[0, 1]", big(5).div(12).add(500)],
  ["1/t", "[1, a]", big(2).ln()],
  ["a*(t^2 - 1)/(t - 1)", "[0, 2]", big(8)],
  ["interp([0, 0.75, 1], [0, a, 0], t)^2", "[0, 1]", big(4).div(3)],
])("the integral of %s over %s is enclosed closely", (integrand, range, exact) => {
  const { graph, objective } = readProblem(lines(`var a start 2 ; minimize integral(${integrand}, t in ${range})`));
  const enclosure = walk(graph, graph.reachable([objective]), () => exactly(2), exactly, rangeOf);
  expect(holds(enclosure, exact), JSON.stringify(enclosure)).toBe(true);
  expect(enclosure.high - enclosure.low).toBeLessThan(1e-11);
  expect(valuesAt(graph, [objective], [2])[0]).toBeCloseTo(exact.toNumber(), 9);
});

test.each([
  ["linear", "var a, b ; minimize integral(a + b*t, t in [0, 2]) ; a + b*y >= sqrt(y) for y in [0, 2]", 2],
  ["convex", "var a, b ; minimize integral((a + b*t - t^2)^2, t in [0, 1])", 1 / 180],
  ["linear", "var a ; minimize a ; integral(cos(t), t in [0, y]) <= a for y in [0, 3]", 1],
  ["linear", "var a ; maximize a ; integral(a*y*exp(-y^2*t), t in [0, 1]) <= 1 - exp(-1) for y in [0, 1]", 1],
  ["convex", "var k in [0, 9] start 1 ; minimize k ; integral(exp(-k*t), t in [0, 1]) <= (1 - exp(-3))/3", 3],
])("%s, and proved: %s", (structure, text, optimum) => {
  const result = solved(text);
  expect(result).toMatchObject({ ...PROVED, structure });
  expect(result.objective).toBeCloseTo(optimum, 6);
});

test.each(["", "for y in [1, 2]"])("a spike that the rule misses is not missed by the proof %s", (quantifier) => {
  const spike = `1e6*exp(-(1e5*(t - 0.3217))^2)${quantifier && "*y"}`;
  const problem = readProblem(lines(`var a ; integral(a*${spike}, t in [0, 1]) <= 1 ${quantifier}`));
  expect(prove(problem, Float64Array.of(1), GOAL).feasibility.verdict).not.toBe("proved");
});
