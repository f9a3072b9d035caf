import type { Task } from "../methods/method.ts";
import type { Problem } from "../problem.ts";
import type { Attempt } from "../run/attempt.ts";
import { placeOf } from "../run/start.ts";
import { estimate } from "./estimates.ts";
import { qualify } from "./qualification.ts";
import type { ActiveBound, ActivePoint, Diagnosis } from "./types.ts";

function byPlace(a: ActivePoint, b: ActivePoint): number {
  return (
    a.constraint - b.constraint ||
    (a.index.map((position, axis) => position - b.index[axis]).find((apart) => apart !== 0) ?? 0)
  );
}

/** Explains a point in the terms of `problem`, the user's own. The attempt's model may have further variables and constraints. */
export function diagnose(problem: Problem, { run, outcome, stationarity }: Attempt): Diagnosis {
  const { model, options } = run;
  const { x } = outcome;
  const { points, onBounds, residual } = stationarity;
  const active = points
    .filter(({ piece }) => model.pieces[piece].constraint < problem.constraints.length)
    .map(({ piece, point, value, multiplier }) => ({
      ...placeOf(problem, model.pieces[piece].constraint, point),
      value,
      multiplier,
    }));
  const activeBounds = problem.names.flatMap((variable, j): ActiveBound[] => {
    const isAt = (bound: number): boolean =>
      Math.abs(x[j] - bound) <= options.tolerance * Math.abs(onBounds[j] === 0 ? 0 : 1 + Math.abs(x[j]));
    const multiplier = Math.abs(onBounds[j]);
    if (isAt(problem.lower[j]) && onBounds[j] >= 0) return [{ variable, side: "lower", multiplier }];
    return isAt(problem.upper[j]) && onBounds[j] <= 0 ? [{ variable, side: "upper", multiplier }] : [];
  });
  const qualification = qualify(model, x, points, options.tolerance);
  const task: Task = { ...run, start: x, record: () => undefined };
  const smoothing = outcome.smoothing && estimate(task, x, outcome.smoothing);
  return {
    active: active.sort(byPlace),
    activeBounds,
    stationarity: residual,
    qualification: { ...qualification, direction: qualification.direction?.slice(0, problem.names.length) ?? null },
    ...(smoothing && { smoothing }),
  };
}
