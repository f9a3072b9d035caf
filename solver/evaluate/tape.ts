import type { Graph, NodeId } from "../expression/graph.ts";
import { OPERATORS } from "../expression/operators/index.ts";
import { withRules } from "../expression/rules.ts";
import { splineAt } from "../expression/splines.ts";
import { CONSTANT, INDEX, KNOTS, SPLINE, VARIABLE } from "../numeric/kernels/codes.ts";

/**
 * A part of a graph as nothing but numbers, from which the kernels make all their programs. It has the number of nodes;
 * for each its code, its value, the number of its arguments and their places; and then the number and places of the roots.
 */
export type Tape = readonly number[];

/** Scratch: the place of each node on the tape that is being written. */
let places = new Int32Array(1024);

/** Returns the node's place. */
function append(tape: number[], code: number, value: number, args: readonly number[]): number {
  tape.push(code, value, args.length);
  for (const place of args) tape.push(place);
  return tape[0]++;
}

/** `knotsPlaces` has the sets of knots that are on the tape already. */
function appendSpline(tape: number[], graph: Graph, node: NodeId, knotsPlaces: Map<number, number>): number {
  const { knots, knotsKey, order, first } = splineAt(graph, node).layout;
  const constant = (value: number): number => append(tape, CONSTANT, value, []);
  const knotsPlace =
    knotsPlaces.get(knotsKey) ??
    append(tape, KNOTS, knots.degree, [knots.domain.low, knots.domain.high, ...knots.breakpoints].map(constant));
  knotsPlaces.set(knotsKey, knotsPlace);
  const [t, ...coefficients] = graph.args[node].map((argument) => places[argument]);
  return append(tape, SPLINE, order, [t, knotsPlace, constant(first), ...coefficients]);
}

/** Each integral is replaced by a rule. */
export function writeTape(graph: Graph, nodes: readonly NodeId[]): Tape {
  const roots = withRules(graph, nodes);
  const reached = graph.reachable(roots);
  if (places.length < graph.size) places = new Int32Array(2 * graph.size);
  const { kind: kinds, value, args: allArgs } = graph;
  const placeOf = places;
  const tape = [0];
  let knotsPlaces: Map<number, number> | undefined;
  for (let at = 0; at < reached.length; at++) {
    const node = reached[at];
    const kind = kinds[node];
    if (kind === "spline") {
      placeOf[node] = appendSpline(tape, graph, node, (knotsPlaces ??= new Map<number, number>()));
      continue;
    }
    if (kind === "constant") tape.push(CONSTANT, value[node], 0);
    else if (kind === "variable") tape.push(VARIABLE, value[node], 0);
    else if (kind === "index") tape.push(INDEX, value[node], 0);
    else if (kind === "integral" || kind === "placeholder") tape.push(CONSTANT, NaN, 0);
    else {
      const args = allArgs[node];
      tape.push(OPERATORS[kind].code, 0, args.length, placeOf[args[0]]);
      for (let k = 1; k < args.length; k++) tape.push(placeOf[args[k]]);
    }
    placeOf[node] = tape[0]++;
  }
  tape.push(roots.length);
  for (let k = 0; k < roots.length; k++) tape.push(placeOf[roots[k]]);
  return tape;
}
