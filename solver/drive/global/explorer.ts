/** Runs one tree of the global search, and answers its questions with the peak searches and the local method. */
import { Search, type Question } from "../../certify/branch/search.ts";
import { NO_INDEX } from "../../evaluate/model.ts";
import type { Separation } from "../../separate/separation.ts";
import type { Attempt } from "../attempt.ts";
import { isStationary } from "../candidate.ts";
import { allowedWidth, widthAt, widthInDecibels, WORST_CASE_ACCURACY } from "../gap.ts";
import type { Session } from "../session.ts";
import { Cuts } from "./cuts.ts";
import { Descent, STEP_WORK } from "./descent.ts";

/** The cutoff lies this share of the allowed gap below the best objective. The rest is for proving that point. */
const GAP_SHARE = 0.7;
/** A bound within this share ends the search, whatever boxes are left. */
const CLOSE_ENOUGH = 0.85;
/** The clock is read after this much work: about a millisecond. */
const SLICE = 300_000;
/** The work between two looks at a box that promises nothing grows by this factor, up to a slice. */
const FIRST_LOOK = 15_000;
const LOOK_GROWTH = 1.5;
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
/** A point is kept if it gains this share of the room between the objective and the cutoff. */
const LEAST_GAIN = 0.01;

/** Until a first point is found, the cutoff is this far above the continuous optimum in turn, as multiples of its size. */
const TRIAL_RISES = [1, 8, 64, 512];

