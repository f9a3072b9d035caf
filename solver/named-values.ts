/** Checks of values that come from outside. A schema library's copy of them would lose a name such as `__proto__`. */
import { LIMITS } from "./language/limits.ts";
import type { NamedVariables, Tensor, VariableValue } from "./model/problem.ts";
import type { NamedValues } from "./result.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isTensor(value: unknown, depth = 0): value is Tensor {
  if (!Array.isArray(value)) return Number.isFinite(value);
  return depth < LIMITS.nesting && value.every((entry) => isTensor(entry, depth + 1));
}

export function isNamedValues(value: unknown): value is NamedValues {
  return isRecord(value) && Object.values(value).every((entry) => isTensor(entry));
}

function isVariableValue(value: unknown, depth = 0): value is VariableValue {
  if (Array.isArray(value)) return depth < LIMITS.nesting && value.every((entry) => isVariableValue(entry, depth + 1));
  if (!isRecord(value)) return Number.isFinite(value);
  return Object.keys(value).length === 2 && Number.isFinite(value.re) && Number.isFinite(value.im);
}

export function isNamedVariables(value: unknown): value is NamedVariables {
  return isRecord(value) && Object.values(value).every((entry) => isVariableValue(entry));
}
