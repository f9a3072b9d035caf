import { isDiscrete } from "../../model/kinds.ts";
import { Attempt, attempt, outranks } from "../attempt.ts";
import { isProvedFeasible, isStationary, type Candidate } from "../candidate.ts";
import { widthAt } from "../gap.ts";
import type { Session } from "../session.ts";
import { Explorer } from "./explorer.ts";
import { MOST_VARIABLES } from "./limits.ts";
import { Trace, type SearchRecord } from "./record.ts";

/** What the default spends on a nonconvex problem, in the search's units: about ten milliseconds. */
const DEFAULT_WORK = 3e6;
/** The share of that for a problem whose level set could not be bounded. */
const ENDLESS_SHARE = 0.04;
/** What is spent on a bound for a point that is only verified, or on better points once no bound can be had. */
const MODEST_WORK = 1e8;
/** The default does not search a problem with more variables or pieces. It would not get past the first boxes. */
const DEFAULT_SIZE = { variables: 24, pieces: 200 };

/** A tree's best point counts as refuted where the incumbent is worse by this share of the gap. */
const REFUTED_SHARE = 0.25;

/** The time that is kept for proving the best point, as a multiple of what the proofs have taken so far. */
const PROOF_RESERVE = 2;

/** The global search of one job. A tree is planted anew where the proof refutes the point that the last one pruned by. */
export class GlobalSearch {
  /** The time that went to bounds. It counts as that of the proofs. */
  spentMs = 0;
  record: SearchRecord | null = null;
  /** Points that the peak searches take for feasible and the proof does not. No later tree prunes by them. */
  readonly refuted: Float64Array[] = [];
  readonly #session: Session;
  readonly #trace = new Trace();
  #fromStart: Candidate | null = null;
  #hasOffered = false;
  #work = 0;
  #boxes = 0;
  /** The objective that the last tree ended with. */
  #searched: number | null = null;
  #isOver = false;
  /** After a search ahead of the local strategies: the incumbent that it began from, and the better point that it found. */
  #ahead: { readonly incumbent: Candidate; readonly found: Attempt | null } | null = null;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Whether the search is to go on until the gap closes. */
  get isRequired(): boolean {
    const { options, problem, method } = this.#session;
    return options.global || (method.improves && isDiscrete(problem));
  }

  /** Whether it will cover every point, so that no other start need be tried. */
  get isExhaustive(): boolean {
    const { lower, upper, level } = this.#session.problem;
    return this.isRequired && lower.every((low, j) => j === level || upper[j] - low < Infinity);
  }

  /** Whether it was required, and the clock cut it short. */
  get isUnfinished(): boolean {
    return this.isRequired && !this.#isOver && !this.#session.bounds.isSettled && !!this.#session.run.interruption();
  }

