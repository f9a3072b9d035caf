/** The words that go with a status, for the ways of solving that have no `Session`. */
import type { Bounds } from "../drive/bounds.ts";
import type { Examined } from "../drive/candidate.ts";
import {
  describeConflict,
  describeGap,
  describeLimit,
  describeRunaway,
  describeViolation,
  type Findings,
} from "../drive/findings.ts";
import type { Clock } from "../drive/run.ts";
import type { Status } from "../result.ts";

/** How many constraints in conflict, or variables that run away, a Result names. */
const MOST_NAMED = 200;

/** What only the way itself knows. */
export interface Particulars {
  /** Why the point is taken for an optimum where there is no proof, and why it stalled. */
  readonly whyOptimal: string;
  readonly whyStalled?: string;
  readonly conflict: readonly string[];
  readonly ray: Float64Array | undefined;
}

export function findingsOf(clock: Clock, bounds: Bounds<Examined>, status: Status, own: Particulars): Findings {
  const { problem } = bounds.incumbent.attempt.run.model;
  const violation = describeViolation(bounds.incumbent.proof.feasibility, clock.options.tolerance);
  switch (status) {
    case "solved":
      return { message: `${violation} ${bounds.isGapClosed ? describeGap(bounds, clock.options) : own.whyOptimal}` };
    case "infeasible": {
      const message = `${describeConflict(own.conflict, bounds.isProvedInfeasible)} ${violation}`;
      return { message, conflict: own.conflict.slice(0, MOST_NAMED) };
    }
    case "unbounded": {
      const { message, runaway } = describeRunaway(problem, own.ray, bounds.isProvedUnbounded);
      return { message, runaway: runaway?.slice(0, MOST_NAMED) };
    }
    case "limit":
      return { message: `${describeLimit(clock)} ${violation}` };
    case "cancelled":
      return { message: `The run was cancelled. ${violation}` };
    case "error":
      return { message: violation };
    default:
      return { message: `${own.whyStalled || "No method improved on this point."} ${violation}` };
  }
}

/** Of a point that was given to be verified. */
export function verdictOn({ options }: Clock, { incumbent, isGapClosed }: Bounds<Examined>, status: Status): Findings {
  const quality = isGapClosed
    ? " and optimal"
    : status === "solved"
      ? " and stationary"
      : ", but not shown to be optimal";
  const violation = describeViolation(incumbent.proof.feasibility, options.tolerance);
  return { message: `The point is ${incumbent.isFeasible ? `feasible${quality}` : "not feasible"}. ${violation}` };
}
