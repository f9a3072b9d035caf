import { nearestOfKind, steppedVariables } from "../../model/kinds.ts";
import { SettingError, type MethodName, type Options } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { formatNumber } from "../../numeric/format.ts";
import { METHODS } from "../methods.ts";
import { MOST_ENTRIES, MOST_VARIABLES } from "./limits.ts";

/** Throws a SettingError where a job needs the global search, and cannot have it. */
export function checkSearchable(problem: Problem, method: MethodName, options: Options): void {
  const { names, lower, upper, kinds } = problem;
  const stepped = steppedVariables(problem);
  if (stepped.length === 0 && !options.global) return;
  const need =
    stepped.length > 0
      ? `\`${kinds.get(stepped[0])?.name}\` variables such as ${names[stepped[0]]}`
      : "the option global";
  if (!METHODS[method].improves)
    throw new SettingError(`The method ${method} cannot take ${need}. Use auto or exchange.`);
  if (names.length > MOST_VARIABLES)
    throw new SettingError(
      `The limit for ${need} is ${MOST_VARIABLES} variables, and this problem has ${names.length}.`,
    );
  if (names.length * problem.constraints.length > MOST_ENTRIES)
    throw new SettingError(
      `The limit for ${need} is ${MOST_ENTRIES} for variables times constraints, and this problem has ${names.length} and ${problem.constraints.length}.`,
    );
  for (const j of stepped) {
    const value = nearestOfKind(problem, j, 0);
    if (value >= lower[j] && value <= upper[j]) continue;
    throw new SettingError(
      `No value of its kind lies within the bounds of ${names[j]}, [${formatNumber(lower[j])}, ${formatNumber(upper[j])}].`,
    );
  }
}
