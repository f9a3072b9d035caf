import { gradient } from "./derivatives.ts";
import { createEvaluator } from "./evaluator.ts";
import { ON_VARIABLES, type Graph, type NodeId } from "./graph.ts";
import { NO_INDEX, type ModelFunction } from "./model.ts";
import { Tape } from "./tape.ts";

type AddHessian = ModelFunction["addHessian"];

/** A variable's position, and the derivative by it. */
type Partial = readonly [number, NodeId];

/** Generated second derivatives repay their compiling from this many points on, unless the graph would explode. */
const MANY_POINTS = 48;
const MOST_GENERATED_NODES = 20_000;

/** Differentiates the gradient numerically in forward mode: exact, and it adds nothing to the graph. */
function interpreted(
  graph: Graph,
  tape: Tape,
  partials: readonly Partial[],
  dimension: number,
  size: number,
): AddHessian {
  const rows = partials.map(([variable]) => variable * size);
  const slots = partials.map(([, node]) => tape.slotOf(node));
  const leaves = partials.map(([variable]) => tape.slotOf(graph.variable(variable)));
  return (x, points, count, weights, hessian) => {
    for (let k = 0; k < count; k++) {
      if (weights[k] === 0) continue;
      tape.evaluate(x, points, k * dimension);
      const differentiateBy = tape.linearise();
      for (let j = 0; j < partials.length; j++) {
        const tangents = differentiateBy(leaves[j]);
        for (let i = 0; i < partials.length; i++) hessian[rows[j] + partials[i][0]] += weights[k] * tangents[slots[i]];
      }
    }
  };
}

function generated(graph: Graph, partials: readonly Partial[], dimension: number, size: number): AddHessian {
  const entries = partials.flatMap(([row, partial]) =>
    [...gradient(graph, partial)].filter(([column]) => column <= row).map(([column, node]) => ({ row, column, node })),
  );
  const evaluate = createEvaluator(
    graph,
    entries.map(({ node }) => node),
    dimension,
  );
  let out = new Float64Array(0);
  return (x, points, count, weights, hessian) => {
    if (out.length < count * entries.length) out = new Float64Array(2 * count * entries.length);
    evaluate(x, points, count, out);
    entries.forEach(({ row, column }, entry) => {
      let sum = 0;
      for (let k = 0; k < count; k++) if (weights[k] !== 0) sum += weights[k] * out[k * entries.length + entry];
      hessian[row * size + column] += sum;
      if (row !== column) hessian[column * size + row] += sum;
    });
  };
}

/** Makes `addHessian` for the function whose first derivatives are `byVariable`. */
export function createHessian(
  graph: Graph,
  byVariable: ReadonlyMap<number, NodeId>,
  dimension: number,
  size: number,
): AddHessian {
  const partials = [...byVariable].filter(([, node]) => graph.dependsOn(node, ON_VARIABLES));
  const tape = new Tape(
    graph,
    partials.flatMap(([variable, node]) => [graph.variable(variable), node]),
  );
  const forFew = interpreted(graph, tape, partials, dimension, size);
  if (partials.length * tape.values.length > MOST_GENERATED_NODES) return forFew;
  let forMany: AddHessian | undefined;
  return (x, points, count, weights, hessian) => {
    if (count >= MANY_POINTS) forMany ??= generated(graph, partials, dimension, size);
    (forMany ?? forFew)(x, points, count, weights, hessian);
  };
}

/** For a quadratic without indices: evaluates its Hessian once, and keeps the entries that are not 0. */
export function keepConstant(addHessian: AddHessian, support: readonly number[], size: number): AddHessian {
  const whole = new Float64Array(size * size);
  addHessian(new Float64Array(size), NO_INDEX, 1, Float64Array.of(1), whole);
  const places: number[] = [];
  for (const i of support) for (const j of support) if (whole[i * size + j] !== 0) places.push(i * size + j);
  const entries = places.map((at) => whole[at]);
  return (_x, _points, count, weights, hessian) => {
    let weight = 0;
    for (let k = 0; k < count; k++) weight += weights[k];
    for (let k = 0; k < places.length; k++) hessian[places[k]] += weight * entries[k];
  };
}
