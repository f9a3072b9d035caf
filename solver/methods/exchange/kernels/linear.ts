import { scaleModel, Scaling } from "../../../evaluate/kernels/scaling.ts";
import { INFEASIBLE, OPTIMAL, STALLED, UNBOUNDED } from "../../../numeric/kernels/codes.ts";
import { allFinite, largest } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import * as codes from "./codes.ts";
import { Descent } from "./descent.ts";
import { Exchange } from "./exchange.ts";
import { Outcome, unscaleRay } from "./outcome.ts";
import { Relaxation } from "./relaxation.ts";
import { Separation } from "./separation.ts";
import * as tolerances from "./tolerances.ts";
import { WeightedPoints } from "./weighted-points.ts";

/** After this many unbounded linear programs, Newton steps look for an optimum all the same. */
const UNBOUNDED_PATIENCE = 4;
/** Rounding sets a floor to the violation, which shows as this many rounds that no longer halve it. */
const IDLE_PATIENCE = 4;
/** A round is much cheaper than a Newton step, so about a dozen of them are worth waiting for. */
const PATIENCE = 14;
const MOST_RESCALINGS = 3;

/** The rounds in which Newton steps are tried, where the exchange alone converges slowly. */
function isNewtonRound(round: i32): bool {
  return round === 1 || round === 4 || round === PATIENCE || round === 30;
}

/** A sequence of linear programs, each with the last one's violated peaks added. */
@unmanaged
class LinearExchange {
  /** Whether the rows of the relaxation's active points may be out of scale with the samples'. */
  isSuspect: bool = false;
  private readonly atVertex: Separation;
  private readonly open: Vector;
  private descent: Descent | null = null;

  constructor(
    private readonly exchange: Exchange,
    private readonly relaxation: Relaxation,
  ) {
    this.atVertex = new Separation(exchange);
    this.open = newVector(exchange.size);
  }

  run(scaling: Scaling): Outcome {
    const exchange = this.exchange;
    const relaxation = this.relaxation;
    const separation = this.atVertex;
    const x = separation.x;
    // The last answer of Newton steps waits for a linear program to confirm it.
    let polished: Outcome | null = null;
    let least: f64 = Infinity;
    let last: f64 = -Infinity;
    this.isSuspect = false;
    relaxation.restart(scaling);
    let round = 0;
    let idleRounds = 0;
    let pivotsBefore = 0;
    while (true) {
      round++;
      const status = relaxation.solve();
      relaxation.unscale(0, x);
      if (status === STALLED || mustStop() || (relaxation.cancels() && exchange.hasBetterBasis()))
        return new Outcome(
          mustStop() ? codes.INTERRUPTED : codes.UNSETTLED,
          allFinite(x, exchange.size) ? x : exchange.start,
        );
      if (status === INFEASIBLE) return this.suspect(new Outcome(codes.CONFLICT, exchange.start));
      if (polished && status === OPTIMAL && this.confirms(polished)) return polished;
      separation.measure();
      if (!separation.isDefined) return new Outcome(codes.UNDEFINED, x);
      separation.recordIteration(relaxation.pivots - pivotsBefore, relaxation.set.count);
      // Relaxations that follow a curved boundary out each have a ray that the next one blocks.
      const isFarOut = largest(relaxation.writeOpenPart(this.open), exchange.size) > tolerances.FAR_OUT;
      if (isFarOut && separation.objective < last - tolerances.STRIDE * abs(last)) return this.escape(this.open);
      last = separation.objective;
      const added = relaxation.addViolated(separation);
      const isIdle = separation.violation <= exchange.tolerance && separation.violation >= least / 2;
      idleRounds = isIdle ? idleRounds + 1 : 0;
      least = min(least, separation.violation);
      const isSettled =
        added === 0 ||
        idleRounds >= IDLE_PATIENCE ||
        (round > 1 && relaxation.pivots === pivotsBefore) ||
        this.isAccurate();
      pivotsBefore = relaxation.pivots;
      if (status === UNBOUNDED) {
        if (!relaxation.blockRay() && isSettled) return this.escape(relaxation.master.ray);
        // An optimum in a face without end leaves every relaxation unbounded, however many points it has.
        const found = round === UNBOUNDED_PATIENCE ? this.polish(exchange.start, null) : null;
        if (found) return found;
      } else if (isSettled) return this.settle();
      else if (isNewtonRound(round) && this.isSlow(round)) {
        const found: Outcome | null = polished
          ? this.polish(polished.x, polished.active)
          : this.polish(x, relaxation.active);
        if (found) polished = found;
      }
      if (mustStop() || round >= exchange.iterationLimit)
        return new Outcome(mustStop() ? codes.INTERRUPTED : codes.OUT_OF_ITERATIONS, x, relaxation.active);
    }
  }

  private suspect(outcome: Outcome): Outcome {
    this.isSuspect = true;
    return outcome;
  }

  private settle(): Outcome {
    const separation = this.atVertex;
    const active = this.relaxation.active;
    const held = active.count;
    for (let p = 0; p < this.exchange.pieceCount; p++) {
      const allowed = max(this.exchange.tolerance, tolerances.SCALED_VIOLATION * this.relaxation.scaling.pieces[p]);
      if (separation.top(p) > allowed) active.add(p, separation.peak(p, 0).from(1), 0);
    }
    if (active.count > held) return this.suspect(new Outcome(codes.HIDDEN_VIOLATION, separation.x));
    const outcome = new Outcome(codes.NO_PEAK_VIOLATED, separation.x, active, separation);
    return this.relaxation.isBalanced() ? outcome : this.suspect(outcome);
  }

