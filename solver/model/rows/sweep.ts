/** Evaluates templates in double precision, on a block of rows at a time. */
import { isLeaf, ON_PLACEHOLDERS, type NodeId } from "../../expression/graph.ts";
import { valueOf } from "../../expression/nodes.ts";
import { OPERATORS, type OperatorName } from "../../expression/operators/index.ts";
import { splineAt } from "../../expression/splines.ts";
import { spend } from "../../numeric/watch.ts";
import { Basis } from "./basis.ts";
import type { Cells } from "./cells.ts";

/** Long enough to hide what a node costs to set up, and short enough to stay in the processor's cache. */
export const BLOCK = 1024;

export type BlockBasis = Pick<Basis, "pieces" | "weights">;

function operate(kind: OperatorName, out: Float64Array, [a, b = a, c = a]: Float64Array[], count: number): void {
  if (kind === "add") for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  else if (kind === "subtract") for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  else if (kind === "multiply") for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  else if (kind === "divide") for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  else if (kind === "negate") for (let i = 0; i < count; i++) out[i] = -a[i];
  else if (kind === "exp") for (let i = 0; i < count; i++) out[i] = Math.exp(a[i]);
  else if (kind === "power") for (let i = 0; i < count; i++) out[i] = b[i] === 2 ? a[i] * a[i] : a[i] ** b[i];
  else for (let i = 0, { evaluate } = OPERATORS[kind]; i < count; i++) out[i] = evaluate(a[i], b[i], c[i]);
}

function addWeighted(out: Float64Array, { pieces, weights }: BlockBasis, values: Float64Array, count: number): void {
  out.fill(0);
  weights.forEach((weight, j) => {
    for (let i = 0; i < count; i++) out[i] += weight[i] * values[pieces[i] + j];
  });
}

/** Use it as `for (sweep.start(x); sweep.next(); ) …`. */
export class Sweep {
  readonly cells: Cells;
  /** The first row of the block, and how many it has. */
  from = 0;
  count = 0;
  readonly #length: number;
  /** The nodes that differ from row to row, and those that do not. */
  readonly #varying: NodeId[] = [];
  readonly #uniform: NodeId[] = [];
  readonly #numbers = new Map<NodeId, number>();
  readonly #blocks = new Map<NodeId, Float64Array>();
  readonly #coefficients = new Map<NodeId, Float64Array>();
  readonly #bases = new Map<NodeId, Basis>();

  constructor(cells: Cells, roots: readonly NodeId[], length: number) {
    const { graph, columns } = cells;
    this.cells = cells;
    this.#length = length;
    const needed = new Set(roots);
    for (const node of needed) if (!columns.has(node)) for (const argument of graph.args[node]) needed.add(argument);
    for (const node of Int32Array.from(needed).sort())
      (graph.dependsOn(node, ON_PLACEHOLDERS) ? this.#varying : this.#uniform).push(node);
  }

  start(x: Float64Array): void {
    const { graph } = this.cells;
    const read = (node: NodeId): number => this.#numbers.get(node) ?? NaN;
    for (const node of this.#uniform) {
      const [kind, leaf] = [graph.kind[node], graph.value[node]];
      this.#numbers.set(node, kind === "variable" ? x[leaf] : isLeaf(kind) ? leaf : valueOf(graph, node, read));
      this.#blocks.get(node)?.fill(read(node));
    }
    for (const node of this.#varying)
      if (graph.kind[node] === "spline") this.#coefficients.set(node, this.byBSpline(node, read));
    this.from = this.count = 0;
  }

  /** Evaluates the next block. False after the last. */
  next(): boolean {
    this.from += this.count;
    this.count = Math.min(BLOCK, this.#length - this.from);
    if (this.count === 0) return false;
    spend(8 * BLOCK * this.#varying.length);
    for (const node of this.#varying) this.#evaluate(node);
    return true;
  }

  /** A node's values in the block. */
  at(node: NodeId): Float64Array {
    let block = this.#blocks.get(node);
    if (!block) this.#blocks.set(node, (block = new Float64Array(BLOCK).fill(this.#numbers.get(node) ?? NaN)));
    return block;
  }

  /** The B-splines of a spline node in the block. Its argument must be among the nodes swept. */
  basisAt(node: NodeId): BlockBasis {
    const { cells, from, count } = this;
    const kept = cells.basisOf(node, this.#length);
    if (kept) return { pieces: kept.pieces.subarray(from), weights: kept.weights.map((each) => each.subarray(from)) };
    const { knots, order } = splineAt(cells.graph, node).layout;
    const own = this.#bases.get(node) ?? new Basis(knots, order, BLOCK);
    this.#bases.set(node, own);
    return own.place(this.at(cells.graph.args[node][0]), count);
  }

  /** Something of each coefficient of a spline, at the place of its B-spline; `none` for those without one. */
  byBSpline(node: NodeId, read: (coefficient: NodeId) => number, none = 0): Float64Array {
    const { graph } = this.cells;
    const { knots, first } = splineAt(graph, node).layout;
    const values = new Float64Array(knots.breakpoints.length + knots.degree - 1).fill(none);
    values.set(graph.args[node].slice(1).map(read), first);
    return values;
  }

  #evaluate(node: NodeId): void {
    const { cells, from, count } = this;
    const column = cells.columns.get(node);
    if (column) return void this.#blocks.set(node, column.subarray(from, from + count));
    const out = this.at(node);
    const coefficients = this.#coefficients.get(node);
    if (coefficients) return addWeighted(out, this.basisAt(node), coefficients, count);
    const kind = cells.graph.kind[node] as OperatorName;
    const args = cells.graph.args[node].map((argument) => this.at(argument));
    operate(kind, out, args, count);
    if (kind === "add") for (let k = 2; k < args.length; k++) operate(kind, out, [out, args[k]], count);
  }
}
