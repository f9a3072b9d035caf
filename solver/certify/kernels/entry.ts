/** What the host of the proof may call. The nodes stay in memory from one call to the next, until it is cleared. */
import { INDEX } from "../../numeric/kernels/codes.ts";
import { allocate, Vector } from "../../numeric/kernels/memory.ts";
import { empty, Items, rewind } from "./arena.ts";
import { between, Interval } from "./interval.ts";
import { forgetNodes, Node, nodeOf } from "./nodes/node.ts";
import { enclose, fixed, valueAt, varying } from "./nodes/written.ts";
import { Aim } from "./search/aim.ts";
import { BoxSearch } from "./search/box-search.ts";
import { Query, Reader } from "./tape/query.ts";

export { define } from "./nodes/node.ts";
export { searchPlanes } from "./search/planes.ts";
// Only the tests call these.
export { basisOf, cosinesAt, exponentOf, firstPieceOn, programOn } from "./inspect.ts";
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

/** Frees what was reserved from an address on. */
export function free(from: usize): void {
  rewind(from);
}
