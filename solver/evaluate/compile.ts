import type { Problem } from "../model/problem.ts";
import { CompiledFunction } from "./function.ts";
import type { NodeId } from "../expression/graph.ts";
import type { Model, ModelFunction, Piece } from "./model.ts";
import { isMoving, MOST_GENERAL_INDICES } from "../model/index-set.ts";
import { convexSetOf } from "../model/sets/convex-set.ts";
import { IndexSlopes } from "./slopes.ts";
import { movingPiece } from "./moving.ts";
import { signOver } from "../model/sign.ts";
import { splitCorners } from "../expression/split.ts";

/** Compiles any node of the problem's graph, as a function of the variables and of `dimension` indices. */
export function compileFunction(problem: Problem, node: NodeId, dimension: number): ModelFunction {
  return new CompiledFunction(problem.graph, node, dimension, problem.names.length);
}

/** `steepness` is for index sets that move; see `movingPiece`. */
export function compile(problem: Problem, steepness = 1): Model {
  const { graph } = problem;
  // The limit on nodes is for the user's text. Derivatives add a small multiple of it.
  graph.capacity = Infinity;
  const sign = problem.sense === "minimize" ? 1 : -1;
  const pieces = problem.constraints.flatMap(({ node, equality, indexSet }, constraint): Piece[] => {
    const compileOver = (part: NodeId): ModelFunction => compileFunction(problem, part, indexSet.names.length);
    const split = (root: NodeId): NodeId[] =>
      splitCorners(graph, root, (weight) => signOver(problem, weight, indexSet));
    const set = indexSet.names.length > MOST_GENERAL_INDICES ? convexSetOf(graph, indexSet) : null;
    if (set) {
      return split(node).map((part) => {
        const affine = { set, slopes: new IndexSlopes(graph, part, set.outer.length) };
        return { constraint, g: compileOver(part), equality, indexSet, where: [], affine };
      });
    }
    const conditions = indexSet.where.flatMap(split);
    const parts = equality ? [node] : split(node);
    if (isMoving(graph, indexSet))
      return parts.map((part) =>
        movingPiece(problem, constraint, [part, ...conditions], steepness, compileFunction.bind(null, problem)),
      );
    const where = conditions.map(compileOver);
    return parts.map((part) => ({ constraint, g: compileOver(part), equality, indexSet, where }));
  });
  const objective = compileFunction(
    problem,
    sign > 0 ? problem.objective : graph.apply("negate", problem.objective),
    0,
  );
  const used = new Uint8Array(problem.names.length);
  for (const { support } of [objective, ...pieces.map(({ g }) => g)]) for (const j of support) used[j] = 1;
  return {
    problem,
    used,
    size: problem.names.length,
    lower: problem.lower,
    upper: problem.upper,
    objective,
    sign,
    pieces,
  };
}
