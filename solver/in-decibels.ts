/** The figures of a `worst db(…)` objective, which is solved as a size. */
import { gapBetween } from "./drive/gap.ts";
import type { SearchProgress } from "./drive/global/record.ts";
import { OPERATORS } from "./expression/operators/index.ts";
import { toDecibels } from "./model/decibels.ts";
import { exactly, multiply } from "./numeric/intervals/interval.ts";
import type { Certificate, Iteration, Observer, Result } from "./result.ts";

/** Rounded up or down, so that a proved value stays one. Null for a size of 0. */
function roundedLevel(size: number | null, isUpper: boolean): number | null {
  if (size === null || size <= 0) return null;
  const { low, high } = multiply(exactly(20), OPERATORS.log10.enclose(exactly(size), exactly(0), exactly(0)));
  return isUpper ? high : low;
}

/** JSON has no −∞, so a size of 0 stands at the level of the least double. */
function inLevels<Figures extends { readonly objective: number }>(figures: Figures): Figures {
  return { ...figures, objective: toDecibels(Math.max(Number.MIN_VALUE, figures.objective)) };
}

function progressInDecibels(progress: SearchProgress): SearchProgress {
  const [objective, bound] = [progress.objective, progress.bound].map((size) =>
    size !== null && size > 0 ? toDecibels(size) : null,
  );
  return { ...progress, objective, bound };
}

export function observingDecibels(observer: Observer): Observer {
  const { onIteration, onSearch } = observer;
  return {
    ...observer,
    onSearch: onSearch && ((progress) => onSearch(progressInDecibels(progress))),
    onIteration: onIteration && ((iteration: Iteration, count) => onIteration(inLevels(iteration), count)),
  };
}

function certificateInDecibels(certificate: Certificate, objective: number | null, isMinimum: boolean): Certificate {
  const bound = roundedLevel(certificate.bound, !isMinimum);
  const gap = certificate.gap === null || bound === null || objective === null ? null : gapBetween(objective, bound);
  return {
    ...certificate,
    verdict: certificate.verdict === "partial" && bound === null ? "none" : certificate.verdict,
    bound,
    gap,
  };
}

export function inDecibels(result: Result): Result {
  const { certificate, localOptima, fromStart, continuous, search, strict } = result;
  const isMinimum = result.sense === "minimize";
  const objective = roundedLevel(result.objective, isMinimum);
  const size = result.objective ?? 0;
  const cost = strict && Math.abs(toDecibels(size) - toDecibels(size + (isMinimum ? -strict.cost : strict.cost)));
  return {
    ...result,
    objective,
    iterations: result.iterations.map(inLevels),
    ...(certificate && { certificate: certificateInDecibels(certificate, objective, isMinimum) }),
    ...(localOptima && { localOptima: localOptima.map(inLevels) }),
    ...(fromStart && { fromStart: inLevels(fromStart) }),
    ...(continuous && { continuous: inLevels(continuous) }),
    ...(search && { search: { ...search, trace: search.trace.map(progressInDecibels) } }),
    ...(strict && Number.isFinite(cost) && { strict: { ...strict, cost: cost ?? 0 } }),
  };
}
