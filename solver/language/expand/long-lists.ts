/**
 * Lists that are computed from long columns of data. Each is one template, whatever its length. Whatever does not know of
 * templates asks for its `nodes`, and so has it written out entry by entry, like any other list.
 */
import { substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, ON_PLACEHOLDERS, ON_UNFOLDED, ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { splineAt } from "../../expression/splines.ts";
import type { DataColumn } from "../../model/data.ts";
import { Cells } from "../../model/rows/cells.ts";
import type { Reduction } from "../../model/rows/reduction.ts";
import { LimitRefusal, Refusal } from "../errors.ts";
import { isReal, partsOfScalar, type Scalar } from "./complex.ts";
import type { Expansion } from "./expansion.ts";
import { isTable, type Quantity, type Table } from "./table.ts";

/** A shorter list is written out, which lets every method and every proof see all of it. */
export const MOST_WRITTEN_OUT = 1000;
/** A template takes a block of numbers for each node that varies with the row. */
const MOST_TEMPLATE_NODES = 5000;
/** So many rows in which a template has no value are expanded by themselves, to see whether that is an error. */
const MOST_RETRIED = 20;

/** What an expansion knows of long data. */
export class LongData {
  readonly cells: Cells;
  /** By sketch. */
  readonly reductions = new Map<NodeId, Reduction>();
  /** The number of rows of the template that is being expanded, or 0. Templates do not nest. */
  length = 0;
  /** Set where a reduction was used in a way that needs its rows. The text is then read again, without templates. */
  mustWriteOut = false;
  readonly checked = new Set<NodeId>();
  readonly converted = new WeakMap<Table<Scalar>, Scalar | null>();

  constructor(on: Expansion) {
    this.cells = new Cells(on.graph);
  }

  /** Runs a step within the template of so many rows, or with 0 outside of any. */
  within<T>(length: number, step: () => T): T {
    const enclosing = this.length;
    this.length = length;
    try {
      return step();
    } finally {
      this.length = enclosing;
    }
  }

  hasReduction(roots: readonly NodeId[]): boolean {
    const { reductions, cells } = this;
    return reductions.size > 0 && cells.graph.reachable(roots, ON_VARIABLES).some((node) => reductions.has(node));
  }

  /** Whether the nodes are made of numbers, variables and cells of this length alone. */
  areTemplates(roots: readonly NodeId[], length: number): boolean {
    const { graph, columns } = this.cells;
    if (roots.some((root) => graph.dependsOn(root, ON_INDICES | ON_UNFOLDED)) || this.hasReduction(roots)) return false;
    const nodes = graph.reachable(roots, ON_PLACEHOLDERS);
    const isSound = (node: NodeId): boolean =>
      graph.kind[node] === "placeholder" ? columns.get(node)?.length === length : graph.kind[node] !== "integral";
    return nodes.length <= MOST_TEMPLATE_NODES && nodes.every(isSound);
  }
}

export class LongList implements Table<Scalar> {
  readonly firstSubscripts = [1];
  readonly shape: readonly number[];
  readonly template: Scalar;
  readonly entryAt: (row: number) => Scalar;
  column?: DataColumn;
  over?: readonly DataColumn[];
  through?: string;
  #nodes: Scalar[] | undefined;

  constructor(template: Scalar, length: number, entryAt: (row: number) => Scalar) {
    this.template = template;
    this.shape = [length];
    this.entryAt = entryAt;
  }

  get nodes(): readonly Scalar[] {
    return (this.#nodes ??= Array.from({ length: this.shape[0] }, (_, row) => this.entryAt(row)));
  }
}

/** A matrix whose rows, or if it `isTurned` whose columns, are long lists. */
export class LongMatrix implements Table<Scalar> {
  readonly firstSubscripts = [1, 1];
  readonly shape: readonly number[];
  readonly lists: readonly Table<Scalar>[];
  readonly isTurned: boolean;
  #nodes: Scalar[] | undefined;

  constructor(lists: readonly Table<Scalar>[], isTurned: boolean) {
    this.lists = lists;
    this.isTurned = isTurned;
    this.shape = isTurned ? [lists[0].shape[0], lists.length] : [lists.length, lists[0].shape[0]];
  }

  get nodes(): readonly Scalar[] {
    const { lists } = this;
    return (this.#nodes ??= this.isTurned
      ? lists[0].nodes.flatMap((_, row) => lists.map(({ nodes }) => nodes[row]))
      : lists.flatMap(({ nodes }) => nodes));
  }
}

export const isLong = (quantity: Quantity): quantity is LongList | LongMatrix =>
  quantity instanceof LongList || quantity instanceof LongMatrix;

export const entryOf = (operand: Quantity, k: number): Scalar =>
  operand instanceof LongList ? operand.entryAt(k) : isTable(operand) ? operand.nodes[k] : operand;

/** The template of a long list, or a cell for a list of constants. A single number stands for itself. */
export function templateOf({ cells, converted }: LongData, quantity: Quantity): Scalar | null {
  if (quantity instanceof LongList) return quantity.template;
  if (!isTable(quantity)) return quantity;
  if (!converted.has(quantity)) {
    const { graph } = cells;
    const isPlain = quantity.shape.length === 1 && quantity.nodes.every((z) => isReal(z) && graph.isConstant(z));
    const values = isPlain ? Float64Array.from(quantity.nodes, (node) => graph.value[node as NodeId]) : null;
    converted.set(quantity, values?.every(Number.isFinite) ? cells.add(values) : null);
  }
  return converted.get(quantity) ?? null;
}

/** Null unless some of the operands, which have one shape, are long, and a template may be begun. */
export function templatesOf({ long }: Expansion, operands: readonly Quantity[]): Scalar[] | null {
  if (long === null || long.length > 0 || !operands.some((operand) => operand instanceof LongList)) return null;
  const templates = operands.map((operand) => templateOf(long, operand));
  return templates.includes(null) ? null : (templates as Scalar[]);
}

/** Expands a template. Null where that needs a constant, as a subscript does, or has a fault, which its rows will show. */
export function attemptTemplate<T>(long: LongData, length: number, step: () => T): T | null {
  try {
    return long.within(length, step);
  } catch (error) {
    if (error instanceof Refusal && !(error instanceof LimitRefusal)) return null;
    throw error;
  }
}

/** Has `retry` expand the rows where a constant is not finite, a divisor is 0, or a spline is asked for past its ends. */
export function checkRows(
  long: LongData,
  roots: readonly NodeId[],
  length: number,
  retry: (row: number) => unknown,
): void {
  const { cells, checked } = long;
  const { graph } = cells;
  const check = (node: NodeId, low: number, high: number, isDivisor: boolean): void => {
    if (graph.dependence[node] !== ON_PLACEHOLDERS) return;
    const values = cells.valuesOf(node, length);
    for (let row = 0, retried = 0; row < length && retried < MOST_RETRIED; row++) {
      if (values[row] >= low && values[row] <= high && !(isDivisor && values[row] === 0)) continue;
      retry(row);
      retried++;
    }
  };
  const most = Number.MAX_VALUE;
  for (const node of graph.reachable(roots, ON_PLACEHOLDERS)) {
    if (checked.has(node) || !graph.dependsOn(node, ON_VARIABLES)) continue;
    const { low, high } = graph.kind[node] === "spline" ? splineAt(graph, node).domain : { low: -most, high: most };
    graph.args[node].forEach((argument, k) => check(argument, low, high, k === 1 && graph.kind[node] === "divide"));
    checked.add(node);
  }
  for (const root of roots) check(root, -most, most, false);
}

/** The list with a template, or the matrix with a list of them for each row. Null where these are none. */
export function longArrayOf(
  long: LongData,
  template: Quantity | null,
  length: number,
  rowAt: (row: number) => Quantity,
): LongList | LongMatrix | null {
  if (template === null || (isTable(template) && (template.shape.length > 1 || isLong(template)))) return null;
  const entries = isTable(template) ? template.nodes : [template];
  const roots = entries.flatMap(partsOfScalar);
  if (entries.length === 0 || !long.areTemplates(roots, length)) return null;
  checkRows(long, roots, length, rowAt);
  const lists = entries.map((entry, k) => new LongList(entry, length, (row) => entryOf(rowAt(row), k)));
  return isTable(template) ? new LongMatrix(lists, true) : lists[0];
}

/** The rows of a matrix, if they are lists of one length of which some are long. */
export function stackLong(rows: readonly Quantity[]): LongMatrix | null {
  const first = rows.find((row) => row instanceof LongList);
  const fits = (row: Quantity): boolean => isTable(row) && row.shape.length === 1 && row.shape[0] === first?.shape[0];
  return first && rows.every(fits) ? new LongMatrix(rows as Table<Scalar>[], false) : null;
}

/** A template whose cells are those of some of its rows. */
export function gathered({ cells }: LongData, template: Scalar, pick: (column: Float64Array) => Float64Array): Scalar {
  const { graph, columns } = cells;
  const parts = partsOfScalar(template);
  const images = new Map(
    cells.cellsOf(parts).map((cell) => [cell, cells.add(pick(columns.get(cell) as Float64Array))]),
  );
  const [re, im] = parts.map((part) => substitute(graph, part, images));
  return isReal(template) ? re : { re, im, origin: template.origin };
}
