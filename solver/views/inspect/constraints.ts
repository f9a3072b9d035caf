import { SettingError } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { isMoving, MOST_GENERAL_INDICES } from "../../model/index-set.ts";
import { axesOf, narrowed } from "./axis.ts";
import { curvesOf } from "./curve.ts";
import { BUDGET } from "./field.ts";
import { sampledPositions } from "./many.ts";
import { setPictureOf } from "./moving-set.ts";
import { vectorOf } from "./point.ts";
import { studyEach, type Study } from "./study.ts";
import { surfaceOf } from "./surface.ts";
import type { ConstraintPicture, ConstraintsRequest, ConstraintSummary, OverviewRequest, Reading } from "./types.ts";
import { inView } from "./window.ts";

function summarise(problem: Problem, constraint: number, worst: Reading): ConstraintSummary {
  const { label, line, equality, indexSet } = problem.constraints[constraint];
  return { constraint, label, line, equality, axes: axesOf(indexSet), worst };
}

function indexedPositions({ constraints }: Problem): number[] {
  return constraints.flatMap(({ indexSet }, position) => (indexSet.names.length > 0 ? [position] : []));
}

export function overviewOf(
  stated: Problem,
  { at, landmarks = [], including = [] }: OverviewRequest,
): ConstraintSummary[] {
  const x = vectorOf(stated, at);
  const problem = inView(stated, x, landmarks);
  const positions = sampledPositions(problem, [...including, ...landmarks.map(({ constraint }) => constraint)]);
  const budget = BUDGET / Math.max(1, indexedPositions(problem).length);
  return studyEach(problem, x, positions, landmarks, (study, point, position) =>
    summarise(problem, position, study.peaks(point, budget)[0]),
  );
}

function checkedPlane(plane: readonly [number, number], dimension: number): readonly [number, number] {
  if (plane[0] !== plane[1] && plane.every((axis) => axis < dimension)) return plane;
  throw new SettingError(`A plane needs two different indices from 0 to ${dimension - 1}, not ${plane.join(" and ")}.`);
}

function pictureOf(
  study: Study,
  x: Float64Array,
  { plane = [0, 1], view, points }: ConstraintsRequest,
  budget: number,
): Pick<ConstraintPicture, "worst" | "curves" | "surface" | "landmarks"> {
  const { field } = study;
  const axes = axesOf(field.indexSet);
  const peaks = study.peaks(x, budget);
  const [worst] = peaks;
  const peaksAlong = (...free: number[]): Reading[] =>
    peaks.filter(({ index }) => index.every((value, axis) => free.includes(axis) || value === worst.index[axis]));

  const landmarks = study.read(x, study.landmarks);
  if (axes.length > MOST_GENERAL_INDICES) return { worst, curves: [], surface: null, landmarks };
  const curves = axes.flatMap((whole, along) => {
    const axis = axes.length === 1 ? narrowed(whole, view?.[0]) : whole;
    const seeds = peaksAlong(along).map(({ index }) => index[along]);
    return curvesOf([field], x, { along, axis, through: worst.index, seeds }, budget / axes.length, points);
  });
  const picture = { worst, curves, surface: null, landmarks };
  if (plane === null || axes.length < 2) return picture;
  const inSight = checkedPlane(plane, axes.length).map((along, k) => narrowed(axes[along], view?.[k]));
  const sheet = { plane, axes: inSight, through: worst.index, peaks: peaksAlong(...plane) };
  return { ...picture, surface: surfaceOf(field, x, sheet, budget) };
}

export function picturesOf(stated: Problem, request: ConstraintsRequest): ConstraintPicture[] {
  const x = vectorOf(stated, request.at);
  const problem = inView(stated, x, request.landmarks);
  const positions = [...new Set(request.constraints ?? indexedPositions(problem))];
  const missing = positions.find((position) => position >= problem.constraints.length);
  if (missing !== undefined) {
    throw new SettingError(`There is no constraint ${missing}: the problem has ${problem.constraints.length}, from 0.`);
  }
  return studyEach(problem, x, positions, request.landmarks, (study, point, position) => {
    const picture = pictureOf(study, point, request, BUDGET / positions.length);
    const { surface, worst } = picture;
    const sheet = surface && {
      plane: request.plane ?? ([0, 1] as const),
      axes: [surface.horizontal, surface.vertical],
      through: worst.index,
      peaks: [],
    };
    const moves = isMoving(stated.graph, stated.constraints[position].indexSet);
    return {
      ...summarise(problem, position, worst),
      ...picture,
      ...(moves && { movingSet: setPictureOf(problem, position, x, sheet) }),
    };
  });
}
