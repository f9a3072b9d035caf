import type { Points } from "../../evaluate/points.ts";
import type { Separation } from "../../separate/separation.ts";
import type { MethodInput } from "../method.ts";
import type { Scaling } from "../../evaluate/scaling.ts";
import { AIM } from "./tolerances.ts";

/** What the linear and the nonlinear exchange loop share. */
export interface Exchange {
  readonly input: MethodInput;
  /** For each piece, the index points with which the working set starts. */
  readonly samples: readonly Points[];
  /** False where the index sets are fixed grids. */
  readonly peaksMove: boolean;
  /** A loop that sees signs of a nearly dependent basis asks this, and gives up if there is a better one. */
  readonly hasBetterBasis?: () => boolean;
}

export function stopRuleOf({ interruption }: MethodInput): () => boolean {
  return () => interruption() !== null;
}

/** The violation to aim for in one piece: well within the tolerance, and small beside the piece's own scale. */
export function aimFor({ options }: MethodInput, scaling: Scaling, piece: number): number {
  return Math.min(AIM.toleranceShare * options.tolerance, AIM.scaledViolation * scaling.pieces[piece]);
}

export function meetsAims(input: MethodInput, scaling: Scaling, { tops, objective }: Separation): boolean {
  const { problem, pieces } = input.model;
  // A bound that a change of basis has made into a piece is of no constraint.
  const isLevel = (piece: number): boolean =>
    problem.level !== null && problem.constraints[pieces[piece].constraint]?.definesLevel === true;
  // A worst case is wanted to a share of itself, however small it is.
  const ofLevel = (piece: number): number =>
    Math.max(AIM.worstCaseShare * Math.abs(objective), AIM.resolved * scaling.pieces[piece]);
  return tops.every((top, piece) => top <= aimFor(input, scaling, piece) && !(isLevel(piece) && top > ofLevel(piece)));
}

export function recordIteration(
  input: MethodInput,
  x: Float64Array,
  { objective, violation }: Separation,
  innerSteps: number,
  points?: number,
): void {
  const scalars: number[] = [];
  for (let j = 0; j < x.length; j++) scalars.push(x[j]);
  input.record({ x: scalars, objective: input.model.sign * objective, violation, innerSteps, points });
}

/** The error in the objective to aim for. */
export function allowedGap({ options }: MethodInput, scaling: Scaling, objective: number): number {
  return options.tolerance * (Math.abs(objective) + AIM.objectiveFloor * Math.min(1, scaling.objective));
}
