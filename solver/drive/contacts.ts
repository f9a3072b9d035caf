/** What the searches and the method know that helps to prove a bound. */
import type { DualHints } from "../certify/bound/dual.ts";
import type { Contact } from "../certify/bound/relaxation.ts";
import { pointAt } from "../evaluate/points.ts";
import type { WeightedPeak } from "../methods/method.ts";
import type { Peak } from "../separate/peak.ts";
import { coarseSample } from "../separate/samples.ts";
import { separate } from "../separate/separation.ts";
import type { Attempt } from "./attempt.ts";
import type { Run } from "./run.ts";

interface Contacts extends Pick<DualHints, "x" | "spare" | "violatedAt"> {
  /** With the method's own multipliers, or with those that balance the objective best. */
  readonly own: () => Contact[];
  readonly balanced: () => Contact[];
}

export function contactsAround(run: Run, attempt: Attempt): Contacts {
  const { pieces, size } = run.model;
  const contactOf = (piece: number, point: Float64Array, multiplier = 0): Contact => ({
    constraint: pieces[piece].constraint,
    node: pieces[piece].g.node,
    point,
    multiplier,
  });
  const weighted = (points: readonly WeightedPeak[]): Contact[] =>
    points.flatMap(({ piece, point, multiplier }) => (multiplier === 0 ? [] : contactOf(piece, point, multiplier)));
  const highest = (peaks: readonly (readonly Peak[])[], floor: number): Contact[] =>
    peaks.flatMap((found, p) =>
      found
        .slice(0, 2 * size + 20)
        .flatMap(({ point, value }) => (value > floor || pieces[p].equality ? contactOf(p, point) : [])),
    );
  const samples = (): Contact[] =>
    pieces.flatMap((piece, p) => {
      const sample = coarseSample(piece);
      return piece.g.dimension === 0
        ? []
        : Array.from({ length: sample.count }, (_, k) => contactOf(p, pointAt(sample, k)));
    });
  return {
    x: attempt.proposal.x,
    own: () => weighted(attempt.proposal.active ?? []),
    balanced: () => weighted(attempt.stationarity.forces),
    spare: () => [...highest(attempt.separation.peaks, -Infinity), ...samples()],
    violatedAt: (x) => highest(separate(run, x).peaks, 0),
  };
}
