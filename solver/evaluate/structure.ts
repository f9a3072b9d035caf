import { isConvex } from "../model/convexity.ts";
import type { IndexSet, Structure } from "../model/problem.ts";
import { SINGLE_POINT } from "../model/sign.ts";
import { begin, kernels, put, putList, putNumbers } from "../numeric/workspace/memory.ts";
import type { Model, ModelFunction } from "./model.ts";
import { programOf } from "./resident.ts";

/** Over a ball in many indices, a linear piece has a curved maximum, which no few cutting planes describe. */
export function isLinear({ objective, pieces }: Model): boolean {
  return (
    objective.linear &&
    pieces.every(({ g, moving, affine }) => g.linear && !moving && !affine?.set.limits.some(({ isRound }) => isRound))
  );
}

function isSeenNotConvex({ problem, size, lower, upper }: Model, g: ModelFunction, { ranges }: IndexSet): boolean {
  if (g.linear) return false;
  const ends: number[] = [];
  for (let axis = 0; axis < ranges.length; axis++) ends.push(ranges[axis][0][0], ranges[axis][0][1]);
  begin();
  const values = programOf(g, "values");
  return (
    kernels.risesAboveChord(
      values,
      putList(g.support),
      size,
      put(problem.start),
      put(lower),
      put(upper),
      putNumbers(ends),
    ) !== 0
  );
}

/** What is not proved convex is called nonconvex. */
export function recogniseStructure(model: Model): Structure {
  if (isLinear(model)) return "linear";
  const { problem, objective, pieces } = model;
  const convex =
    !isSeenNotConvex(model, objective, SINGLE_POINT) &&
    pieces.every(
      ({ g, equality, moving, indexSet }) => !moving && (g.linear || !equality) && !isSeenNotConvex(model, g, indexSet),
    ) &&
    isConvex(problem, objective.node, SINGLE_POINT) &&
    pieces.every(({ g, indexSet }) => g.linear || isConvex(problem, g.node, indexSet));
  return convex ? "convex" : "nonconvex";
}