  private isAccurate(): bool {
    const separation = this.atVertex;
    const active = this.relaxation.active;
    const scaling = this.relaxation.scaling;
    let error: f64 = 0;
    for (let k = 0; k < active.count; k++)
      error += abs(active.multiplier(k)) * max(0.0, separation.top(active.piece(k)));
    return separation.meetsAims(scaling) && error <= this.exchange.allowedGap(scaling, separation.objective);
  }

  /**
   * With a peak for each active point the exchange converges quadratically, as Remez's does. Where two points
   * straddle one peak it merely halves their distance in each round.
   */
  private isSlow(round: i32): bool {
    const exchange = this.exchange;
    const active = this.relaxation.active;
    let isFar = false;
    for (let p = 0; p < exchange.pieceCount; p++)
      if (this.atVertex.top(p) > tolerances.FAR_FROM_AIM * exchange.aimFor(this.relaxation.scaling, p)) isFar = true;
    if (!exchange.peaksMove || !(isFar || round >= PATIENCE)) return false;
    const peaks = newList(active.count);
    for (let k = 0; k < active.count; k++) {
      const position = this.atVertex.nearestPeak(active.piece(k), active.point(k));
      const peak = position < 0 ? 0 : changetype<i32>(this.atVertex.peak(active.piece(k), position));
      if (!peaks.includes(peak)) peaks.push(peak);
    }
    return peaks.length < (round >= PATIENCE ? 1.0 : tolerances.DISTINCT_PEAKS) * active.count;
  }

  /** The linear program is a relaxation, so its objective is a lower bound that can confirm Newton's answer. */
  private confirms(polished: Outcome): bool {
    const bound = this.objectiveAt(this.atVertex.x);
    const allowed = tolerances.CONFIRMING_GAPS * this.exchange.allowedGap(this.relaxation.scaling, bound);
    return this.objectiveAt(polished.x) - bound <= allowed;
  }

  private objectiveAt(x: Vector): f64 {
    return this.exchange.model.values(this.exchange.pieceCount, x, x, 1, newVector(1))[0];
  }

  /** Takes Newton steps from x, and gives the linear program the points that are active where they end. */
  private polish(x: Vector, known: WeightedPoints | null): Outcome | null {
    const exchange = this.exchange;
    const scaling = this.relaxation.scaling;
    let descent = this.descent;
    if (!descent) descent = new Descent(exchange, scaling);
    this.descent = descent;
    const outcome = descent.run(x, scaling, known ? known : new WeightedPoints(exchange));
    const found = outcome.separation;
    const active = outcome.active;
    if (!active || !found || !found.isDefined) return null;
    this.relaxation.addPoints(active);
    if (outcome.ending !== codes.CONVERGED) return null;
    const separation = new Separation(exchange).copy(found);
    return new Outcome(codes.CONVERGED, separation.x, new WeightedPoints(exchange).copy(active), separation);
  }

  /** The vertex may lie far out, where rounding hides what is feasible. The start is then the place to look from. */
  private escape(ray: Vector): Outcome {
    const exchange = this.exchange;
    const isNear = largest(this.relaxation.master.x, exchange.size) <= tolerances.CANCELLATION;
    const x = isNear && this.atVertex.violation <= exchange.tolerance ? this.atVertex.x : exchange.start;
    if (!this.relaxation.fallsAlong(ray)) return new Outcome(codes.LEVEL_RAY, x);
    return new Outcome(codes.FALLING_RAY, x, null, null, unscaleRay(ray, exchange.size, this.relaxation.scaling));
  }
}

/** Scales by the slopes at the given points, and at its samples for a piece that has none of them. */
function scaleAt(exchange: Exchange, origin: Vector, points: WeightedPoints): Scaling {
  const chosen = newList(exchange.pieceCount);
  const unused = newVector(points.count);
  for (let p = 0; p < exchange.pieceCount; p++)
    chosen.push(changetype<i32>(points.countOf(p) > 0 ? points.gather(p, unused) : exchange.samplesOf(p)));
  return scaleModel(exchange.model, origin, chosen, null);
}

/**
 * Solves a linear semi-infinite program, and reports the outcome. Slopes may vary by any factor along an index, so the
 * scaling follows the rows that turn out to count.
 */
export function exchangeLinear(exchange: Exchange): List {
  const origin = newVector(exchange.size).clear(exchange.size);
  let scaling = scaleModel(exchange.model, origin, exchange.samples, null);
  const relaxation = new Relaxation(exchange, scaling, origin);
  const loop = new LinearExchange(exchange, relaxation);
  let outcome = loop.run(scaling);
  for (let rescalings = 0; loop.isSuspect && rescalings < MOST_RESCALINGS; rescalings++) {
    const fresh = scaleAt(exchange, origin, relaxation.active);
    if (!fresh.differsFrom(scaling)) break;
    outcome = loop.run((scaling = fresh));
  }
  return outcome.report();
}
