/** What the search's host may call. Unlike the methods' kernels, these keep their state from one call to the next. */
import { allocate, bottom, List, newList, release, Vector } from "../../../numeric/kernels/memory.ts";
import { markCurved, usesVariable } from "./arrange.ts";
import { Space } from "./box.ts";
import { CUT_BITS } from "./codes.ts";
import { Piece } from "./piece.ts";
import { Pool } from "./pool.ts";
import { Tape } from "./tape.ts";
import { Tree } from "./tree.ts";

export { createTape } from "./arrange.ts";

/** How many index points a piece keeps that is not linear. Each costs an evaluation in every box. */
const CURVED_CUTS = 96;
const FEWEST_CUTS = 8;

export function reserve(bytes: usize): usize {
  return allocate(bytes);
}

/** Frees everything. */
export function clear(): void {
  release(bottom());
}

/** `steps` has a number for each position of a box. */
export function createSpace(size: i32, steps: Vector): Space {
  return new Space(size, steps, newList(size).fill(0, size));
}

/** Its index points may take `numbers` of memory. With `holdsLevel`, it defines the goal if it uses it. */
export function createPiece(
  space: Space,
  alternatives: List,
  fences: List,
  corners: Vector,
  axes: i32,
  holdsLevel: bool,
  numbers: i32,
): Piece {
  const tape = changetype<Tape>(alternatives[0]);
  // The range of any variable of a choice matters to how tight a relaxation is.
  const isChoice = alternatives.length > 1;
  let isStraight = !isChoice;
  for (let k = 0; k < alternatives.length; k++)
    if (!markCurved(changetype<Tape>(alternatives[k]), space.isCurved, isChoice)) isStraight = false;
  const wanted = isStraight ? 200 + 40 * space.size : CURVED_CUTS + 4 * space.size;
  const room = min(max(FEWEST_CUTS, numbers / (space.size + tape.size)), 1 << CUT_BITS);
  const definesGoal = holdsLevel && usesVariable(tape, space.goal);
  return new Piece(alternatives, fences, corners, axes, isStraight, definesGoal, axes === 0 ? 1 : min(wanted, room));
}

/** A piece without an index has its one cut from the start. */
export function createTree(space: Space, pieces: List, mostBytes: f64): Tree {
  const mostCuts = space.size + min(pieces.length, space.size + 6) + 2;
  const pool = new Pool(space, pieces, 6 * mostCuts);
  for (let p = 0; p < pieces.length; p++) if (pool.piece(p).axes === 0) pool.add(p, pool.piece(p).corners);
  return new Tree(space, pool, mostCuts, mostBytes);
}

export function addCut(tree: Tree, piece: i32, point: Vector): bool {
  return tree.pool.add(piece, point);
}

/** The highest that the cuts of a piece are at x. */
export function heightAt(tree: Tree, piece: i32, x: Vector): f64 {
  return tree.pool.heightAt(piece, x);
}

export function plant(tree: Tree, ends: Vector, cutoff: f64, near: Vector, mostWork: f64, growthSteps: f64): void {
  tree.plant(ends, cutoff, near, mostWork, growthSteps);
}

export function advance(tree: Tree, cutoff: f64, until: f64, quietUntil: f64, isCurious: bool): i32 {
  if (isCurious) tree.isCurious = true;
  return tree.advance(cutoff, until, quietUntil);
}

/** A point on the multiples that meets the rows with the goal at `cutoff`, or the address 0. */
export function walk(tree: Tree, cutoff: f64, until: f64): Vector {
  return tree.walk.run(tree.bounding.point, cutoff, until) ? tree.walk.x : changetype<Vector>(0);
}

export function isLinear(tree: Tree): bool {
  return !tree.pool.isCurved;
}

export function boundOf(tree: Tree): f64 {
  return tree.bound;
}

export function workOf(tree: Tree): f64 {
  return tree.space.work;
}

export function boxesOf(tree: Tree): f64 {
  return tree.boxes;
}

export function isPromising(tree: Tree): bool {
  return tree.isPromising;
}

export function isAtLeaf(tree: Tree): bool {
  return tree.isAtLeaf;
}

export function pointOf(tree: Tree): Vector {
  return tree.bounding.point;
}

export function rootOf(tree: Tree): Vector {
  return tree.space.root.low;
}

export function boxOf(tree: Tree): Vector {
  return tree.box.low;
}

export function unconfinedOf(tree: Tree): List {
  return tree.isUnconfined;
}

export function ruledOutOf(tree: Tree): Vector {
  return tree.ruledOut;
}
