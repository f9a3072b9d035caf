/** What the search's host may call. Unlike the methods' kernels, these keep their state from one call to the next. */
import { allocate, bottom, List, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Space } from "./box.ts";
import { Piece } from "./piece.ts";
import { Pool } from "./pool.ts";
import { Tape } from "./tape.ts";
import { Tree } from "./tree.ts";

export function reserve(bytes: usize): usize {
  return allocate(bytes);
}

/** Frees everything. */
export function clear(): void {
  release(bottom());
}

export function createTape(
  id: i32,
  steps: List,
  values: Vector,
  carried: List,
  firstVarying: i32,
  firstMixed: i32,
  root: i32,
): Tape {
  return new Tape(id, steps, values, carried, firstVarying, firstMixed, root);
}

export function createPiece(alternatives: List, fences: List, traits: i32, capacity: i32): Piece {
  return new Piece(alternatives, fences, traits, capacity);
}

export function createTree(steps: Vector, isCurved: List, pieces: List, mostBytes: f64): Tree {
  const space = new Space(isCurved.length, steps, isCurved);
  const mostCuts = space.size + min(pieces.length, space.size + 6) + 2;
  return new Tree(space, new Pool(space, pieces, 6 * mostCuts), mostCuts, mostBytes);
}

export function addCut(tree: Tree, piece: i32, point: Vector): bool {
  return tree.pool.add(piece, point);
}

/** The highest that the cuts of a piece are at x. */
export function heightAt(tree: Tree, piece: i32, x: Vector): f64 {
  return tree.pool.heightAt(piece, x);
}

export function plant(tree: Tree, ends: Vector, cutoff: f64, near: Vector): void {
  tree.plant(ends, cutoff, near);
}

export function advance(tree: Tree, cutoff: f64, until: f64, quietUntil: f64, isCurious: bool): i32 {
  if (isCurious) tree.isCurious = true;
  return tree.advance(cutoff, until, quietUntil);
}

/** A point on the multiples that meets the rows with the goal at `cutoff`, or the address 0. */
export function walk(tree: Tree, cutoff: f64, until: f64): Vector {
  return tree.walk.run(tree.bounding.point, cutoff, until) ? tree.walk.x : changetype<Vector>(0);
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
