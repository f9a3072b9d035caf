import { axesOf } from "../expressions/combination.ts";
import { highestFace } from "../expressions/slopes.ts";
import { exactly } from "../../numeric/intervals/interval.ts";
import { boundByBoxes } from "./box-search.ts";
import { outline, restrict, type Box } from "../../numeric/intervals/boxes.ts";
import { Findings } from "./findings.ts";
import { FEW_AXES } from "../kernels/codes.ts";
import type { Aim, Subproblem, Maximise } from "./subproblem.ts";
import { boundByMultipliers } from "./lagrangian.ts";
import { boundBySeparation } from "./separable.ts";
import { boundByTangent } from "./tangent.ts";

/** Parts of parts are taken apart only this far, which is enough for a product of 20 factors. */
const DEEPEST = 48;
/** Work for a first try at branch and bound, and for each way of taking a query apart. */
const WORK_FOR_FIRST_TRY = 3e6;
const WORK_FOR_PARTS = 5e8;
/** The closest that parts are maximised: an absolute amount, and a share of their value. */
const SMALLEST_GAP = 1e-13;
const NOISE = 1e-13;

function countAxes(box: Box): number {
  return box.filter(({ low, high }) => low < high).length;
}

/** The subproblem without the axes that nothing depends on and, if many are left, without those in which g is monotone. */
function shrink(subproblem: Subproblem): Subproblem {
  const { expressions, query, ranges } = subproblem;
  const held = axesOf(expressions, query.conditions);
  const used = held | axesOf(expressions, [query.g]);
  if (ranges.length <= FEW_AXES && used === (1 << ranges.length) - 1) return subproblem;
  const box = outline(ranges).map((side, axis) => (used & (1 << axis) ? side : exactly(side.low)));
  const isSmall = countAxes(box) <= FEW_AXES;
  return { ...subproblem, ranges: restrict(ranges, isSmall ? box : highestFace(expressions, query.g, box, held)) };
}

/** An upper bound on a query's g. With many axes it looks for structure first, since boxes alone would be too many. */
export function boundSubproblem(given: Subproblem): number {
  const subproblem = given.ranges.length === 1 ? given : shrink(given);
  const areFew = subproblem.ranges.length <= FEW_AXES || countAxes(outline(subproblem.ranges)) <= FEW_AXES;
  return areFew ? boundByBoxes(subproblem) : boundByStructure(subproblem);
}

function boundByStructure(subproblem: Subproblem): number {
  const { aim, budget } = subproblem;
  const separated = separate(subproblem);
  let { bound } = separated;
  const attempts = [
    () => budget.within(WORK_FOR_FIRST_TRY, () => boundByBoxes(subproblem)),
    () => boundByTangent(subproblem),
    () => budget.within(WORK_FOR_PARTS, () => boundByMultipliers(subproblem, gapFor(subproblem), maximise)),
    () => boundByBoxes(subproblem),
  ];
  for (const attempt of separated.isSum ? [] : attempts) {
    if (bound <= aim.level() || (budget.exhausted && bound < Infinity)) break;
    bound = Math.min(bound, attempt());
  }
  return bound;
}

/** How far above their maxima the bounds of the parts may be: a share of the slack that the best point leaves. */
function gapFor({ aim, findings }: Subproblem): number {
  const level = aim.level();
  const slack = level - (findings.best?.value ?? -Infinity);
  if (slack > 0 && slack < Infinity) return slack / 4;
  return Number.isFinite(level) ? Math.abs(level) / 4 : 0;
}

function separate(subproblem: Subproblem): { bound: number; isSum: boolean } {
  if (subproblem.depth > DEEPEST || subproblem.budget.exhausted) return { bound: Infinity, isSum: false };
  const gap = gapFor(subproblem);
  const result = subproblem.budget.within(WORK_FOR_PARTS, () => boundBySeparation(subproblem, gap, maximise));
  // The slack may have been measured from a point that was far from the top.
  const isWorthRepeating =
    result.bound > subproblem.aim.level() && result.bound < Infinity && gapFor(subproblem) < gap / 2;
  return isWorthRepeating && gap > SMALLEST_GAP ? separate(subproblem) : result;
}

const maximise: Maximise = (outer, query, wantedGap) => {
  const gap = Math.max(wantedGap, SMALLEST_GAP);
  const findings = new Findings(outer.expressions, query, outer.ranges, Infinity);
  findings.visit(outer.findings.start);
  const margin = (value: number): number => gap + NOISE * Math.abs(value);
  const aim: Aim = {
    level: () => (findings.best === undefined ? -Infinity : findings.best.value + margin(findings.best.value)),
    threshold: -Infinity,
    absoluteAccuracy: gap / 2,
    relativeAccuracy: NOISE / 2,
  };
  return { bound: boundSubproblem({ ...outer, query, findings, aim, depth: outer.depth + 1 }), point: findings.start };
};
