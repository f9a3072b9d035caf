import { OPERATORS, type OperatorName } from "./operators/index.ts";
import type { Algebra } from "./operators/operator.ts";
import { simplify } from "./simplify.ts";
import { ABSENT, areEqual, NO_ARGUMENTS, NodeStore } from "./store.ts";
import { Traits } from "./traits.ts";
import type { Table } from "./table.ts";
import { exactly, ZERO } from "../numeric/intervals/interval.ts";

export { ABSENT, GraphFull } from "./store.ts";

/** A node's place in its graph. Arguments always come before the node that uses them. */
export type NodeId = number;

/** A `placeholder` is a leaf to differentiate by and then substitute for. In a Problem only integrals hold any. */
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

/** A power of 2. */
const SMALL_WHOLES = 32;

/**
 * A hash-consed expression graph: equal expressions are one node. Operations on constants are folded in double
 * precision. Every other simplification is exact over the reals, so a proof about the graph holds for the text.
 */
export class Graph extends NodeStore implements Builder {
  /** Makes nodes without rounding: an operation on constants is folded only if the result is exact. */
  readonly exact: Builder = {
    constant: (value) => this.constant(value),
    apply: (operator, a, b = ABSENT, c = ABSENT) => {
      const args = b === ABSENT ? [a] : c === ABSENT ? [a, b] : [a, b, c];
      if (this.dependenceOf(args) !== 0) return this.apply(operator, a, b, c);
      const [first, second = ZERO, third = ZERO] = args.map((argument) => exactly(this.value[argument]));
      const { low, high } = OPERATORS[operator].enclose(first, second, third);
      return low === high ? this.constant(low) : this.intern(operator, args, 0, ON_UNFOLDED);
    },
    sum: (terms) => {
      if (terms.length === 1) return terms[0];
      const constants = terms.filter((term) => this.isConstant(term));
      const constant = constants.reduce((sum, term) => this.exact.apply("add", sum, term), this.constant(0));
      return this.sum([constant, ...terms.filter((term) => !this.isConstant(term))]);
    },
  };
  readonly traits = new Traits(this);
  hasIntegrals = false;
  readonly #tables = new Map<NodeId, Table>();
  readonly #keys = new Map<string, number>();
  /** Counters, subscripts and exponents ask for these all the time. */
  readonly #smallWholes = new Array<NodeId>(SMALL_WHOLES).fill(ABSENT);

  constant(value: number): NodeId {
    const small = value & (SMALL_WHOLES - 1);
    if (small !== value) return this.intern("constant", NO_ARGUMENTS, value, 0);
    const known = this.#smallWholes[small];
    return known !== ABSENT ? known : (this.#smallWholes[small] = this.intern("constant", NO_ARGUMENTS, small, 0));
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

  variable(position: number): NodeId {
    return this.intern("variable", NO_ARGUMENTS, position, ON_VARIABLES);
  }

  /** The index at `axis` of whichever index set the expression is used with. */
  index(axis: number): NodeId {
    return this.intern("index", NO_ARGUMENTS, axis, ON_INDICES);
  }

  placeholder(): NodeId {
    return this.intern("placeholder", NO_ARGUMENTS, this.size, ON_PLACEHOLDERS);
  }

  apply(operator: OperatorName, a: NodeId, b: NodeId = ABSENT, c: NodeId = ABSENT): NodeId {
    const { dependence, value } = this;
    const depends = dependence[a] | (b === ABSENT ? 0 : dependence[b]) | (c === ABSENT ? 0 : dependence[c]);
    if (depends === 0) {
      return this.constant(
        OPERATORS[operator].evaluate(value[a], b === ABSENT ? 0 : value[b], c === ABSENT ? 0 : value[c]),
      );
    }
    const commutes = operator === "multiply" || operator === "add";
    if (!commutes || a === b || dependence[a] === 0 || dependence[b] === 0) {
      const simpler = simplify(this, operator, a, b, c);
      if (simpler !== undefined) return simpler;
    }
    const swap = commutes && a > b;
    return this.intern(operator, b === ABSENT ? [a] : c !== ABSENT ? [a, b, c] : swap ? [b, a] : [a, b], 0, depends);
  }

  /** The terms added from the left, as one node. Leading constants are folded, as they would be one by one. */
  sum(terms: readonly NodeId[]): NodeId {
    const rest: NodeId[] = [];
    for (let k = 0; k < terms.length; k++) if (!this.equals(terms[k], 0)) rest.push(terms[k]);
    if (rest.length === 0) return this.constant(0);
    let head = rest[0];
    let taken = 1;
    // A start that the graph holds already is shared, so that n running totals take n additions and not n².
    for (; taken < rest.length; taken++) {
      const next = rest[taken];
      const isFolded = this.isConstant(head) && this.isConstant(next);
      const isLast = taken === rest.length - 1;
      if (!isFolded && !isLast && !this.has("add", head < next ? [head, next] : [next, head])) break;
      head = this.apply("add", head, next);
    }
    if (taken === rest.length) return head;
    const args = rest.slice(this.equals(head, 0) ? taken : taken - 1);
    if (this.equals(head, 0)) return this.sum(args);
    args[0] = head;
    return this.intern("add", args, 0, this.dependenceOf(args));
  }

  /** The node of a table. Its arguments and its description together say which it is. */
  table(kind: TableKind, description: string, args: readonly NodeId[], make: () => Table): NodeId {
    const node = this.intern(kind, args, this.keyOf(description), this.dependenceOf(args) || ON_UNFOLDED);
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
}

export function isTable(kind: NodeKind): kind is TableKind {
  return kind === "spline" || kind === "integral";
}

export function isLeaf(kind: NodeKind): kind is LeafKind {
  return kind === "constant" || kind === "variable" || kind === "index" || kind === "placeholder";
}
