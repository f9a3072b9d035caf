import { OPERATORS, type Algebra, type OperatorName } from "./operators.ts";

/** A node's place in its graph. Arguments always come before the node that uses them. */
export type NodeId = number;

/** A `placeholder` is a leaf to differentiate by and then substitute for. None is left in a Problem. */
export type NodeKind = OperatorName | "constant" | "variable" | "index" | "placeholder";

/** Bits of `Graph.dependence`. */
export const ON_VARIABLES = 1;
export const ON_INDICES = 2;
export const ON_PLACEHOLDERS = 4;

/** Stands for an argument that a node does not have. */
export const ABSENT = -1;

/** Thrown when a graph would grow past its capacity. */
export class GraphFull extends Error {}

const KIND_CODES = new Map(
  [...Object.keys(OPERATORS), "constant", "variable", "index", "placeholder"].map((kind, code) => [kind, code]),
);
const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

function hash(kind: NodeKind, a: NodeId, b: NodeId, c: NodeId, value: number): number {
  bits[0] = value;
  let mixed = KIND_CODES.get(kind) ?? 0;
  mixed = Math.imul(mixed ^ words[0] ^ (a << 5), 0x9e3779b1);
  mixed = Math.imul((mixed >>> 15) ^ mixed ^ words[1] ^ b, 0x85ebca6b);
  mixed = Math.imul((mixed >>> 13) ^ mixed ^ c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/**
 * A hash-consed expression graph: equal expressions are one node. Operations on constants are folded in double
 * precision. Every other simplification is exact over the reals, so a proof about the graph holds for the text.
 */
export class Graph implements Algebra {
  readonly kind: NodeKind[] = [];
  readonly first: NodeId[] = [];
  readonly second: NodeId[] = [];
  readonly third: NodeId[] = [];
  /** A constant's value, or the position of a variable or an index. */
  readonly value: number[] = [];
  readonly dependence: number[] = [];
  /** The most nodes that the graph may hold. */
  capacity: number;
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
    return this.#intern("constant", ABSENT, ABSENT, ABSENT, value + 0, 0);
  }

  variable(position: number): NodeId {
    return this.#intern("variable", ABSENT, ABSENT, ABSENT, position, ON_VARIABLES);
  }

  /** The index at `axis` of whichever index set the expression is used with. */
  index(axis: number): NodeId {
    return this.#intern("index", ABSENT, ABSENT, ABSENT, axis, ON_INDICES);
  }

  placeholder(): NodeId {
    return this.#intern("placeholder", ABSENT, ABSENT, ABSENT, this.size, ON_PLACEHOLDERS);
  }

  apply(operator: OperatorName, a: NodeId, b: NodeId = ABSENT, c: NodeId = ABSENT): NodeId {
    const { dependence, value } = this;
    const depends = dependence[a] | (b === ABSENT ? 0 : dependence[b]) | (c === ABSENT ? 0 : dependence[c]);
    if (depends === 0) {
      return this.constant(
        OPERATORS[operator].evaluate(value[a], b === ABSENT ? 0 : value[b], c === ABSENT ? 0 : value[c]),
      );
    }
    const simpler = this.#simplify(operator, a, b, c);
    if (simpler !== undefined) return simpler;
    const swap = a > b && (operator === "add" || operator === "multiply");
    return this.#intern(operator, swap ? b : a, swap ? a : b, c, 0, depends);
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
    const { first, second, third, dependence } = this;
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
      if (first[node] !== ABSENT) waiting.push(first[node]);
      if (second[node] !== ABSENT) waiting.push(second[node]);
      if (third[node] !== ABSENT) waiting.push(third[node]);
    }
    if (this.size > 40 * nodes.length) return nodes.sort((a, b) => a - b);
    // Where many of the nodes are wanted, reading them off in order is quicker than sorting.
    for (let node = 0, count = 0; count < nodes.length; node++) if (visits[node] === visit) nodes[count++] = node;
    return nodes;
  }

  #simplify(operator: OperatorName, a: NodeId, b: NodeId, c: NodeId): NodeId | undefined {
    switch (operator) {
      case "add":
        return this.equals(a, 0) ? b : this.equals(b, 0) ? a : undefined;
      case "subtract":
        return this.equals(b, 0) ? a : this.equals(a, 0) ? this.apply("negate", b) : undefined;
      case "multiply":
        return a === b ? this.apply("power", a, this.constant(2)) : (this.#scale(a, b) ?? this.#scale(b, a));
      case "divide":
        return this.equals(b, 1) || this.equals(a, 0) ? a : undefined;
      case "negate":
        return this.kind[a] === "negate" ? this.first[a] : undefined;
      case "power":
        return this.equals(b, 1) ? a : this.equals(b, 0) ? this.constant(1) : undefined;
      case "sqrt":
        return this.#isSumOfSquares(a) ? this.apply("length", a) : undefined;
      case "select":
        if (this.isConstant(a) && !Number.isNaN(this.value[a])) return this.value[a] > 0 ? b : c;
        return b === c ? b : undefined;
      case "chebyshev":
        return this.value[c] >= this.value[b] ? this.apply("chebyshev", this.constant(0), b, c) : undefined;
      default:
        return undefined;
    }
  }

  #scale(factor: NodeId, node: NodeId): NodeId | undefined {
    if (this.equals(factor, 0)) return factor;
    if (this.equals(factor, 1)) return node;
    return this.equals(factor, -1) ? this.apply("negate", node) : undefined;
  }

  #isSumOfSquares(root: NodeId): boolean {
    const nodes = new Set([root]);
    for (const node of nodes) {
      const [kind, a, b] = [this.kind[node], this.first[node], this.second[node]];
      if (kind === "add" || kind === "multiply") nodes.add(a).add(b);
      else if (kind === "constant" ? !(this.value[node] >= 0) : kind !== "power" || !this.equals(b, 2)) return false;
    }
    return true;
  }

  #intern(kind: NodeKind, a: NodeId, b: NodeId, c: NodeId, value: number, dependence: number): NodeId {
    const table = this.#table;
    const mask = table.length - 1;
    let slot = hash(kind, a, b, c, value) & mask;
    for (; table[slot] !== 0; slot = (slot + 1) & mask) {
      const node = table[slot] - 1;
      const sameArguments = this.first[node] === a && this.second[node] === b && this.third[node] === c;
      if (sameArguments && this.kind[node] === kind && Object.is(this.value[node], value)) return node;
    }
    if (this.size >= this.capacity) throw new GraphFull(`the limit of ${this.capacity} graph nodes`);
    this.first.push(a);
    this.second.push(b);
    this.third.push(c);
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
      let slot = hash(this.kind[node], this.first[node], this.second[node], this.third[node], this.value[node]) & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = node + 1;
    }
    this.#table = table;
  }
}

export function isOperator(kind: NodeKind): kind is OperatorName {
  return kind !== "constant" && kind !== "variable" && kind !== "index" && kind !== "placeholder";
}
