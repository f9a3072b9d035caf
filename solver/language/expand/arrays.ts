/** Arithmetic on whole arrays. */
import { ON_VARIABLES } from "../../expression/graph.ts";
import type { DataColumn } from "../../model/data.ts";
import type { Span } from "../errors.ts";
import { conjugate, isReal, multiply, sum, type Scalar } from "./complex.ts";
import type { Expansion } from "./expansion.ts";
import { attemptTemplate, entryOf, isLong, longArrayOf, LongList, LongMatrix, templatesOf } from "./long-lists.ts";
import { sumOfList } from "./over-rows.ts";
import {
  areEqual,
  describeShape,
  isTable,
  isVector,
  shapeOf,
  stack,
  tableOf,
  type Quantity,
  type Table,
} from "./table.ts";

/** A matrix of one column is a list. */
const plainShape = ({ shape }: Table<Scalar>): readonly number[] =>
  shape.length === 2 && shape[1] === 1 ? [shape[0]] : shape;

export function refuseShapes(on: Expansion, span: Span, a: Quantity, b: Quantity, cure: string): Error {
  return on.refuse(span, `joins ${describeShape(a)} with ${describeShape(b)}. ${cure}`);
}

/** The first array among the operands, which all others must match; null where all are single numbers. */
export function commonShape(on: Expansion, span: Span, operands: readonly Quantity[]): Table<Scalar> | null {
  if (!operands.some(isTable)) return null;
  const [first, ...others] = operands.filter((operand) => isTable(operand));
  const odd = others.find((other) => !areEqual(plainShape(other), plainShape(first)));
  if (odd === undefined) return first;
  const isTurned = isVector(first) && isVector(odd) && first.nodes.length === odd.nodes.length;
  throw refuseShapes(
    on,
    span,
    first,
    odd,
    isTurned ? "Transpose one of them with '." : "They must have the same shape.",
  );
}

const columnsUnder = (tables: readonly Table<Scalar>[]): DataColumn[] => [
  ...new Set(tables.flatMap(({ column, over = [] }) => (column ? [column] : over))),
];

/** As `spread`, once for all rows. Null where that cannot be done. */
function spreadLong(
  on: Expansion,
  span: Span,
  operands: readonly Quantity[],
  act: (...entries: Scalar[]) => Quantity,
): Quantity | null {
  const [length] = commonShape(on, span, operands)?.shape ?? [];
  const matrix = operands.find((operand) => operand instanceof LongMatrix);
  const isAlike = (operand: Quantity): boolean =>
    !isTable(operand) || (operand instanceof LongMatrix && operand.isTurned === matrix?.isTurned);
  if (matrix && operands.every(isAlike)) {
    const partsAt = (k: number): Quantity[] =>
      operands.map((each) => (each instanceof LongMatrix ? each.lists[k] : each));
    const lists = matrix.lists.map((_, k) => spreadLong(on, span, partsAt(k), act));
    return lists.every((list) => list instanceof LongList) ? new LongMatrix(lists, matrix.isTurned) : null;
  }
  const templates = templatesOf(on, operands);
  if (templates === null || on.long === null) return null;
  const template = attemptTemplate(on.long, length, () => act(...templates));
  const array = longArrayOf(on.long, template, length, (row) => {
    on.spend(2, span);
    return act(...operands.map((operand) => entryOf(operand, row)));
  });
  if (array instanceof LongList) array.over = columnsUnder(operands.filter((operand) => isTable(operand)));
  return array;
}

/** The sum of the products of two lists' entries. */
export function sumOfProducts(
  on: Expansion,
  span: Span,
  a: Table<Scalar>,
  b: Table<Scalar>,
  conjugates: boolean,
): Scalar {
  const { graph } = on;
  const times = (u: Scalar, v: Scalar): Scalar => multiply(graph, conjugates ? conjugate(graph, u) : u, v);
  const products = on.long && areEqual(a.shape, b.shape) ? spreadLong(on, span, [a, b], times) : null;
  if (products instanceof LongList) return sumOfList(on, products);
  on.spend(2 * a.nodes.length, span);
  return sum(
    graph,
    a.nodes.map((entry, k) => times(entry, b.nodes[k])),
  );
}

/** A long matrix times a list. */
function multiplyLong(on: Expansion, span: Span, { lists, isTurned }: LongMatrix, list: Table<Scalar>): Quantity {
  const { graph } = on;
  if (!isTurned)
    return matrixOf(
      lists.map((row) => sumOfProducts(on, span, row, list, false)),
      lists.length,
      1,
    );
  return spread(on, span, lists, (...row) =>
    on.finite(
      sum(
        graph,
        row.map((entry, k) => multiply(graph, entry, list.nodes[k])),
      ),
      span,
    ),
  );
}

/** Applies `act` entry by entry. A single number is spread over the arrays. Where `act` gives lists, they become rows. */
export function spread(
  on: Expansion,
  span: Span,
  operands: readonly Quantity[],
  act: (...entries: Scalar[]) => Quantity,
): Quantity {
  if (!operands.some(isTable)) return act(...(operands as Scalar[]));
  const long = on.long && spreadLong(on, span, operands, act);
  if (long) return long;
  const { shape, nodes } = commonShape(on, span, operands) ?? tableOf([]);
  const results = nodes.map((_, k) => {
    on.spend(2, span);
    return act(...operands.map((operand) => entryOf(operand, k)));
  });
  const rows = results.length === 0 ? tableOf([]) : stack(results);
  if (rows === null) throw on.refuse(span, "gives arrays of different shapes for different entries.");
  const tables = operands.filter((operand) => isTable(operand));
  return {
    ...tableOf(rows.nodes, [...shape, ...rows.shape.slice(1)]),
    over: columnsUnder(tables),
    wasRow: tables.every(({ wasRow }) => wasRow),
  };
}

