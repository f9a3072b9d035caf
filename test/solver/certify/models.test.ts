import { describe, expect, test } from "vitest";
import { Graph } from "../../../solver/expression/graph.ts";
import { single } from "../../../solver/certify/expressions/combination.ts";
import { Expressions } from "../../../solver/certify/expressions/expressions.ts";
import type { Box } from "../../../solver/numeric/intervals/boxes.ts";
import { slopes } from "../../../solver/certify/expressions/slopes.ts";
import { between, isDefined, magnitude, middle, reach } from "../../../solver/numeric/intervals/interval.ts";
import { Dice, OPERATOR_NAMES } from "./generate.ts";
import { modelOn, type Model } from "./kernel-models.ts";
import { big, exactValue, holds } from "./oracle.ts";

type Big = ReturnType<typeof big>;

function polynomialAt({ terms, exponents }: Model, t: readonly Big[]) {
  const monomial = (i: number) =>
    t.reduce((power, each, axis) => power.mul(each.pow(exponents[axis][i])), big(terms[i]));
  return terms.reduce((sum, term, i) => (term === 0 ? sum : sum.add(monomial(i))), big(0));
}

const fits = (model: Model, t: readonly Big[], value: Big) =>
  value
    .sub(polynomialAt(model, t))
    .abs()
    .lte(big(model.error).add(value.abs().mul("1e-45")));

/** Checks every form of enclosure of one expression at a corner and inside. Returns its model, if it is defined. */
function check(dice: Dice, graph: Graph, node: number, box: Box) {
  const x = Float64Array.of(dice.number(), dice.number());
  const expressions = new Expressions(graph, x);
  // A choice that always falls one way keeps an outer corner from being split into pieces.
  const root = graph.apply("select", graph.apply("exp", graph.index(0)), node, graph.constant(0));
  const { range, model, bounds, half, face } = modelOn(expressions, root, box);
  const natural = expressions.enclose(node, box);
  const isModerate = expressions.varying(node).every((each) => !(magnitude(expressions.lastRange(each)) > 1e6));
  if (!isDefined(range) || !isModerate) return undefined;
  const rates = slopes(expressions, single(node), box);
  const context = JSON.stringify({
    box,
    x: [...x],
    nodes: graph.reachable([node]).map((n) => [n, graph.kind[n], graph.args[n], graph.value[n]].join()),
  });
  const corner = box.map(({ low, high }) => big(dice.pick([low, high])));
  const inside = box.map(({ low, high }) => big(high).sub(big(low)).mul(dice.next()).add(big(low)));
  const moved = corner.with(0, inside[0]);
  const values = [corner, inside, moved].map((point) => exactValue(graph, node, x, point));
  [corner, inside, moved].forEach((point, k) => {
    const value = values[k];
    const t = point.map((y, axis) => y.sub(big(middle(box[axis]))).div(big(reach(box[axis], middle(box[axis])))));
    expect(holds(range, value), `range ${context}`).toBe(true);
    expect(!isDefined(natural) || holds(natural, value), `intervals ${context}`).toBe(true);
    expect(fits(model, t, value), `model ${context}`).toBe(true);
    expect(holds(bounds, value), `bound ${context}`).toBe(true);
    const side = t[0].isNeg() ? -1 : 1;
    expect(fits(half(side), t.with(0, t[0].mul(2).sub(side)), value), `half ${context}`).toBe(true);
    const onFace = polynomialAt(model, t.with(0, big(side)));
    expect(fits(face(side), t, onFace), `face ${context}`).toBe(true);
  });
  const quotient = values[2].sub(values[0]).div(moved[0].sub(corner[0]));
  const allowed = between(rates[0].low - 1e-20, rates[0].high + 1e-20);
  expect(!isDefined(allowed) || holds(allowed, quotient), `slope ${context}`).toBe(true);
  return model;
}

