import type { Problem } from "../../model/problem.ts";
import { rangesOf } from "../../separate/line-search.ts";
import { compile } from "../../evaluate/compile.ts";
import { positionAt } from "./axis.ts";
import { ringsAbove } from "./contours.ts";
import { fieldOf } from "./field.ts";
import type { Sheet } from "./surface.ts";
import type { SetPicture } from "./types.ts";

const SIDE = 121;

/** The shape of a constraint's index set, which `inView` has put at rest. Two or more indices need a sheet. */
export function setPictureOf(problem: Problem, position: number, x: Float64Array, sheet: Sheet | null): SetPicture {
  const { graph } = problem;
  const constraint = problem.constraints[position];
  const { indexSet } = constraint;
  if (indexSet.names.length === 1) {
    const [piece] = compile({ ...problem, objective: graph.constant(0), constraints: [constraint] }).pieces;
    return { stretches: rangesOf(piece), outline: [] };
  }
  if (!sheet) return { stretches: [], outline: [] };
  const { plane, axes, through } = sheet;
  const points = Array.from({ length: SIDE ** 2 }, (_, node) =>
    through
      .with(plane[0], positionAt(axes[0], (node % SIDE) / (SIDE - 1)))
      .with(plane[1], positionAt(axes[1], Math.floor(node / SIDE) / (SIDE - 1))),
  );
  const excess = indexSet.where.reduce((a, b) => graph.apply("max", a, b));
  const depths = fieldOf(problem, excess, { ...indexSet, where: [] })
    .values(x, Float64Array.from(points.flat()))
    .map((value) => (Number.isNaN(value) ? -1 : -value));
  return { stretches: [], outline: ringsAbove({ axes, side: SIDE }, depths, 0) };
}
