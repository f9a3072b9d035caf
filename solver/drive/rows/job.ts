/**
 * Solves a problem with reductions over rows, by rounds. In each, a small master problem is solved in the usual way, and
 * its answer is examined in all rows. Where the master is a relaxation, what is proved of it holds for the problem.
 */
import type { NodeId } from "../../expression/graph.ts";
import type { Iteration } from "../../methods/method.ts";
import type { Options } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { middle } from "../../numeric/intervals/interval.ts";
import { Bounds } from "../bounds.ts";
import { widthAt } from "../gap.ts";
import { GRACE_MS, type Clock } from "../run.ts";
import { examine, type Answer, type RowsCandidate, type Solved } from "./examine.ts";
import type { Master, Reduced } from "./reduced.ts";
import type { Term } from "./terms.ts";

export type SolveMaster<Result extends Solved> = (
  problem: Problem,
  start: Float64Array,
  options: Partial<Options>,
) => { readonly result: Result; readonly x: Float64Array };

/** The share of the gap that a master may leave open. */
const MASTER_SHARE = 0.25;
/** A step has come to rest once it promises less than this share of the accuracy that is asked for. */
const AT_REST = 1e-3;
/** A step is cut by this factor until it gains, at most so many times. */
const BACKTRACKING = { factor: 0.3, most: 12 };
/** Marquardt's share of the diagonal: the first, and the factor by which it rises after a cut step and falls after a whole one. */
const DAMPING = { least: 1e-6, factor: 10 };
/** How often rows are tightened where rounding leaves them past their limit, and a bound is tried where none came. */
const MOST_TRIES = 4;

export class RowsJob<Result extends Solved> {
  readonly reduced: Reduced;
  readonly iterations: Iteration[] = [];
  /** Every master that was solved, in order. */
  readonly answers: Answer<Result>[] = [];
  /** For a nonlinear sum, the answer on a sample of the rows. */
  sampled: Answer<Result> | undefined;
  bounds: Bounds<RowsCandidate<Result>> | undefined;
  examiningMs = 0;
  readonly #clock: Clock;
  readonly #solveMaster: SolveMaster<Result>;
  /** How far some constraints are tightened. */
  readonly #margins = new Map<number, number>();
  #tightenings = 0;
  #boundTries = 0;
  #damping = 0;

  constructor(clock: Clock, reduced: Reduced, solveMaster: SolveMaster<Result>) {
    this.#clock = clock;
    this.reduced = reduced;
    this.#solveMaster = solveMaster;
  }

  /** Leaves no `bounds` where it was stopped before any point was examined, or no stand-in could be made. */
  run(start: Float64Array): void {
    this.#clock.guard(GRACE_MS.finish, () => this.#iterate(start), () => undefined);
  }

