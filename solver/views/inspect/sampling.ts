/** Samples functions of one index so that the straight lines between the samples look like the functions. */
import type { Range } from "../../numeric/intervals/boxes.ts";
import { positionAt, shareAt } from "./axis.ts";
import type { Axis } from "./types.ts";

export interface Sample {
  readonly position: number;
  /** How far along the axis it is drawn, from 0 to 1. */
  readonly share: number;
  readonly state: "drawn" | "outside" | "undefined";
  /** One a function. */
  readonly values: readonly number[];
}

export interface Line {
  readonly axis: Axis;
  readonly ranges: readonly Range[];
  /** For each position the values of the functions, or null outside the set. */
  readonly evaluate: (positions: readonly number[]) => (number[] | null)[];
}

export interface Effort {
  /** How many samples a smooth function gets, and about the most that any gets. */
  readonly least: number;
  readonly most: number;
}

/** How far a line may stray from its function, as a share of the function's height. */
const TOLERANCE = 0.002;
/** Far below a pixel. Only around a seed are samples closer, so a jump or a pole takes few. */
const FINEST = 2 ** -14;
/** Splits are off centre and the grid is uneven, since even samples can all meet a ripple in the same phase. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SPLIT = 0.4472;
const HALVINGS = 44;

function take({ axis, evaluate }: Line, positions: readonly number[]): Sample[] {
  return evaluate(positions).map((values, k) => ({
    position: positions[k],
    share: shareAt(axis, positions[k]),
    state: values === null ? "outside" : values.every(Number.isFinite) ? "drawn" : "undefined",
    values: values ?? [],
  }));
}

function merged(samples: readonly Sample[], more: readonly Sample[]): Sample[] {
  const all = [...samples, ...more].sort((a, b) => a.position - b.position);
  return all.filter((sample, k) => k === 0 || sample.position > all[k - 1].position);
}

/** The ends of the ranges, a point in each hole between them, and a grid over the whole. */
function firstPositions({ axis, ranges }: Line, count: number): number[] {
  const grid = Array.from({ length: count - 1 }, (_, k) => (k + 0.75 + ((k * GOLDEN) % 1) / 2) / count);
  const holes = ranges.slice(1).map(([low], k) => (ranges[k][1] + low) / 2);
  return [...axis.range, ...ranges.flat(), ...holes, ...grid.map((share) => positionAt(axis, share))];
}

/** For each function, the distance from its line that shows. */
function tolerancesOf(samples: readonly Sample[]): number[] {
  const drawn = samples.filter(({ state }) => state === "drawn");
  return (drawn.at(0)?.values ?? []).map((_, which) => {
    const low = drawn.reduce((least, { values }) => Math.min(least, values[which]), Infinity);
    const high = drawn.reduce((most, { values }) => Math.max(most, values[which]), -Infinity);
    return Math.max(TOLERANCE * (high - low), 4 * Number.EPSILON * Math.max(-low, high), Number.MIN_VALUE);
  });
}

/** How far `middle` is from the line between its neighbours, in tolerances. */
function bend(left: Sample, middle: Sample, right: Sample, tolerances: readonly number[]): number {
  if (left.state !== "drawn" || middle.state !== "drawn" || right.state !== "drawn") return 0;
  const along = (middle.share - left.share) / (right.share - left.share);
  return tolerances.reduce((most, tolerance, which) => {
    const onLine = left.values[which] + along * (right.values[which] - left.values[which]);
    return Math.max(most, Math.abs(middle.values[which] - onLine) / tolerance || 0);
  }, 0);
}

/** Closes in on each seed from both sides until the function is level, which finds the flanks of a narrow peak. */
function flanksOf(line: Line, seeds: readonly Sample[], spacing: number, tolerances: readonly number[]): Sample[] {
  const flanks: Sample[] = [];
  let open = seeds;
  for (let halving = 0; halving < HALVINGS && open.length > 0; halving++) {
    const reach = spacing / 2 ** halving;
    const around = ({ share }: Sample): number[] =>
      [Math.max(0, share - reach), Math.min(1, share + reach)].map((side) => positionAt(line.axis, side));
    const sides = take(line, open.flatMap(around));
    open = open.filter((seed, k) => {
      const steep = [sides[2 * k], sides[2 * k + 1]].filter(
        ({ state, values }) =>
          state === "drawn" &&
          values.some((value, which) => Math.abs(value - seed.values[which]) > 8 * tolerances[which]),
      );
      flanks.push(...steep);
      return steep.length > 0;
    });
  }
  return flanks;
}

/** The positions that split the stretches beside a bend, worst first. */
function splitsOf({ axis }: Line, samples: readonly Sample[], tolerances: readonly number[]): number[] {
  const bends = samples.map((sample, k) =>
    k === 0 || k === samples.length - 1 ? 0 : bend(samples[k - 1], sample, samples[k + 1], tolerances),
  );
  return samples
    .slice(1)
    .map((right, k) => ({ left: samples[k].share, right: right.share, error: Math.max(bends[k], bends[k + 1]) }))
    .filter(({ left, right, error }) => error > 2 && right - left > FINEST)
    .sort((a, b) => b.error * (b.right - b.left) - a.error * (a.right - a.left))
    .map(({ left, right }) => positionAt(axis, left + SPLIT * (right - left)));
}

/** Bisects towards each place where the curve breaks off, and returns the last samples on both sides. */
function edgesOf(line: Line, samples: readonly Sample[], most: number): Sample[] {
  const breaks = samples
    .slice(1)
    .map((right, k) => [samples[k], right])
    .filter(([left, right]) => left.state !== right.state)
    .slice(0, Math.ceil(most / HALVINGS));
  // Beside an undefined stretch there is often a pole, which would dwarf the rest if it were approached closely.
  const isOpen = ([left, right]: Sample[]): boolean =>
    right.share - left.share > (left.state === "undefined" || right.state === "undefined" ? FINEST : 1e-12);
  for (let open = breaks.filter(isOpen), halving = 0; open.length > 0 && halving < HALVINGS; halving++) {
    const middles = open.map(([left, right]) => (left.position + right.position) / 2);
    take(line, middles).forEach((middle, k) => (open[k][middle.state === open[k][0].state ? 0 : 1] = middle));
    open = open.filter(isOpen);
  }
  return breaks.flat();
}

/** `seeds` are positions that must be sampled, such as peaks, with the most important first. */
export function sampleLine(line: Line, seeds: readonly number[], { least, most }: Effort): Sample[] {
  const isInSight = (position: number): boolean => line.axis.range[0] <= position && position <= line.axis.range[1];
  const seeded = take(line, [...new Set(seeds.filter(isInSight))].slice(0, Math.ceil(most / 4)));
  // Between the tops of two ripples there must be a sample, or they would pass for a level stretch.
  const count = Math.max(least, 2 * seeded.length);
  let samples = merged(seeded, take(line, firstPositions(line, count).filter(isInSight)));
  const tolerances = tolerancesOf(samples);
  const peaks = seeded.filter(({ state }) => state === "drawn").slice(0, Math.ceil(most / (4 * HALVINGS)));
  const flanks = flanksOf(line, peaks, 1 / count, tolerances).filter(({ position }) => isInSight(position));
  samples = merged(samples, flanks);
  samples = merged(samples, edgesOf(line, samples, most));
  for (let round = 0; round < HALVINGS && samples.length < most; round++) {
    const splits = splitsOf(line, samples, tolerances).slice(0, most - samples.length);
    if (splits.length === 0) break;
    samples = merged(samples, take(line, splits));
  }
  return samples;
}
