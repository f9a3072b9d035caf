import type { Proposal, MethodInput } from "../methods/method.ts";
import type { Piece } from "../evaluate/model.ts";
import type { Problem } from "../model/problem.ts";
import type { Transformed } from "../model/transforms/transform.ts";
import type { Stationarity } from "./stationarity.ts";
import { placeOf } from "../model/problem.ts";
import { estimate } from "../methods/paper/estimates/estimates.ts";
import { qualify } from "./qualification.ts";
import type { ActiveBound, ActivePoint, Diagnosis } from "./types.ts";

/** Where a method ended, and the condition of optimality there. */
interface Measured {
  readonly run: Omit<MethodInput, "start" | "record">;
  readonly proposal: Proposal;
  readonly stationarity: Stationarity;
}

function byPlace(a: ActivePoint, b: ActivePoint): number {
  return (
    a.constraint - b.constraint ||
    (a.index.map((position, axis) => position - b.index[axis]).find((apart) => apart !== 0) ?? 0)
  );
}

/** Over a set that moves, the weights that follow a point's indices share its multiplier among g and the conditions. */
function shareOut(
  { moving }: Piece,
  point: Float64Array,
  multiplier: number,
): Pick<ActivePoint, "multiplier" | "edgeMultiplier"> {
  if (!moving) return { multiplier };
  const [own, ...edges] = point.subarray(moving.host.names.length);
  return {
    multiplier: own * multiplier,
    edgeMultiplier: edges.reduce((sum, weight, k) => sum + weight * moving.factors[k] * multiplier, 0),
  };
}

/** Explains a point in the terms of `problem`, the user's own. The attempt's model may have further variables and constraints. */
export function diagnose(
  problem: Problem,
  { indexBack }: Transformed,
  { run, proposal, stationarity }: Measured,
): Diagnosis {
  const { model, options } = run;
  const { x } = proposal;
  const { points, onBounds, residual } = stationarity;
  const active = points
    .filter(({ piece }) => model.pieces[piece].constraint < problem.constraints.length)
    .map(({ piece, point, value, multiplier }) => ({
      ...placeOf(problem, model.pieces[piece].constraint, indexBack(model.pieces[piece].constraint, point, x)),
      value,
      ...shareOut(model.pieces[piece], point, multiplier),
    }));
  const activeBounds = problem.names.flatMap((variable, j): ActiveBound[] => {
    const isAt = (bound: number): boolean =>
      Math.abs(x[j] - bound) <= options.tolerance * Math.abs(onBounds[j] === 0 ? 0 : 1 + Math.abs(x[j]));
    const multiplier = Math.abs(onBounds[j]);
    if (isAt(problem.lower[j]) && onBounds[j] >= 0) return [{ variable, side: "lower", multiplier }];
    return isAt(problem.upper[j]) && onBounds[j] <= 0 ? [{ variable, side: "upper", multiplier }] : [];
  });
  const qualification = qualify(model, x, points, options.tolerance);
  const input: MethodInput = { ...run, start: x, record: () => undefined };
  const smoothing = proposal.smoothing && estimate(input, x, proposal.smoothing);
  return {
    active: active.sort(byPlace),
    activeBounds,
    stationarity: residual,
    qualification: { ...qualification, direction: qualification.direction?.slice(0, problem.names.length) ?? null },
    ...(smoothing && { smoothing }),
  };
}