/** Notes a column of data that is set against a formula in the variables, so that the fit can be drawn. */
export function noteFit(on: Expansion, a: Quantity, b: Quantity): void {
  if (!isTable(a) || !isTable(b)) return;
  const [{ column: measured }, formula] = a.column ? [a, b] : [b, a];
  if (measured === undefined || on.fits.some((fit) => fit.measured === measured)) return;
  const { over: inputs = [], through: definition = null } = formula;
  const nodes = formula instanceof LongList ? [formula.template] : formula.nodes;
  if (!nodes.every(isReal) || !nodes.some((node) => on.graph.dependsOn(node, ON_VARIABLES))) return;
  if (formula instanceof LongList) on.fits.push({ measured, modelled: nodes[0], inputs, definition });
  else if (nodes.every((node) => on.graph.dependence[node] <= ON_VARIABLES))
    on.fits.push({ measured, modelled: nodes, inputs, definition });
}

/** A column comes out as a list, and 1 × 1 as a number. */
function matrixOf(nodes: readonly Scalar[], rows: number, columns: number): Quantity {
  return columns > 1 ? tableOf(nodes, [rows, columns]) : rows === 1 ? nodes[0] : tableOf(nodes);
}

export function transpose(on: Expansion, span: Span, array: Quantity, conjugates: boolean): Quantity {
  const flip = (entry: Scalar): Scalar => (conjugates ? conjugate(on.graph, entry) : entry);
  if (!isTable(array)) return flip(array);
  if (isLong(array)) {
    const lists = (array instanceof LongList ? [array] : array.lists).map(
      (list) => spread(on, span, [list], flip) as Table<Scalar>,
    );
    const isTurned = array instanceof LongMatrix && !array.isTurned;
    return isTurned && lists.length === 1 ? lists[0] : new LongMatrix(lists, isTurned);
  }
  if (array.shape.length > 2)
    throw on.refuse(span, `transposes ${describeShape(array)}. Only a list or a matrix has a transpose.`);
  const [rows, columns = 1] = array.shape;
  on.spend(array.nodes.length, span);
  const nodes = array.nodes.map((_, k) => flip(array.nodes[(k % rows) * columns + Math.floor(k / rows)]));
  return tableOf(nodes, rows === 1 ? [columns] : [columns, rows]);
}

export function multiplyMatrices(on: Expansion, span: Span, a: Table<Scalar>, b: Table<Scalar>): Quantity {
  const { graph } = on;
  const [inner, columns = 1] = b.shape;
  const [rows, width = 1] = a.wasRow && a.shape.length === 1 && a.shape[0] === inner ? [1, inner] : a.shape;
  if (width !== inner || a.shape.length > 2 || b.shape.length > 2) {
    const cure = areEqual(a.shape, b.shape)
      ? `Write ".*" to multiply entry by entry${isVector(a) ? ", or dot(a, b) for the inner product" : ""}.`
      : `A product needs as many columns on its left as rows on its right, but there are ${width} and ${inner}.`;
    throw refuseShapes(on, span, a, b, cure);
  }
  if (a instanceof LongMatrix && b.shape.length === 1) return multiplyLong(on, span, a, b);
  const isUsed = (entry: Scalar): boolean => !isReal(entry) || !graph.equals(entry, 0);
  const nodes: Scalar[] = [];
  for (let i = 0; i < rows; i++) {
    const used: number[] = [];
    for (let k = 0; k < inner; k++) if (isUsed(a.nodes[i * inner + k])) used.push(k);
    for (let j = 0; j < columns; j++) {
      on.spend(1 + used.length, span);
      nodes.push(
        on.finite(
          sum(
            graph,
            used.map((k) => multiply(graph, a.nodes[i * inner + k], b.nodes[k * columns + j])),
          ),
          span,
        ),
      );
    }
  }
  return matrixOf(nodes, rows, columns);
}

export function matrixPower(on: Expansion, span: Span, matrix: Quantity, exponent: Quantity): Quantity {
  const [rows, columns, further] = shapeOf(matrix);
  const k = typeof exponent === "number" && on.graph.isConstant(exponent) ? on.graph.value[exponent] : NaN;
  if (!isTable(matrix) || rows !== columns || further !== undefined || !Number.isInteger(k) || k < 0) {
    const cure = 'Write ".^" for the power of each entry. With "^", only a square matrix has powers, from 0 up.';
    throw refuseShapes(on, span, matrix, exponent, cure);
  }
  if (k === 0)
    return tableOf(
      matrix.nodes.map((_, at) => on.graph.constant(Number(at % (rows + 1) === 0))),
      matrix.shape,
    );
  let product: Quantity = matrix;
  for (let i = 1; i < k; i++)
    product = multiplyMatrices(on, span, isTable(product) ? product : tableOf([product]), matrix);
  return product;
}
