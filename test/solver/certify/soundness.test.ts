import { describe, expect, test } from "vitest";
import { Graph } from "../../../solver/expression/graph.ts";
import { readProblem } from "../../../solver/language/index.ts";
import type { Problem } from "../../../solver/model/problem.ts";
import { Expressions } from "../../../solver/certify/expressions/expressions.ts";
import { prove } from "../../../solver/certify/prove.ts";
import { Dice } from "./generate.ts";
import { big, exactValue } from "./oracle.ts";
import { GOAL, proveBelow } from "./support.ts";

const SPIKES = [
  (square: string) => `exp(-${square})`,
  (square: string) => `1/(1 + ${square})`,
  (square: string) => `max(0, 1 - sqrt(${square}))`,
  (square: string) => `if(${square} < 1, 1, 0)`,
  (square: string) => `(1 - tanh(${square}))`,
];

describe("a spike of random place, width and shape is found, never proved away", () => {
  // Each background lies between −1e-7 and 0, and the spike adds at least 1e-6.
  const sets = [
    { names: ["y"], background: "-1e-7*sin(40*y)^2", clause: "y in [-1, 1]" },
    { names: ["y"], background: "sin(y)^2 + cos(y)^2 - 1", clause: "y in [-3, -2] or [-0.7, 0.7] or [4, 4]" },
    { names: ["u", "v"], background: "-2e-8*(u - v)^2", clause: "u in [-1, 1], v in [-1, 1]" },
    {
      names: ["u", "v"],
      background: "1e-7*(u^2 + v^2 - 1)",
      clause: "u in [-1, 1], v in [-1, 1] where norm([u, v]) <= 1",
    },
    { names: ["u", "v", "w"], background: "1e-8*(u*v*w - 1)", clause: "u in [-1, 1], v in [-1, 1], w in [-1, 1]" },
  ];
  test.each(sets)("$clause", ({ names, background, clause }) => {
    const dice = new Dice(clause.length);
    for (let trial = 0; trial < 40; trial++) {
      const place = names.map(() => dice.between(-0.7, 0.7));
      const [width, height] = [dice.size(-10, -2), dice.size(-6, 2)];
      const square = `(${names.map((name, k) => `((${name} - ${place[k]})/${width})^2`).join(" + ")})`;
      const statement = `${background} + ${height}*${dice.pick(SPIKES)(square)} for ${clause}`;
      const { feasibility, violations } = proveBelow(statement, 0);
      expect(feasibility.verdict, statement).toBe("violated");
      expect(feasibility.bound ?? Infinity, statement).toBeGreaterThan(height - 2e-7);
      expect(feasibility.worst, statement).toBeGreaterThan(0.8 * height);
      expect(Math.abs(violations[0].point[0] - place[0]), statement).toBeLessThanOrEqual(1.001 * width);
    }
  });

  test("on the edge of a disc, with the top outside", () => {
    const dice = new Dice(5);
    for (let trial = 0; trial < 30; trial++) {
      const [angle, width] = [dice.between(0, 7), dice.size(-7, -2)];
      const [u, v] = [Math.cos(angle), Math.sin(angle)].map((each) => each * (1 + width));
      const statement = `exp(-((u - ${u})^2 + (v - ${v})^2)/${width}^2) for u in [-2, 2], v in [-2, 2] where u^2 + v^2 <= 1`;
      const { feasibility, violations } = proveBelow(statement, Math.exp(-1) - 1e-5);
      expect(feasibility.verdict, statement).toBe("violated");
      expect(big(violations[0].point[0]).pow(2).add(big(violations[0].point[1]).pow(2)).lte(1)).toBe(true);
      expect(proveBelow(statement, Math.exp(-1) + 1e-7).feasibility.verdict, statement).toBe("proved");
    }
  });
});

test("a narrow gap in the domain is never proved away", () => {
  const dice = new Dice(9);
  for (let trial = 0; trial < 60; trial++) {
    const gap = `((y - ${dice.next()})^2 - ${dice.size(-24, -4)})`;
    const call = dice.pick([`sqrt${gap}`, `log${gap}`, `${gap}^1.5`, `acos(1 - ${gap}*1e12/(1 + 1e12))`, `1/${gap}`]);
    const statement = `min(${call}, 0) for y in [0, 1]`;
    const isHiddenByRounding = call.startsWith("acos") && Number(/ - ([^ ]+)\)\*/.exec(call)![1]) < 1e-15;
    if (!isHiddenByRounding) expect(proveBelow(statement, 1).feasibility.verdict, statement).not.toBe("proved");
  }
});

