/** The columns of long data. A template is a node in which leaves, the cells, stand for one row's entries. */
import { ON_PLACEHOLDERS, ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { splineAt } from "../../expression/splines.ts";
import { Basis } from "./basis.ts";
import { Sweep } from "./sweep.ts";

/** What is computed from the columns is kept, up to this many numbers: 240 MB. The rest is computed in every pass. */
const MOST_KEPT = 30_000_000;

/**
 * A part of a template that uses no variable is a constant in each row. Like any constant, it is what double precision
 * makes of it. All else is exact.
 */
export class Cells {
  readonly graph: Graph;
  /** Of the cells, and of what has been kept. */
  readonly columns = new Map<NodeId, Float64Array>();
  readonly #bases = new Map<string, Basis>();
  #kept = 0;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** A new cell. */
  add(values: Float64Array): NodeId {
    const cell = this.graph.placeholder();
    this.columns.set(cell, values);
    return cell;
  }

  cellsOf(roots: readonly NodeId[]): NodeId[] {
    return this.graph.reachable(roots, ON_PLACEHOLDERS).filter((node) => this.graph.kind[node] === "placeholder");
  }

  /** A template in every row. `x` is needed where it uses variables. */
  valuesOf(template: NodeId, length: number, x: Float64Array = new Float64Array(0)): Float64Array {
    const known = this.columns.get(template);
    if (known) return known;
    const values = new Float64Array(length);
    const sweep = new Sweep(this, [template], length);
    for (sweep.start(x); sweep.next();) values.set(sweep.at(template).subarray(0, sweep.count), sweep.from);
    if (this.graph.dependence[template] === ON_PLACEHOLDERS && this.#hasRoom(length))
      this.columns.set(template, values);
    return values;
  }

  /** The B-splines of a spline node in every row, if its argument is data and there is room for them. */
  basisOf(node: NodeId, length: number): Basis | undefined {
    const { graph } = this;
    const [t] = graph.args[node];
    const { knots, knotsKey, order } = splineAt(graph, node).layout;
    const key = `${t} ${knotsKey} ${order}`;
    if (!this.#bases.has(key) && !graph.dependsOn(t, ON_VARIABLES) && this.#hasRoom(length * (knots.degree + 2)))
      this.#bases.set(key, new Basis(knots, order, length).place(this.valuesOf(t, length), length));
    return this.#bases.get(key);
  }

  /** What a template is in each of some rows. */
  atRows(template: NodeId, rows: Iterable<number>): NodeId[] {
    const { graph, columns } = this;
    const nodes = graph.reachable([template], ON_PLACEHOLDERS);
    const images = new Map<NodeId, NodeId>();
    const imageOf = (node: NodeId): NodeId => images.get(node) ?? node;
    return Array.from(rows, (row) => {
      for (const node of nodes) {
        const column = columns.get(node);
        const folds = graph.dependence[node] === ON_PLACEHOLDERS || this.isSplineOfData(node);
        if (column) images.set(node, graph.constant(column[row]));
        else images.set(node, graph.rebuild(node, graph.args[node].map(imageOf), folds ? graph : graph.exact));
      }
      return imageOf(template);
    });
  }

  /** In each row such a spline is a few of its coefficients, with constant weights. */
  isSplineOfData(node: NodeId): boolean {
    const { kind, args, dependence } = this.graph;
    return kind[node] === "spline" && dependence[args[node][0]] === ON_PLACEHOLDERS;
  }

  #hasRoom(numbers: number): boolean {
    if (this.#kept + numbers > MOST_KEPT) return false;
    this.#kept += numbers;
    return true;
  }
}
