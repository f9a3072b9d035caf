import { largest } from "../../../numeric/dense.ts";
import type { MethodInput } from "../../method.ts";
import { NewtonModel, startingMemory, type NewtonMemory } from "./newton-model.ts";
import { searchLine } from "./newton-search.ts";
import { correction, predict } from "./newton-steering.ts";
import type { Penalty, PenaltyPoint } from "./penalty.ts";

/** How an inner solver left off. */
export interface Descent {
  readonly point: PenaltyPoint;
  readonly steps: number;
  /** At a `minimum` of G; `short` of one; or with x on the way to infinity. */
  readonly ending: "minimum" | "short" | "runaway";
}

interface Limits {
  readonly stepLimit: number;
  readonly goodEnough?: (point: PenaltyPoint) => boolean;
  /** Whether to give up as soon as the steps crawl. */
  readonly impatient?: boolean;
}

/** Damping keeps rounding from moving x where G is flat. Only an ill-conditioned G that does fall gets less of it. */
const MOST_BOLDNESS = 1e8;
const UTMOST_BOLDNESS = 1e20;
/** A decrement of μ/ρ changes how the peaks share the integral by a factor of about e. This fraction of it is close. */
const CENTRING = 0.02;
/** Steps in a row that may leave G where it was. Those near a minimum gain digits of x all the same. */
const MOST_IDLE_STEPS = 5;
/** Steps that may gain only a twentieth of what the model promised. */
const MOST_POOR_STEPS = 5;
/** Where G will not fall, a decrement of this many times what is in doubt shows that x is no minimum. */
const JAMMED = 1e3;
/** x has run away once it, or the fall in f, is this many times what the start had. */
const FAR = 1e13;
const DEEP = 1e40;

/** What G changes by when the shares of the integrals do. */
function softness({ terms, objectiveSize }: PenaltyPoint): number {
  // A λ that grows with ρ would otherwise keep this as large as the objective, or larger.
  return Math.min(
    objectiveSize || Infinity,
    terms.reduce((sum, { mu, integral }) => sum + Math.abs(mu) / integral.rho, 0),
  );
}

/** An expansion about a broad peak jumps by some of 1/ρ whenever the peak search finds other points of it. */
function centring({ terms }: PenaltyPoint): number {
  const rough = terms.some(({ integral }) =>
    integral.shares.some(({ bump }) => !bump.sharp && bump.spreads.length > 0),
  );
  return rough ? 10 * CENTRING : CENTRING;
}

/** A change in G that rounding or quadrature could account for. */
function doubt(point: PenaltyPoint): number {
  return 4 * point.noise + centring(point) * softness(point);
}

/** Whether the step does nothing but gain slack that the objective has no use for. G has no minimum that way. */
function drifts({ point, step, decrement }: NewtonModel): boolean {
  const rate = (gradient: Float64Array): number => gradient.reduce((sum, entry, i) => sum + entry * step[i], 0);
  const idle = point.terms.filter(
    ({ integral }) =>
      integral.value < 0 && rate(integral.gradient) < Math.max(0.02 * integral.value, -0.3 / integral.rho),
  );
  const gain = idle.reduce((sum, { mu, integral }) => sum - mu * rate(integral.gradient), 0);
  return gain > 0.99 * decrement && Math.abs(rate(point.objectiveGradient)) < 0.01 * decrement;
}

/** How the last few steps have gone. */
class Progress {
  lastDecrement = Infinity;
  #lowest: number;
  #idleSteps = 0;
  #poorSteps = 0;

  constructor(start: PenaltyPoint) {
    this.#lowest = start.value;
  }

  /** Whether G has stopped falling. */
  get idle(): boolean {
    return this.#idleSteps >= MOST_IDLE_STEPS;
  }

  /** Whether step after step is cut short by a peak that the model did not see. */
  get crawling(): boolean {
    return this.#poorSteps >= MOST_POOR_STEPS;
  }

  note({ decrement, point }: NewtonModel, next: PenaltyPoint): void {
    this.#idleSteps = next.value < this.#lowest - doubt(next) ? 0 : this.#idleSteps + 1;
    this.#lowest = Math.min(this.#lowest, next.value);
    if (point.value - next.value < 0.05 * decrement && decrement > JAMMED * doubt(point)) this.#poorSteps++;
    this.lastDecrement = decrement;
  }
}

/** A damped, projected Newton method for G. */
export class Newton {
  readonly #input: MethodInput;
  readonly #memory: NewtonMemory;
  /** The model at the last minimum. */
  #atMinimum: NewtonModel | null = null;
  #startingObjective: number | undefined;

  constructor(input: MethodInput) {
    this.#input = input;
    this.#memory = startingMemory(input.model.size);
  }

