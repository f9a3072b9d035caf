import { expect, test } from "vitest";
import { linearForm } from "../../../solver/expression/linear.ts";
import { ON_INDICES } from "../../../solver/expression/graph.ts";
import { AFFINE, CONCAVE, CONVEX, NEITHER } from "../../../solver/expression/shape.ts";
import { valuesAt } from "../../../solver/expression/values.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { shapeOver } from "../../../solver/model/convexity.ts";
import { Dice, OPERATOR_NAMES } from "../certify/generate.ts";
import { big, exactValue } from "../certify/oracle.ts";
import { lines } from "../models.ts";

function read(expression) {
  const problem = readProblem(lines(`var a, b ; var p, q in [0, 9] ; ${expression} <= 0 for y in [0.5, 2]`));
  return { problem, graph: problem.graph, ...problem.constraints[0] };
}

function shapeOf(expression) {
  const { problem, node, indexSet } = read(expression);
  return shapeOver(problem, node, indexSet);
}

test.each([
  "hypot(a - y, exp(b))",
  "norm([a, b - 1, p^2], 3)",
  "sqrt(a^2 - a*b + b^2 + 1)",
  "log(y*exp(a) + exp(b^2) + 2)",
  "log1p(exp(a - y*b))",
  "p*log(p) + 2*(1 - a)*log(1 - a)",
  "p*log(p/q)",
  "(a - y)^2/p + (a^2 + b^2)/sqrt(q)",
  "-sqrt(p*q)",
  "1/p + p^-2 - log(a) + b^1.5",
  "p*exp(p) + p^4 - p^3 + p^2",
  "sin(a + b) + (a + b)^2 + cos(a + b)/2 + q",
  "a^2 - 2*a*b + b^2",
  "y*(9*a^2 + 12*a*b + 4*b^2)",
  "a^2 + y*a*b + 1.1*b^2",
  "(a + 2*b - 3*p)*(a + 2*b - 3*p) + a*(a + 4*b) + 4*b^2",
  "1e-12*a^2 + a*b + 1e12*b^2",
  "lgamma(p + 1) + erfc(q)",
])("%s is convex", (expression) => {
  expect(shapeOf(expression)).toBe(CONVEX);
  expect(shapeOf(`-(${expression})`)).toBe(CONCAVE);
});

test.each([
  "a^2 - 2.0000000000000004*a*b + b^2",
  "0.1*a^2 + 0.6*a*b + 0.8999999999999998*b^2",
  "a^2 + y*a*b + 0.99*b^2",
  "log(exp(a) - exp(b))*-1 + log(exp(a) + b)",
  "p*log(q)",
  "p*log(p/a) + a^2/b",
  "-log(a^2)",
  "1/a^2",
  "sqrt(a^2 - 1)",
  "(a^2 - 1)^1.5",
  "a^4 - 1e-9*a^2",
  "a^2 - 1e-9*abs(a)",
  "lgamma(a)",
  "hypot(a, b^2 - 1)",
])("%s is not", (expression) => {
  expect(shapeOf(expression) & CONVEX).toBe(NEITHER);
});

test("no random expression that is given a shape has a chord on the wrong side, or a hole in its domain", () => {
  const dice = new Dice(5);
  let curved = 0;
  for (let trial = 0; trial < 1500; trial++) {
    const { problem, graph, indexSet } = read("a + b + y");
    const nodes = [0, 1, 2].map((position) => graph.variable(position));
    const argument = () =>
      dice.next() < 0.25 ? dice.pick([graph.constant(dice.number()), graph.index(0)]) : dice.pick(nodes.slice(-3));
    for (let size = dice.pick([2, 3, 4]); size > 0; size--) {
      const common = ["add", "add", "subtract", "multiply", "divide", "power", "exp", "log", "sqrt"] as const;
      nodes.push(dice.apply(graph, dice.pick(dice.next() < 0.7 ? common : OPERATOR_NAMES), argument));
    }
    const root = nodes.at(-1)!;
    const shape = shapeOver(problem, root, indexSet);
    if (shape === NEITHER) continue;
    if (shape !== AFFINE) curved++;
    for (let chord = 0; chord < 20; chord++) {
      const y = [dice.between(0.5, 2)];
      const [from, to] = [0, 1].map(() => [dice.between(-3, 3), dice.between(-3, 3), dice.between(0, 3)]);
      const [first, last, middle] = [from, to, from.map((value, k) => (value + to[k]) / 2)].map(
        (x) => valuesAt(graph, [root], x, y)[0],
      );
      if (!(Math.abs(first) + Math.abs(last) < 1e100)) continue;
      const sag = ((first + last) / 2 - middle) / (1 + Math.abs(first) + Math.abs(last));
      const context = graph
        .reachable([root])
        .map((node) => `${node}: ${graph.kind[node]} ${graph.args[node]} ${graph.value[node]}`)
        .join("\n");
      if (shape & CONVEX) expect(sag, context).toBeGreaterThan(-1e-9);
      if (shape & CONCAVE) expect(sag, context).toBeLessThan(1e-9);
    }
  }
  expect(curved).toBeGreaterThan(300);
});

test("a linear form is exact, although its constants are no doubles", () => {
  const { graph, node } = read("0.1*(0.3*a - b/3 + 0.7)*sin(y) + if(y > 1, a, log(y)*p) - 0.2");
  const { constant, coefficients } = linearForm(graph, node)!;
  const x = [0.7, -1.3, 2.1, 5];
  expect([...coefficients.keys()]).toEqual([0, 1, 2]);
  for (const y of [[big(0.6)], [big(1.7)]]) {
    const at = (each) => exactValue(graph, each, x, y);
    const sum = [...coefficients].reduce((total, [j, each]) => total.add(at(each).mul(big(x[j]))), at(constant));
    expect(sum.sub(at(node)).abs().toNumber()).toBeLessThan(1e-50);
  }
});

test("a linear form is in the variables or in the indices", () => {
  const { graph, node } = read("a*b*y - exp(a)*(y - 1)");
  expect(linearForm(graph, node)).toBeUndefined();
  const { constant, coefficients } = linearForm(graph, node, ON_INDICES)!;
  expect(valuesAt(graph, [constant, coefficients.get(0)!], [2, 3])).toEqual([Math.exp(2), 6 - Math.exp(2)]);
});
