import { expect, test } from "vitest";
import { Search } from "../../../solver/certify/branch/search.ts";
import { isLeaf, type Graph } from "../../../solver/expression/graph.ts";
import { rangeOf } from "../../../solver/expression/nodes.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { SINGLE_POINT } from "../../../solver/model/sign.ts";
import { exactly } from "../../../solver/numeric/intervals/interval.ts";
import { Dice, OPERATOR_NAMES } from "./generate.ts";

const SEEDS = Number(process.env.SEEDS ?? 250);
const NATIVE = "add subtract multiply multiply divide power power sin cos exp log sqrt length abs min max select".split(
  " ",
);

function expression(dice: Dice, graph: Graph, leaves: number[], size: number) {
  const nodes = [...leaves];
  const argument = () =>
    dice.next() < 0.2 ? graph.constant(dice.number()) : dice.pick(dice.next() < 0.5 ? nodes.slice(-2) : nodes);
  while (nodes.length < leaves.length + size) {
    const node = dice.apply(
      graph,
      dice.pick(dice.next() < 0.85 ? (NATIVE as typeof OPERATOR_NAMES) : OPERATOR_NAMES),
      argument,
    );
    if (!graph.isConstant(node)) nodes.push(node);
  }
  return graph.sum(nodes.slice(-3).map((node) => graph.apply("multiply", graph.constant(dice.between(-2, 2)), node)));
}

/** By the intervals of the feasibility proof, which share no code with the search's. */
function enclosure(graph: Graph, root: number) {
  const nodes = graph.reachable([root]);
  return (x: ArrayLike<number>, y = 0) => {
    const ranges = new Map();
    for (const node of nodes) {
      const [kind, value] = [graph.kind[node], graph.value[node]];
      const leaf = kind === "variable" ? x[value] : kind === "index" ? y : value;
      ranges.set(node, isLeaf(kind) ? exactly(leaf) : rangeOf(graph, node, (each) => ranges.get(each)));
    }
    return ranges.get(root);
  };
}

/** A random problem with a planted feasible point, its three index points, and the best value that sampling finds. */
function draw(seed: number, variant: string) {
  const dice = new Dice(seed);
  const base = readProblem(`var a${variant === "stepped" ? " step 0.125" : ""}\nvar b\nminimize a + b`);
  const { graph } = base;
  const sides = [dice.side(0.7), dice.side(0.7)];
  if (variant === "stepped") sides[0] = { low: -2, high: 1.5 };
  const snap = (x: number[]) => (variant === "stepped" ? [Math.round(8 * x[0]) / 8, x[1]] : x);
  const sample = () =>
    snap(sides.map(({ low, high }) => dice.pick([low, high, 0, 0, 0, 0]) || dice.between(low, high)));
  const variables = [graph.variable(0), graph.variable(1)];
  const indices = [0, 0.3, 1];
  const objective = expression(dice, graph, variables, dice.pick([2, 4, 7]));
  const raw = expression(dice, graph, [graph.index(0), ...variables], dice.pick([2, 5]));
  const planted = sample();
  const level = Math.max(...indices.map((y) => enclosure(graph, raw)(planted, y).high));
  const node = graph.apply(
    "subtract",
    raw,
    graph.constant(Number.isFinite(level) ? level + 1e-9 * Math.abs(level) : 0),
  );
  const where = variant === "moving" ? [expression(dice, graph, [graph.index(0), ...variables], 2)] : [];
  const indexSet = { ...SINGLE_POINT, names: ["y"], ranges: [[[0, 1] as const]], where };
  const isEndless = variant === "endless";
  const problem = {
    ...base,
    objective,
    lower: Float64Array.from(sides, ({ low }) => (isEndless && dice.next() < 0.7 ? -Infinity : low)),
    upper: Float64Array.from(sides, ({ high }) => (isEndless && dice.next() < 0.7 ? Infinity : high)),
    constraints: [{ label: "c", line: 1, node, equality: false, indexSet, definesLevel: false }],
  };
  const [f, g, h] = [objective, node, where[0] ?? graph.constant(0)].map((root) => enclosure(graph, root));
  const valueAt = (x: number[]) =>
    (x.every((value, j) => problem.lower[j] <= value && value <= problem.upper[j]) &&
      indices.every((y) => g(x, y).high <= 0 || h(x, y).low > 0) &&
      f(x).high + 1e-300) ||
    Infinity;
  let best = { x: planted, value: valueAt(planted) };
  for (let k = 0; k < 160; k++) {
    const reach = isEndless && k < 80 ? dice.size(0, 8) : dice.size(-5, 0);
    const x = k < 50 ? sample() : snap(best.x.map((value) => value + reach * dice.between(-1, 1)));
    const value = valueAt(x);
    if (value < best.value) best = { x, value };
  }
  return { problem, indices, best, hasCutoff: dice.next() < 0.6 };
}

test.each(["plain", "stepped", "moving", "endless"])(
  "no bound passes a feasible point of a random %s problem",
  (variant) => {
    let sharp = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const { problem, indices, best, hasCutoff } = draw(seed, variant);
      if (!Number.isFinite(best.value)) continue;
      const search = new Search(problem, () => false);
      for (const y of indices) search.addCut(0, Float64Array.of(y));
      const cutoff = hasCutoff ? best.value + 1e-3 * (1 + Math.abs(best.value)) : Infinity;
      search.plant(cutoff, Float64Array.from(best.x), false);
      while (typeof search.advance(cutoff, 1e5, Infinity, false) !== "string");
      expect(search.bound, `seed ${seed}`).toBeLessThanOrEqual(best.value);
      if (search.bound > best.value - 1e-2 * (1 + Math.abs(best.value))) sharp++;
      search.close();
    }
    // A bound that is always far too low would pass the rest.
    expect(sharp).toBeGreaterThan((variant === "endless" ? 0.05 : 0.4) * SEEDS);
  },
);

test("a point outside the index set is refused as a cut", () => {
  const search = new Search(
    readProblem("var a\nminimize a\na >= u for u in [0, 2], v in [0, 1] where u^2 + v^2 <= 1"),
    () => false,
  );
  expect(
    [
      [1.5, 0],
      [0.5, -0.1],
      [0.6, 0.8000000001],
      [0.5, 0.5],
    ].map((point) => search.addCut(0, Float64Array.from(point))),
  ).toEqual([false, false, false, true]);
  search.plant(Infinity, Float64Array.of(0), false);
  expect(search.bound).toBe(0.5);
  search.close();
});

test("an exponential whose argument vanishes at an index point is 1 there, however far out the variable is", () => {
  const problem = readProblem("var a in [0, inf]\nminimize 1/(1 + a)\nexp(a*y) >= 0.5 for y in [0, 1]");
  const search = new Search(problem, () => false);
  search.plant(0.5, Float64Array.of(1), true);
  expect(search.endless).toEqual([0]);
  expect(search.bound).toBeLessThanOrEqual(0);
  search.close();
});

test("with room for only a few boxes the search goes depth first, and loses none of them", () => {
  const problem = readProblem("var x[1:3] in [-2, 2]\nminimize sum(x[i]^4 - 2*x[i]^2, i = 1:3)");
  const [below, above] = [-3.001, -2.999].map((cutoff) => {
    const search = new Search(problem, () => false, 1000);
    search.plant(cutoff, problem.start, false);
    while (typeof search.advance(cutoff, 2e6, Infinity, false) !== "string");
    const { bound, boxes } = search;
    search.close();
    expect(boxes).toBeGreaterThan(50);
    return bound;
  });
  expect(below).toBe(-3.001);
  expect(above).toBeLessThanOrEqual(-3);
});
