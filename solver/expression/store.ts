import { spend } from "../numeric/watch.ts";
import type { NodeId, NodeKind } from "./graph.ts";
import { OPERATORS } from "./operators/index.ts";

/** Stands for an argument that a node does not have. */
export const ABSENT = -1;

/** Thrown when a graph would grow past its capacity. */
export class GraphFull extends Error {}

const KIND_CODES = new Map(
  [...Object.keys(OPERATORS), "spline", "integral", "constant", "variable", "index", "placeholder"].map(
    (kind, code) => [kind, code],
  ),
);
const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** What a walk over the graph typically does with each node that it reaches, in multiplications. */
export const WORK_ON_A_NODE = 300;

export const NO_ARGUMENTS: readonly NodeId[] = [];

function hash(kind: NodeKind, args: readonly NodeId[], value: number): number {
  bits[0] = value;
  let mixed = Math.imul((KIND_CODES.get(kind) ?? 0) ^ words[0], 0x9e3779b1);
  mixed = Math.imul((mixed >>> 15) ^ mixed ^ words[1], 0x85ebca6b);
  for (let k = 0; k < args.length; k++) mixed = Math.imul((mixed >>> 13) ^ mixed ^ args[k], 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

export function areEqual(a: readonly NodeId[], b: readonly NodeId[]): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** Scratch for `ascending`. */
let sortable = new Int32Array(256);

/** A typed array sorts without calling back, and so many times quicker. */
function ascending(nodes: NodeId[]): NodeId[] {
  const { length } = nodes;
  if (length < 2) return nodes;
  if (sortable.length < length) sortable = new Int32Array(2 * length);
  sortable.set(nodes);
  const sorted = sortable.subarray(0, length).sort();
  for (let k = 0; k < length; k++) nodes[k] = sorted[k];
  return nodes;
}

/** The nodes of a graph, each kept once. It knows nothing of what they mean. */
export class NodeStore {
  readonly kind: NodeKind[] = [];
  /** None for a leaf. An `add` has two or more. `nodes.ts` says what any node makes of its arguments. */
  readonly args: (readonly NodeId[])[] = [];
  /** A constant's value, or the position of a variable or an index. */
  readonly value: number[] = [];
  readonly dependence: number[] = [];
  /** The most nodes that the graph may hold. */
  capacity: number;
  /** Open addressing; each entry is a node plus one. */
  #table = new Int32Array(1024);
  /** For each node, the last call of `reachable` that met it. */
  #visits = new Int32Array(0);
  #visit = 0;

  constructor(capacity = Infinity) {
    this.capacity = capacity;
  }

  get size(): number {
    return this.kind.length;
  }

  /** The nodes under `roots`, arguments first. With a `mask`, only those that depend on what it names. */
  reachable(roots: readonly NodeId[], mask?: number): NodeId[] {
    const { args, dependence } = this;
    if (this.#visits.length < this.size) this.#visits = new Int32Array(2 * this.size);
    const visits = this.#visits;
    const visit = ++this.#visit;
    const nodes: NodeId[] = [];
    for (let next = 0, own = roots; ; own = args[nodes[next++]]) {
      for (let k = 0, { length } = own; k < length; k++) {
        const node = own[k];
        if (node === ABSENT || visits[node] === visit || (mask !== undefined && (dependence[node] & mask) === 0))
          continue;
        visits[node] = visit;
        nodes.push(node);
      }
      if (next === nodes.length) break;
    }
    spend(WORK_ON_A_NODE * nodes.length);
    return ascending(nodes);
  }

  protected dependenceOf(args: readonly NodeId[]): number {
    return args.reduce((mask, argument) => mask | this.dependence[argument], 0);
  }

  protected has(kind: NodeKind, args: readonly NodeId[]): boolean {
    return this.#table[this.#slotOf(kind, args, 0)] !== 0;
  }

  /** Where the table has such a node, or would put it. */
  #slotOf(kind: NodeKind, args: readonly NodeId[], value: number): number {
    const table = this.#table;
    const mask = table.length - 1;
    let slot = hash(kind, args, value) & mask;
    for (; table[slot] !== 0; slot = (slot + 1) & mask) {
      const node = table[slot] - 1;
      if (this.kind[node] === kind && Object.is(this.value[node], value) && areEqual(this.args[node], args)) break;
    }
    return slot;
  }

  protected intern(kind: NodeKind, args: readonly NodeId[], value: number, dependence: number): NodeId {
    const table = this.#table;
    const slot = this.#slotOf(kind, args, value);
    if (table[slot] !== 0) return table[slot] - 1;
    const node = this.kind.length;
    if (node >= this.capacity) throw new GraphFull(`the limit of ${this.capacity} graph nodes`);
    this.args.push(args);
    this.value.push(value);
    this.dependence.push(dependence);
    table[slot] = this.kind.push(kind);
    if (2 * (node + 1) > table.length) this.#grow();
    return node;
  }

  #grow(): void {
    const table = new Int32Array(4 * this.#table.length);
    const mask = table.length - 1;
    for (let node = 0; node < this.size; node++) {
      let slot = hash(this.kind[node], this.args[node], this.value[node]) & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = node + 1;
    }
    this.#table = table;
  }

  /** A constant that is not the node of any other with its value. */
  protected separateConstant(value: number): NodeId {
    // The ordinary one comes first, so that a search of the table ends there.
    this.intern("constant", NO_ARGUMENTS, value + 0, 0);
    if (this.size >= this.capacity) throw new GraphFull(`the limit of ${this.capacity} graph nodes`);
    this.args.push(NO_ARGUMENTS);
    this.value.push(value + 0);
    this.dependence.push(0);
    return this.kind.push("constant") - 1;
  }
}
