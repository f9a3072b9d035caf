import { counted } from "../errors.ts";
import type { Element, Expression } from "../syntax/tree.ts";
import type { Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandRange, expandWhole } from "./counters.ts";
import { expand } from "./expressions.ts";
import { LongList, MOST_WRITTEN_OUT } from "./long-lists.ts";
import { entryInEachRow, sliceOf } from "./over-rows.ts";
import { isTable, isVector, tableOf, type Quantity, type Table } from "./table.ts";

/** The subscripts that are taken along one axis. A slice keeps its axis; a single subscript drops it. */
interface Selection {
  readonly first: number;
  readonly length: number;
  readonly isSlice: boolean;
}

function select(on: Expansion, subscript: Expression, frame: Frame, table: Table<Scalar>, axis: number): Selection {
  if (subscript.kind !== "slice")
    return { first: expandWhole(on, subscript, frame, "a subscript"), length: 1, isSlice: false };
  if (subscript.range !== null) return { ...expandRange(on, subscript.range, frame), isSlice: true };
  return { first: table.firstSubscripts[axis], length: table.shape[axis], isSlice: true };
}

function refuseRange(
  on: Expansion,
  element: Element,
  { firstSubscripts, shape }: Table<Scalar>,
  selections: Selection[],
): Error {
  const name = on.source.excerpt(element.array);
  const written = selections.map(({ first, length, isSlice }) => (isSlice ? `${first}:${first + length - 1}` : first));
  const asked = `${name}[${written.join(", ")}]`;
  const last = firstSubscripts.map((first, axis) => first + shape[axis] - 1);
  const fault = asked === on.source.excerpt(element) ? "is out of range" : `asks for ${asked}, which is out of range`;
  return on.refuse(
    element,
    `${fault}. The entries run from ${name}[${firstSubscripts.join(", ")}] to ${name}[${last.join(", ")}].`,
  );
}

function expandSubscripted(on: Expansion, element: Element, frame: Frame): Table<Scalar> {
  const { array, subscripts } = element;
  const table = expand(on, array, frame);
  if (isTable(table) && subscripts.length === table.shape.length) return table;
  if (subscripts.length === 1 && isVector(table) && table.firstSubscripts.every((first) => first === 1))
    return tableOf(table.nodes);
  const name = on.source.excerpt(array);
  if (!isTable(table))
    throw on.refuse(element, `has a subscript, but ${name} is a single number. Write "*" for a product.`);
  throw on.refuse(element, `has ${counted(subscripts.length, "subscript")}, but ${name} takes ${table.shape.length}.`);
}

/** An entry, or a slice, whose own subscripts count from 1. */
export function expandElement(on: Expansion, element: Element, frame: Frame): Quantity {
  const table = expandSubscripted(on, element, frame);
  const varying = on.long && entryInEachRow(on, element, table, frame);
  if (varying !== null) return varying;
  const selections: Selection[] = [];
  let position = 0;
  let isEntry = !(on.long && table instanceof LongList);
  for (let axis = 0; axis < element.subscripts.length; axis++) {
    const selection = select(on, element.subscripts[axis], frame, table, axis);
    const offset = selection.first - table.firstSubscripts[axis];
    isEntry &&= !selection.isSlice && offset >= 0 && offset < table.shape[axis];
    position = position * table.shape[axis] + offset;
    selections.push(selection);
  }
  return isEntry ? table.nodes[position] : selected(on, element, table, selections);
}

/** A slice, or a part of a long list. */
function selected(on: Expansion, element: Element, table: Table<Scalar>, selections: Selection[]): Quantity {
  if (on.long && table instanceof LongList) {
    const [{ first, length, isSlice }] = selections;
    if (length > 0 && (first < 1 || first + length - 1 > table.shape[0]))
      throw refuseRange(on, element, table, selections);
    if (length > MOST_WRITTEN_OUT) return sliceOf(on.long, table, first - 1, length);
    return isSlice ? tableOf(Array.from({ length }, (_, k) => table.entryAt(first - 1 + k))) : table.entryAt(first - 1);
  }
  let positions = [0];
  selections.forEach(({ first, length }, axis) => {
    const [offset, size] = [first - table.firstSubscripts[axis], table.shape[axis]];
    if (length > 0 && (offset < 0 || offset + length > size)) throw refuseRange(on, element, table, selections);
    positions = positions.flatMap((before) => Array.from({ length }, (_, k) => before * size + offset + k));
  });
  on.spend(positions.length, element);
  const shape = selections.filter(({ isSlice }) => isSlice).map(({ length }) => length);
  const wasRow = selections.length === 2 && !selections[0].isSlice;
  return {
    ...tableOf(
      positions.map((position) => table.nodes[position]),
      shape,
    ),
    wasRow,
  };
}
