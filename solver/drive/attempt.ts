import { linearise, roundingOf } from "../evaluate/linearisation.ts";
import { joinPoints } from "../evaluate/points.ts";
import { measureStationarity, type Stationarity } from "../diagnose/stationarity.ts";
import { isDefined, separate, type Separation } from "../separate/separation.ts";
import type { Method, Proposal } from "../methods/method.ts";
import type { Iteration } from "../methods/method.ts";
import type { Run } from "./run.ts";

/** A way to solve a run from a start: one method, or several attempts and a choice among them. */
export type Strategy = (run: Run, start: Float64Array) => Attempt;

/** Where a method ended, measured independently of what it believes. */
export class Attempt {
  readonly proposal: Proposal;
  readonly iterations: readonly Iteration[];
  readonly separation: Separation;
  readonly run: Run;
  #stationarity: Stationarity | undefined;

  constructor(run: Run, proposal: Proposal, iterations: readonly Iteration[]) {
    this.run = run;
    this.proposal = proposal;
    this.iterations = iterations;
    this.separation = proposal.separation ?? separate(run, proposal.x);
  }

  get stationarity(): Stationarity {
    const { model, options } = this.run;
    return (this.#stationarity ??= measureStationarity(model, options, this.proposal, this.separation));
  }

  /** Whether every piece is within the tolerance, or as close to it as rounding lets a piece of its size come. */
  get isFeasible(): boolean {
    const { tolerance } = this.run.options;
    return (
      isDefined(this.separation) && this.separation.tops.every((top, p) => top <= tolerance || top <= this.rounding(p))
    );
  }

  /** A generous measure of the rounding in a piece, at its highest peak. */
  rounding(piece: number): number {
    const { model } = this.run;
    const { x } = this.proposal;
    const peaks = joinPoints(this.separation.peaks[piece].slice(0, 1));
    return peaks.count === 0 ? 0 : 30 * roundingOf(linearise(model, model.pieces[piece].g, x, peaks).rows, x);
  }

  /** Whether x is feasible and stationary, as far as the searches can tell. */
  get isOptimal(): boolean {
    const { ending, shortfall } = this.proposal;
    if ((ending !== "converged" && ending !== "stalled") || shortfall !== undefined) return false;
    return this.isFeasible && this.stationarity.residual <= this.run.options.optimality;
  }

  isLevelWith({ separation: { objective } }: Attempt): boolean {
    return Math.abs(this.separation.objective - objective) <= 1e-6 * Math.abs(objective) + 1e-8;
  }

  /** An unbounded ray beats everything; then come lower objectives among feasible points, and lower violations among others. */
  beats(other: Attempt): boolean {
    const [unbounded, otherUnbounded] = [this, other].map(({ proposal }) => proposal.ending === "unbounded");
    if (unbounded || otherUnbounded) return !otherUnbounded;
    if (this.isFeasible !== other.isFeasible) return this.isFeasible;
    const measure = this.isFeasible ? "objective" : "violation";
    const [mine, theirs] = [this.separation[measure], other.separation[measure]];
    if (Math.abs(mine - theirs) > 1e-7 * Math.abs(mine) + 1e-9 || !Number.isFinite(theirs)) return !(mine >= theirs);
    return this.isFeasible
      ? !other.isOptimal && this.isOptimal
      : other.proposal.ending !== "infeasible" && this.proposal.ending === "infeasible";
  }
}

/** Runs a method from `start`. Its iterations follow those of `before`. */
export function attempt(run: Run, method: Method, start: Float64Array, before?: Attempt): Attempt {
  const iterations = [...(before?.iterations ?? [])];
  const proposal = method({ ...run, start, record: (iteration) => iterations.push(run.clock.stamp(iteration)) });
  return new Attempt(run, proposal, iterations);
}
