import type { Points } from "../../compile/points.ts";
import type { Heights } from "../heights.ts";
import type { Task } from "../method.ts";
import type { Scaling } from "./scaling.ts";

/** What the linear and the nonlinear exchange loop share. */
export interface Setting {
  readonly task: Task;
  /** For each piece, the index points with which the working set starts. */
  readonly samples: readonly Points[];
  /** False where the index sets are fixed grids. */
  readonly peaksMove: boolean;
}

/** The violation to aim for in one piece: well within the tolerance, and small beside the piece's own scale. */
export function aimFor({ options }: Task, scaling: Scaling, piece: number): number {
  return Math.min(0.1 * options.tolerance, 1e-9 * scaling.pieces[piece]);
}

export function meetsAims(task: Task, scaling: Scaling, { tops }: Heights): boolean {
  return tops.every((top, piece) => top <= aimFor(task, scaling, piece));
}

export function recordIteration(
  task: Task,
  x: Float64Array,
  { objective, violation }: Heights,
  innerSteps: number,
  points?: number,
): void {
  const scalars: number[] = [];
  for (let j = 0; j < x.length; j++) scalars.push(x[j]);
  task.record({ x: scalars, objective: task.model.sign * objective, violation, innerSteps, points });
}

/** The error in the objective to aim for. */
export function allowedGap({ options }: Task, scaling: Scaling, objective: number): number {
  return options.tolerance * (Math.abs(objective) + 0.01 * Math.min(1, scaling.objective));
}
