/** The one place where a status is decided. A method's own ending only tells the unproved failures apart. */
import type { Certificate } from "../certify/claim.ts";
import type { Interruption } from "../methods/method.ts";
import { isDiscrete } from "../model/kinds.ts";
import type { Options } from "../model/options.ts";
import type { Bounds } from "./bounds.ts";
import { hasOpenStability, isStationary, type Examined } from "./candidate.ts";
import { gapBetween, widthAt } from "./gap.ts";
import type { Status } from "./statuses.ts";

/** What ended the job early. `unfinished` is a time limit that cut short a search that the options asked for. */
export type Stop = Interruption | "unfinished" | null;

/** By how much the incumbent is known to fall short of the optimum; 0 where that is within the accuracy asked. */
export function shortfallOf(
  { incumbent: { objective }, reachable }: Bounds<Examined>,
  { optimality }: Options,
): number {
  return objective - reachable > widthAt(objective, optimality) ? objective - reachable : 0;
}

export function decideStatus(bounds: Bounds<Examined>, stop: Stop, options: Options): Status {
  const { incumbent } = bounds;
  const { ending } = incumbent.attempt.proposal;
  if (stop === "cancelled") return "cancelled";
  if (bounds.isGapClosed) return "solved";
  if (bounds.isProvedInfeasible) return "infeasible";
  if (bounds.isProvedUnbounded) return "unbounded";
  if (stop === "unfinished") return "limit";
  if (incumbent.isFeasible && hasOpenStability(incumbent)) return stop === "limit" ? "limit" : "stalled";
  if (bounds.seemsUnbounded) return "unbounded";
  // Whole numbers have no local test of optimality, nor of a conflict.
  const isDiscreteProblem = isDiscrete(incumbent.attempt.run.model.problem);
  if (isStationary(incumbent) && !isDiscreteProblem) return shortfallOf(bounds, options) > 0 ? "stalled" : "solved";
  if (stop === "limit" || ending === "limit") return "limit";
  return ending === "infeasible" && !incumbent.isFeasible && !isDiscreteProblem ? "infeasible" : "stalled";
}

export function certificateOf(bounds: Bounds<Examined>, status: Status): Certificate {
  const { objective, isFeasible, worstCase, attempt } = bounds.incumbent;
  const isProved = bounds.isSettled && (status === "solved" || status === "infeasible" || status === "unbounded");
  const isBounded = Number.isFinite(bounds.bound) && status !== "infeasible" && status !== "error";
  // The tolerance can take a point a little past the bound. Any weaker bound is one too.
  const bound = bounds.isGapClosed ? Math.min(bounds.bound, objective) : bounds.bound;
  return {
    verdict: isProved ? "proved" : isBounded ? "partial" : "none",
    bound: isBounded ? attempt.run.model.sign * bound + 0 : null,
    gap: isBounded && isFeasible && Number.isFinite(objective) ? gapBetween(objective, bound) : null,
    ...(worstCase && { worstCase: worstCase.isProved ? "proved" : "sampled" }),
  };
}
