/**
 * Solves a problem with reductions over rows, by rounds. In each, a small master problem is solved in the usual way, and
 * its answer is examined in all rows. Where the master is a relaxation, what is proved of it holds for the problem.
 */
import type { NodeId } from "../../expression/graph.ts";
import type { Iteration } from "../../methods/method.ts";
import { largest } from "../../numeric/dense.ts";
import { middle, ZERO } from "../../numeric/intervals/interval.ts";
import { Bounds } from "../bounds.ts";
import { widthAt } from "../gap.ts";
import { GRACE_MS, type Clock } from "../run.ts";
import { Descent } from "./descent.ts";
import { examine, type RowsCandidate } from "./examine.ts";
import type { Answer, Masters, Solved } from "./masters.ts";
import type { Master, Reduced } from "./reduced.ts";

/** The steps have come to rest once one promises less than this share of the accuracy that is asked for. */
const AT_REST = 1e-3;
/** They have too after so many that each promised less than that accuracy: the masters resolve no more. */
const MOST_IDLE_STEPS = 5;
/** How often rows are tightened where rounding leaves them past their limit. */
const MOST_TIGHTENINGS = 4;
/** An unbounded master is solved within a box, so many times wider each time, until the last. */
const BOXES = { growth: 1000, most: 4 };

export class RowsJob<Result extends Solved> {
  readonly iterations: Iteration[] = [];
  /** For a nonlinear sum, the answer on a sample of the rows. */
  sampled: Answer<Result> | undefined;
  /** None where the job was stopped before any point was examined, or no stand-in could be made. */
  bounds: Bounds<RowsCandidate<Result>> | undefined;
  examiningMs = 0;
  readonly #clock: Clock;
  readonly #reduced: Reduced;
  readonly #masters: Masters<Result>;
  /** How far some constraints are tightened. */
  readonly #margins = new Map<number, number>();
  #tightenings = 0;
  #boxes = 0;

  constructor(clock: Clock, reduced: Reduced, masters: Masters<Result>) {
    this.#clock = clock;
    this.#reduced = reduced;
    this.#masters = masters;
  }

