import { spend } from "../numeric/watch.ts";
import type { NodeId, NodeKind } from "./graph.ts";

/** Stands for an argument that a node does not have. */
export const ABSENT = -1;

/** Thrown when a graph would grow past its capacity. */
export class GraphFull extends Error {}

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** What a walk over the graph typically does with each node that it reaches, in multiplications. */
export const WORK_ON_A_NODE = 300;

export const NO_ARGUMENTS: readonly NodeId[] = [];

/** Kinds that agree in their length and their first two letters share a code, which only costs a probe more. */
function hash(kind: NodeKind, args: readonly NodeId[], value: number): number {
  let mixed = (kind.length << 16) ^ (kind.charCodeAt(0) << 8) ^ kind.charCodeAt(1);
  if (value === (value | 0)) mixed = Math.imul(mixed + (value << 1), 0x1e3779b1);
  else if (!Number.isNaN(value)) {
    bits[0] = value;
    mixed = Math.imul(mixed ^ words[0], 0x1e3779b1);
    mixed = Math.imul((mixed >> 15) ^ mixed ^ words[1], 0x05ebca6b);
  }
  for (let k = 0; k < args.length; k++) mixed = Math.imul((mixed >> 13) ^ mixed ^ args[k], 0x02b2ae35);
  return mixed ^ (mixed >> 16);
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
  if (sortable.length < length) sortable = new Int32Array(2 * length);
  sortable.set(nodes);
  const sorted = sortable.subarray(0, length).sort();
  for (let k = 0; k < length; k++) nodes[k] = sorted[k];
  return nodes;
}

/** Nodes that fill at least one in so many places of their span are put in order by a scan of it. */
const SPARSEST_SCANNED = 4;
/** A sort costs as much as a scan of this many places, before it has begun. */
const PLACES_OF_A_SORT = 96;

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
    if (this.#visits.length < args.length) this.#visits = new Int32Array(2 * args.length + 256);
    const visits = this.#visits;
    const visit = ++this.#visit;
    const nodes: NodeId[] = [];
    let lowest = args.length;
    let highest = 0;
    for (let next = 0, own = roots; ; own = args[nodes[next++]]) {
      for (let k = 0, { length } = own; k < length; k++) {
        const node = own[k];
        if (node === ABSENT || visits[node] === visit || (mask !== undefined && (dependence[node] & mask) === 0))
          continue;
        visits[node] = visit;
        nodes.push(node);
        if (node < lowest) lowest = node;
        if (node > highest) highest = node;
      }
      if (next === nodes.length) break;
    }
    spend(WORK_ON_A_NODE * nodes.length);
    if (highest - lowest > SPARSEST_SCANNED * nodes.length + PLACES_OF_A_SORT) return ascending(nodes);
    for (let node = lowest, k = 0; node <= highest; node++) if (visits[node] === visit) nodes[k++] = node;
    return nodes;
  }

  protected dependenceOf(args: readonly NodeId[]): number {
    let mask = 0;
    for (let k = 0; k < args.length; k++) mask |= this.dependence[args[k]];
    return mask;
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
      if (this.kind[node] !== kind) continue;
      const own = this.value[node];
      const isSameValue = own === value || (Number.isNaN(own) && Number.isNaN(value));
      if (isSameValue && (args === NO_ARGUMENTS || areEqual(this.args[node], args))) break;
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
    for (let node = 0, { size } = this; node < size; node++) {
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
