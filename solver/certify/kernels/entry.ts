/** What the host of the proof may call. The nodes stay in memory from one call to the next, until it is cleared. */
import { INDEX } from "../../numeric/kernels/codes.ts";
import { allocate, Vector } from "../../numeric/kernels/memory.ts";
import { empty, Items, rewind } from "./arena.ts";
import { between, Interval } from "./interval.ts";
import { Monomials } from "./models/monomials.ts";
import { axisModel, constantModel, Model, Sum, Value } from "./models/taylor.ts";
import { turnTo } from "./models/waves.ts";
import { forgetNodes, Node, nodeOf } from "./nodes/node.ts";
import { enclose, fixed, valueAt, varying } from "./nodes/written.ts";
import { Aim } from "./search/aim.ts";
import { axesOf, BoxSearch } from "./search/box-search.ts";
import { ModelSearch, NOT_AT_ALL } from "./search/model-search.ts";
import { Evaluation } from "./tape/evaluation.ts";
import { Program } from "./tape/program.ts";
import { Query, Reader } from "./tape/query.ts";

export { define } from "./nodes/node.ts";
export { face, half, highest } from "./models/polynomial.ts";

/** Frees everything. */
export function clear(): void {
  empty();
  forgetNodes();
}

/** A point or a box is freed by the call that is given it, and an answer by the call that asked for it. */
export function reserve(bytes: usize): usize {
  return allocate(bytes);
}

/** A node begins with the two ends of its range, and then its value. */
export function lastOf(node: i32): Node {
  return nodeOf(node);
}

export function fix(node: i32): Node {
  fixed(nodeOf(node));
  return nodeOf(node);
}

export function valueOfNode(node: i32, point: Vector): f64 {
  const value = valueAt(nodeOf(node), point);
  rewind(changetype<usize>(point));
  return value;
}

/** One bit for each axis that a node depends on. */
export function axesUnder(node: i32): i32 {
  const nodes = varying(nodeOf(node));
  let axes = 0;
  for (let k = 0; k < nodes.length; k++) if (nodes[k].code === INDEX) axes |= 1 << i32(nodes[k].number);
  return axes;
}

export function limitNode(node: i32, low: f64, high: f64): void {
  nodeOf(node).limit = between(low, high);
}

export function encloseNode(node: i32, box: Vector): Node {
  enclose(nodeOf(node), box);
  rewind(changetype<usize>(box));
  return nodeOf(node);
}

/** An upper bound on g, from a query and then the ranges of each axis. */
export function searchBoxes(aim: Vector, numbers: Vector): f64 {
  const reader = new Reader(numbers);
  const query = new Query(reader);
  const ranges = new Items<Items<Interval>>(2);
  for (let count = reader.whole(); count > 0; count--) ranges.push(reader.intervals());
  return new BoxSearch(query, ranges, new Aim(aim)).run();
}

/**
 * A bound at or below the level on one affine function where some others are at most 0, or else Infinity. The box
 * comes first, and the others after their count. Each is an interval for its constant, and then its slopes.
 */
export function searchPlanes(shared: Vector, planes: Vector): f64 {
  const reader = new Reader(planes);
  const box = reader.intervals();
  const basis = new Monomials(box.length, 2);
  const g = readPlane(reader, basis, box);
  const conditions = new Items<Model>(2);
  for (let count = reader.whole(); count > 0; count--) {
    const h = readPlane(reader, basis, box);
    if (h.isKnown) conditions.push(h);
  }
  const aim = new Aim(shared);
  const search = new ModelSearch(basis, aim, aim.level, NOT_AT_ALL);
  return g.isKnown && search.run(g, conditions, 2 * box.length) ? search.bound : Infinity;
}

function readPlane(reader: Reader, basis: Monomials, box: Items<Interval>): Model {
  const offset = constantModel(reader.interval());
  const sum = new Sum(basis.counts[1], 0);
  for (let axis = 0; axis < box.length; axis++) sum.add(reader.number(), axisModel(basis, axis, box[axis]));
  return sum.add(1, offset).finish(0);
}

/** Frees what was reserved from an address on. */
export function free(from: usize): void {
  rewind(from);
}

// For the tests, which hold each model against many digits.

export function programOn(query: Vector, box: Vector): Program {
  return new Program(new Query(new Reader(query)), axesOf(new Reader(box).intervals()), null);
}

export function firstPieceOn(program: Program, box: Vector): Value {
  return new Evaluation(program, new Reader(box).intervals()).at(program.pieces[0]);
}

export function cosinesAt(angle: f64, out: Vector): void {
  turnTo(f64x2.splat(angle), f64x2(0, 1), out);
}

export function basisOf(program: Program): Monomials {
  return program.basis;
}

export function exponentOf(basis: Monomials, variable: i32, monomial: i32): i32 {
  return basis.exponents[variable][monomial];
}
