import { compile } from "../../evaluate/compile.ts";
import { separate } from "../../separate/separation.ts";
import type { Method, MethodInput, Proposal } from "../method.ts";

/** Conditions this much steeper than the constraint leave a method no gain in making the set empty. */
const STEEP = 1e4;
/** The share of the tolerance that is aimed at, so that a point which is excused lies clear of the closed set. */
const TIGHTER = 0.02;

/**
 * A violation over a set that moves can be cured in two ways: by lowering the constraint, or by shrinking the set, at
 * worst to nothing. From a start that is not feasible both are tried, and the better end is kept.
 */
export function exchangeMoving(given: MethodInput, optimise: Method): Proposal {
  const { model, options, start } = given;
  const input = { ...given, options: { ...options, tolerance: TIGHTER * options.tolerance } };
  const isFeasible = (x: Float64Array): boolean => separate(input, x).violation <= options.tolerance;
  const first = optimise(input);
  if (first.ending === "unbounded" || input.interruption() || isFeasible(start)) return first;
  const steep = compile(model.problem, STEEP);
  const lowered = optimise({ ...given, model: steep, searches: steep.pieces.map(input.createSearch) });
  if (!isFeasible(lowered.x)) return first;
  const second = optimise({ ...input, start: lowered.x });
  const objectiveOf = ({ x }: Proposal): number => (isFeasible(x) ? separate(input, x).objective : Infinity);
  return objectiveOf(second) <= objectiveOf(first) ? second : first;
}
