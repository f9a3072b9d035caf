/** The nodes of the graph, each fetched from the host when it is first needed. */
import { allocate, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Items, keep } from "../arena.ts";
import * as host from "../host.ts";
import { EVERYTHING, Interval, UNDEFINED } from "../interval.ts";
import { Form } from "../tape/form.ts";

@unmanaged
export class Node {
  /** Worked out once if the node is fixed, and otherwise those of the last evaluation. */
  range: Interval = UNDEFINED;
  value: f64 = NaN;
  /** What an enclosure may take for granted. */
  limit: Interval = EVERYTHING;
  /** Whether it is fixed, and has its value and its range. */
  isKnown: bool = false;
  /** The nodes under it that depend on the indices, arguments first, once they have been listed. */
  varying: Items<Node> | null = null;
  /** The last walk that met it, and how many of its arguments that has entered. */
  walk: i32 = 0;
  entered: i32 = 0;
  /** The last translation that met it, how often that uses it, and what it has come to there. */
  translation: i32 = 0;
  uses: i32 = 0;
  form: Form = changetype<Form>(0);
  rule: Node | null = null;

  constructor(
    public id: i32,
    public code: i32,
    /** A constant, or the axis of an index. */
    public number: f64,
    public isFixed: bool,
    /** Of its arguments. */
    public ids: Vector,
    /** The arguments themselves, once it has been walked. */
    public args: Items<Node>,
  ) {}
}

/** The address of each node, or 0. */
let table: usize = 0;
let capacity = 0;
let stamps = 0;

export function forgetNodes(): void {
  capacity = stamps = 0;
}

/** A number for a walk or a translation, which no node bears yet. */
export function newStamp(): i32 {
  return ++stamps;
}

function makeRoom(id: i32): void {
  const size = 2 * id + 64;
  const larger = allocate(size << 2);
  memory.copy(larger, table, capacity << 2);
  memory.fill(larger + (capacity << 2), 0, (size - capacity) << 2);
  table = larger;
  capacity = size;
  keep();
}

/** Puts a node in its entry of the table, and gives the list to which the host writes the arguments. */
export function define(entry: usize, id: i32, code: i32, number: f64, isFixed: bool, count: i32): Vector {
  const node = new Node(id, code, number, isFixed, newVector(count), new Items<Node>(count));
  node.args.length = count;
  store<Node>(entry, node);
  keep();
  return node.ids;
}

export function nodeOf(id: i32): Node {
  if (id >= capacity) makeRoom(id);
  const entry = table + (id << 2);
  if (load<usize>(entry) === 0) host.describe(id, entry);
  return load<Node>(entry);
}
