/**
 * Looks for a ray that can be proved. A method's own lies on the edge of the cone of rays, where rounding decides. So
 * it is tried with simple entries, which can be exact, and then a linear program finds one well inside the cone.
 */
import type { Problem } from "../../model/problem.ts";
import { largest } from "../../numeric/dense.ts";
import type { Claim } from "../claim.ts";
import { checkRay, type RayGoal } from "./recession.ts";
import { Relaxation, type Contact } from "./relaxation.ts";

export interface RayHints extends RayGoal {
  /** In the variables of `relaxed`, which begin with those of the problem. */
  readonly x: Float64Array;
  readonly ray: Float64Array;
  /** A relaxation of the problem, and index points of it. */
  readonly relaxed: Problem;
  readonly spare: () => readonly Contact[];
  readonly violatedAt: (x: Float64Array) => readonly Contact[];
}

const MOST_ROUNDS = 8;
/** How often one check may ask whether to stop. A ray that is about right either holds at once or never. */
const PATIENCE = 300;
/** An entry below this share of the largest, in scaled variables, is rounding. */
const FAINT = 1e-9;
/** Ratios of entries are taken for decimals of this many digits, or for fractions with up to this denominator. */
const DIGITS = 9;
const LARGEST_DENOMINATOR = 360;
const MOST_UNITS = 4;
/** How far along a ray violations are sought, as a multiple of the size of x. */
const FAR = 1e9;

/** Multiples of a ray, with their entries rounded to what a person would have written. */
function* simplifications(ray: Float64Array): Generator<Float64Array> {
  const units = [...new Set(ray.map(Math.abs))].filter((entry) => entry > 0).sort((a, b) => b - a);
  for (const unit of units.slice(0, MOST_UNITS)) yield ray.map((entry) => Number((entry / unit).toPrecision(DIGITS)));
  for (let denominator = 2; denominator <= LARGEST_DENOMINATOR && units.length > 0; denominator++) {
    const whole = ray.map((entry) => (denominator * entry) / units[0]);
    if (whole.every((entry) => Math.abs(entry - Math.round(entry)) <= FAINT * denominator))
      return yield whole.map(Math.round);
  }
}

/** The direction along which the cuts and the objective fall most steeply, each by its own measure. */
function deepestRay({ cuts, problem }: Relaxation, { createProgram, mustStop }: RayHints): Float64Array | null {
  const size = problem.lower.length;
  const sizes = new Float64Array(size + 1).map((_, j) =>
    cuts.reduce((most, { slopes }) => Math.max(most, Math.abs(slopes[j])), 0),
  );
  const scales = sizes.map((entry, j) => (entry === 0 || j === size ? 0 : 2 ** -Math.round(Math.log2(entry))));
  const limit = (ends: Float64Array, last: number): Float64Array =>
    Float64Array.of(...ends.map((end) => (Number.isFinite(end) ? 0 : Math.sign(end))), last);
  // The last unknown is the least fall. Where the cone has no interior it is 0, and the objective's own decides.
  const cost = new Float64Array(size + 1);
  const program = createProgram(cost, limit(problem.lower, 0), limit(problem.upper, 1));
  for (const { slopes, equality } of cuts) {
    const row = slopes.map((slope, j) => slope * scales[j]);
    const norm = largest(row);
    if (norm === 0) continue;
    const unit = row.map((entry) => entry / norm);
    if (slopes[size] !== 0) cost.set(unit.map((entry) => entry / 1e3));
    program.addRow(unit.with(size, equality ? 0 : 1), 0);
    if (equality)
      program.addRow(
        unit.map((entry) => -entry),
        0,
      );
  }
  program.setCost(cost.with(size, -1));
  const { status, x } = program.solve(mustStop);
  return status === "optimal"
    ? x.slice(0, size).map((entry, j) => (Math.abs(entry) < FAINT ? 0 : entry * scales[j]))
    : null;
}

function findRay(problem: Problem, feasible: Float64Array, relaxation: Relaxation, hints: RayHints): Claim | null {
  const { x, mustStop } = hints;
  const tried = new Set<string>();
  let direction: Float64Array | null = hints.ray;
  for (let round = 0; direction && round < MOST_ROUNDS; round++) {
    const before = tried.size;
    const own = direction.slice(0, feasible.length);
    for (const ray of [...simplifications(own), own]) {
      if (mustStop() || tried.has(String(ray))) continue;
      tried.add(String(ray));
      let polls = 0;
      if (checkRay(problem, feasible, ray, { ...hints, mustStop: () => ++polls > PATIENCE || mustStop() }))
        return { kind: "unbounded", ray };
    }
    if (tried.size === before && round > 1) break;
    const distance = (FAR * (1 + largest(x))) / largest(direction);
    const far = x.map((value, j) => value + distance * (direction?.[j] ?? 0));
    relaxation.addContacts([...(round === 0 ? hints.spare() : []), ...hints.violatedAt(far)]);
    direction = deepestRay(relaxation, hints);
  }
  return null;
}

/** `feasible` is a point of the problem that has been proved feasible. */
export function proveRay(problem: Problem, feasible: Float64Array, hints: RayHints): Claim | null {
  const relaxation = new Relaxation(hints.relaxed, "objective", hints.x, 0, hints.mustStop);
  const claim = findRay(problem, feasible, relaxation, hints);
  relaxation.close();
  return claim;
}
