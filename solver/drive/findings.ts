/** What goes with a status: its message, with each measured value beside its tolerance, and the parts to blame. */
import type { Feasibility } from "../certify/types.ts";
import { toDecibels } from "../model/decibels.ts";
import { describePlace, listNames } from "../model/naming.ts";
import type { Options } from "../model/options.ts";
import { formatNumber, formatResidual } from "../numeric/format.ts";
import { isDefined } from "../separate/separation.ts";
import type { Attempt } from "./attempt.ts";
import type { Bounds } from "./bounds.ts";
import { hasOpenStability, type Examined } from "./candidate.ts";
import { describeAnswer } from "./digits/words.ts";
import { gapBetween } from "./gap.ts";
import type { Clock } from "./run.ts";
import type { Session } from "./session.ts";
import { shortfallOf } from "./status.ts";
import type { Status } from "./statuses.ts";

export interface Findings {
  /** Why it stopped, with the measured value beside the tolerance. */
  readonly message: string;
  /** For `infeasible`, the labels of the constraints that cannot hold together. */
  readonly conflict?: readonly string[];
  /** For `unbounded`, the scalar variables that run away. */
  readonly runaway?: readonly { readonly name: string; readonly direction: "up" | "down" }[];
}

/** A multiplier below this share of them all is rounding. */
const IDLE_MULTIPLIER = 1e-12;

export const OPEN_STABILITY = "The roots are not shown to be within their limit: they may lie on it, or beyond it.";

export function describeViolation({ worst, at }: Feasibility, tolerance: number): string {
  if (worst === null)
    return at ? `The constraint ${describePlace(at)} is undefined.` : "No constraint applies at this point.";
  const where = at && worst > tolerance ? `, in ${describePlace(at)}` : "";
  return `The largest constraint value is ${formatResidual(worst)} (tolerance ${formatResidual(tolerance)})${where}.`;
}

export function describeResidual({ stationarity, run }: Attempt): string {
  return `The stationarity residual is ${formatResidual(stationarity.residual)} (tolerance ${formatResidual(run.options.optimality)}).`;
}

export function describeGap({ incumbent, bound }: Bounds<Examined>, options: Options): string {
  const { objective, attempt } = incumbent;
  const shown = (value: number): number => (attempt.run.model.problem.inDecibels ? toDecibels(Math.abs(value)) : value);
  const gap = gapBetween(shown(objective), shown(Math.min(bound, objective)));
  return `The gap is ${formatResidual(gap)} (tolerance ${formatResidual(options.gap)}).`;
}

export function describeLimit({ options, interruption }: Pick<Clock, "options" | "interruption">): string {
  return interruption()
    ? `The time limit of ${formatNumber(options.timeLimit)} s was reached.`
    : `The limit of ${options.iterationLimit} iterations was reached.`;
}

function violationOf({ incumbent, options }: Session): string {
  return describeViolation(incumbent.proof.feasibility, options.tolerance);
}

function measurementsOf(session: Session): string {
  const { incumbent, bounds, options } = session;
  const { attempt, precise } = incumbent;
  if (precise) return `${describeAnswer(incumbent, precise, session.problem)} ${violationOf(session)}`;
  if (bounds.isGapClosed) return `${violationOf(session)} ${describeGap(bounds, options)}`;
  return isDefined(attempt.separation) ? `${violationOf(session)} ${describeResidual(attempt)}` : violationOf(session);
}

function startsOf({ starts, options }: Session): string {
  return starts.tried < options.starts ? ` ${starts.tried} of ${options.starts} starts were tried.` : "";
}

