import type { Range } from "../../numeric/intervals/boxes.ts";
import { affordable, type Field } from "./field.ts";
import { sampleLine, type Sample } from "./sampling.ts";
import { SPIKE_POINTS, spikesOf } from "./spikes.ts";
import type { Axis, Curve } from "./types.ts";

const SMOOTH_POINTS = 400;
/** Enough for a thousand ripples. */
const MOST_POINTS = 12_000;
const FEWEST_POINTS = 16;

/** A line through an index set, along one of its axes. */
export interface Cut {
  readonly along: number;
  /** The part of that axis to sample. */
  readonly axis: Axis;
  /** A point of the line, which fixes the other indices. */
  readonly through: readonly number[];
  /** Positions that must be sampled, with the most important first. */
  readonly seeds: readonly number[];
}

function undefinedStretches(samples: readonly Sample[]): Range[] {
  const stretches: [number, number][] = [];
  samples.forEach(({ state, position }, k) => {
    if (state !== "undefined") return;
    if (samples[k - 1]?.state === "undefined") stretches[stretches.length - 1][1] = position;
    else stretches.push([position, position]);
  });
  return stretches;
}

/** One null stands for a whole gap, and a gap at either end needs none. */
function withShortGaps(samples: readonly Sample[]): Sample[] {
  const last = samples.findLastIndex(({ state }) => state === "drawn");
  return samples.filter(({ state }, k) => k <= last && (state === "drawn" || samples[k - 1]?.state === "drawn"));
}

/** The curves of fields over one index set, at the same positions. Where one is undefined, all have a gap. */
export function curvesOf(
  fields: readonly Field[],
  x: Float64Array,
  { along, axis, through, seeds }: Cut,
  budget: number,
  smooth = SMOOTH_POINTS,
): Curve[] {
  const ranges = fields[0].indexSet.ranges[along];
  const pointsAt = (positions: readonly number[]): Float64Array =>
    Float64Array.from(positions.flatMap((position) => through.with(along, position)));
  function evaluate(positions: readonly number[]): (number[] | null)[] {
    const points = pointsAt(positions);
    const values = fields.map((field) => field.values(x, points));
    const admitted = fields[0].admits(x, points);
    return positions.map((position, k) =>
      admitted[k] && ranges.some(([low, high]) => low <= position && position <= high)
        ? values.map((column) => column[k])
        : null,
    );
  }
  // Keeping and sorting a sample is worth some hundreds of operations.
  const cost = fields.reduce((sum, field) => sum + field.cost, 400);
  const most = affordable(budget, cost, FEWEST_POINTS, MOST_POINTS);
  const spikes = most < SPIKE_POINTS ? [] : fields.flatMap((field) => spikesOf(field, x, axis, pointsAt));
  const effort = { least: Math.min(smooth, most), most };
  const samples = sampleLine({ axis, ranges, evaluate }, [...spikes, ...seeds], effort);
  const kept = withShortGaps(samples);
  return fields.map((_, which) => ({
    axis,
    positions: kept.map(({ position }) => position),
    values: kept.map(({ state, values }) => (state === "drawn" ? values[which] : null)),
    undefinedOn: undefinedStretches(samples),
  }));
}
