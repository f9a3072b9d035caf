/** A problem with many affine indices whose robust counterpart is a large sparse one. */
import { prove } from "../certify/prove.ts";
import { describeViolation } from "../drive/findings.ts";
import { gapBetween } from "../drive/gap.ts";
import { solveLarge, type LargeRequest } from "./sparse.ts";
import { SettingError } from "../model/options.ts";
import { placeOf } from "../model/problem.ts";
import { robustCounterpart } from "../model/transforms/counterpart.ts";
import { scalarsFor } from "../model/variables.ts";
import { addUp } from "../numeric/intervals/rounding.ts";
import type { Result } from "../result.ts";
import { createHintProgram } from "../subsolve/hint-program.ts";

/** A limit that only the counterpart passes is no fault of the user's problem. */
function unlessRefused(request: LargeRequest): Result | null {
  try {
    return solveLarge(request);
  } catch (error) {
    if (error instanceof SettingError) return null;
    throw error;
  }
}

/**
 * The counterpart's bound holds for the stated problem. Its point is proved again, on the stated index sets. Null where
 * the counterpart is not large, or where the answer would not be both feasible and optimal there.
 */
export function solveLargeCounterpart(request: LargeRequest): Result | null {
  const { clock, problem } = request;
  const { tolerance, gap: allowedGap, strict } = clock.options;
  const means = { createProgram: createHintProgram, mustStop: () => clock.interruption() !== null };
  const counterpart = robustCounterpart(false, means, Infinity)(problem);
  if (counterpart.problem.names.length === problem.names.length || strict) return null;
  const result = unlessRefused({ ...request, problem: counterpart.problem, start: counterpart.forward(request.start) });
  if (result?.status !== "solved" || result.objective === null || result.certificate?.verdict !== "proved") return null;

  const began = performance.now();
  const x = new Float64Array(problem.names.length);
  for (const block of problem.blocks) x.set(scalarsFor(block, result.variables[block.name]) ?? [], block.offset);
  if (problem.level !== null) x[problem.level] = result.objective;
  const { feasibility, bounds } = prove(problem, x, { ...means, tolerance, hints: [] });
  const excess = bounds.reduce(
    (most, bound, k) => (problem.constraints[k].definesLevel ? Math.max(most, bound) : most),
    0,
  );
  const sign = problem.sense === "minimize" ? 1 : -1;
  const height = addUp(sign * result.objective, excess);
  const gap = gapBetween(height, Math.min(height, sign * (result.certificate.bound ?? NaN)));
  if (feasibility.verdict !== "proved" || !(gap <= allowedGap)) return null;

  const count = problem.constraints.length;
  const { diagnosis, timing } = result;
  const active = diagnosis?.active
    .filter(({ constraint }) => constraint < count)
    .map((each) => ({
      ...each,
      ...placeOf(problem, each.constraint, counterpart.indexBack(each.constraint, Float64Array.from(each.index), x)),
    }));
  return {
    ...result,
    message: result.message.replace(describeViolation(result.feasibility, tolerance), () =>
      describeViolation(feasibility, tolerance),
    ),
    objective: sign * height,
    feasibility,
    certificate: { ...result.certificate, gap },
    diagnosis: diagnosis && {
      ...diagnosis,
      active: active ?? [],
      activeBounds: diagnosis.activeBounds.filter(({ variable }) => problem.names.includes(variable)),
      qualification: {
        ...diagnosis.qualification,
        direction: diagnosis.qualification.direction?.slice(0, x.length) ?? null,
      },
    },
    constraints: result.constraints.slice(0, count),
    iterations: result.iterations.map((iteration) => ({ ...iteration, x: iteration.x.slice(0, x.length) })),
    timing: { ...timing, proofMs: timing.proofMs + performance.now() - began },
  };
}
