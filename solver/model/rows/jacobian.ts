/** The slopes of a template by the variables, in a block of rows: reverse mode, with a few entries a row for a spline. */
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { partialOf } from "../../expression/nodes.ts";
import { splineAt } from "../../expression/splines.ts";
import type { Cells } from "./cells.ts";
import { BLOCK, Sweep } from "./sweep.ts";

/** One entry of every row in a block. Entries of a row that are in one column add up. */
export interface Entry {
  readonly values: Float64Array;
  /** What the value would be if no term had a minus sign, which is what rounding acts on. */
  readonly sizes: Float64Array;
  readonly columns: Int32Array;
  /** The column, where all rows have it in the same one, and else −1. */
  readonly column: number;
}

interface Edge {
  readonly from: NodeId;
  readonly to: NodeId;
  readonly partial: NodeId;
}

export function createEntry(column = -1): Entry {
  const [values, sizes] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  return { values, sizes, columns: new Int32Array(BLOCK).fill(column), column };
}

/** Whether the coefficients of each spline are constants or plain variables, as a `Jacobian` needs. */
export function hasPlainSplines(graph: Graph, root: NodeId): boolean {
  const isPlain = (node: NodeId, k: number): boolean => k === 0 || graph.args[node].length === 0;
  return graph.reachable([root]).every((node) => graph.kind[node] !== "spline" || graph.args[node].every(isPlain));
}

/** A branch that is not taken has the adjoint 0, and may have no slope. */
function addProducts(target: Float64Array, adjoint: Float64Array, partial: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) if (adjoint[i] !== 0) target[i] += adjoint[i] * partial[i];
}

export class Jacobian {
  readonly sweep: Sweep;
  readonly entries: Entry[] = [];
  /** In a linear template, an entry is off by at most this many roundings of its size, if the seed is 1. */
  readonly roundings: number;
  readonly #root: NodeId;
  readonly #edges: Edge[] = [];
  readonly #adjoints = new Map<NodeId, Entry>();
  /** For each spline that has variables for coefficients: its entries, and the column of each B-spline, or −1. */
  readonly #splines = new Map<NodeId, { entries: Entry[]; columns: Float64Array }>();

  /** `columnOf` takes the position of a variable. The sweep has the `others` too. */
  constructor(cells: Cells, root: NodeId, others: NodeId[], length: number, columnOf: (variable: number) => number) {
    const { graph } = cells;
    const counts = new Map([[root, 0]]);
    const isUnit = new Set([root]);
    const splines: NodeId[] = [];
    let roundings = 0;
    this.#root = root;
    for (const node of graph.reachable([root], ON_VARIABLES).reverse()) {
      const [kind, args, own] = [graph.kind[node], graph.args[node], counts.get(node)];
      if (own === undefined) continue;
      const entry = createEntry(kind === "variable" ? columnOf(graph.value[node]) : -1);
      this.#adjoints.set(node, entry);
      if (kind === "variable") this.entries.push(entry);
      if (kind === "spline" && args.slice(1).some((each) => !graph.isConstant(each))) splines.push(node);
      roundings = Math.max(roundings, own + Number(kind === "spline" && !isUnit.has(node)));
      (kind === "spline" ? args.slice(0, 1) : args).forEach((to, position) => {
        if (!graph.dependsOn(to, ON_VARIABLES)) return;
        const partial = partialOf(graph, node, position);
        const isSign = graph.equals(partial, 1) || graph.equals(partial, -1) || kind === "select";
        const count = own + Number(kind === "divide") + Number(!isSign && !isUnit.has(node));
        const earlier = counts.get(to);
        counts.set(to, earlier === undefined ? count : Math.max(earlier, count) + 1);
        if (earlier === undefined && isSign && kind !== "divide" && isUnit.has(node)) isUnit.add(to);
        else isUnit.delete(to);
        this.#edges.push({ from: node, to, partial });
      });
    }
    this.roundings = roundings;
    this.sweep = new Sweep(cells, [root, ...others, ...this.#edges.map(({ partial }) => partial)], length);
    for (const node of splines) {
      const read = (each: NodeId): number => (graph.isConstant(each) ? -1 : columnOf(graph.value[each]));
      const entries = Array.from({ length: splineAt(graph, node).layout.knots.degree + 1 }, () => createEntry());
      this.#splines.set(node, { entries, columns: this.sweep.byBSpline(node, read, -1) });
      this.entries.push(...entries);
    }
  }

  /** Writes the entries of the sweep's block, each row times its `seed`. */
  differentiate(seed: Float64Array, withSizes: boolean): void {
    this.#propagate(seed, "values", (block) => block);
    if (withSizes) this.#propagate(seed, "sizes", (block) => block.subarray(0, this.sweep.count).map(Math.abs));
  }

  #propagate(seed: Float64Array, field: "values" | "sizes", seen: (block: Float64Array) => Float64Array): void {
    const { sweep } = this;
    const { count } = sweep;
    const adjointOf = (node: NodeId): Float64Array => (this.#adjoints.get(node) as Entry)[field];
    for (const entry of this.#adjoints.values()) entry[field].fill(0);
    this.#adjoints.get(this.#root)?.[field].set(seen(seed));
    for (const { from, to, partial } of this.#edges)
      addProducts(adjointOf(to), adjointOf(from), seen(sweep.at(partial)), count);
    for (const [node, { entries, columns }] of this.#splines) {
      const [{ pieces, weights }, adjoint] = [sweep.basisAt(node), adjointOf(node)];
      entries.forEach((entry, j) => {
        const [out, places, weight] = [entry[field], entry.columns, seen(weights[j])];
        for (let i = 0; i < count; i++) {
          const column = columns[pieces[i] + j];
          places[i] = column < 0 ? 0 : column;
          out[i] = column < 0 || adjoint[i] === 0 ? 0 : adjoint[i] * weight[i];
        }
      });
    }
  }
}
