/** Runs one tree of the global search, and answers its questions with the peak searches and the local method. */
import { Search, type Question } from "../../certify/branch/search.ts";
import { recordIteration } from "../../methods/exchange/aims.ts";
import type { Method } from "../../methods/method.ts";
import { exchange } from "../../methods/exchange/exchange.ts";
import { isDefined, separate, settleLevel, type Separation } from "../../separate/separation.ts";
import { Attempt, attempt, stay } from "../attempt.ts";
import { isStationary } from "../candidate.ts";
import { allowedWidth, widthAt, WORST_CASE_ACCURACY } from "../gap.ts";
import type { Run } from "../run.ts";
import type { Session } from "../session.ts";
import { Cuts } from "./cuts.ts";
import { holdKinds, roundToKinds, withBounds } from "./held.ts";

/** The cutoff lies this share of the allowed gap below the best objective. The rest is for proving that point. */
const GAP_SHARE = 0.7;
/** A bound within this share ends the search, whatever boxes are left. */
const CLOSE_ENOUGH = 0.85;
/** The clock is read after this much work: about a millisecond. */
const SLICE = 300_000;
/** The work between two looks at a box that promises nothing grows by this factor, up to a slice. */
const FIRST_LOOK = 15_000;
const LOOK_GROWTH = 1.5;
/** What a search for the peaks of a piece counts for in the search's units of work, by its indices, and if its set moves. */
const PEAK_WORK = { byIndices: [300, 4000, 20_000], moving: 100_000 };
/** What a step of the local method counts for, beside its searches for peaks. */
const STEP_WORK = 15_000;
/** Local solves that bring nothing may take this share of the work. */
const IDLE_SOLVE_SHARE = 0.15;
/** The local search among multiples takes this share of the work, and less once it has done the second amount in vain. */
const WALK_SHARE = 0.6;
const WALK_PATIENCE = 3e7;
/** Away from a promising point, a cut must be violated by this share of the room below the cutoff. */
const WORTHWHILE_CUT = 0.05;
/** After this many new cuts in a row near one point, the local method is quicker. */
const MOST_CUT_ROUNDS = 4;

/** A local solve from a point of the search ends after this many iterations. A slow one is seldom on its way to the best. */
const MOST_ITERATIONS = 100;
const CASUAL_ITERATIONS = 30;
/** The method's first steps can carry it out of a narrow well. It is then kept within these multiples of the box's size. */
const TRUSTED_REACHES = [8, 0.5];

/** The leap to the search's point counts as an iteration, so that the record leads all the way to the answer. */
const leapAndExchange: Method = (input) => {
  recordIteration(input, input.start, separate(input, input.start), 0);
  return exchange(input);
};

export class Explorer {
  readonly search: Search;
  /** The best feasible attempt of this tree. It has yet to be proved. */
  best: Attempt | null = null;
  /** The objective to beat, in the sense of minimising. */
  objective: number;
  /** The part of its time that went to the local method. */
  solveMs = 0;
  readonly #session: Session;
  readonly #cuts: Cuts;
  /** A search that was not asked for gives up a local optimum only for another, and stays out of endless boxes. */
  readonly #isCasual: boolean;
  readonly #canWalk: boolean;
  readonly #run: Run;
  readonly #separationWork: number;
  #cutoff: number;
  /** The work that was done outside the search. */
  #answering = 0;
  /** It starts in debt, so that a search that ends within a few boxes pays for no such solve. */
  #idleSolving = 2 * STEP_WORK;
  #quietUntil = 0;
  #cutRounds = 0;
  #hasTriedCentre = false;
  #walking = 0;
  #idleWalking = 0;

