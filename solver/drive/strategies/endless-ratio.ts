/**
 * A rational fit over an endless interval has no proof in many digits. But its optimum over a long finite part is a
 * start from which doubles finish, and a bound for that part holds for the whole.
 */
import type { Fit } from "../../model/fit/fit.ts";
import { recogniseFit } from "../../model/fit/recognise.ts";
import type { Problem } from "../../model/problem.ts";
import { clamp } from "../../numeric/dense.ts";
import { exactly } from "../../numeric/digits/ball.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import { stay } from "../attempt.ts";
import { bitsFor, boundBelow, findOptimum } from "../digits/optimum.ts";
import type { Session, Strategy } from "../session.ts";

/**
 * The part ends at most this many doublings beyond the finite ends, where a ratio is within about 1e-7 of its limit. With
 * more variables it ends sooner, since their powers would span more bits than the exchange has.
 */
const DOUBLINGS = { most: 32, fewest: 10, overVariables: 400 };
/** It is first sampled from this many halvings below their size on. */
const HALVINGS = 6;
const ACCURACY = 1e-9;

const endsOf = ({ constraints }: Problem): number[] => constraints.flatMap(({ indexSet }) => indexSet.ranges.flat(2));

function finitePart(problem: Problem, reach: number): Fit | null {
  const clip = ([low, high]: Range): Range => [Math.max(low, -reach), Math.min(high, reach)];
  const constraints = problem.constraints.map((constraint) => ({
    ...constraint,
    indexSet: { ...constraint.indexSet, ranges: constraint.indexSet.ranges.map((parts) => parts.map(clip)) },
  }));
  return recogniseFit({ ...problem, constraints });
}

const isEndless = ({ method, run, problem }: Session): boolean =>
  method.explores && run.structure === "nonconvex" && !endsOf(problem).every(Number.isFinite);

export const endlessRatio: Strategy = {
  most: 1,
  isDue: (session) => !session.bounds.isSettled && isEndless(session),
  apply(session) {
    const { problem, prepared, run, method, prover, bounds } = session;
    const size = endsOf(problem).reduce(
      (most, end) => (Number.isFinite(end) ? Math.max(most, Math.abs(end)) : most),
      1,
    );
    const doublings = clamp(
      Math.round(DOUBLINGS.overVariables / problem.names.length),
      DOUBLINGS.fewest,
      DOUBLINGS.most,
    );
    const fit = finitePart(problem, size * 2 ** doublings);
    if (fit === null || fit.stretches === 0) return;
    const distances = Array.from({ length: HALVINGS + doublings }, (_, k) => size * 2 ** (k - HALVINGS));
    const found = findOptimum(fit, bitsFor(fit, ACCURACY), {
      accuracy: ACCURACY,
      margin: 0,
      witnesses: distances.flatMap((distance) => [exactly(-distance), exactly(distance)]),
      mustStop: () => run.interruption() !== null,
      record: () => undefined,
    });
    if (found === null) return;
    const { x, survey } = found.optimum;
    const point = x.map(({ value }) => value).toSpliced(fit.level, 0, run.model.sign * survey.error.value);
    const start = prepared.forward(Float64Array.from(point));
    bounds.accept({ kind: "bounded", bound: prover.within(() => boundBelow(found.search, found.optimum)) });
    session.offer(session.attempt(stay, start));
    if (!bounds.isSettled) session.offer(session.attempt(method.local, start));
  },
};
