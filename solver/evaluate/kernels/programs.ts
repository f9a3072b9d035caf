/** The programs that one tape gives: its values, and their derivatives in the variables and in the indices. */
import { OWN_COLUMN } from "../../numeric/kernels/codes.ts";
import { closeGap, mark, Vector } from "../../numeric/kernels/memory.ts";
import { Differentiator } from "./derivatives.ts";
import { Graph } from "./graph.ts";
import { Listing } from "./listing.ts";
import { Node } from "./node.ts";
import { Program } from "./program.ts";
import { Stack } from "./stack.ts";

/** The program takes the place of the tape, which must be the last thing that the caller allocated. */
export function finish(listing: Listing, graph: Graph, tape: Vector, dimension: i32, width: i32): Program {
  listing.write(graph);
  const first = mark();
  const program = listing.toProgram(dimension, width);
  return program.movedDown(closeGap(changetype<usize>(tape), first));
}

/** A row has the value of each root. */
export function listValues(tape: Vector, dimension: i32): Program {
  const graph = new Graph().load(tape);
  const listing = new Listing();
  for (let k = 0; k < graph.roots.length; k++) listing.addOutput(graph.roots[k], k);
  return finish(listing, graph, tape, dimension, graph.roots.length);
}

function addGradient(listing: Listing, differentiator: Differentiator, node: Node, firstColumn: i32): void {
  const partials = differentiator.gradient(node);
  for (let k = 0; k < partials.length; k++) listing.addOutput(partials[k].node, firstColumn + i32(partials[k].rank));
}

/** A row has the gradient in all `size` variables. The value goes to a column of its own. */
export function listGradients(rules: Vector, tape: Vector, dimension: i32, size: i32): Program {
  const graph = new Graph().load(tape);
  const listing = new Listing();
  listing.addOutput(graph.roots[0], OWN_COLUMN);
  addGradient(listing, new Differentiator(graph, rules), graph.roots[0], 0);
  return finish(listing, graph, tape, dimension, size);
}

/** A row has the jet of second order in the indices: the value, the gradient and the Hessian. */
export function listSlopes(rules: Vector, tape: Vector, dimension: i32): Program {
  const graph = new Graph().load(tape);
  const differentiator = new Differentiator(graph, rules);
  const listing = new Listing();
  const slopes = new Stack<Node>();
  listing.addOutput(graph.roots[0], 0);
  for (let axis = 0; axis < dimension; axis++) {
    slopes.push(differentiator.alongAxis(graph.roots, axis)[0]);
    listing.addOutput(slopes[axis], 1 + axis);
    const bends = differentiator.alongAxis(slopes, axis);
    for (let row = 0; row <= axis; row++) {
      listing.addOutput(bends[row], 1 + dimension + row * dimension + axis);
      if (row < axis) listing.addOutput(bends[row], 1 + dimension + axis * dimension + row);
    }
  }
  return finish(listing, graph, tape, dimension, 1 + dimension + dimension * dimension);
}

/** A row has, for each index, the derivative by it of the gradient in all `size` variables. */
export function listMixed(rules: Vector, tape: Vector, dimension: i32, size: i32): Program {
  const graph = new Graph().load(tape);
  const differentiator = new Differentiator(graph, rules);
  const listing = new Listing();
  for (let axis = 0; axis < dimension; axis++)
    addGradient(listing, differentiator, differentiator.alongAxis(graph.roots, axis)[0], axis * size);
  return finish(listing, graph, tape, dimension, dimension * size);
}
