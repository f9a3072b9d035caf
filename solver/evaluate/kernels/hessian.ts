/** The second derivatives of a function in x. */
import { VARIABLE } from "../../numeric/kernels/codes.ts";
import { addScaled, spendOn } from "../../numeric/kernels/dense.ts";
import { closeGap, List, lowered, mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Differentiator } from "./derivatives.ts";
import { Graph } from "./graph.ts";
import { Listing, listOf } from "./listing.ts";
import { Node, ON_INDICES, ON_VARIABLES, Ranked } from "./node.ts";
import { Program } from "./program.ts";
import { Stack } from "./stack.ts";

/** A constant matrix is kept where it has at most this many entries more than its edges take room. */
const FREE_ENTRIES = 1000;

/** Differentiates the gradient in forward mode, along the edges of its graph. That is exact, and takes few steps more. */
@unmanaged
export class Hessian {
  private known: bool = false;

  /**
   * `variables` are those in which the function is not linear, ascending. For each, `leaves` has its node and `partials`
   * that of the derivative by it. An edge is a node and one of its arguments, and `rates` gives the derivative of the
   * one by the other. `kept` is room for the matrix, where that is constant.
   */
  constructor(
    public variables: List,
    private leaves: List,
    private partials: List,
    private edges: List,
    private rates: Program,
    readonly nodeCount: i32,
    public kept: Vector | null,
  ) {}

  /** As `Program.movedDown`. */
  movedDown(bytes: usize): Hessian {
    const moved = lowered<Hessian>(this, bytes);
    moved.variables = lowered<List>(moved.variables, bytes);
    moved.leaves = lowered<List>(moved.leaves, bytes);
    moved.partials = lowered<List>(moved.partials, bytes);
    moved.edges = lowered<List>(moved.edges, bytes);
    moved.rates = moved.rates.movedDown(bytes);
    if (moved.kept !== null) moved.kept = lowered<Vector | null>(moved.kept, bytes);
    return moved;
  }

  /** Adds Σ weights[k] ∇²g(x, point k) to a matrix of order `size`: one of all variables, or of `variables` alone. */
  addTo(matrix: Vector, size: i32, x: Vector, points: Vector, count: i32, weights: Vector): void {
    const before = mark();
    const places = this.variables;
    const order = places.length;
    const kept = this.kept;
    const rates = newVector(this.rates.width);
    const tangents = newVector(this.nodeCount);
    const scratch = newVector(order);
    this.rates.bind(x);
    for (let k = 0; k < count; k++) {
      if (weights[k] === 0) continue;
      spendOn(order, order);
      if (!this.known) this.rates.run(points.from(k * this.rates.dimension), 1, rates, rates);
      for (let j = 0; j < order; j++) {
        const column = kept ? kept.from(j * order) : scratch;
        spendOn(1, this.known ? order : this.edges.length);
        if (!this.known) this.differentiateBy(j, rates, tangents, column);
        if (order === size) addScaled(matrix.from(j * size), weights[k], column, order);
        else for (let i = 0; i < order; i++) matrix[places[j] * size + places[i]] += weights[k] * column[i];
      }
      this.known = kept !== null;
    }
    release(before);
  }

  private differentiateBy(variable: i32, rates: Vector, tangents: Vector, out: Vector): void {
    const edges = this.edges;
    tangents.clear(this.nodeCount)[this.leaves[variable]] = 1;
    for (let at = 0; at < edges.length; at += 2) {
      const tangent = tangents[edges[at + 1]];
      // Either factor may be undefined where the other is 0, as in a branch that is not taken.
      if (tangent !== 0 && rates[at >> 1] !== 0) tangents[edges[at]] += rates[at >> 1] * tangent;
    }
    for (let i = 0; i < this.partials.length; i++) out[i] = tangents[this.partials[i]];
  }
}

/** The entries of the gradient that depend on the variables. */
export function curvedPartials(differentiator: Differentiator, root: Node): Stack<Ranked> {
  const partials = differentiator.gradient(root);
  const curved = new Stack<Ranked>(partials.length);
  for (let k = 0; k < partials.length; k++) if (partials[k].node.dependsOn(ON_VARIABLES)) curved.push(partials[k]);
  return curved;
}

/** It takes the place of the tape, as a program does. */
export function createHessian(rules: Vector, tape: Vector, dimension: i32): Hessian {
  const graph = new Graph().load(tape);
  const differentiator = new Differentiator(graph, rules);
  const curved = curvedPartials(differentiator, graph.roots[0]);
  const order = curved.length;
  const ends = new Stack<Node>(2 * order);
  for (let k = 0; k < order; k++) {
    ends.push(graph.intern(graph.begin(VARIABLE, curved[k].rank, 0)));
    ends.push(curved[k].node);
  }
  const nodes = graph.reachable(ends, ON_VARIABLES);
  const variables = new Stack<i32>(order);
  const leaves = new Stack<i32>(order);
  const partials = new Stack<i32>(order);
  for (let k = 0; k < order; k++) {
    variables.push(i32(curved[k].rank));
    leaves.push(ends[2 * k].place);
    partials.push(curved[k].node.place);
  }
  const edges = new Stack<i32>(4 * nodes.length);
  const rates = new Listing();
  let isConstant = true;
  for (let place = 0; place < nodes.length; place++) {
    const node = nodes[place];
    for (let k = 0; k < node.count; k++) {
      if (!node.argument(k).dependsOn(ON_VARIABLES)) continue;
      const rate = differentiator.partial(node, k);
      if (rate.dependsOn(ON_VARIABLES | ON_INDICES)) isConstant = false;
      rates.addOutput(rate, edges.length >> 1);
      edges.push(place);
      edges.push(node.argument(k).place);
    }
  }
  rates.write(graph);
  const first = mark();
  const isWorthKeeping = isConstant && f64(order) * f64(order) <= FREE_ENTRIES + 2 * edges.length;
  const hessian = new Hessian(
    listOf(variables),
    listOf(leaves),
    listOf(partials),
    listOf(edges),
    rates.toProgram(dimension, edges.length >> 1),
    nodes.length,
    isWorthKeeping ? newVector(order * order) : null,
  );
  return hessian.movedDown(closeGap(changetype<usize>(tape), first));
}

export function curvedVariables(hessian: Hessian): List {
  return hessian.variables;
}

export function addHessian(
  hessian: Hessian,
  matrix: Vector,
  size: i32,
  x: Vector,
  points: Vector,
  count: i32,
  weights: Vector,
): void {
  hessian.addTo(matrix, size, x, points, count, weights);
}
