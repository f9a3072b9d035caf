import type { NodeId } from "../../expression/graph.ts";
import type { Tensor } from "../../model/problem.ts";

/** An array of nodes, in row-major order. */
export interface Table {
  readonly firstSubscripts: readonly number[];
  readonly shape: readonly number[];
  readonly nodes: readonly NodeId[];
}

export type Value = NodeId | Table;

export function nodesOf(value: Value): readonly NodeId[] {
  return typeof value === "number" ? [value] : value.nodes;
}

/** The list of `rows`, or null where it is empty or its rows differ in shape. */
export function stack(rows: readonly Value[]): Table | null {
  const shapeOf = (row: Value): readonly number[] => (typeof row === "number" ? [] : row.shape);
  if (rows.length === 0) return null;
  const inner = shapeOf(rows[0]);
  const isLikeFirst = (shape: readonly number[]): boolean =>
    shape.length === inner.length && shape.every((length, i) => length === inner[i]);
  if (!rows.every((row) => isLikeFirst(shapeOf(row)))) return null;
  const shape = [rows.length, ...inner];
  return {
    firstSubscripts: shape.map(() => 1),
    shape,
    nodes: inner.length === 0 ? (rows as NodeId[]) : rows.flatMap(nodesOf),
  };
}

export function nest(numbers: readonly number[], shape: readonly number[]): Tensor {
  if (shape.length <= 1) return shape.length === 0 ? numbers[0] : [...numbers];
  const stride = numbers.length / shape[0];
  return Array.from({ length: shape[0] }, (_, i) => nest(numbers.slice(i * stride, (i + 1) * stride), shape.slice(1)));
}

/** `x`, or `c[0, 0]`, `c[0, 1]` and so on. */
export function scalarNames(name: string, { firstSubscripts, shape }: Omit<Table, "nodes">): string[] {
  if (shape.length === 0) return [name];
  let prefixes = [`${name}[`];
  shape.forEach((length, axis) => {
    const after = axis === shape.length - 1 ? "]" : ", ";
    const longer: string[] = [];
    for (const prefix of prefixes)
      for (let i = 0; i < length; i++) longer.push(`${prefix}${firstSubscripts[axis] + i}${after}`);
    prefixes = longer;
  });
  return prefixes;
}
