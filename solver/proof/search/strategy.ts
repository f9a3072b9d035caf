import { axesOf } from "../expressions/combination.ts";
import { highestFace } from "../expressions/slopes.ts";
import { exactly } from "../intervals/interval.ts";
import { BoxSearch } from "./box-search.ts";
import { outline, restrict } from "./boxes.ts";
import { Findings } from "./findings.ts";
import { FEW_AXES, type Aim, type Job, type Maximise } from "./job.ts";
import { boundByMultipliers } from "./lagrangian.ts";
import { boundBySeparation } from "./separation.ts";
import { boundByTangent } from "./tangent.ts";

/** Parts of parts are taken apart only this far, which is enough for a product of 20 factors. */
const DEEPEST = 48;
/** Work for a first try at branch and bound, and for each way of taking a task apart. */
const WORK_FOR_FIRST_TRY = 3e6;
const WORK_FOR_PARTS = 5e8;
/** The closest that parts are maximised: an absolute amount, and a share of their value. */
const SMALLEST_GAP = 1e-13;
const NOISE = 1e-13;

function countAxes({ ranges }: Job): number {
  return outline(ranges).filter(({ low, high }) => low < high).length;
}

/** The job without the axes that nothing depends on and, if many are left, without those in which g is monotone. */
function shrink(job: Job): Job {
  const { expressions, task, ranges } = job;
  if (ranges.length === 1) return job;
  const held = axesOf(expressions, task.conditions);
  const used = held | axesOf(expressions, [task.g]);
  const box = outline(ranges).map((side, axis) => (used & (1 << axis) ? side : exactly(side.low)));
  const isSmall = box.filter(({ low, high }) => low < high).length <= FEW_AXES;
  return { ...job, ranges: restrict(ranges, isSmall ? box : highestFace(expressions, task.g, box, held)) };
}

/** An upper bound on a task's g. With many axes it looks for structure first, since boxes alone would be too many. */
export function boundJob(given: Job): number {
  const job = shrink(given);
  if (countAxes(job) <= FEW_AXES) return new BoxSearch(job).run();
  const { aim, budget } = job;
  const separated = separate(job);
  let { bound } = separated;
  const attempts = [
    () => budget.within(WORK_FOR_FIRST_TRY, () => new BoxSearch(job).run()),
    () => boundByTangent(job),
    () => budget.within(WORK_FOR_PARTS, () => boundByMultipliers(job, gapFor(job), maximise)),
    () => new BoxSearch(job).run(),
  ];
  for (const attempt of separated.isSum ? [] : attempts) {
    if (bound <= aim.level() || (budget.exhausted && bound < Infinity)) break;
    bound = Math.min(bound, attempt());
  }
  return bound;
}

/** How far above their maxima the bounds of the parts may be: a share of the slack that the best point leaves. */
function gapFor({ aim, findings }: Job): number {
  const level = aim.level();
  const slack = level - (findings.best?.value ?? -Infinity);
  if (slack > 0 && slack < Infinity) return slack / 4;
  return Number.isFinite(level) ? Math.abs(level) / 4 : 0;
}

function separate(job: Job): { bound: number; isSum: boolean } {
  if (job.depth > DEEPEST || job.budget.exhausted) return { bound: Infinity, isSum: false };
  const gap = gapFor(job);
  const result = job.budget.within(WORK_FOR_PARTS, () => boundBySeparation(job, gap, maximise));
  // The slack may have been measured from a point that was far from the top.
  const isWorthRepeating = result.bound > job.aim.level() && result.bound < Infinity && gapFor(job) < gap / 2;
  return isWorthRepeating && gap > SMALLEST_GAP ? separate(job) : result;
}

const maximise: Maximise = (outer, task, wantedGap) => {
  const gap = Math.max(wantedGap, SMALLEST_GAP);
  const findings = new Findings(outer.expressions, task, outer.ranges, Infinity);
  findings.visit(outer.findings.start);
  const margin = (value: number): number => gap + NOISE * Math.abs(value);
  const aim: Aim = {
    level: () => (findings.best === undefined ? -Infinity : findings.best.value + margin(findings.best.value)),
    accuracy: (value) => margin(value) / 2,
  };
  return { bound: boundJob({ ...outer, task, findings, aim, depth: outer.depth + 1 }), point: findings.start };
};