  constructor(session: Session) {
    const { run, incumbent, options, continuous } = session;
    const { proposal } = incumbent.attempt;
    this.#session = session;
    this.#isCasual = !session.search.isRequired && isStationary(incumbent);
    const iterationLimit = Math.min(options.iterationLimit, this.#isCasual ? CASUAL_ITERATIONS : MOST_ITERATIONS);
    this.#run = { ...run, options: { ...options, iterationLimit } };
    this.search = new Search(run.model.problem, () => run.interruption() !== null);
    this.#canWalk = continuous !== null && this.search.isLinear;
    this.#separationWork = run.model.pieces.reduce(
      (sum, { g, moving }) => sum + (moving ? PEAK_WORK.moving : PEAK_WORK.byIndices[Math.min(g.dimension, 2)]),
      PEAK_WORK.byIndices[1],
    );
    this.#cuts = new Cuts(run, this.search);
    this.#cuts.addSamples(proposal.x);
    for (const each of [continuous, incumbent.attempt]) if (each) this.#cuts.addPeaks(each.proposal.x, each.separation);
    const isUsable = incumbent.isFeasible && Number.isFinite(incumbent.objective);
    this.objective = isUsable ? incumbent.objective + incumbent.objectiveError : Infinity;
    this.#cutoff = isUsable ? this.objective - GAP_SHARE * allowedWidth(incumbent, options) : Infinity;
    this.search.plant(this.#cutoff, proposal.x, session.search.isRequired);
  }

  get work(): number {
    return this.search.work + this.#answering;
  }

  get #isCloseEnough(): boolean {
    const [cutoff, objective] = [this.#cutoff, this.objective];
    return this.search.bound >= objective - ((objective - cutoff) * CLOSE_ENOUGH) / GAP_SHARE && cutoff < Infinity;
  }

  /** Searches until the gap is closed or the tree exhausted, and then returns true, or until `mustPause` says so. */
  explore(mostWork: number, mustPause: () => boolean): boolean {
    const { search } = this;
    for (let nextLook = 0, stride = FIRST_LOOK; this.work < mostWork && !this.best?.runsAway && !mustPause();) {
      const isCurious = search.work >= nextLook;
      if (isCurious) nextLook = search.work + (stride = Math.min(LOOK_GROWTH * stride, SLICE));
      const until = Math.min(nextLook, mostWork - this.#answering);
      const step = search.advance(this.#cutoff, until, this.#quietUntil, isCurious);
      if (step === "exhausted" || this.#isCloseEnough) return true;
      if (step !== "paused") this.#answer(step);
      else if (this.#canWalk) this.#walk();
    }
    return false;
  }

  /** Gives the local search among the multiples its share of the work, which falls while it finds nothing. */
  #walk(): void {
    const { search } = this;
    const before = this.work;
    const share = WALK_SHARE / Math.sqrt(1 + this.#idleWalking / WALK_PATIENCE);
    const due = share * before - this.#walking;
    if (this.#cutoff === Infinity || due < FIRST_LOOK) return;
    const objective = this.objective;
    const until = search.work + Math.min(due, 4 * SLICE);
    for (let found; search.work < until && (found = search.walk(this.#cutoff, until));) this.#answer(found);
    this.#walking += this.work - before;
    this.#idleWalking = this.objective < objective ? 0 : this.#idleWalking + this.work - before;
  }

  #answer(question: Question): void {
    const { run } = this.#session;
    const { x, goal, isPromising } = question;
    if (
      this.#isCasual &&
      question.corners.some((corner) => this.search.variables.some((j) => !Number.isFinite(corner[j])))
    )
      return;
    if (this.search.boxes === 1 && this.#tryCentre(question)) return;
    const separation = separate(run, x);
    this.#answering += this.#separationWork;
    const room = this.#canWalk && !isPromising && this.#cutoff < Infinity ? this.#cutoff - goal : 0;
    const hasLearnt = this.#cuts.addViolated(x, goal, separation, room * WORTHWHILE_CUT);
    const isBetter = isPromising && this.#valueAt(x, separation) < this.#cutoff;
    this.#cutRounds = hasLearnt && isPromising ? this.#cutRounds + 1 : 0;
    if (hasLearnt && !isBetter && this.#cutRounds <= MOST_CUT_ROUNDS) return;
    const canAfford = this.#idleSolving <= IDLE_SOLVE_SHARE * this.work;
    if (!isBetter && !canAfford && !(isPromising && question.isLeaf)) {
      if (isPromising && !hasLearnt) this.#quietUntil = this.search.work + 2 * this.#separationWork;
      return;
    }
    this.#cutRounds = 0;
    const began = performance.now();
    const before = this.#answering;
    if (!this.#descend(question, isBetter)) this.#idleSolving += this.#answering - before;
    this.solveMs += performance.now() - began;
  }

  /** The root box is the hull of the level set, so its centre is often where the objective alone is least. */
  #tryCentre(question: Question): boolean {
    const [low, high] = question.corners;
    const x = question.x.slice();
    for (const j of this.search.variables) x[j] = low[j] / 2 + high[j] / 2;
    if (this.#hasTriedCentre || this.#session.continuous || !x.every(Number.isFinite)) return false;
    this.#hasTriedCentre = true;
    return this.#valueAt(x, separate(this.#run, x, Infinity)) < this.#cutoff && this.#descend({ ...question, x }, true);
  }

  /** The objective at x with a level at its worst case; Infinity where another constraint is violated. */
  #valueAt(x: Float64Array, { objective, tops }: Separation): number {
    const { model, options } = this.#session.run;
    const { level, constraints } = model.problem;
    let rise = level === null ? 0 : -Infinity;
    for (const [p, { constraint, g }] of model.pieces.entries()) {
      if (level !== null && constraints[constraint].definesLevel && g.support.includes(level))
        rise = Math.max(rise, tops[p]);
      else if (!(tops[p] <= options.tolerance)) return Infinity;
    }
    return Number.isFinite(objective + rise) ? objective + rise : Infinity;
  }

  /** Runs the local method from the search's point. Returns whether that gave a better one. */
  #descend({ x, corners }: Question, isBetter: boolean): boolean {
    const session = this.#session;
    const rounded = roundToKinds(this.#run, x);
    const run = holdKinds(this.#run, rounded);
    const start = settleLevel(run, rounded);
    this.#answering += this.#separationWork;
    if (!isDefined(separate(run, start, Infinity))) return false;
    const before = this.best ?? session.incumbent.attempt;
    if (this.#keep(this.#solve(run, start, before))) return true;
    if (!isBetter) return false;
    for (const share of TRUSTED_REACHES) {
      const near = this.#solve(this.#around(run, start, corners, share), start, before);
      const measured = new Attempt(run, { ...near.proposal, active: undefined }, near.iterations);
      if (measured.isOptimal && this.#keep(measured)) return true;
    }
    return this.#keep(attempt(run, stay, start, before));
  }

  #solve(run: Run, start: Float64Array, before: Attempt): Attempt {
    const made = attempt(run, leapAndExchange, start, before);
    this.#answering += (made.iterations.length - before.iterations.length + 1) * (STEP_WORK + this.#separationWork);
    return made;
  }

  /** The run within a share of a box's size of `start`. */
  #around(run: Run, start: Float64Array, [low, high]: Question["corners"], share: number): Run {
    const [lower, upper] = [run.model.lower.slice(), run.model.upper.slice()];
    for (const j of this.search.variables) {
      const reach = share * Math.min(Math.abs(high[j] - low[j]), 1 + Math.abs(start[j]));
      lower[j] = Math.max(lower[j], start[j] - reach);
      upper[j] = Math.min(upper[j], start[j] + reach);
    }
    return withBounds(run, lower, upper);
  }

  #keep(made: Attempt): boolean {
    const { options, problem } = this.#session;
    if (!made.isFeasible || (this.#isCasual && !made.isOptimal)) return false;
    const { x } = made.proposal;
    const value = this.#valueAt(x, made.separation);
    const objective = value < Infinity ? value : made.objective;
    const isFirst = this.objective === Infinity;
    if (!made.runsAway && !(objective < this.objective - 0.01 * (isFirst ? 0 : this.objective - this.#cutoff)))
      return false;
    const relative = problem.level === null ? Infinity : WORST_CASE_ACCURACY * Math.abs(objective);
    this.best = made;
    this.objective = objective;
    this.#cutoff = Math.min(this.#cutoff, objective - GAP_SHARE * Math.min(widthAt(objective, options.gap), relative));
    this.#cuts.addPeaks(x, made.separation);
    // The first cutoff may bound variables that had no bounds.
    if (isFirst) this.search.plant(this.#cutoff, x, this.#session.search.isRequired);
    return true;
  }
}
