import { proveMany, rangesAt } from "../../certify/sparse/feasibility.ts";
import type { Proof } from "../../certify/types.ts";
import { sparseResidual } from "../../diagnose/sparse.ts";
import type { SparseProposal } from "../../methods/exchange/sparse.ts";
import type { Problem } from "../../model/problem.ts";
import { largest } from "../../numeric/dense.ts";
import { middle, negate } from "../../numeric/intervals/interval.ts";
import { addUp } from "../../numeric/intervals/rounding.ts";
import { isFeasible, type Examined } from "../candidate.ts";
import { WORST_CASE_ACCURACY } from "../gap.ts";
import type { Prover } from "../prover.ts";
import type { Clock } from "../run.ts";
import type { LargeModel } from "./model.ts";

export interface LargeCandidate extends Examined {
  readonly attempt: Examined["attempt"] & { readonly proposal: SparseProposal; readonly residual: number };
}

interface Examiner {
  readonly clock: Clock;
  readonly problem: Problem;
  readonly prover: Prover;
}

/** The share of the tolerance, and of the accuracy of a worst case, that its proved bound may use up. */
const LEVEL_SHARE = 0.25;
/** The least that a worst case is resolved to, as a share of the size of x: the rounding in sums of many terms. */
const RESOLUTION = 1e-12;

/** The verdict on a proposal. With `strict`, the inequalities are to be proved at most 0. */
export function examine(
  { clock, problem, prover }: Examiner,
  model: LargeModel | null,
  proposal: SparseProposal,
  strict = false,
): LargeCandidate {
  const { graph, level, constraints, sense } = problem;
  const { tolerance, optimality } = clock.options;
  const sign = sense === "minimize" ? 1 : -1;
  const x = proposal.point.slice(0, problem.names.length);
  const hints = Array.from(proposal.tops, ([constraint, point]) => ({ constraint, point }));
  const rounding = RESOLUTION * largest(x);
  const ofLevel = (values: readonly number[]): number =>
    values.reduce((most, value, k) => (constraints[k].definesLevel ? Math.max(most, value) : most), -Infinity);
  const proveAt = (): Proof => {
    const room = LEVEL_SHARE * Math.min(tolerance, Math.max(rounding, WORST_CASE_ACCURACY * Math.abs(x[level ?? 0])));
    const ceilingOf = (k: number): number => (strict ? 0 : constraints[k].definesLevel ? room : Infinity);
    return prover.within((allowance) =>
      proveMany(problem, model?.families ?? null, x, { ...allowance, tolerance, ceilingOf, hints }),
    );
  };
  let proof = proveAt();
  if (level !== null && proposal.ending !== "converged" && Number.isFinite(ofLevel(proof.tops))) {
    // The level of such a point need not be its worst case.
    x[level] += sign * ofLevel(proof.tops);
    proof = proveAt();
  }
  const [stated] = rangesAt(graph, [problem.objective], x);
  const range = sign > 0 ? stated : negate(stated);
  const [above, seen] = level === null ? [0, 0] : [Math.max(0, ofLevel(proof.bounds)), ofLevel(proof.tops)];
  const isProved = above - seen <= Math.max(WORST_CASE_ACCURACY * Math.abs(range.high), rounding);
  const objective = level === null ? middle(range) : addUp(range.high, isProved ? above : seen);
  const residual = model && proposal.ending === "converged" ? sparseResidual(model.program, proposal, objective) : 1;
  return {
    attempt: {
      proposal,
      residual,
      runsAway: false,
      isStationary: residual <= optimality,
      run: { model: { problem, sign } },
    },
    x: level === null ? x : x.with(level, sign * objective),
    objective,
    objectiveError: level === null ? addUp(range.high, -objective) : 0,
    proof,
    isFeasible: isFeasible(proof.feasibility, tolerance),
    ...(level !== null && { worstCase: { isProved, rounding, wasMissed: false } }),
  };
}
