import type { Problem } from "../model/problem.ts";
import { CompiledFunction } from "./function.ts";
import type { NodeId } from "../expression/graph.ts";
import type { Model, ModelFunction, Piece } from "./model.ts";
import { isMoving, MOST_GENERAL_INDICES } from "../model/index-set.ts";
import { convexSetOf } from "../model/sets/convex-set.ts";
import { IndexSlopes } from "./affine-slopes.ts";
import { movingPiece } from "./moving.ts";
import { signOver } from "../model/sign.ts";
import { splitCorners } from "../expression/split.ts";

/** Compiles any node of the problem's graph, as a function of the variables and of `dimension` indices. */
export function compileFunction(problem: Problem, node: NodeId, dimension: number): ModelFunction {
  return new CompiledFunction(problem.graph, node, dimension, problem.names.length);
}

/** Adds the pieces of the constraint at position `constraint`. */
function addPieces(pieces: Piece[], problem: Problem, constraint: number, steepness: number): void {
  const { graph } = problem;
  const { node, equality, indexSet } = problem.constraints[constraint];
  const dimension = indexSet.names.length;
  const split = (root: NodeId): NodeId[] => splitCorners(graph, root, (weight) => signOver(problem, weight, indexSet));
  const set = dimension > MOST_GENERAL_INDICES ? convexSetOf(graph, indexSet) : null;
  if (set) {
    for (const part of split(node)) {
      const affine = { set, slopes: new IndexSlopes(graph, part, set.outer.length) };
      pieces.push({ constraint, g: compileFunction(problem, part, dimension), equality, indexSet, where: [], affine });
    }
    return;
  }
  const conditions = indexSet.where.length > 0 ? indexSet.where.flatMap(split) : [];
  const parts = equality ? [node] : split(node);
  if (conditions.length > 0 && isMoving(graph, indexSet)) {
    const compileOver = compileFunction.bind(null, problem);
    for (const part of parts)
      pieces.push(movingPiece(problem, constraint, [part, ...conditions], steepness, compileOver));
    return;
  }
  const where = conditions.map((condition) => compileFunction(problem, condition, dimension));
  for (let k = 0; k < parts.length; k++)
    pieces.push({ constraint, g: compileFunction(problem, parts[k], dimension), equality, indexSet, where });
}

function markUsed(used: Uint8Array, { support }: ModelFunction): void {
  for (let k = 0; k < support.length; k++) used[support[k]] = 1;
}

/** `steepness` is for index sets that move; see `movingPiece`. */
export function compile(problem: Problem, steepness = 1): Model {
  const { graph, lower, upper } = problem;
  // The limit on nodes is for the user's text. Split corners and the proofs add a small multiple of it.
  graph.capacity = Infinity;
  const sign = problem.sense === "minimize" ? 1 : -1;
  const pieces: Piece[] = [];
  for (let k = 0; k < problem.constraints.length; k++) addPieces(pieces, problem, k, steepness);
  const objective = compileFunction(
    problem,
    sign > 0 ? problem.objective : graph.apply("negate", problem.objective),
    0,
  );
  const used = new Uint8Array(problem.names.length);
  markUsed(used, objective);
  for (let k = 0; k < pieces.length; k++) markUsed(used, pieces[k].g);
  return { problem, used, size: used.length, lower, upper, objective, sign, pieces };
}