  /** The master with stand-ins at a centre, and whether it is a relaxation. Null where a term has no value there. */
  masterAt(centre: Float64Array): { master: Master; isBelow: boolean } | null {
    const standIns = new Map(this.reduced.terms.map((term) => [term, term.centreAt(centre, this.#damping)]));
    if ([...standIns.values()].includes(null)) return null;
    return {
      master: this.reduced.master((term) => standIns.get(term)?.node as NodeId, this.#margins),
      isBelow: this.#margins.size === 0 && [...standIns.values()].every((standIn) => standIn?.isBelow),
    };
  }

  examine(answer: Answer<Result>): RowsCandidate<Result> {
    const began = performance.now();
    const candidate = examine(this.reduced, answer, this.#clock.options.tolerance);
    this.examiningMs += performance.now() - began;
    return candidate;
  }

  #iterate(start: Float64Array): void {
    const { reduced } = this;
    const { options, interruption } = this.#clock;
    const { terms } = reduced;
    const isCurved = ({ design }: Term): boolean => !design.isLinear || design.parts[0].kind === "curve";
    if (terms.some(isCurved)) this.sampled = this.#solve(reduced.master((term) => reduced.sampleOf(term)), start, {});
    let centre = this.sampled && this.sampled.result.status !== "unbounded" ? this.sampled.x : start;
    for (let isInside = false; this.iterations.length < options.iterationLimit; ) {
      const step = this.masterAt(centre);
      if (!step) return;
      const wasBlunt = terms.some((term) => term.isBlunt);
      const candidate = this.#take(step.master, centre, step.isBelow);
      const bounds = this.bounds as Bounds<RowsCandidate<Result>>;
      const { answer } = candidate;
      this.#record(candidate);
      if (this.#isDone(bounds) || interruption() || ["unbounded", "error"].includes(answer.result.status)) return;
      const hasLearnt = this.#exchange(candidate);
      const promise = terms.length === 0 ? 0 : this.#promiseOf(answer, centre);
      const isAtRest = !hasLearnt && !wasBlunt && this.#damping === 0 && promise <= AT_REST;
      if (!step.isBelow && !hasLearnt && !wasBlunt && promise <= 1) this.#bound(centre);
      if (this.#isDone(bounds)) return;
      if (isAtRest && !this.#tighten(candidate)) return this.#rest(bounds, candidate);
      centre = isInside && promise > AT_REST ? this.#search(centre, answer.x) : this.#ease(answer.x);
      isInside = !hasLearnt && !reduced.hasSumInConstraint && terms.length > 0;
    }
  }

  #solve(master: Master, from: Float64Array, options: Partial<Options>): Answer<Result> {
    const gap = MASTER_SHARE * this.#clock.options.gap;
    const answer = { master, ...this.#solveMaster(master.problem, from, { gap, ...options }) };
    this.answers.push(answer);
    return answer;
  }

  /** Solves a master, and tells the bounds of its point and, for a relaxation, of what was proved. */
  #take(master: Master, from: Float64Array, isBelow: boolean): RowsCandidate<Result> {
    const answer = this.#solve(master, from, this.reduced.sums.size > 0 ? { starts: 1 } : {});
    const { status, certificate } = answer.result;
    const candidate = this.examine(answer);
    const bounds = (this.bounds ??= new Bounds(candidate, this.#clock.options));
    if (this.#clock.options.strict && this.isStrict(candidate) && !this.isStrict(bounds.incumbent)) bounds.incumbent = candidate;
    else if (!this.isStrict(bounds.incumbent) || this.isStrict(candidate)) bounds.consider(candidate);
    const isConflict = status === "infeasible" && certificate?.verdict === "proved";
    if (isConflict && (isBelow || (!this.reduced.hasSumInConstraint && this.#margins.size === 0))) {
      bounds.incumbent = candidate;
      bounds.accept({ kind: "infeasible", conflict: [] });
    }
    if (isBelow && typeof certificate?.bound === "number")
      bounds.accept({ kind: "bounded", bound: candidate.attempt.run.model.sign * certificate.bound });
    return candidate;
  }

  /** With the option `strict`, whether every row is proved to be at most 0. */
  isStrict({ ranges, isFeasible }: RowsCandidate<Result>): boolean {
    const { constraints } = this.reduced.problem;
    const holds = [...ranges].every(([k, { high }]) => high <= 0 || constraints[k].definesLevel);
    return this.#clock.options.strict && isFeasible && holds;
  }

  #isDone(bounds: Bounds<RowsCandidate<Result>>): boolean {
    return bounds.isProvedInfeasible || (bounds.isSettled && (!this.#clock.options.strict || this.isStrict(bounds.incumbent)));
  }

  /** Whether any maximum gained rows. */
  #exchange({ ranges }: RowsCandidate<Result>): boolean {
    const { maxima, problem } = this.reduced;
    const isLimit = (sketch: NodeId): boolean => [...ranges.keys()].some((k) => problem.constraints[k].node === sketch);
    const floorOf = (sketch: NodeId): number => (isLimit(sketch) && sketch !== problem.objective ? 0 : -Infinity);
    return [...maxima].filter(([sketch, maximum]) => maximum.exchange(floorOf(sketch))).length > 0;
  }

  /** How far the master's objective moved from the centre to its answer, in units of the accuracy that is asked for. */
  #promiseOf({ master, x }: Answer<Result>, centre: Float64Array): number {
    const { objective, constraints } = master.problem;
    const { gap, optimality } = this.#clock.options;
    const changes = [objective, ...this.reduced.concerned.map((k) => constraints[k].node)].map((node, k) => {
      const [before, after] = [centre, x].map((point) => middle(this.reduced.rangeOf(node, point, new Map())));
      const isWatched = k === 0 || this.reduced.hasSumInConstraint;
      return isWatched ? Math.abs(before - after) / widthAt(after, Math.min(gap, optimality)) : 0;
    });
    return Math.max(...changes);
  }

  /** Solves the relaxation at the centre, if every term has something below it. */
  #bound(centre: Float64Array): void {
    if (this.#boundTries++ >= MOST_TRIES) return;
    const minorants = new Map(this.reduced.terms.map((term) => [term, term.below()]));
    if ([...minorants.values()].includes(null)) return;
    const { graph } = this.reduced.problem;
    const isTrivial = minorants.size > 0 && [...minorants.values()].every((node) => graph.isConstant(node as NodeId));
    const before = this.bounds?.bound ?? -Infinity;
    this.#take(this.reduced.master((term) => minorants.get(term) as NodeId), centre, true);
    // That squares are not negative proves a perfect fit, and says nothing of any other.
    if (isTrivial && this.bounds && !this.bounds.isSettled) this.bounds.bound = before;
  }

  /** Where rounding leaves a reduction past its limit, asks the master for that much more. */
  #tighten({ ranges, answer }: RowsCandidate<Result>): boolean {
    const { strict, tolerance } = this.#clock.options;
    const { constraints } = this.reduced.problem;
    const over = [...ranges].filter(([k, { high }]) => !constraints[k].definesLevel && high > (strict ? 0 : tolerance));
    if (over.length === 0 || answer.result.status !== "solved" || this.#tightenings++ >= MOST_TRIES) return false;
    for (const [k, { high }] of over) this.#margins.set(k, 2 * (high + (this.#margins.get(k) ?? 0)));
    return true;
  }

  /** The master agrees with the problem to first order here, so its verdict on the point stands. */
  #rest(bounds: Bounds<RowsCandidate<Result>>, candidate: RowsCandidate<Result>): void {
    const { objective, isFeasible } = bounds.incumbent;
    const isWorse = isFeasible && !(candidate.isFeasible && candidate.objective <= objective + widthAt(objective, this.#clock.options.optimality));
    const isStationary = candidate.answer.result.status === "solved";
    if (!isWorse) bounds.incumbent = { ...candidate, attempt: { ...candidate.attempt, isStationary } };
  }

  #ease(x: Float64Array): Float64Array {
    this.#damping = this.#damping > DAMPING.least ? this.#damping / DAMPING.factor : 0;
    return x;
  }

  /** The next centre: as far towards the master's answer as makes the objective better. */
  #search(centre: Float64Array, target: Float64Array): Float64Array {
    const { reduced } = this;
    const { objective, sense } = reduced.problem;
    const meritAt = (x: Float64Array): number =>
      (sense === "minimize" ? 1 : -1) * middle(reduced.rangeOf(objective, x, reduced.estimate(x)));
    const merit = meritAt(centre);
    if (meritAt(target) <= merit) return this.#ease(target);
    this.#damping = Math.max(DAMPING.least, DAMPING.factor * this.#damping);
    for (let cuts = 1; cuts <= BACKTRACKING.most; cuts++) {
      const x = centre.map((value, j) => value + BACKTRACKING.factor ** cuts * (target[j] - value));
      if (meritAt(x) < merit) return x;
    }
    return centre;
  }

  #record({ x, objective, proof, attempt, answer }: RowsCandidate<Result>): void {
    this.iterations.push(
      this.#clock.stamp({
        x: Array.from(x),
        objective: attempt.run.model.sign * objective,
        violation: Math.max(0, proof.feasibility.worst ?? 0),
        innerSteps: 1,
        points: answer.master.origins.length,
      }),
    );
  }
}
