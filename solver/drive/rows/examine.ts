/** The verdict on a master's answer, as a point of the stated problem. */
import type { Options } from "../../model/options.ts";
import type { Place } from "../../model/problem.ts";
import { isDefined, middle, negate, type Interval } from "../../numeric/intervals/interval.ts";
import { addUp } from "../../numeric/intervals/rounding.ts";
import { isFeasible, type Examined } from "../candidate.ts";
import type { Answer, Solved } from "./masters.ts";
import type { Master, Reduced } from "./reduced.ts";

export interface RowsCandidate<Result extends Solved> extends Examined {
  readonly answer: Answer<Result>;
  /** Of each constraint that has a reduction, before the level is raised. */
  readonly ranges: ReadonlyMap<number, Interval>;
  /** False where the option `strict` is set, and those constraints are not all proved to be at most 0. */
  readonly isAsStrictAsAsked: boolean;
}

/** The least that a worst case is resolved to, in widths of its enclosure. */
const RESOLUTION = 64;

/** A constraint that is stated row by row has the row for its index. */
export function placeOfRow({ problem, rows }: Reduced, constraint: number, row: number | undefined): Place {
  const { label, node } = problem.constraints[constraint];
  const reduction = rows.reductions.get(node);
  return reduction && row !== undefined
    ? { constraint, label, indexNames: [reduction.name], index: [reduction.numbers?.[row] ?? row + 1] }
    : { constraint, label, indexNames: [], index: [] };
}

export function statedPlace<Own extends Place>(reduced: Reduced, { origins }: Master, place: Own): Own {
  const { constraint, row } = origins[place.constraint];
  return row === undefined ? place : { ...place, ...placeOfRow(reduced, constraint, row) };
}

/** The master's proof covers every constraint that has no reduction. The others are enclosed here, in all their rows. */
export function examine<Result extends Solved>(
  reduced: Reduced,
  answer: Answer<Result>,
  { tolerance, strict }: Options,
): RowsCandidate<Result> {
  const { problem, concerned, maxima } = reduced;
  const { constraints, level } = problem;
  const { x, result, master } = answer;
  const sign = problem.sense === "minimize" ? 1 : -1;
  const reductions = reduced.enclose(x);
  const ranges = new Map(concerned.map((k) => [k, reduced.rangeOf(constraints[k].node, x, reductions)]));
  const ofLevel = [...ranges].flatMap(([k, range]) => (constraints[k].definesLevel && isDefined(range) ? [range] : []));
  const raise = Math.max(0, ...ofLevel.map(({ high }) => high));

  let { verdict, worst, bound, at } = result.feasibility;
  at &&= statedPlace(reduced, master, at);
  if (worst === null && at === null) bound = -Infinity;
  for (const [k, range] of ranges) {
    const lowered = constraints[k].definesLevel ? raise : 0;
    const [low, value, high] = [range.low - lowered, middle(range) - lowered, addUp(range.high, -lowered)];
    const isUndefined = !Number.isFinite(value);
    if (worst === null ? at === null : isUndefined || value > worst)
      [worst, at] = [isUndefined ? null : value, placeOfRow(reduced, k, maxima.get(constraints[k].node)?.highestRow)];
    bound = bound === null || isUndefined ? null : Math.max(bound, high);
    if (isUndefined || low > tolerance) verdict = "violated";
    else if (high > tolerance && verdict === "proved") verdict = "sampled";
  }
  const feasibility = { verdict, worst, bound: bound === -Infinity ? null : bound, at };

  const stated = reduced.rangeOf(problem.objective, x, reductions);
  const range = sign > 0 ? stated : negate(stated);
  const objective = level === null ? middle(range) : addUp(range.high, raise);
  const rounding = RESOLUTION * Math.max(0, ...ofLevel.map(({ low, high }) => high - low));
  const ending = result.status === "infeasible" ? "infeasible" : "stalled";
  return {
    answer,
    ranges,
    isAsStrictAsAsked: !strict || [...ranges].every(([k, { high }]) => high <= 0 || constraints[k].definesLevel),
    attempt: { proposal: { ending }, runsAway: false, isStationary: false, run: { model: { problem, sign } } },
    x: level === null ? x : x.with(level, sign * objective),
    objective,
    objectiveError: level === null ? addUp(range.high, -objective) : 0,
    // The master has judged the conditions of stability too, and is not `solved` while one is open.
    proof: {
      feasibility,
      bounds: constraints.map(() => (result.status === "solved" ? -1 : 0)),
      tops: [],
      violations: [],
    },
    isFeasible: isFeasible(feasibility, tolerance),
    ...(level !== null && {
      worstCase: { isProved: result.certificate?.worstCase === "proved", rounding, wasMissed: false },
    }),
  };
}
