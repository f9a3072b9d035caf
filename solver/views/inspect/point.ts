import { SettingError } from "../../model/options.ts";
import type { Problem, Tensor } from "../../model/problem.ts";
import type { Point } from "./types.ts";

function scalars(value: Tensor): number[] {
  return typeof value === "number" ? [value] : value.flatMap(scalars);
}

/** Every scalar variable of the problem at a point. Throws a SettingError where the point is another problem's. */
export function vectorOf(problem: Problem, point: Point): Float64Array {
  const values =
    "variables" in point
      ? problem.blocks.flatMap(({ name }) =>
          Object.hasOwn(point.variables, name) ? scalars(point.variables[name]) : [],
        )
      : [...point];
  if ("variables" in point && problem.level !== null) values.push(point.objective ?? 0);
  if (values.length !== problem.names.length) {
    throw new SettingError(`The point gives ${values.length} values, but the problem has ${problem.names.length}.`);
  }
  return Float64Array.from(values);
}
