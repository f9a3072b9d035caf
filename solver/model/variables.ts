import type { ComplexNumber, NamedVariables, Problem, VariableBlock, VariableValue } from "./problem.ts";

function nest(x: Float64Array, offset: number, [length, ...rest]: readonly number[], complex: boolean): VariableValue {
  if (length === undefined) return complex ? { re: x[offset] + 0, im: x[offset + 1] + 0 } : x[offset] + 0;
  const stride = sizeOf(rest) * (complex ? 2 : 1);
  return Array.from({ length }, (_, k) => nest(x, offset + k * stride, rest, complex));
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** A complex entry counts as two. */
export function countScalars(blocks: readonly VariableBlock[]): number {
  return blocks.reduce((count, { shape, complex }) => count + sizeOf(shape) * (complex ? 2 : 1), 0);
}

export function nameVariables({ blocks }: Problem, x: Float64Array): NamedVariables {
  return Object.fromEntries(
    blocks.map(({ name, offset, shape, complex = false }) => [name, nest(x, offset, shape, complex)]),
  );
}

export function entriesOf(value: VariableValue): (number | ComplexNumber)[] {
  return Array.isArray(value) ? value.flatMap(entriesOf) : [value];
}

function hasShape(value: VariableValue, [length, ...rest]: readonly number[]): boolean {
  return Array.isArray(value)
    ? value.length === length && value.every((entry) => hasShape(entry, rest))
    : length === undefined;
}

/** A block's scalars, from a value of its shape or a flat list of its size; null for any other. A complex entry gives two. */
export function scalarsFor({ shape, complex }: VariableBlock, value: VariableValue): number[] | null {
  const scalars = entriesOf(value).flatMap((entry) =>
    typeof entry === "number" ? (complex ? [entry, 0] : entry) : complex ? [entry?.re, entry?.im] : NaN,
  );
  const fits =
    hasShape(value, shape) || hasShape(value, [sizeOf(shape)]) || (!Array.isArray(value) && sizeOf(shape) === 1);
  return fits && scalars.every(Number.isFinite) ? scalars : null;
}