  /** Whether the last descent ended in a minimum at x. */
  restsAt(x: Float64Array): boolean {
    return this.#atMinimum?.point.x === x;
  }

  /** Descends from `start` until G is least, or one of the limits is met. */
  minimise(start: PenaltyPoint, { stepLimit, goodEnough, impatient }: Limits): Descent {
    const memory = this.#memory;
    this.#startingObjective ??= start.objective;
    let point = this.#leap(start);
    let steps = point === start ? 0 : 1;
    const progress = new Progress(point);
    while (steps < stepLimit && !this.#input.interruption() && !goodEnough?.(point)) {
      if (this.#ranAway(point)) return { point, steps, ending: "runaway" };
      for (const { term, integral } of point.terms) term.entropy.follow(integral);
      const model = new NewtonModel(point, memory);
      const settled = progress.idle || this.#isSettled(model, progress.lastDecrement);
      if (settled && memory.boldness < MOST_BOLDNESS) {
        // Damping may be all that keeps the step short.
        memory.boldness = Math.min(MOST_BOLDNESS, 1e4 * memory.boldness);
        continue;
      }
      const next = (settled ? null : this.#advance(model)) ?? this.#leaveSaddle(model);
      if (!next) {
        if (model.decrement > JAMMED * doubt(point) && !drifts(model)) break;
        this.#atMinimum = model;
        return { point, steps, ending: "minimum" };
      }
      progress.note(model, next);
      point = next;
      steps++;
      if (impatient && progress.crawling) break;
    }
    return { point, steps, ending: "short" };
  }

  /** From the minimum for a smaller ρ, goes straight to where this one is expected. */
  #leap(start: PenaltyPoint): PenaltyPoint {
    const model = this.restsAt(start.x) ? this.#atMinimum : null;
    this.#atMinimum = null;
    if (!model) this.#memory.boldness = Math.min(this.#memory.boldness, 1);
    if (!model || !sameLambda(model.point.penalty, start.penalty)) return start;
    const leap = start.penalty.along(start.x, 1, predict(model, start.penalty, this.#input.searches));
    return leap && leap.value <= start.value + start.noise && leap.differentiable ? leap : start;
  }

  #ranAway({ x, objective }: PenaltyPoint): boolean {
    const first = this.#startingObjective ?? objective;
    const far = largest(x) > FAR * (1 + largest(this.#input.start));
    return objective < first - (far ? 1 : DEEP) * (1 + Math.abs(first));
  }

  /** (3.17), and a Newton decrement that is small, or that rounding keeps from shrinking. */
  #isSettled(model: NewtonModel, before: number): boolean {
    const { point, decrement } = model;
    const { noise } = point;
    if (!(decrement > 1e-3 * noise + 1e-40) || drifts(model)) return true;
    if (decrement <= 8 * noise && decrement > before / 2) return true;
    if (decrement > centring(point) * softness(point)) return false;
    return decrement <= 8 * noise || point.projectedGradient() < this.#input.options["spg.eta"] / point.penalty.rho;
  }

  #advance(model: NewtonModel): PenaltyPoint | null {
    const { searches, interruption } = this.#input;
    const memory = this.#memory;

    const trial = searchLine(
      model,
      doubt(model.point),
      () => correction(model, searches),
      () => interruption() !== null,
    );
    if (!trial) return null;
    // Where damping alone set the step's length, the length that was taken measures how much of it is needed.
    const shrink = Math.max(trial.length, model.dampingShare > 0.5 ? 0 : 0.1);
    const heldBack = model.dampingShare > 0.1 && model.point.value - trial.value > 100 * model.point.noise;
    const most = heldBack ? UTMOST_BOLDNESS : Math.max(MOST_BOLDNESS, memory.boldness);
    memory.boldness = Math.min(most, memory.boldness * (trial.length === 1 ? 10 : shrink));
    return trial.point;
  }

  /** The gradient vanishes at a maximum or a saddle too, as it often does at a symmetric start. */
  #leaveSaddle(model: NewtonModel): PenaltyPoint | null {
    if (!model.indefinite) return null;
    const { point } = model;
    const direction = model.softestDirection();
    const ceiling = point.value - 25 * doubt(point);
    for (let length = 1; length > 1e-4; length /= 8) {
      for (const side of [1, -1]) {
        const trial = point.penalty.along(point.x, side * length, direction);
        if (trial && trial.value < ceiling && trial.differentiable) return trial;
      }
    }
    return null;
  }
}

function sameLambda(a: Penalty, b: Penalty): boolean {
  return a.lambda.every((entry, k) => entry === b.lambda[k]);
}
