/** Values of variables that have more digits than a double. */
import { isDecimal } from "../numeric/digits/decimal.ts";
import type { NamedVariables, Problem, VariableValue } from "./problem.ts";
import { sizeOf } from "./variables.ts";

export type Decimals = string | readonly Decimals[];

/** Shaped like the variables, with a decimal string for each number. */
export type NamedDecimals = Record<string, Decimals>;

const MOST_SUBSCRIPTS = 20;

function isDecimals(value: unknown, depth = 0): boolean {
  if (typeof value === "string") return isDecimal(value);
  return Array.isArray(value) && depth < MOST_SUBSCRIPTS && value.every((entry) => isDecimals(entry, depth + 1));
}

export function isNamedDecimals(value: unknown): value is NamedDecimals {
  const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
  return isRecord && Object.values(value).every((entry) => isDecimals(entry));
}

/** `decimals` has an entry for each scalar variable. */
export function nameDecimals({ blocks }: Pick<Problem, "blocks">, decimals: readonly string[]): NamedDecimals {
  const nest = (offset: number, [length, ...rest]: readonly number[]): Decimals =>
    length === undefined ? decimals[offset] : Array.from({ length }, (_, k) => nest(offset + k * sizeOf(rest), rest));
  return Object.fromEntries(blocks.map(({ name, offset, shape }) => [name, nest(offset, shape)]));
}

export function scalarsOf(value: Decimals | VariableValue): (string | number)[] {
  if (typeof value !== "object") return [value];
  return "re" in value ? [value.re, value.im] : value.flatMap(scalarsOf);
}

/** The nearest doubles. What is no decimal becomes NaN. */
export function inDoubles(values: NamedVariables | NamedDecimals): NamedVariables {
  const round = (value: Decimals | VariableValue): VariableValue =>
    Array.isArray(value)
      ? value.map(round)
      : typeof value !== "string"
        ? (value as VariableValue)
        : isDecimal(value)
          ? Number(value)
          : NaN;
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, round(value)]));
}

/** One decimal for each scalar variable, from values of the right shapes. Null unless some are given as strings. */
export function decimalsOf({ blocks, names }: Problem, values: NamedVariables | NamedDecimals): string[] | null {
  const scalars = blocks.flatMap(({ name }) => scalarsOf(Object.hasOwn(values, name) ? values[name] : []));
  return scalars.some((scalar) => typeof scalar === "string") ? names.map((_, j) => String(scalars[j] ?? 0)) : null;
}
