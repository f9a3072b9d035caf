/** Checks of values that come from outside. A schema library's copy of them would lose a name such as `__proto__`. */
import { LIMITS } from "./language/limits.ts";
import type { Tensor } from "./model/problem.ts";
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
