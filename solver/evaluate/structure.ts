import { isConvex } from "../model/convexity.ts";
import type { Structure } from "../model/problem.ts";
import { SINGLE_POINT } from "../model/sign.ts";
import type { Model } from "./model.ts";

/** Over a ball in many indices, a linear piece has a curved maximum, which no few cutting planes describe. */
export function isLinear({ objective, pieces }: Model): boolean {
  return (
    objective.linear &&
    pieces.every(({ g, moving, affine }) => g.linear && !moving && !affine?.set.limits.some(({ isRound }) => isRound))
  );
}

/** What is not proved convex is called nonconvex. */
export function recogniseStructure(model: Model): Structure {
  if (isLinear(model)) return "linear";
  const { problem, objective, pieces } = model;
  const convex =
    pieces.every(({ g, equality, moving }) => !moving && (g.linear || !equality)) &&
    isConvex(problem, objective.node, SINGLE_POINT) &&
    pieces.every(({ g, indexSet }) => g.linear || isConvex(problem, g.node, indexSet));
  return convex ? "convex" : "nonconvex";
}
