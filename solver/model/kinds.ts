/** Variables that take only the whole multiples of a step. */
import { multipleOf } from "../numeric/multiples.ts";
import type { Problem } from "./problem.ts";

/** 0 for a variable that has none. */
export function stepOf({ kinds }: Problem, variable: number): number {
  const kind = kinds.get(variable);
  return kind && "step" in kind ? kind.step : 0;
}

export function steppedVariables(problem: Problem): number[] {
  return [...problem.kinds.keys()].filter((variable) => stepOf(problem, variable) > 0);
}

export function isDiscrete(problem: Problem): boolean {
  return steppedVariables(problem).length > 0;
}

export function nearestMultiple(value: number, step: number): number {
  return multipleOf(Math.round(value / step), step);
}

/** The nearest value of a variable's kind. It lies within the bounds if any such value does. */
export function nearestOfKind(problem: Problem, variable: number, value: number): number {
  const [step, low, high] = [stepOf(problem, variable), problem.lower[variable], problem.upper[variable]];
  const count = Math.round(Math.min(Math.max(value, low), high) / step);
  const nearest = multipleOf(count, step);
  return nearest < low ? multipleOf(count + 1, step) : nearest > high ? multipleOf(count - 1, step) : nearest;
}
