import type { HintSolution } from "../hints.ts";
import { addCombination, axesOf, combinationAt, flatten } from "../expressions/combination.ts";
import { exactly } from "../../numeric/intervals/interval.ts";
import type { Subproblem, Maximise } from "./subproblem.ts";
import { groupsOf } from "./separable.ts";

const MOST_ROUNDS = 100;
const LARGEST_MULTIPLIER = 1e6;
/** Parts with one axis cost little to maximise closely, and the planes need them to be. */
const LARGEST_GAP = 1e-9;

/**
 * For a separable g under conditions that alone tie the axes together, such as Σ |zₖ| ≤ Γ. For any ν ≥ 0 the maximum
 * of g − ν·h over the whole box is a bound, and it comes apart. Kelley's cutting planes look for the best ν.
 */
export function boundByMultipliers(subproblem: Subproblem, allowedGap: number, maximise: Maximise): number {
  const { expressions, query, findings, aim, budget } = subproblem;
  const gap = Math.min(allowedGap, LARGEST_GAP);
  if (axesOf(expressions, query.conditions) === 0) return Infinity;
  const [g, ...conditions] = [query.g, ...query.conditions].map((each) => flatten(expressions, each, false));
  const everything = { constant: g.constant, terms: [g, ...conditions].flatMap(({ terms }) => terms) };
  const groups = groupsOf(expressions, everything, []);
  if (groups.length < 2) return Infinity;
  // The unknowns are the bound and then the multipliers.
  const size = 1 + conditions.length;
  const planes = subproblem.createProgram(
    new Float64Array(size).with(0, 1),
    new Float64Array(size).with(0, -Infinity),
    new Float64Array(size).fill(LARGEST_MULTIPLIER).with(0, Infinity),
  );
  let mixed: HintSolution["active"] = [];
  const points: (readonly number[])[] = [];
  let point = findings.start;
  let bound = Infinity;
  for (let round = 0; round < MOST_ROUNDS && !budget.exhausted; round++) {
    points.push(point);
    const row = Float64Array.of(-1, ...conditions.map((h) => -combinationAt(expressions, h, point)));
    const height = combinationAt(expressions, g, point);
    if (!row.every(Number.isFinite) || !Number.isFinite(height)) break;
    planes.addRow(row, -height);
    const { status, x, active } = planes.solve();
    mixed = active;
    if (status !== "optimal") break;
    // No multipliers can do better than the planes say.
    if (bound - x[0] < Math.max(gap, 1e-5 * (x[0] - aim.level()))) break;
    const relaxed = conditions.reduce((sum, h, j) => addCombination(sum, h, exactly(-Math.max(0, x[1 + j]))), g);
    const maximum = maximise(subproblem, { g: relaxed, conditions: [], branches: query.branches }, gap / 2);
    bound = Math.min(bound, maximum.bound);
    if (bound <= aim.level()) return bound;
    point = maximum.point;
  }
  // The planes that hold the optimum come with weights that mix their points into a peak, if the problem is convex.
  const mix = (axis: number): number =>
    mixed.reduce((sum, { row, multiplier }) => sum + multiplier * points[row][axis], 0);
  if (mixed.length > 0) findings.approach(point.map((_, axis) => mix(axis)));
  return bound;
}
