/** Counters that run over long data, and sums and maxima over its rows. */
import { ON_PLACEHOLDERS, ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { sampleRows, valueOfReduction, type Reduction } from "../../model/rows/reduction.ts";
import { LIMITS } from "../limits.ts";
import type { Counter, Element, Expression, Quantifier } from "../syntax/tree.ts";
import { byParts, partsOfScalar, type Scalar } from "./complex.ts";
import { choose, expandCondition } from "./conditions.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandRange } from "./counters.ts";
import { expand } from "./expressions.ts";
import {
  attemptTemplate,
  checkRows,
  gathered,
  isLong,
  longArrayOf,
  LongList,
  MOST_WRITTEN_OUT,
  templateOf,
  type LongData,
  type LongMatrix,
} from "./long-lists.ts";
import { nodesOf, type Quantity, type Table } from "./table.ts";

/** How the rows of a reduction are counted. */
export type Numbering = Pick<Reduction, "name" | "numbers" | "length">;

/** A counter with a cell in its slot of `frame`. */
interface CountedRows extends Numbering {
  readonly numbers: Float64Array;
  readonly frame: Frame;
  readonly frameAt: (row: number) => Frame;
}

const SKETCHED_ROWS = 4;

export const numberingOf = (length: number): Numbering => ({ name: "row", length });

/** The sum or the largest of a template over all rows. */
export function reduce(long: LongData, kind: Reduction["kind"], template: NodeId, numbering: Numbering): NodeId {
  const { cells, reductions } = long;
  const { graph } = cells;
  const { name, numbers, length } = numbering;
  if (!graph.dependsOn(template, ON_VARIABLES))
    return graph.constant(valueOfReduction(cells, { kind, template, length }));
  if (!graph.dependsOn(template, ON_PLACEHOLDERS))
    return kind === "max" ? template : graph.apply("multiply", graph.constant(length), template);
  const rows = cells.atRows(template, sampleRows(length, SKETCHED_ROWS));
  const few = kind === "sum" ? graph.sum(rows) : rows.reduce((a, b) => graph.apply("max", a, b));
  // Nothing that a text can write is this node, and no simplification opens it.
  const tag = graph.constant(1 + graph.keyOf(`${kind} of ${template} for ${name} from ${numbers?.[0]}`));
  const sketch = graph.apply("given", few, graph.apply("given", graph.apply("add", graph.variable(0), tag), few));
  reductions.set(sketch, { kind, template, name, numbers, length });
  return sketch;
}

export function sumOfList({ long }: Expansion, { template, shape }: LongList): Scalar {
  return byParts(template, (part) => reduce(long as LongData, "sum", part, numberingOf(shape[0])));
}

/** A reduction has no derivative or integral of its own. */
export function needRowsOf({ long }: Expansion, root: NodeId): NodeId {
  if (long?.hasReduction([root])) long.mustWriteOut = true;
  return root;
}

/** The values of a counter for which conditions on the data hold. Null where they are not on the data alone. */
function meeting(
  on: Expansion,
  long: LongData,
  rows: CountedRows,
  conditions: readonly Expression[],
): Float64Array | null {
  const { graph } = on;
  const [no, yes] = [graph.constant(0), graph.constant(1)];
  const test = attemptTemplate(long, rows.length, () =>
    conditions.reduceRight((rest, written) => {
      const condition = expandCondition(on, written, rows.frame);
      return typeof condition === "boolean" ? (condition ? rest : no) : choose(graph, condition, rest, no);
    }, yes),
  );
  if (test === null || graph.dependsOn(test, ON_VARIABLES) || !long.areTemplates([test], rows.length)) return null;
  const holds = long.cells.valuesOf(test, rows.length);
  return holds.includes(NaN) ? null : rows.numbers.filter((_, row) => holds[row] === 1);
}

/** Null where the counter is to take its values one by one. */
function countRows(
  on: Expansion,
  { name, range, slot }: Counter,
  frame: Frame,
  conditions: readonly Expression[] = [],
): CountedRows | null {
  const { long, graph } = on;
  if (long === null || long.length > 0) return null;
  const { first, length } = expandRange(on, range, frame);
  if (length <= MOST_WRITTEN_OUT || length > LIMITS.dataRows) return null;
  const outer = frame.slice();
  const frameWith = (value: NodeId): Frame => Object.assign(outer.slice(), { [slot]: value });
  const over = (numbers: Float64Array): CountedRows => ({
    name,
    numbers,
    length: numbers.length,
    frame: frameWith(long.cells.add(numbers)),
    frameAt: (row) => frameWith(graph.constant(numbers[row])),
  });
  const all = over(new Float64Array(length).map((_, row) => first + row));
  if (conditions.length === 0) return all;
  const some = meeting(on, long, all, conditions);
  return some && some.length > MOST_WRITTEN_OUT ? over(some) : null;
}

/** What `body` gives for each value of a counter, as one long array. */
export function listOverRows(
  on: Expansion,
  counter: Counter,
  frame: Frame,
  body: (frame: Frame) => Quantity,
): LongList | LongMatrix | null {
  const rows = countRows(on, counter, frame);
  if (rows === null || on.long === null) return null;
  const template = attemptTemplate(on.long, rows.length, () => body(rows.frame));
  return longArrayOf(on.long, template, rows.length, (row) => body(rows.frameAt(row)));
}

/** Within a template, the entry of a list whose subscript is another in each row. Null for any other. */
export function entryInEachRow(
  on: Expansion,
  { subscripts }: Element,
  table: Table<Scalar>,
  frame: Frame,
): Scalar | null {
  const { long, graph } = on;
  if (long === null || long.length === 0 || subscripts.length > 1 || subscripts[0].kind === "slice") return null;
  const subscript = expand(on, subscripts[0], frame);
  if (typeof subscript !== "number" || graph.dependence[subscript] !== ON_PLACEHOLDERS) return null;
  const template = long.areTemplates([subscript], long.length) ? templateOf(long, table) : null;
  if (template === null) return null;
  const [[first], [length]] = [table.firstSubscripts, table.shape];
  const rows = long.cells.valuesOf(subscript, long.length).map((value) => value - first);
  if (!rows.every((row) => Number.isInteger(row) && row >= 0 && row < length)) return null;
  const isWhole = length === long.length && rows.every((row, k) => row === k);
  return isWhole ? template : gathered(long, template, (column) => rows.map((row) => column[row]));
}

/** `length` entries of a long list, from its row `from` on. */
export function sliceOf(long: LongData, list: LongList, from: number, length: number): LongList {
  const cut = (values: Float64Array): Float64Array => values.subarray(from, from + length);
  return new LongList(gathered(long, list.template, cut), length, (row) => list.entryAt(from + row));
}

/** Whether a list is long, and constant in each row. */
export function isLongData({ graph }: Expansion, quantity: Quantity): boolean {
  const { template } = quantity instanceof LongList ? quantity : { template: null };
  return template !== null && partsOfScalar(template).every((part) => !graph.dependsOn(part, ON_VARIABLES));
}

/** A statement that holds in every row. */
export interface EveryRow extends Numbering {
  /** Expands its expressions in one row, for the error that this may give. */
  readonly retry: (row: number) => unknown;
}

/** What is at most 0 just where a template is in every row. */
export function inEveryRow({ long }: Expansion, template: NodeId, rows: EveryRow | undefined): NodeId {
  if (long === null || rows === undefined) return template;
  if (!long.areTemplates([template], rows.length)) {
    long.mustWriteOut = true;
    return template;
  }
  checkRows(long, [template], rows.length, rows.retry);
  return reduce(long, "max", template, rows);
}

/** Visits a statement once for all values of its only counter. Returns whether that could be done. */
export function forAllRows(
  on: Expansion,
  quantifier: Quantifier | null,
  expressions: readonly Expression[],
  visit: (frame: Frame, rows: EveryRow) => void,
): boolean {
  const [counter, other] = quantifier?.binders ?? [];
  const rows =
    counter?.kind === "counter" && other === undefined ? countRows(on, counter, [], quantifier?.conditions) : null;
  const { long } = on;
  if (rows === null || long === null) return false;
  const expandAll = (frame: Frame): Quantity[] => expressions.map((each) => expand(on, each, frame));
  const sides = attemptTemplate(long, rows.length, () => expandAll(rows.frame));
  if (sides === null || sides.some(isLong)) return false;
  if (!long.areTemplates(sides.flatMap((side) => nodesOf(side)).flatMap(partsOfScalar), rows.length)) return false;
  long.within(rows.length, () => visit(rows.frame, { ...rows, retry: (row) => expandAll(rows.frameAt(row)) }));
  return true;
}

/** Within a template, a cell for a function that only constants have, such as `floor`. Null unless its arguments are data. */
export function cellOfValues(
  long: LongData,
  args: readonly Scalar[],
  evaluate: (a: number, b: number) => number,
): NodeId | null {
  const { cells, length } = long;
  const nodes = args.filter((each) => typeof each === "number");
  const dependence = nodes.reduce((mask, node) => mask | cells.graph.dependence[node], 0);
  if (nodes.length < args.length || dependence !== ON_PLACEHOLDERS || !long.areTemplates(nodes, length)) return null;
  const [a, b = a] = nodes.map((node) => cells.valuesOf(node, length));
  return cells.add(a.map((value, row) => evaluate(value, b[row])));
}
