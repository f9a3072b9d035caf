import type { Method } from "../methods/method.ts";
import type { Fit } from "../model/fit/fit.ts";
import { isDiscrete } from "../model/kinds.ts";
import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import type { Transformed } from "../model/transforms/transform.ts";
import { settleLevel } from "../separate/separation.ts";
import { attempt, type Attempt } from "./attempt.ts";
import { Bounds } from "./bounds.ts";
import type { Candidate } from "./candidate.ts";
import { GlobalSearch } from "./global/global-search.ts";
import { holdKinds, roundToKinds } from "./global/held.ts";
import type { MethodEntry } from "./methods.ts";
import { open } from "./opening.ts";
import { Prover } from "./prover.ts";
import { GRACE_MS, type Run } from "./run.ts";
import { undoesMargin } from "./strategies/back-off.ts";
import type { ExactSource } from "./strategies/digits.ts";
import { lowRatioOf } from "./strategies/ratio.ts";
import { Starts } from "./multistart.ts";

/** A way to move the incumbent or the bound. `drive` applies the first in its table that is due. */
export interface Strategy {
  /** How often it may be applied in one job. */
  readonly most: number;
  /** Whether it is still applied once the time is up. It must then be quick. */
  readonly outlastsLimit?: boolean;
  /** Cheap, and changes nothing. */
  readonly isDue: (session: Session) => boolean;
  /** `round` counts its earlier applications. */
  readonly apply: (session: Session, round: number) => void;
}

/** The state of one job, which its strategies share. */
export class Session {
  /** As the user stated it. Feasibility is proved on this one. */
  readonly problem: Problem;
  /** The maps between that and the prepared problem. */
  readonly prepared: Transformed;
  /** The prepared problem, compiled. Attempts and `start` are in its variables. */
  readonly run: Run;
  readonly method: MethodEntry;
  readonly start: Float64Array;
  readonly exact: ExactSource;
  /** The problem as a rational fit, if it is one that doubles are tried on first. */
  readonly lowRatio: Fit | null;
  readonly prover: Prover;
  readonly starts: Starts;
  readonly bounds: Bounds;
  readonly search = new GlobalSearch(this);
  /** For a problem with stepped variables, the optimum when they may take any value. */
  continuous: Attempt | null;
  /** The last point that was examined, which need not be the best. */
  latest: Candidate;
  /** Every attempt so far. */
  readonly attempts: Attempt[] = [];
  /** What `strict` cost, once it has been achieved. */
  strict: { readonly margin: number; readonly cost: number } | null = null;
  readonly #treated = new Map<Strategy, Candidate>();

  constructor(
    problem: Problem,
    prepared: Transformed,
    run: Run,
    method: MethodEntry,
    start: Float64Array,
    exact: ExactSource,
  ) {
    this.exact = exact;
    this.problem = problem;
    this.prepared = prepared;
    this.run = run;
    this.method = method;
    this.start = start;
    this.lowRatio = lowRatioOf(this);
    this.prover = new Prover(run.clock, problem, prepared);
    this.starts = new Starts(run, (from) => this.attempt(method.local, from));
    this.continuous =
      method.improves && isDiscrete(problem) ? attempt(run, method.local, settleLevel(run, start)) : null;
    this.latest = open(this);
    this.bounds = new Bounds(this.latest, run.options);
  }

  get options(): Options {
    return this.run.options;
  }

  get incumbent(): Candidate {
    return this.bounds.incumbent;
  }

  /** Whether the clock cut short a search that the options asked for. */
  get isUnfinished(): boolean {
    return this.starts.tried < this.options.starts || this.search.isUnfinished;
  }

  /** Runs a method from a point of the prepared problem. Its iterations follow those of `before`. Stepped variables are held. */
  attempt(method: Method, from: Float64Array, before?: Pick<Attempt, "iterations">): Attempt {
    const rounded = this.method.improves ? roundToKinds(this.run, from) : from;
    const run = holdKinds(this.run, rounded);
    // A linear program needs no feasible level to start from.
    const start = this.method.improves && run.structure === "linear" ? rounded : settleLevel(run, rounded);
    const made = attempt(run, method, start, before);
    this.attempts.push(made);
    return made;
  }

  /** Examines an attempt that may be better than the incumbent, and keeps it if it is. */
  offer(made: Attempt): void {
    if (this.bounds.isBeatenBy(made) && !undoesMargin(this, made))
      this.bounds.consider((this.latest = this.prover.examine(made)));
  }

  /** Puts a candidate in the incumbent's place, whatever its rank. */
  replace(candidate: Candidate): void {
    this.bounds.replace((this.latest = candidate));
  }

  /** Whether the strategy has yet to be applied while this was the incumbent. */
  isNewTo(strategy: Strategy): boolean {
    return this.#treated.get(strategy) !== this.incumbent;
  }

  apply(strategy: Strategy, round: number): void {
    this.#treated.set(strategy, this.incumbent);
    this.run.clock.guard(
      GRACE_MS.finish,
      () => strategy.apply(this, round),
      () => undefined,
    );
  }
}
