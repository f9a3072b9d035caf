import type { Problem, Tensor, VariableBlock } from "./problem.ts";
import type { NamedValues } from "./problem.ts";

function nest(x: Float64Array, offset: number, [length, ...rest]: readonly number[]): Tensor {
  if (length === undefined) return x[offset] + 0;
  const stride = sizeOf(rest);
  return Array.from({ length }, (_, k) => nest(x, offset + k * stride, rest));
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function nameVariables({ blocks }: Problem, x: Float64Array): NamedValues {
  return Object.fromEntries(blocks.map(({ name, offset, shape }) => [name, nest(x, offset, shape)]));
}

function flatten(value: Tensor): number[] {
  return typeof value === "number" ? [value] : value.flatMap(flatten);
}

function hasShape(value: Tensor, [length, ...rest]: readonly number[]): boolean {
  return typeof value === "number"
    ? length === undefined
    : value.length === length && value.every((entry) => hasShape(entry, rest));
}

/** A block's scalars, from a value of its shape or a flat list of its size; null for any other. */
export function scalarsFor({ shape }: VariableBlock, value: Tensor): number[] | null {
  const scalars = flatten(value);
  const fits =
    hasShape(value, shape) || hasShape(value, [sizeOf(shape)]) || (typeof value === "number" && sizeOf(shape) === 1);
  return fits && scalars.every(Number.isFinite) ? scalars : null;
}
