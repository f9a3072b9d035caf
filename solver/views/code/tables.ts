/** The numbers of a program: the variables as they were returned, and what is worked out from them. */
import { isLeaf, type Graph, type NodeId } from "../../expression/graph.ts";
import { valueOf } from "../../expression/nodes.ts";
import type { Problem, VariableBlock } from "../../model/problem.ts";
import { sizeOf } from "../../model/variables.ts";
import { operate, type Table, type Term } from "./program.ts";
import type { Product, Series } from "./sums.ts";

function describeSubscripts({ name, firstSubscripts, shape }: VariableBlock): string {
  const last = firstSubscripts.map((first, axis) => first + shape[axis] - 1);
  const order = shape.length > 1 ? ", with the last subscript running fastest" : "";
  return shape.length === 0 ? name : `${name}[${firstSubscripts.join(", ")}] to ${name}[${last.join(", ")}]${order}`;
}

export class Tables {
  readonly graph: Graph;
  readonly all: Table[] = [];
  readonly #x: readonly number[];
  readonly #type: "single" | "double";
  /** By the position of a variable. */
  readonly #entries: (Term & { kind: "entry" })[] = [];
  readonly #values = new Map<NodeId, number>();

  constructor({ graph, blocks }: Problem, x: readonly number[], type: "single" | "double") {
    this.graph = graph;
    this.#x = x;
    this.#type = type;
    for (const block of blocks) this.#addBlock(block);
  }

  /** Of a node that uses no argument and no index. */
  readonly valueOf = (root: NodeId): number => {
    const { graph } = this;
    const read = (node: NodeId): number => this.#values.get(node) ?? NaN;
    for (const node of this.#values.has(root) ? [] : graph.reachable([root])) {
      const [kind, leaf] = [graph.kind[node], graph.value[node]];
      if (!isLeaf(kind)) this.#values.set(node, this.#values.get(node) ?? valueOf(graph, node, read));
      else this.#values.set(node, kind === "variable" ? this.#x[leaf] : leaf);
    }
    return read(root);
  };

  sumOf(products: readonly Product[]): number {
    const productOf = ({ sign, fixed }: Product): number =>
      fixed.reduce((total: number, node) => total * this.valueOf(node), sign);
    return products.reduce((sum, product) => sum + productOf(product), 0);
  }

  /** A fixed sum as a term: by name where it is a variable, and else as a number. */
  termOf(products: readonly Product[]): Term {
    const entry = this.#entryOf(products);
    if (entry === undefined) return { kind: "number", value: this.sumOf(products) };
    return products[0].sign < 0 ? operate("negate", entry) : entry;
  }

  /** The table of some fixed sums. It is a variable's own where they are just its entries. */
  tableOf(wanted: string, terms: readonly (readonly Product[])[]): Table {
    const entries = terms.map((term) => (term[0]?.sign > 0 ? this.#entryOf(term) : undefined));
    const table = entries[0]?.table;
    const isOwn = entries.every((entry, k) => entry?.table === table && entry?.position === k);
    if (table && isOwn && !table.isScalar && table.values.length === terms.length) return table;
    return this.add(
      wanted,
      terms.map((term) => this.sumOf(term)),
    );
  }

  add(wanted: string, values: readonly number[], comment: readonly string[] = [], isScalar = false): Table {
    const isSame = (table: Table): boolean =>
      table.name.wanted === wanted &&
      table.values.length === values.length &&
      table.values.every((v, k) => v === values[k]);
    const table = this.all.find(isSame) ?? {
      name: { wanted, isUsers: false },
      values,
      isScalar,
      type: this.#type,
      comment,
    };
    if (!this.all.includes(table)) this.all.push(table);
    return table;
  }

  /** A sum of cosines of whole or half multiples is the amplitude of a filter with symmetric taps. */
  noteTaps(name: string, { kind, first, step, terms }: Series, constant: readonly Product[]): void {
    const offset = (2 * first) / step;
    const halves = Math.round(offset);
    if (kind !== "cos" || Math.abs(offset - halves) > 1e-9 || halves > 2 || (halves === 1 && constant.length > 0))
      return;
    const side = terms.map((term) => this.sumOf(term) / 2);
    const centre = halves === 1 ? [] : [this.sumOf(constant) + (halves === 0 ? 2 * (side.shift() ?? 0) : 0)];
    const comment = `The taps of the linear-phase filter whose amplitude is ${name}.`;
    this.add(`${name}_taps`, [...side.toReversed(), ...centre, ...side], [comment]);
  }

  #entryOf(products: readonly Product[]): (Term & { kind: "entry" }) | undefined {
    const [node] = products.length === 1 && products[0].fixed.length === 1 ? products[0].fixed : [];
    return node !== undefined && this.graph.kind[node] === "variable"
      ? this.#entries[this.graph.value[node]]
      : undefined;
  }

  #addBlock(block: VariableBlock): void {
    const { name, offset, shape, kind, complex } = block;
    const parts = complex ? ["real", "imaginary"] : [""];
    const [isScalar, what] = [shape.length === 0, describeSubscripts(block)];
    parts.forEach((part, k) => {
      const positions = Array.from({ length: sizeOf(shape) }, (_, entry) => offset + parts.length * entry + k);
      const values = positions.map((position) => this.#x[position]);
      const comment = complex ? [`The ${part} part of ${what}.`] : isScalar ? [] : [`${what}.`];
      const type = kind?.name === "float32" ? this.#type : "double";
      const own = { wanted: complex ? `${name}_${part.slice(0, 2)}` : name, isUsers: !complex };
      const table = { name: own, values, isScalar, type, comment } as const;
      this.all.push(table);
      positions.forEach((position, entry) => (this.#entries[position] = { kind: "entry", table, position: entry }));
      if (kind === undefined || !("step" in kind)) return;
      const counts = values.map((value) => Math.round(value / kind.step));
      const counted = kind.step === 1 ? `${name} in whole numbers.` : `${name} in whole multiples of ${name}_step.`;
      this.all.push({
        name: { wanted: `${name}_int`, isUsers: false },
        values: counts,
        isScalar,
        type: "whole",
        comment: [counted],
      });
      if (kind.step !== 1) this.add(`${name}_step`, [kind.step], [], true);
    });
  }
}