describe.each(OPERATOR_NAMES)("the Taylor model of %s", (operator) => {
  test("holds the exact value, and is accurate on a small box", () => {
    const dice = new Dice(100 + OPERATOR_NAMES.indexOf(operator));
    let accurate = 0;
    for (let trial = 0; trial < 30; trial++) {
      const graph = new Graph();
      const line = () =>
        graph.apply(
          "add",
          graph.apply("multiply", graph.constant(dice.between(-1, 1)), graph.index(0)),
          graph.constant(dice.between(-0.3, 1)),
        );
      const box = [dice.side()];
      const model = check(dice, graph, dice.apply(graph, operator, line), box);
      if (model && box[0].high - box[0].low > 1e-4 && model.error < 1e-9 * model.spread) accurate++;
    }
    expect(accurate).toBeGreaterThan(0);
  });
});

test.each([1, 2, 3])(
  "intervals, slopes and Taylor models of random expressions in %i indices hold the exact value",
  (dimension) => {
    const dice = new Dice(dimension);
    let checked = 0;
    for (let trial = 0; trial < 150; trial++) {
      const graph = new Graph();
      const node = dice.expression(graph, dimension, dice.pick([2, 4, 8]));
      if (
        check(
          dice,
          graph,
          node,
          Array.from({ length: dimension }, () => dice.side()),
        )
      )
        checked++;
    }
    expect(checked).toBeGreaterThan(75);
  },
);

test("a polynomial with large cancelling coefficients keeps its accuracy", () => {
  const dice = new Dice(7);
  for (let trial = 0; trial < 20; trial++) {
    const graph = new Graph();
    let [node, binomial] = [graph.constant(1), 1];
    for (let k = 1; k <= 30; k++) {
      binomial = (-binomial * (31 - k)) / k;
      const power = graph.apply("power", graph.index(0), graph.constant(k));
      node = graph.apply("add", node, graph.apply("multiply", graph.constant(binomial), power));
    }
    const low = dice.between(0.3, 0.6);
    expect(check(dice, graph, node, [between(low, low + 0.02)])!.error).toBeLessThan(1e-15);
  }
});

test.each([
  [8, 1],
  [7, 2],
  [33, 1],
])("a sum of %i sines and cosines in %i indices holds the exact value, and is accurate", (length, dimension) => {
  const dice = new Dice(20 + dimension);
  let accurate = 0;
  for (let trial = 0; trial < 25; trial++) {
    const graph = new Graph();
    const argument = trial % 3 === 0 ? graph.apply("exp", graph.index(dimension - 1)) : graph.index(0);
    const terms = Array.from({ length }, (_, k) => {
      const swept = graph.apply(
        "divide",
        graph.apply("multiply", graph.constant(dice.size(-1, (k % 8) / 2)), argument),
        graph.constant(7),
      );
      const angle = graph.apply("add", swept, graph.constant(dice.number()));
      return graph.apply("multiply", graph.constant(dice.size(-4, 0)), graph.apply(dice.pick(["sin", "cos"]), angle));
    });
    const model = check(
      dice,
      graph,
      graph.sum(terms),
      Array.from({ length: dimension }, () => dice.side()),
    );
    if (model && model.error < 1e-9 * model.spread) accurate++;
  }
  expect(accurate).toBeGreaterThan(2);
});

test.each([7, 20, 60])("a Chebyshev series of degree %i holds the exact value, also beyond [-1, 1]", (degree) => {
  const dice = new Dice(degree);
  let accurate = 0;
  for (let trial = 0; trial < 16; trial++) {
    const graph = new Graph();
    const argument =
      trial % 3 === 0 ? graph.apply("sin", graph.index(0)) : graph.apply("divide", graph.index(0), graph.constant(1.9));
    const terms = Array.from({ length: degree }, (_, k) => {
      const term = graph.apply("chebyshev", argument, graph.constant(k + 1), graph.constant(0));
      return graph.apply("multiply", graph.constant(dice.between(-1, 1)), term);
    });
    const box = trial === 1 ? between(1.89, 1.91) : dice.side();
    const model = check(dice, graph, graph.sum(terms), [box]);
    if (model && model.error < 1e-9 * model.spread) accurate++;
  }
  expect(accurate).toBeGreaterThan(2);
});