  /** The local optimum that the user's start led to, where the answer is a better one. */
  get leftBehind(): Candidate | null {
    const { incumbent, options } = this.#session;
    const gain = (this.#fromStart?.objective ?? -Infinity) - incumbent.objective;
    return incumbent.isFeasible && gain > widthAt(incumbent.objective, options.optimality) ? this.#fromStart : null;
  }

  get isDue(): boolean {
    const { bounds, incumbent, options } = this.#session;
    if (bounds.isSettled || bounds.seemsUnbounded || this.#work >= this.#budget) return false;
    const objective = incumbent.isFeasible ? incumbent.objective : Infinity;
    return this.#searched === null || objective > this.#searched + widthAt(this.#searched, REFUTED_SHARE * options.gap);
  }

  get isDueAhead(): boolean {
    const { incumbent, problem } = this.#session;
    return (
      !this.isRequired && !isDiscrete(problem) && this.isDue && isProvedFeasible(incumbent) && isStationary(incumbent)
    );
  }

  get isAhead(): boolean {
    return this.#ahead !== null;
  }

  get #budget(): number {
    const { method, run, problem, incumbent } = this.#session;
    if (this.isRequired) return Infinity;
    if (isDiscrete(problem)) return incumbent.isFeasible && run.model.size <= MOST_VARIABLES ? MODEST_WORK : 0;
    const isSmall = run.model.size <= DEFAULT_SIZE.variables && run.model.pieces.length <= DEFAULT_SIZE.pieces;
    // Enclosing an integral just once takes longer than the whole allowance.
    if (problem.graph.hasIntegrals) return 0;
    const isCutShort = incumbent.attempt.proposal.ending === "limit";
    return method.explores && run.structure === "nonconvex" && isSmall && !isCutShort ? DEFAULT_WORK : 0;
  }

  runAhead(): void {
    const { incumbent } = this.#session;
    this.#ahead = { incumbent, found: this.#explore() };
  }

  catchUp(): void {
    const session = this.#session;
    const { incumbent, found } = this.#ahead ?? {};
    this.#ahead = null;
    // The work went into beating a point that was no optimum, so the search is owed afresh.
    if (session.incumbent !== incumbent) [this.#work, this.#searched] = [0, null];
    if (found) this.#offer(found);
  }

  run(): void {
    const session = this.#session;
    const { bounds, run, method, continuous } = session;
    const found = this.#explore();
    if (found) this.#offer(found);
    // The start's continuous optimum is only a local one, and the answer may lie in a better basin.
    if (continuous && found && run.structure === "nonconvex" && !run.interruption()) {
      const relaxed = attempt(run, method.local, found.proposal.x);
      if (outranks(relaxed, continuous) && relaxed.isOptimal) session.continuous = relaxed;
    }
    // A ray of the continuous problem passes multiples without end, once it starts from one.
    if (continuous?.runsAway && bounds.incumbent.isFeasible) {
      const { proposal, iterations } = bounds.incumbent.attempt;
      session.offer(new Attempt(run, { ...continuous.proposal, x: proposal.x, separation: undefined }, iterations));
    }
  }

  /** Notes the optimum that the start led to, before another takes its place. */
  #offer(found: Attempt): void {
    const session = this.#session;
    const { incumbent, attempts, problem, method } = session;
    if (!method.improves) return;
    const isFromStart = incumbent.attempt.iterations[0] === attempts[0].iterations[0] && !isDiscrete(problem);
    if (!this.#hasOffered && isFromStart && isStationary(incumbent)) this.#fromStart = incumbent;
    this.#hasOffered = true;
    session.offer(found);
  }

  /** Plants a tree and searches it. Returns the best point that it found, which has yet to be proved. */
  #explore(): Attempt | null {
    const session = this.#session;
    const { bounds, run, method, continuous, prover } = session;
    if (!session.latest.isFeasible) this.refuted.push(session.latest.attempt.proposal.x);
    const began = performance.now();
    const explorer = new Explorer(session);
    const { search } = explorer;
    const share = this.isRequired || search.endless.length === 0 ? 1 : ENDLESS_SHARE;
    const provedBefore = prover.spentMs;
    let lastCall = run.clock.deadline - PROOF_RESERVE * provedBefore;
    let hopelessSince = Infinity;
    this.#isOver = explorer.explore(share * (this.#budget - this.#work), () => {
      this.#report(explorer);
      // The best point is proved only at the end, or else while there is still time for that.
      if (explorer.best && performance.now() > lastCall) {
        lastCall = Infinity;
        this.#offer(explorer.best);
      }
      if (hopelessSince === Infinity && search.unconfined.length > 0) hopelessSince = explorer.work;
      if (continuous?.runsAway && explorer.objective < Infinity) return true;
      return run.interruption() !== null || explorer.work > hopelessSince + MODEST_WORK;
    });
    this.#isOver ||= !run.interruption();
    this.#report(explorer);
    this.#work += explorer.work;
    this.#boxes += search.boxes;
    this.#searched = method.improves ? explorer.objective : Infinity;
    this.record = this.#recordOf(explorer);
    bounds.accept(search.claim);
    search.close();
    this.spentMs += performance.now() - began - explorer.solveMs - (prover.spentMs - provedBefore);
    if (explorer.best && !method.improves) bounds.reachable = Math.min(bounds.reachable, explorer.objective);
    return explorer.best;
  }

  #report({ search, objective }: Explorer): void {
    const { run, bounds } = this.#session;
    const signed = (value: number): number | null => (Number.isFinite(value) ? run.model.sign * value + 0 : null);
    const progress = {
      timeMs: run.clock.elapsedMs,
      boxes: this.#boxes + search.boxes,
      objective: signed(objective),
      bound: signed(Math.max(search.bound, bounds.bound)),
    };
    this.#trace.add(progress);
    run.clock.observer.onSearch?.(progress);
  }

  #recordOf({ search }: Explorer): SearchRecord {
    const { names } = this.#session.problem;
    const lacking = search.unconfined.length > 0 || search.bound > -Infinity ? search.unconfined : search.endless;
    const needBounds = lacking.filter((j) => j < names.length).map((j) => names[j]);
    const [first, second, third] = search.variables;
    const isPlane = second < names.length && third === undefined;
    const boxes = isPlane ? search.ruledOut.filter((box) => box.every(Number.isFinite)) : [];
    return {
      boxes: this.#boxes,
      trace: this.#trace.entries,
      ...(needBounds.length > 0 && { needBounds }),
      ...(isPlane && { ruledOut: { names: [names[first], names[second]], boxes } }),
    };
  }
}
