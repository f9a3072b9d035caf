import { measureStationarity, type Stationarity } from "../diagnose/stationarity.ts";
import { linearise, roundingOf } from "../evaluate/linearisation.ts";
import { joinPoints } from "../evaluate/points.ts";
import type { Iteration, Method, Proposal } from "../methods/method.ts";
import { isDefined, separate, type Separation } from "../separate/separation.ts";
import { GRACE_MS, type Run } from "./run.ts";
import { showsRunaway } from "./runaway.ts";

/** `roundingOf` counts one rounding for each term. A long expression has many more. */
const ROUNDINGS_PER_TERM = 30;
/** Objectives or violations that differ by less than this share, or this amount, are level. */
const LEVEL = { relative: 1e-7, absolute: 1e-9 };

/** What points are ranked by. */
export interface Standing {
  readonly isFeasible: boolean;
  /** In the sense of minimising. */
  readonly objective: number;
  readonly violation: number;
  readonly runsAway: boolean;
  /** Whether the point is a local optimum: of the objective if it is feasible, and else of the violation. */
  readonly isConclusive: boolean;
}

/** Feasible points come first, by their objective, and a runaway before all unless it must end. Others go by violation. */
export function outranks(mine: Standing, theirs: Standing, isBounded = false): boolean {
  if (mine.isFeasible !== theirs.isFeasible) return mine.isFeasible;
  if (mine.isFeasible && !isBounded && (mine.runsAway || theirs.runsAway)) return !theirs.runsAway;
  const measure = mine.isFeasible ? "objective" : "violation";
  const [a, b] = [mine[measure], theirs[measure]];
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Number.isFinite(a);
  if (Math.abs(a - b) > LEVEL.relative * Math.abs(a) + LEVEL.absolute) return a < b;
  return !theirs.isConclusive && mine.isConclusive;
}

/** Where a method ended, measured independently of what it believes. */
export class Attempt implements Standing {
  readonly run: Run;
  readonly proposal: Proposal;
  readonly iterations: readonly Iteration[];
  readonly separation: Separation;
  readonly runsAway: boolean;
  #stationarity: Stationarity | undefined;

  constructor(run: Run, proposal: Proposal, iterations: readonly Iteration[]) {
    this.run = run;
    this.proposal = proposal;
    this.iterations = iterations;
    this.separation = proposal.separation ?? separate(run, proposal.x);
    this.runsAway = showsRunaway(run, proposal, iterations);
  }

  get objective(): number {
    return this.separation.objective;
  }

  get violation(): number {
    return this.separation.violation;
  }

  get stationarity(): Stationarity {
    const { model, options, clock } = this.run;
    return (this.#stationarity ??= clock.guard(
      GRACE_MS.finish,
      () => measureStationarity(model, options, this.proposal, this.separation),
      () => ({ points: [], forces: [], onBounds: new Float64Array(model.size), residual: 1 }),
    ));
  }

  /** Whether every piece is within the tolerance, or as close to it as rounding lets a piece of its size come. */
  get isFeasible(): boolean {
    const { tolerance } = this.run.options;
    return (
      isDefined(this.separation) && this.separation.tops.every((top, p) => top <= tolerance || top <= this.rounding(p))
    );
  }

  /** A point that is on its way to infinity, or that the clock cut short, is not measured. */
  get isStationary(): boolean {
    const { proposal, run } = this;
    const wasCut = proposal.ending === "cancelled" || (proposal.ending === "limit" && run.interruption() !== null);
    if (wasCut || proposal.ending === "unbounded" || !isDefined(this.separation)) return false;
    return this.stationarity.residual <= run.options.optimality;
  }

  /** Whether x is feasible and stationary, as far as the searches can tell. */
  get isOptimal(): boolean {
    return this.isFeasible && this.isStationary;
  }

  get isConclusive(): boolean {
    return this.isFeasible ? this.isStationary : this.proposal.ending === "infeasible";
  }

  /** What a unit of violation is worth in the objective, near x. */
  get price(): number {
    return this.stationarity.points.reduce((sum, { multiplier }) => sum + Math.abs(multiplier), 0);
  }

  /** A generous measure of the rounding in a piece, at its highest peak. */
  rounding(piece: number): number {
    const { model } = this.run;
    const { x } = this.proposal;
    const peaks = joinPoints(this.separation.peaks[piece].slice(0, 1));
    if (peaks.count === 0) return 0;
    return ROUNDINGS_PER_TERM * roundingOf(linearise(model, model.pieces[piece].g, x, peaks).rows, x);
  }
}

/** Runs a method from `start`. Its iterations follow those of `before`. */
export function attempt(run: Run, method: Method, start: Float64Array, before?: Pick<Attempt, "iterations">): Attempt {
  const iterations = [...(before?.iterations ?? [])];
  const known = iterations.length;
  const proposal = run.clock.guard(
    GRACE_MS.method,
    () => method({ ...run, start, record: (iteration) => iterations.push(run.clock.stamp(iteration)) }),
    (): Proposal => {
      const x = iterations.length > known ? Float64Array.from(iterations[iterations.length - 1].x) : start;
      return { ending: run.interruption() ?? "limit", reason: "The limit was reached.", x };
    },
  );
  return new Attempt(run, proposal, iterations);
}

/** The method that stays where it starts. */
export const stay: Method = ({ start }) => ({ ending: "stalled", reason: "", x: start });
