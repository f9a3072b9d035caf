/** The exchange of rows: the largest of a few stands in for the largest of all, and the worst of the rest join them. */
import { encloseMaximum, Enclosure } from "../../certify/rows/enclosure.ts";
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import type { Cells } from "../../model/rows/cells.ts";
import type { Reduction } from "../../model/rows/reduction.ts";
import type { Interval } from "../../numeric/intervals/interval.ts";
import { extremeRows, highestInStretches, highestRows, spreadRows } from "./choose.ts";

/** The working set starts with about this many rows, gains up to twice as many in a round, and then keeps the highest. */
const WORKING_ROWS = { least: 24, forAVariable: 2 };

export class Maximum {
  readonly reduction: Reduction;
  /** What each row of the working set comes to. */
  readonly working = new Map<number, NodeId>();
  readonly #cells: Cells;
  readonly #enclosure: Enclosure;
  readonly #columns: Float64Array[];
  readonly #quota: number;
  /** Of every row, at the point that was last enclosed. */
  readonly #values: Float64Array;
  /** A row is dropped once only, so that the exchange cannot go round in circles. */
  readonly #dropped = new Set<number>();
  #rounds = 0;

  constructor(cells: Cells, reduction: Reduction) {
    const { graph } = cells;
    const { template, length } = reduction;
    const variables = graph.reachable([template], ON_VARIABLES).filter((node) => graph.kind[node] === "variable");
    this.reduction = reduction;
    this.#cells = cells;
    this.#enclosure = new Enclosure(cells, template, length);
    this.#columns = cells.cellsOf([template]).map((cell) => cells.valuesOf(cell, length));
    this.#quota = Math.max(WORKING_ROWS.least, WORKING_ROWS.forAVariable * variables.length);
    this.#values = new Float64Array(length);
    this.#add(spreadRows(this.#columns, length, this.#quota));
  }

  get standIn(): NodeId {
    return [...this.working.values()].reduce((a, b) => this.#cells.graph.apply("max", a, b));
  }

  /** At the point that was last enclosed. */
  get highestRow(): number {
    return extremeRows(this.#values)[1];
  }

  enclose(x: Float64Array): Interval {
    return encloseMaximum(this.#enclosure, x, this.#values);
  }

  /** Takes in rows that were above `least`, and above the whole working set. Returns whether there were any. */
  exchange(least: number): boolean {
    const [values, quota] = [this.#values, this.#quota];
    const working = [...this.working.keys()].sort((a, b) => values[b] - values[a] || a - b);
    const floor = Math.max(least, values[working[0]]);
    // The highest rows lie side by side, at one peak. Stretches of the rows, and of each column in turn, find the others.
    const column = this.#columns[this.#rounds++ % this.#columns.length];
    const fresh = [
      ...highestRows(values, floor, quota >> 2),
      ...highestInStretches(values, floor, quota >> 1),
      ...highestInStretches(values, floor, quota, column),
    ];
    if (fresh.length === 0) return false;
    for (const row of working.slice(2 * quota)) {
      if (!this.#dropped.has(row)) this.working.delete(row);
      this.#dropped.add(row);
    }
    this.#add(fresh);
    return true;
  }

  #add(rows: readonly number[]): void {
    this.#cells.atRows(this.reduction.template, rows).forEach((node, k) => this.working.set(rows[k], node));
  }
}
