import { ConvexSet, recogniseSet, type RecognisedSet } from "../../../subsolve/projection.ts";
import type { Proposal, SmoothingState, MethodInput } from "../../method.ts";
import { Penalty, penaltyProblem, type PenaltyPoint } from "./penalty.ts";

/** Relative moves away from a start at which a gradient is infinite, as that of a root is at 0. */
const NUDGES = [0, 1e-6, -1e-6, 1e-3, -1e-3];

function startIn(input: MethodInput, region: RecognisedSet, { rho, lambda }: SmoothingState): PenaltyPoint | null {
  const { model } = input;
  const x = region.set.project(input.start);
  if (!x) return null;
  const penalty = Penalty.near(x, penaltyProblem(input, region), rho, lambda);
  const away = x.map((value, i) => (1 + Math.abs(value)) * (value === model.upper[i] ? -1 : 1) * (1 + Math.sin(i) / 2));
  for (const nudge of NUDGES) {
    const point = penalty.along(x, nudge, away);
    if (point?.differentiable) return point;
  }
  return null;
}

/**
 * G for ρ₀ and λ₀, at the start's projection on X. Where X is empty, or the model is undefined at that projection,
 * X keeps the bounds alone and its constraints are penalised like the rest.
 */
export function setOut(input: MethodInput): PenaltyPoint | Proposal {
  const { model, options, start } = input;
  const smoothing = { rho: options["spg.rho0"], lambda: model.problem.constraints.map(() => options["spg.lambda0"]) };
  const point =
    startIn(input, recogniseSet(model), smoothing) ??
    startIn(input, { set: new ConvexSet(model.lower, model.upper), constraints: new Set() }, smoothing);
  return (
    point ?? { ending: "stalled", reason: "A gradient is not finite at the start, nor beside it.", x: start, smoothing }
  );
}