/** Whether a violation passes for none because a moving set just touches it. A stepped variable cannot edge away. */
function isOnEdge({ run, proposal, separation }: Attempt): boolean {
  const { tolerance } = run.options;
  return run.searches.some(
    (search, p) => separation.tops[p] >= 0 && (search.highestWithin?.(proposal.x) ?? 0) > tolerance,
  );
}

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
  readonly #descent: Descent;
  #cutoff: number;
  /** It starts in debt, so that a search that ends within a few boxes pays for no such solve. */
  #idleSolving = 2 * STEP_WORK;
  #quietUntil = 0;
  #cutRounds = 0;
  #hasTriedCentre = false;
  #walking = 0;
  #idleWalking = 0;
  #trials = 0;

  constructor(session: Session) {
    const { run, incumbent, options, continuous } = session;
    const { proposal } = incumbent.attempt;
    this.#session = session;
    this.#isCasual = !session.search.isRequired && isStationary(incumbent);
    this.search = new Search(run.model.problem, () => run.interruption() !== null);
    this.#canWalk = continuous !== null && this.search.isLinear;
    const iterationLimit = Math.min(options.iterationLimit, this.#isCasual ? CASUAL_ITERATIONS : MOST_ITERATIONS);
    this.#descent = new Descent(run, this.search.variables, iterationLimit);
    this.#cuts = new Cuts(run, this.search);
    this.#cuts.addSamples(proposal.x);
    for (const each of [continuous, incumbent.attempt]) if (each) this.#cuts.addPeaks(each.proposal.x, each.separation);
    const isUsable = incumbent.isFeasible && Number.isFinite(incumbent.objective);
    this.objective = isUsable ? incumbent.objective + incumbent.objectiveError : Infinity;
    this.#cutoff = isUsable ? this.objective - GAP_SHARE * allowedWidth(incumbent, options) : Infinity;
    this.#plant(proposal.x);
    if (!isUsable && this.search.endless.length > 0) this.#plantOnTrial();
  }

  get work(): number {
    return this.search.work + this.#descent.work;
  }

  get #isCloseEnough(): boolean {
    const room = this.objective - this.#cutoff;
    return this.#cutoff < Infinity && this.search.bound >= this.objective - (room * CLOSE_ENOUGH) / GAP_SHARE;
  }

  /** Searches until the gap is closed or the tree exhausted, and then returns true, or until `mustPause` says so. */
  explore(mostWork: number, mustPause: () => boolean): boolean {
    const { search } = this;
    for (let nextLook = 0, stride = FIRST_LOOK; this.work < mostWork && !this.best?.runsAway && !mustPause();) {
      const isCurious = search.work >= nextLook;
      if (isCurious) nextLook = search.work + (stride = Math.min(LOOK_GROWTH * stride, SLICE));
      const until = Math.min(nextLook, mostWork - this.#descent.work);
      const step = search.advance(this.#cutoff, until, this.#quietUntil, isCurious);
      const isOnTrial = this.objective === Infinity && this.#cutoff < Infinity;
      if (step === "exhausted" ? !isOnTrial : this.#isCloseEnough) return true;
      if (step === "exhausted") this.#plantOnTrial();
      else if (step !== "paused") this.#answer(step);
      else if (this.#canWalk) this.#walk();
    }
    return false;
  }

  #plant(near: Float64Array): void {
    this.search.plant(this.#cutoff, near, this.#session.search.isRequired);
  }

  /** Without a cutoff, nothing bounds the variables of a fit. Any cutoff gives a bound, so ever higher ones are tried. */
  #plantOnTrial(): void {
    const { continuous, bounds } = this.#session;
    if (!continuous?.isFeasible) return;
    bounds.accept(this.search.claim);
    this.#cutoff = continuous.objective + widthAt(continuous.objective, TRIAL_RISES[this.#trials++] ?? Infinity);
    this.#plant(continuous.proposal.x);
    if (this.#cutoff < Infinity && this.search.endless.length > 0) this.#plantOnTrial();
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
    const { x, goal, isPromising, isLeaf, corners } = question;
    const descent = this.#descent;
    if (this.#isCasual && this.search.variables.some((j) => corners[1][j] - corners[0][j] === Infinity)) return;
    if (!this.#hasTriedCentre && this.#tryCentre(question)) return;
    const separation = descent.separate(x);
    const room = this.#canWalk && !isPromising && this.#cutoff < Infinity ? this.#cutoff - goal : 0;
    const hasLearnt = this.#cuts.addViolated(x, goal, separation, room * WORTHWHILE_CUT);
    const isBetter = isPromising && descent.valueOf(separation) < this.#cutoff;
    this.#cutRounds = hasLearnt && isPromising ? this.#cutRounds + 1 : 0;
    if (hasLearnt && !isBetter && this.#cutRounds <= MOST_CUT_ROUNDS) return;
    if (isBetter || (isPromising && isLeaf) || this.#idleSolving <= IDLE_SOLVE_SHARE * this.work)
      this.#descend(x, separation, isBetter ? corners : undefined);
    else if (isPromising && !hasLearnt) this.#quietUntil = this.search.work + 2 * descent.separationWork;
  }

  /** The root box is the hull of the level set, so its centre is often where the objective alone is least. */
  #tryCentre({ x, corners }: Question): boolean {
    const centre = x.slice();
    for (const j of this.search.variables) centre[j] = corners[0][j] / 2 + corners[1][j] / 2;
    this.#hasTriedCentre = true;
    if (this.#session.continuous || !centre.every(Number.isFinite)) return false;
    const { model } = this.#session.run;
    // Without a level, the objective alone may show that no search for peaks is needed.
    if (model.problem.level === null && !(model.objective.value(centre, NO_INDEX) < this.#cutoff)) return false;
    const separation = this.#descent.separate(centre);
    return this.#descent.valueOf(separation) < this.#cutoff && this.#descend(centre, separation, corners);
  }

  /** Runs the local method from x. Returns whether that gave a better point. */
  #descend(x: Float64Array, separation: Separation, box?: readonly Float64Array[]): boolean {
    const [began, before] = [performance.now(), this.#descent.work];
    let hasImproved = false;
    for (const made of this.#descent.attemptsFrom(x, separation, this.best ?? this.#session.incumbent.attempt, box))
      if ((hasImproved = this.#keep(made))) break;
    if (!hasImproved) this.#idleSolving += this.#descent.work - before;
    this.#cutRounds = 0;
    this.solveMs += performance.now() - began;
    return hasImproved;
  }

  #keep(made: Attempt): boolean {
    const { options, problem } = this.#session;
    if (!made.isFeasible || (this.#isCasual && !made.isOptimal)) return false;
    const { x } = made.proposal;
    if (this.#session.search.refuted.some((other) => other.every((value, j) => value === x[j]))) return false;
    if (this.#session.continuous && isOnEdge(made)) return false;
    const value = this.#descent.valueOf(made.separation);
    const objective = value < Infinity ? value : made.objective;
    const isFirst = this.objective === Infinity;
    if (!made.runsAway && !(objective < this.objective - LEAST_GAIN * (isFirst ? 0 : this.objective - this.#cutoff)))
      return false;
    const relative = problem.level === null ? Infinity : WORST_CASE_ACCURACY * Math.abs(objective);
    const width = problem.inDecibels
      ? widthInDecibels(Math.abs(objective), options.gap)
      : Math.min(widthAt(objective, options.gap), relative);
    this.best = made;
    this.objective = objective;
    this.#cutoff = Math.min(isFirst ? Infinity : this.#cutoff, objective - GAP_SHARE * width);
    this.#cuts.addPeaks(x, made.separation);
    // The first cutoff may bound variables that had no bounds.
    if (isFirst) this.#plant(x);
    return true;
  }
}
