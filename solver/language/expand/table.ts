import type { NodeId } from "../../expression/graph.ts";
import type { DataColumn } from "../../model/data.ts";
import type { Complex, Scalar } from "./complex.ts";

/** An array, in row-major order. One of a single subscript is a list, which counts as a column. */
export interface Table<Entry = NodeId> {
  readonly firstSubscripts: readonly number[];
  readonly shape: readonly number[];
  readonly nodes: readonly Entry[];
  /** A list that was a row of a matrix may also stand on the left of a product. */
  readonly wasRow?: boolean;
  /** The column of data that it is. */
  readonly column?: DataColumn;
  /** The columns from which it was computed, entry by entry, and the function that gave it. */
  readonly over?: readonly DataColumn[];
  readonly through?: string;
}

/** A real number, or an array of them. */
export type Value = NodeId | Table;

/** Anything that an expression can stand for. */
export type Quantity = Scalar | Table<Scalar>;

export function isTable<Entry>(quantity: Scalar | Table<Entry>): quantity is Table<Entry> {
  return typeof quantity !== "number" && "nodes" in quantity;
}

export function nodesOf(value: Value): readonly NodeId[];
export function nodesOf(value: Quantity): readonly Scalar[];
export function nodesOf(value: Quantity): readonly Scalar[] {
  return isTable(value) ? value.nodes : [value];
}

export const shapeOf = (quantity: Quantity): readonly number[] => (isTable(quantity) ? quantity.shape : []);

export function firstComplex(quantity: Quantity): Complex | undefined {
  if (typeof quantity === "number") return undefined;
  return nodesOf(quantity).find((entry) => typeof entry !== "number");
}

/** A computed array, whose subscripts count from 1. */
export function tableOf<Entry>(nodes: readonly Entry[], shape: readonly number[] = [nodes.length]): Table<Entry> {
  return { firstSubscripts: shape.map(() => 1), shape, nodes };
}

export function areEqual(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((length, i) => length === b[i]);
}

/** Whether it is a list, a row or a column. */
export function isVector(quantity: Quantity): quantity is Table<Scalar> {
  return (
    isTable(quantity) && (quantity.shape.length === 1 || (quantity.shape.length === 2 && quantity.shape.includes(1)))
  );
}

export function describeShape(quantity: Quantity): string {
  const shape = shapeOf(quantity);
  if (shape.length <= 1) return shape.length === 0 ? "a single number" : `a list of ${shape[0]}`;
  return `a ${shape.join(" × ")} ${shape.length > 2 ? "array" : shape[0] === 1 ? "row" : "matrix"}`;
}

/** The list of `rows`, or null where it is empty or its rows differ in shape. */
export function stack(rows: readonly Quantity[]): Table<Scalar> | null {
  if (rows.length === 0) return null;
  const inner = shapeOf(rows[0]);
  if (inner.length === 0) return rows.some(isTable) ? null : tableOf(rows as Scalar[]);
  if (!rows.every((row) => areEqual(shapeOf(row), inner))) return null;
  return tableOf(
    rows.flatMap((row) => nodesOf(row)),
    [rows.length, ...inner],
  );
}

type Nested<Entry> = Entry | Nested<Entry>[];

export function nest<Entry>(numbers: readonly Entry[], shape: readonly number[]): Nested<Entry> {
  if (shape.length <= 1) return shape.length === 0 ? numbers[0] : [...numbers];
  const stride = numbers.length / shape[0];
  return Array.from({ length: shape[0] }, (_, i) => nest(numbers.slice(i * stride, (i + 1) * stride), shape.slice(1)));
}

/** `x`, or `c[0, 0]`, `c[0, 1]` and so on. */
export function scalarNames(
  name: string,
  { firstSubscripts, shape }: Pick<Table, "firstSubscripts" | "shape">,
): string[] {
  if (shape.length === 0) return [name];
  let prefixes = [`${name}[`];
  for (let axis = 0; axis < shape.length; axis++) {
    const after = axis === shape.length - 1 ? "]" : ", ";
    const longer: string[] = [];
    for (let k = 0; k < prefixes.length; k++)
      for (let i = 0; i < shape[axis]; i++) longer.push(`${prefixes[k]}${firstSubscripts[axis] + i}${after}`);
    prefixes = longer;
  }
  return prefixes;
}
