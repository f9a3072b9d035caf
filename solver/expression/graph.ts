import { OPERATORS, type OperatorName } from "./operators/index.ts";
import type { Algebra } from "./operators/operator.ts";
import { spend } from "../numeric/watch.ts";
import { simplify } from "./simplify.ts";
import type { Table } from "./table.ts";
import { exactly, ZERO } from "../numeric/intervals/interval.ts";

/** A node's place in its graph. Arguments always come before the node that uses them. */
export type NodeId = number;

/** A `placeholder` is a leaf to differentiate by and then substitute for. None is left in a Problem. */
export type LeafKind = "constant" | "variable" | "index" | "placeholder";
export type TableKind = "spline" | "integral";
export type NodeKind = OperatorName | TableKind | LeafKind;

/** A way to make nodes: the graph itself, which rounds what it folds, or its `exact` twin. */
export interface Builder extends Algebra {
  sum(terms: readonly NodeId[]): NodeId;
}

/** Bits of `Graph.dependence`. */
export const ON_VARIABLES = 1;
export const ON_INDICES = 2;
export const ON_PLACEHOLDERS = 4;
/** On a number that is no double. Such a node depends on no leaf, and yet is no constant. */
export const ON_UNFOLDED = 8;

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
const WORK_ON_A_NODE = 300;

const NO_ARGUMENTS: readonly NodeId[] = [];