test("no piece of an outer corner is lost", () => {
  const dice = new Dice(11);
  const line = () => `(${dice.between(-2, 2)}*y + ${dice.between(-1, 1)})`;
  const cornered = (depth: number): string => {
    if (depth === 0) return line();
    const [a, b] = [cornered(depth - 1), cornered(dice.pick([0, depth - 1]))];
    return dice.pick([
      `abs(${a})`,
      `max(${a}, ${b})`,
      `min(${a}, ${b})`,
      `(${a} + ${dice.between(-2, 2)}*${b})`,
      `(-${a})`,
    ]);
  };
  for (let trial = 0; trial < 80; trial++) {
    const statement = `${cornered(4)} for y in [-1, 1]`;
    const problem = readProblem(`var level\n${statement.replace(" for ", " <= level for ")}`);
    const valueAt = (y: number) => exactValue(problem.graph, problem.constraints[0].node, Float64Array.of(0), [big(y)]);
    const { point } = highPoint(dice, problem, Float64Array.of(0));
    const top = valueAt(point[0]).toNumber();
    expect(proveBelow(statement, top - 1e-6).feasibility.verdict, statement).toBe("violated");
    expect(proveBelow(statement, top + 0.05).feasibility.verdict, statement).toBe("proved");
  }
});

/** The highest point that a random search and then a shrinking one find. */
function highPoint(dice: Dice, problem: Problem, x: Float64Array) {
  const expressions = new Expressions(problem.graph, x);
  const [{ node, indexSet }] = problem.constraints;
  const sides = indexSet.ranges.map(([range]) => range);
  let best = { point: sides.map(([low]) => low), value: -Infinity };
  for (let k = 0; k < 1500; k++) {
    const step = k < 500 ? 1.2 : 10 ** (-(k - 500) / 150);
    const point = sides.map(([low, high], axis) =>
      Math.min(high, Math.max(low, best.point[axis] + (high - low) * step * dice.between(-1, 1))),
    );
    const isInside = indexSet.where.every((h) => expressions.valueAt(h, point) < -1e-13);
    const value = expressions.valueAt(node, point);
    if (isInside && value > best.value) best = { point, value };
  }
  return best;
}

describe.each([1, 2, 3, 5])("with %i indices", (dimension) => {
  test("the bound on a random expression is above its exact value at the highest point found", () => {
    const dice = new Dice(40 + dimension);
    const template = readProblem("var a, b\na + b <= y for y in [0, 1]");
    let proved = 0;
    for (let trial = 0; trial < 150; trial++) {
      const graph = new Graph();
      const isStructured = dimension > 3;
      const g = isStructured
        ? dice.structured(graph, dimension)
        : dice.expression(graph, dimension, dice.pick([3, 6, 10]));
      const node = graph.apply("subtract", g, graph.variable(2));
      const ranges = Array.from({ length: dimension }, () => dice.number()).map((low) => [
        [low, low + dice.size(-1, 0.5)] as const,
      ]);
      const condition = isStructured ? dice.ball(graph, ranges.flat()) : dice.expression(graph, dimension, 2);
      const where = dice.next() < 0.4 ? [condition] : [];
      const indexSet = { names: ranges.map((_, axis) => `y${axis}`), ranges, where };
      const problem = { ...template, graph, constraints: [{ ...template.constraints[0], node, indexSet }] };
      const x = Float64Array.of(dice.number(), dice.number(), 0);
      const { point, value } = highPoint(dice, problem, x);
      if (!(Math.abs(value) < 1e3)) continue;
      for (const excess of [0, 2e-8]) {
        x[2] = value - excess;
        let polls = 0;
        const hints = trial % 2 === 0 && excess === 0 ? [{ constraint: 0, point: Float64Array.from(point) }] : [];
        const { feasibility, bounds } = prove(problem, x, { ...GOAL, hints, mustStop: () => ++polls > 100 });
        if (feasibility.verdict === "proved") proved++;
        if (bounds[0] === Infinity) continue;
        expect(exactValue(graph, node, x, point.map(big)).lte(big(bounds[0]).add("1e-45")), `trial ${trial}`).toBe(
          true,
        );
      }
    }
    expect(proved).toBeGreaterThan(40);
  });
});
