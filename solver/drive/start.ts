import { clamp } from "../numeric/dense.ts";
import type { Separation } from "../separate/separation.ts";
import type { Problem } from "../model/problem.ts";
import { describePlace } from "../model/naming.ts";
import { placeOf, type NamedValues } from "../model/problem.ts";
import type { Run } from "./run.ts";
import { scalarsFor } from "../model/variables.ts";

/** The text's start, with the overrides that fit it, within the bounds. */
export function chooseStart({ start, blocks, lower, upper }: Problem, overrides: NamedValues = {}): Float64Array {
  const x = start.slice();
  for (const block of blocks) {
    const scalars = Object.hasOwn(overrides, block.name) ? scalarsFor(block, overrides[block.name]) : null;
    if (scalars) x.set(scalars, block.offset);
  }
  return x.map((value, j) => clamp(value, lower[j], upper[j]));
}

/** Why no method can begin at a point with these peaks, or null. */
export function faultAt({ model: { problem, pieces } }: Run, { objective, tops, peaks }: Separation): string | null {
  const cure = "Give the variables a start at which it is defined, or check the formula.";
  if (!Number.isFinite(objective)) return `The objective is undefined or infinite at the start. ${cure}`;
  const undefinedAt = tops.indexOf(Infinity);
  if (undefinedAt >= 0) {
    const place = describePlace(placeOf(problem, pieces[undefinedAt].constraint, peaks[undefinedAt][0].point));
    return `The constraint ${place} is undefined or infinite at the start. ${cure}`;
  }
  if (peaks.every((found) => found.length > 0)) return null;
  // One repeat of a counted constraint may well be empty. A whole statement that is empty is a mistake.
  const lineOf = (p: number): number => problem.constraints[pieces[p].constraint].line;
  const filled = new Set(peaks.flatMap((found, p) => (found.length > 0 ? lineOf(p) : [])));
  const empty = peaks.findIndex((_, p) => !filled.has(lineOf(p)));
  if (empty < 0) return null;
  const { label } = problem.constraints[pieces[empty].constraint];
  return `The index set of the constraint ${label} seems to be empty: no point was found that meets its where conditions.`;
}
