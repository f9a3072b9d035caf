import { LpSolver } from "../../finite/lp.ts";
import { Polyhedron } from "../../finite/polyhedron.ts";
import { addCombination, axesOf, combinationAt, flatten } from "../expressions/combination.ts";
import { exactly } from "../intervals/interval.ts";
import type { Job, Maximise } from "./job.ts";
import { groupsOf } from "./separation.ts";

const MOST_ROUNDS = 100;
const LARGEST_MULTIPLIER = 1e6;
/** Parts with one axis cost little to maximise closely, and the planes need them to be. */
const LARGEST_GAP = 1e-9;

/**
 * For a separable g under conditions that alone tie the axes together, such as Σ |zₖ| ≤ Γ. For any ν ≥ 0 the maximum
 * of g − ν·h over the whole box is a bound, and it comes apart. Kelley's cutting planes look for the best ν.
 */
export function boundByMultipliers(job: Job, allowedGap: number, maximise: Maximise): number {
  const { expressions, task, findings, aim, budget } = job;
  const gap = Math.min(allowedGap, LARGEST_GAP);
  if (axesOf(expressions, task.conditions) === 0) return Infinity;
  const [g, ...conditions] = [task.g, ...task.conditions].map((each) => flatten(expressions, each, false));
  const everything = { constant: g.constant, terms: [g, ...conditions].flatMap(({ terms }) => terms) };
  const groups = groupsOf(expressions, everything, []);
  if (groups.length < 2) return Infinity;
  // The unknowns are the bound and then the multipliers.
  const size = 1 + conditions.length;
  const planes = new Polyhedron(
    size,
    new Float64Array(size).with(0, -Infinity),
    new Float64Array(size).fill(LARGEST_MULTIPLIER).with(0, Infinity),
  );
  const solver = new LpSolver(planes, new Float64Array(size).with(0, 1), new Float64Array(size));
  const points: (readonly number[])[] = [];
  let point = findings.start;
  let bound = Infinity;
  for (let round = 0; round < MOST_ROUNDS && !budget.exhausted; round++) {
    points.push(point);
    const row = Float64Array.of(1, ...conditions.map((h) => combinationAt(expressions, h, point)));
    const height = combinationAt(expressions, g, point);
    if (!row.every(Number.isFinite) || !Number.isFinite(height)) break;
    planes.add(row, 0, -1, -height);
    if (solver.solve() !== "optimal") break;
    // No multipliers can do better than the planes say.
    if (bound - solver.x[0] < Math.max(gap, 1e-5 * (solver.x[0] - aim.level()))) break;
    const relaxed = conditions.reduce((sum, h, j) => addCombination(sum, h, exactly(-Math.max(0, solver.x[1 + j]))), g);
    const maximum = maximise(job, { g: relaxed, conditions: [], branches: task.branches }, gap / 2);
    bound = Math.min(bound, maximum.bound);
    if (bound <= aim.level()) return bound;
    point = maximum.point;
  }
  // The planes that hold the optimum come with weights that mix their points into a peak, if the problem is convex.
  const mixed = solver.activeRows;
  const mix = (axis: number): number =>
    mixed.reduce((sum, { side, multiplier }) => sum + multiplier * points[side][axis], 0);
  if (mixed.length > 0) findings.approach(point.map((_, axis) => mix(axis)));
  return bound;
}