function hash(kind: NodeKind, args: readonly NodeId[], value: number): number {
  bits[0] = value;
  let mixed = Math.imul((KIND_CODES.get(kind) ?? 0) ^ words[0], 0x9e3779b1);
  mixed = Math.imul((mixed >>> 15) ^ mixed ^ words[1], 0x85ebca6b);
  for (let k = 0; k < args.length; k++) mixed = Math.imul((mixed >>> 13) ^ mixed ^ args[k], 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

function areEqual(a: readonly NodeId[], b: readonly NodeId[]): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/**
 * A hash-consed expression graph: equal expressions are one node. Operations on constants are folded in double
 * precision. Every other simplification is exact over the reals, so a proof about the graph holds for the text.
 */
export class Graph implements Builder {
  readonly kind: NodeKind[] = [];
  /** None for a leaf. An `add` has two or more. `nodes.ts` says what any node makes of its arguments. */
  readonly args: (readonly NodeId[])[] = [];
  /** A constant's value, or the position of a variable or an index. */
  readonly value: number[] = [];
  readonly dependence: number[] = [];
  /** The most nodes that the graph may hold. */
  capacity: number;
  /** Makes nodes without rounding: an operation on constants is folded only if the result is exact. */
  readonly exact: Builder = {
    constant: (value) => this.constant(value),
    apply: (operator, a, b = ABSENT, c = ABSENT) => {
      const args = [a, b, c].filter((argument) => argument !== ABSENT);
      if (this.#dependenceOf(args) !== 0) return this.apply(operator, a, b, c);
      const [first, second = ZERO, third = ZERO] = args.map((argument) => exactly(this.value[argument]));
      const { low, high } = OPERATORS[operator].enclose(first, second, third);
      return low === high ? this.constant(low) : this.#intern(operator, args, 0, ON_UNFOLDED);
    },
    sum: (terms) => {
      if (terms.length === 1) return terms[0];
      const constants = terms.filter((term) => this.isConstant(term));
      const constant = constants.reduce((sum, term) => this.exact.apply("add", sum, term), this.constant(0));
      return this.sum([constant, ...terms.filter((term) => !this.isConstant(term))]);
    },
  };
  hasIntegrals = false;
  readonly #tables = new Map<NodeId, Table>();
  readonly #keys = new Map<string, number>();
  /** Open addressing; each entry is a node plus one. */
  #table = new Int32Array(256);
  /** For each node, the last call of `reachable` that met it. */
  #visits = new Int32Array(0);
  #visit = 0;

  constructor(capacity = Infinity) {
    this.capacity = capacity;
  }

  get size(): number {
    return this.kind.length;
  }

  constant(value: number): NodeId {
    return this.#intern("constant", NO_ARGUMENTS, value + 0, 0);
  }

  /** A constant that was written as `text`: a number, `pi` or `e`. Only an ExactGraph makes more of it than its double. */
  literal(value: number, text: string): NodeId;
  literal(value: number): NodeId {
    return this.constant(value);
  }

  /** The value of a constant that is the end of an interval. */
  endAt(node: NodeId): number {
    return this.value[node];
  }

  /** A constant that is not the node of any other with its value. */
  protected separateConstant(value: number): NodeId {
    // The ordinary one comes first, so that a search of the table ends there.
    this.constant(value);
    if (this.size >= this.capacity) throw new GraphFull(`the limit of ${this.capacity} graph nodes`);
    this.args.push(NO_ARGUMENTS);
    this.value.push(value + 0);
    this.dependence.push(0);
    return this.kind.push("constant") - 1;
  }

  variable(position: number): NodeId {
    return this.#intern("variable", NO_ARGUMENTS, position, ON_VARIABLES);
  }

  /** The index at `axis` of whichever index set the expression is used with. */
  index(axis: number): NodeId {
    return this.#intern("index", NO_ARGUMENTS, axis, ON_INDICES);
  }

  placeholder(): NodeId {
    return this.#intern("placeholder", NO_ARGUMENTS, this.size, ON_PLACEHOLDERS);
  }

  apply(operator: OperatorName, a: NodeId, b: NodeId = ABSENT, c: NodeId = ABSENT): NodeId {
    const { dependence, value } = this;
    const depends = dependence[a] | (b === ABSENT ? 0 : dependence[b]) | (c === ABSENT ? 0 : dependence[c]);
    if (depends === 0) {
      return this.constant(
        OPERATORS[operator].evaluate(value[a], b === ABSENT ? 0 : value[b], c === ABSENT ? 0 : value[c]),
      );
    }
    const simpler = simplify(this, operator, a, b, c);
    if (simpler !== undefined) return simpler;
    const swap = a > b && (operator === "add" || operator === "multiply");
    return this.#intern(operator, b === ABSENT ? [a] : c !== ABSENT ? [a, b, c] : swap ? [b, a] : [a, b], 0, depends);
  }

  /** The terms added from the left, as one node. Leading constants are folded, as they would be one by one. */
  sum(terms: readonly NodeId[]): NodeId {
    const rest = terms.filter((term) => !this.equals(term, 0));
    if (rest.length === 0) return this.constant(0);
    let head = rest[0];
    let taken = 1;
    // A start that the graph holds already is shared, so that n running totals take n additions and not n².
    for (; taken < rest.length; taken++) {
      const next = rest[taken];
      const isFolded = this.isConstant(head) && this.isConstant(next);
      const isLast = taken === rest.length - 1;
      if (!isFolded && !isLast && this.#table[this.#slotOf("add", head < next ? [head, next] : [next, head], 0)] === 0)
        break;
      head = this.apply("add", head, next);
    }
    if (taken === rest.length) return head;
    const args = rest.slice(this.equals(head, 0) ? taken : taken - 1);
    if (this.equals(head, 0)) return this.sum(args);
    args[0] = head;
    return this.#intern("add", args, 0, this.#dependenceOf(args));
  }

  /** The node of a table. Its arguments and its description together say which it is. */
  table(kind: TableKind, description: string, args: readonly NodeId[], make: () => Table): NodeId {
    const node = this.#intern(kind, args, this.keyOf(description), this.#dependenceOf(args) || ON_UNFOLDED);
    if (!this.#tables.has(node)) this.#tables.set(node, make());
    this.hasIntegrals ||= kind === "integral";
    return node;
  }

  tableOf(node: NodeId): Table {
    return this.#tables.get(node) as Table;
  }

  /** A number that stands for a text. */
  keyOf(text: string): number {
    if (!this.#keys.has(text)) this.#keys.set(text, this.#keys.size);
    return this.#keys.get(text) ?? 0;
  }

  /** A node like `node`, with other arguments. */
  rebuild(node: NodeId, args: readonly NodeId[], on: Builder = this): NodeId {
    const kind = this.kind[node];
    if (isLeaf(kind) || areEqual(args, this.args[node])) return node;
    if (isTable(kind)) return this.tableOf(node).rebuild(args, on);
    return kind === "add" ? on.sum(args) : on.apply(kind, args[0], args[1], args[2]);
  }

  isConstant(node: NodeId): boolean {
    return this.dependence[node] === 0;
  }

  equals(node: NodeId, value: number): boolean {
    return this.dependence[node] === 0 && this.value[node] === value;
  }

  dependsOn(node: NodeId, mask: number): boolean {
    return (this.dependence[node] & mask) !== 0;
  }

  /** The nodes under `roots`, arguments first. With a `mask`, only those that depend on what it names. */
  reachable(roots: readonly NodeId[], mask?: number): NodeId[] {
    const { args, dependence } = this;
    if (this.#visits.length < this.size) this.#visits = new Int32Array(2 * this.size);
    const visits = this.#visits;
    const visit = ++this.#visit;
    const nodes: NodeId[] = [];
    const waiting = roots.slice();
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (node === ABSENT || visits[node] === visit || (mask !== undefined && (dependence[node] & mask) === 0))
        continue;
      visits[node] = visit;
      nodes.push(node);
      const own = args[node];
      for (let k = 0; k < own.length; k++) if (visits[own[k]] !== visit) waiting.push(own[k]);
    }
    spend(WORK_ON_A_NODE * nodes.length);
    if (this.size > 40 * nodes.length) return nodes.sort((a, b) => a - b);
    // Where many of the nodes are wanted, reading them off in order is quicker than sorting.
    for (let node = 0, count = 0; count < nodes.length; node++) if (visits[node] === visit) nodes[count++] = node;
    return nodes;
  }

  #dependenceOf(args: readonly NodeId[]): number {
    return args.reduce((mask, argument) => mask | this.dependence[argument], 0);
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

  #intern(kind: NodeKind, args: readonly NodeId[], value: number, dependence: number): NodeId {
    const table = this.#table;
    const slot = this.#slotOf(kind, args, value);
    if (table[slot] !== 0) return table[slot] - 1;
    if (this.size >= this.capacity) throw new GraphFull(`the limit of ${this.capacity} graph nodes`);
    this.args.push(args);
    this.value.push(value);
    this.dependence.push(dependence);
    table[slot] = this.kind.push(kind);
    if (2 * this.size > table.length) this.#grow();
    return this.size - 1;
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
}

export function isTable(kind: NodeKind): kind is TableKind {
  return kind === "spline" || kind === "integral";
}

export function isLeaf(kind: NodeKind): kind is LeafKind {
  return kind === "constant" || kind === "variable" || kind === "index" || kind === "placeholder";
}