/** The constraints that have multipliers where the violation is least. */
function blamedBy({ proposal, run, separation }: Attempt): number[] {
  const { pieces } = run.model;
  const active = proposal.active ?? [];
  const weight = active.reduce((sum, { multiplier }) => sum + Math.abs(multiplier), 0);
  const blamed = active
    .filter(({ multiplier }) => Math.abs(multiplier) > IDLE_MULTIPLIER * weight)
    .map(({ piece }) => piece);
  const highest = [...pieces.keys()].filter((p) => separation.tops[p] >= 0.999 * separation.violation);
  return (blamed.length > 0 ? blamed : highest).map((p) => pieces[p].constraint);
}

function ofInfeasible(session: Session): Findings {
  const { problem, prepared, bounds, incumbent } = session;
  const found = bounds.conflict?.length ? bounds.conflict : blamedBy(incumbent.attempt);
  const blamed = new Set(found.map((k) => prepared.problem.constraints[k].impliedBy ?? k));
  const conflict = problem.constraints.filter((_, k) => blamed.has(k)).map(({ label }) => label);
  return { message: `${describeConflict(conflict, bounds.isProvedInfeasible)} ${violationOf(session)}`, conflict };
}

export function describeConflict(labels: readonly string[], isProved: boolean): string {
  return isProved
    ? `There is no feasible point: ${listNames(labels)} cannot be met.`
    : `No feasible point was found, which is a local finding: ${listNames(labels)} could not be met.`;
}

function ofUnbounded({ problem, bounds, incumbent }: Session): Findings {
  return describeRunaway(problem, bounds.ray ?? incumbent.attempt.proposal.ray, bounds.isProvedUnbounded);
}

export function describeRunaway(
  { names, level }: Session["problem"],
  ray: Float64Array | undefined,
  isProved: boolean,
): Findings {
  return {
    message: isProved
      ? "There is no finite optimum. The objective improves without end along a feasible ray."
      : "There seems to be no finite optimum. The objective kept improving at feasible points, with no sign of levelling off.",
    runaway: names.flatMap((name, j) =>
      ray?.[j] && j !== level ? { name, direction: ray[j] > 0 ? "up" : "down" } : [],
    ),
  };
}

function whyStalled({ bounds, options, incumbent, attempts, run, search, continuous }: Session): string {
  if (incumbent.isFeasible && hasOpenStability(incumbent)) return OPEN_STABILITY;
  if (continuous && search.record) {
    const missing = search.record.needBounds;
    return `The search could not close the gap${missing ? `, for lack of bounds on ${listNames(missing)}` : ""}.`;
  }
  const shortfall = shortfallOf(bounds, options);
  if (shortfall > 0) {
    const gain = `The objective can be better by about ${formatResidual(shortfall)} or more`;
    if (run.structure === "nonconvex") return `${gain}, at a point close by.`;
    return (
      `${gain}, but the variables' terms are so nearly dependent that rounding hides the optimum. ` +
      "For a polynomial, use chebyshev(k, u), with u scaled to [-1, 1]."
    );
  }
  if (attempts.some(({ proposal }) => proposal.ending === "unbounded"))
    return "The objective levelled off as the variables grew, so its best value may never be reached.";
  return incumbent.attempt.proposal.reason || "No method improved on this point.";
}

const FINDINGS: Record<Status, (session: Session) => Findings> = {
  solved: (session) => ({ message: measurementsOf(session) }),
  infeasible: ofInfeasible,
  unbounded: ofUnbounded,
  stalled: (session) => ({ message: `${whyStalled(session)} ${measurementsOf(session)}` }),
  limit: (session) => ({
    message: session.run.interruption()
      ? `${describeLimit(session.run)}${startsOf(session)} ${violationOf(session)}`
      : `${describeLimit(session.run)} ${measurementsOf(session)}`,
  }),
  cancelled: (session) => ({ message: `The run was cancelled.${startsOf(session)} ${violationOf(session)}` }),
  interrupted: () => ({ message: "The run was interrupted." }),
  error: (session) => ({ message: violationOf(session) }),
};

export function findingsOf(session: Session, status: Status): Findings {
  return FINDINGS[status](session);
}
