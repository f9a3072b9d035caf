/** Finds functions of one argument that a recurrence gives all at once, and lets entries of a table stand in for them. */
import * as codes from "../../numeric/kernels/codes.ts";
import { EPSILON } from "../../numeric/kernels/dense.ts";
import { Graph } from "./graph.ts";
import { endOfGroup, Node, Ranked, sortRanked } from "./node.ts";
import { Stack } from "./stack.ts";

/** Below this many members, plain calls are as quick as a table. */
export const FEWEST_MEMBERS = 4;
/** A table of harmonics may have this many entries for each that is used. */
const MOST_SPARSENESS = 4;

/** A sine or cosine, ranked by its frequency in the group of its argument. */
function waveOf(node: Node): Ranked {
  let frequency: f64 = 1;
  let rest = node.argument(0);
  while (rest.code === codes.MULTIPLY || rest.code === codes.DIVIDE) {
    const position = rest.code === codes.MULTIPLY && rest.argument(0).isConstant() ? 0 : 1;
    const factor = rest.argument(position);
    if (!factor.isConstant()) break;
    frequency = rest.code === codes.DIVIDE ? frequency / factor.value : frequency * factor.value;
    rest = rest.argument(1 - position);
  }
  return new Ranked(node, rest, frequency);
}

function tabulateWaves(graph: Graph, waves: Stack<Ranked>, start: i32, end: i32): bool {
  const first = waves[start].rank;
  const last = waves[end - 1].rank;
  const rounding = 4 * EPSILON * max(-first, last);
  let gap: f64 = Infinity;
  let distinct = 1;
  for (let k = start + 1; k < end; k++) {
    const difference = waves[k].rank - waves[k - 1].rank;
    if (difference > 0) distinct++;
    if (difference > rounding) gap = min(gap, difference);
  }
  const count = nearest((last - first) / gap) + 1;
  if (distinct < FEWEST_MEMBERS || !(count >= FEWEST_MEMBERS && count <= MOST_SPARSENESS * distinct)) return false;
  const step = (last - first) / (count - 1);
  const argument = waves[start].group;
  const firstAngle = graph.make(codes.MULTIPLY, 0, argument, graph.constant(first));
  const table = graph.make(
    codes.HARMONICS,
    count,
    firstAngle,
    graph.make(codes.MULTIPLY, 0, argument, graph.constant(step)),
  );
  for (let k = start; k < end; k++) {
    const wave = waves[k].node;
    const position = nearest((waves[k].rank - first) / step);
    if (abs(first + position * step - waves[k].rank) <= rounding)
      wave.standIn = graph.make(codes.ENTRY, wave.code === codes.COS ? position : count + position, table);
  }
  return true;
}

function tabulatePolynomials(graph: Graph, polynomials: Stack<Ranked>, start: i32, end: i32): bool {
  if (end - start < FEWEST_MEMBERS) return false;
  const count = polynomials[end - 1].rank + 1;
  let orders: f64 = 1;
  for (let k = start; k < end; k++) orders = max(orders, polynomials[k].node.argument(2).value + 1);
  const table = graph.make(codes.CHEBYSHEVS, count * orders, polynomials[start].group, graph.constant(count));
  for (let k = start; k < end; k++) {
    const polynomial = polynomials[k].node;
    polynomial.standIn = graph.make(codes.ENTRY, polynomial.argument(2).value * count + polynomials[k].rank, table);
  }
  return true;
}

/** For the sines, cosines and Chebyshev polynomials among `nodes`. Returns whether any table was made. */
export function tabulateFamilies(graph: Graph, nodes: Stack<Node>): bool {
  const waves = new Stack<Ranked>();
  const polynomials = new Stack<Ranked>();
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    if (node.code === codes.SIN || node.code === codes.COS) waves.push(waveOf(node));
    if (node.code === codes.CHEBYSHEV) polynomials.push(new Ranked(node, node.argument(0), node.argument(1).value));
  }
  if (max(waves.length, polynomials.length) < FEWEST_MEMBERS) return false;
  sortRanked(waves);
  sortRanked(polynomials);
  let found = false;
  for (let start = 0; start < waves.length; start = endOfGroup(waves, start))
    if (tabulateWaves(graph, waves, start, endOfGroup(waves, start))) found = true;
  for (let start = 0; start < polynomials.length; start = endOfGroup(polynomials, start))
    if (tabulatePolynomials(graph, polynomials, start, endOfGroup(polynomials, start))) found = true;
  return found;
}