  run(start: Float64Array): void {
    this.#clock.guard(
      GRACE_MS.method,
      () => this.#iterate(start),
      () => undefined,
    );
  }

  /** The master with stand-ins at a centre, and whether it is a relaxation. Null where a term has no value there. */
  masterAt(centre: Float64Array, damping = 0): { master: Master; isBelow: boolean } | null {
    const standIns = new Map(this.#reduced.terms.map((term) => [term, term.centreAt(centre, damping)]));
    if ([...standIns.values()].includes(null)) return null;
    return {
      master: this.#reduced.master((term) => standIns.get(term)?.node as NodeId, this.#margins),
      isBelow: this.#margins.size === 0 && [...standIns.values()].every((standIn) => standIn?.isBelow),
    };
  }

  examine(answer: Answer<Result>): RowsCandidate<Result> {
    const began = performance.now();
    const candidate = examine(this.#reduced, answer, this.#clock.options);
    this.examiningMs += performance.now() - began;
    return candidate;
  }

  #iterate(start: Float64Array): void {
    const reduced = this.#reduced;
    const { options, interruption } = this.#clock;
    const { terms } = reduced;
    const descent = this.#setOut(start);
    let isInside = this.sampled !== undefined && reduced.concerned.length === 0;
    for (let round = 0, idleSteps = 0; round < options.iterationLimit; round++) {
      const { centre, damping } = descent;
      const step = this.masterAt(centre, damping);
      if (!step) return void (this.sampled && !this.bounds && this.#take(this.sampled, false));
      const free = this.#masters.solve(step.master, centre, "step");
      const isBoxed = free.result.status === "unbounded";
      const candidate = this.#take(isBoxed ? this.#solveInBox(step.master, start) : free, step.isBelow && !isBoxed);
      const { answer } = candidate;
      this.#record(candidate);
      if (this.#isDone || interruption() || answer.result.status === "error") return;
      const hasLearnt = this.#exchange(candidate);
      if (isBoxed && !hasLearnt && ++this.#boxes === BOXES.most) return this.#conclude(candidate, { runsAway: true });
      const promise = this.#promiseOf(answer, centre);
      const isSharp = !hasLearnt && !isBoxed && !terms.some((term) => term.isBlunt);
      idleSteps = isSharp && promise <= 1 ? idleSteps + 1 : 0;
      const isAtRest = (isSharp && damping === 0 && promise <= AT_REST) || idleSteps > MOST_IDLE_STEPS;
      if (!hasLearnt) this.#bound(candidate, centre, step.isBelow, isAtRest);
      if (this.#isDone) return;
      if (isAtRest && !this.#tighten(candidate)) return this.#conclude(candidate, { isStationary: answer.isOptimal });
      if (isInside && promise > AT_REST) descent.searchTowards(answer.x);
      else descent.leapTo(answer.x);
      isInside = !hasLearnt && !reduced.hasSumInConstraint;
    }
  }

  /** Stand-ins for what is not linear hold only nearby, so they start from the optimum of a sample of the rows. */
  #setOut(start: Float64Array): Descent {
    const reduced = this.#reduced;
    const descent = new Descent(reduced, start);
    if (reduced.terms.every(({ design }) => design.isLinear && design.parts[0].kind !== "curve")) return descent;
    const { result, x } = (this.sampled = this.#masters.solve(
      reduced.master((term) => reduced.sampleOf(term)),
      start,
      "start",
    ));
    // A sample may be fitted all too well, as by a step in the place of a logistic curve.
    const isMisleading = reduced.problem.constraints.length === 0 && descent.meritAt(start) < descent.meritAt(x);
    if (result.status !== "unbounded" && result.status !== "limit" && !isMisleading) descent.leapTo(x);
    return descent;
  }

  get #isDone(): boolean {
    const { bounds } = this;
    return (
      bounds !== undefined && (bounds.isProvedInfeasible || (bounds.isSettled && bounds.incumbent.isAsStrictAsAsked))
    );
  }

  /** The rows that the master lacks may be all that bounds it. They show far out. */
  #solveInBox(master: Master, start: Float64Array): Answer<Result> {
    const { problem } = master;
    const reach = Math.max(1, largest(start)) * BOXES.growth ** (this.#boxes + 1);
    const lower = problem.lower.map((bound, j) => (j === problem.level ? bound : Math.max(bound, -reach)));
    const upper = problem.upper.map((bound, j) => (j === problem.level ? bound : Math.min(bound, reach)));
    return this.#masters.solve({ ...master, problem: { ...problem, lower, upper } }, start, "step");
  }

  /** Tells the bounds of a master's point and, for a relaxation, of what was proved. */
  #take(answer: Answer<Result>, isBelow: boolean): RowsCandidate<Result> {
    const { status, certificate } = answer.result;
    const candidate = this.examine(answer);
    const bounds = (this.bounds ??= new Bounds(candidate, this.#clock.options));
    if (candidate.isAsStrictAsAsked === bounds.incumbent.isAsStrictAsAsked) bounds.consider(candidate);
    else if (candidate.isAsStrictAsAsked) bounds.incumbent = candidate;
    const areConstraintsRelaxed = isBelow || (!this.#reduced.hasSumInConstraint && this.#margins.size === 0);
    const isBoxed = answer.master.problem.lower !== this.#reduced.problem.lower;
    if (status === "infeasible" && certificate?.verdict === "proved" && areConstraintsRelaxed && !isBoxed) {
      bounds.incumbent = candidate;
      bounds.accept({ kind: "infeasible", conflict: [] });
    }
    if (isBelow && typeof certificate?.bound === "number")
      bounds.accept({ kind: "bounded", bound: candidate.attempt.run.model.sign * certificate.bound });
    return candidate;
  }

  /** Whether any maximum gained rows. A row that keeps its limit is of no interest. */
  #exchange({ ranges }: RowsCandidate<Result>): boolean {
    const { maxima, problem } = this.#reduced;
    const isLimit = (sketch: NodeId): boolean => [...ranges.keys()].some((k) => problem.constraints[k].node === sketch);
    const floorOf = (sketch: NodeId): number => (isLimit(sketch) && sketch !== problem.objective ? 0 : -Infinity);
    return [...maxima].filter(([sketch, maximum]) => maximum.exchange(floorOf(sketch))).length > 0;
  }

  /** How far the master's sums moved from the centre to its answer, in units of the accuracy that is asked for. */
  #promiseOf({ master, x }: Answer<Result>, centre: Float64Array): number {
    const reduced = this.#reduced;
    const { objective, constraints } = master.problem;
    const { gap, optimality } = this.#clock.options;
    const watched = [
      objective,
      ...(reduced.hasSumInConstraint ? reduced.concerned.map((k) => constraints[k].node) : []),
    ];
    const changes = (reduced.sums.size > 0 ? watched : []).map((node) => {
      const [before, after] = [centre, x].map((point) => middle(reduced.rangeOf(node, point, new Map())));
      return Math.abs(before - after) / widthAt(after, Math.min(gap, optimality));
    });
    return Math.max(0, ...changes);
  }

  /** Solves a relaxation where the step's own master was none, or where the fit is perfect. */
  #bound(
    { x, objective, attempt }: RowsCandidate<Result>,
    centre: Float64Array,
    wasBelow: boolean,
    isLast: boolean,
  ): void {
    const reduced = this.#reduced;
    const { problem, terms, sums, maxima } = reduced;
    const zeros = new Map([...sums.keys()].map((sketch) => [sketch, ZERO]));
    const mayBePerfect = maxima.size === 0 && !reduced.hasSumInConstraint && terms.every(({ isSize }) => isSize);
    const perfect = mayBePerfect ? attempt.run.model.sign * middle(reduced.rangeOf(problem.objective, x, zeros)) : NaN;
    const isPerfect = objective - perfect <= widthAt(objective, this.#clock.options.gap);
    if (wasBelow && !isPerfect) return;
    const minorants = new Map(terms.map((term) => [term, isPerfect ? problem.graph.constant(0) : term.below(isLast)]));
    if ([...minorants.values()].includes(null)) return;
    const master = reduced.master((term) => minorants.get(term) as NodeId);
    const answer = this.#masters.solve(master, isPerfect ? x : centre, "bound");
    if (answer.result.status !== "unbounded") this.#take(answer, true);
  }

  /** Where rounding leaves a reduction past its limit, asks the master for that much more. */
  #tighten({ ranges, answer }: RowsCandidate<Result>): boolean {
    const { strict, tolerance } = this.#clock.options;
    const { constraints } = this.#reduced.problem;
    const over = [...ranges].filter(([k, { high }]) => !constraints[k].definesLevel && high > (strict ? 0 : tolerance));
    if (over.length === 0 || answer.result.status !== "solved" || this.#tightenings++ >= MOST_TIGHTENINGS) return false;
    for (const [k, { high }] of over) this.#margins.set(k, 2 * (high + (this.#margins.get(k) ?? 0)));
    return true;
  }

  /** Ends with what the last master showed of its point, unless a better one has been seen. */
  #conclude(candidate: RowsCandidate<Result>, found: Partial<RowsCandidate<Result>["attempt"]>): void {
    const bounds = this.bounds as Bounds<RowsCandidate<Result>>;
    const { objective, isFeasible } = bounds.incumbent;
    const isAsGood = candidate.objective <= objective + widthAt(objective, this.#clock.options.optimality);
    if (isFeasible && !(candidate.isFeasible && isAsGood)) return;
    bounds.incumbent = { ...candidate, attempt: { ...candidate.attempt, ...found } };
  }

  #record({ x, objective, proof, attempt, answer }: RowsCandidate<Result>): void {
    if (!Number.isFinite(objective)) return;
    const violation = Math.max(0, proof.feasibility.worst ?? 0);
    const points = answer.master.origins.length;
    const own = { x: Array.from(x), objective: attempt.run.model.sign * objective, violation, innerSteps: 1, points };
    this.iterations.push(this.#clock.stamp(own));
  }
}
