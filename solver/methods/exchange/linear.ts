import { linearise } from "../../evaluate/linearisation.ts";
import { joinPoints } from "../../evaluate/points.ts";
import { differs, measureScaling, unscaleRay, type Scaling } from "../../evaluate/scaling.ts";
import { NO_INDEX } from "../../evaluate/model.ts";
import { largest } from "../../numeric/dense.ts";
import { append } from "../../numeric/groups.ts";
import type { MasterSolution } from "../../numeric/master.ts";
import { nearestPeak } from "../../separate/nearest.ts";
import { isDefined, separate, type Separation } from "../../separate/separation.ts";
import type { Proposal, WeightedPeak } from "../method.ts";
import { aimFor, allowedGap, meetsAims, recordIteration, type Exchange } from "./aims.ts";
import { descend, type Descent } from "./nonlinear.ts";
import { Relaxation } from "./relaxation.ts";
import { AIM, LINEAR, RUNAWAY } from "./tolerances.ts";

/** After this many unbounded linear programs, Newton steps look for an optimum all the same. */
const UNBOUNDED_PATIENCE = 4;
/** Rounding sets a floor to the violation, which shows as this many rounds that no longer halve it. */
const IDLE_PATIENCE = 4;
/** The rounds in which Newton steps are tried, where the exchange alone converges slowly. */
const PATIENCE = 14;
const NEWTON_ROUNDS = new Set([1, 4, PATIENCE, 30]);
const MOST_NEWTON_STEPS = 25;
const MOST_RESCALINGS = 3;

/** Where the loop ended. `suspects` are the points that count there, if their rows may be out of scale with the samples'. */
interface Ending extends Proposal {
  readonly suspects?: readonly WeightedPeak[];
}

/** Scales by the slopes at the given points, and at its samples for a piece that has none of them. */
function scalingFor({ input: { model }, samples }: Exchange, points: readonly WeightedPeak[]): Scaling {
  const origin = new Float64Array(model.size);
  const byPiece = new Map<number, WeightedPeak[]>();
  for (const point of points) append(byPiece, point.piece, point);
  return measureScaling(model, origin, (p) => {
    const own = byPiece.get(p);
    return linearise(model, model.pieces[p].g, origin, own ? joinPoints(own) : samples[p]);
  });
}

/**
 * Solves a linear semi-infinite program by a sequence of linear programs, each with the last one's violated peaks added.
 * Slopes may vary by any factor along an index, so the scaling follows the rows that turn out to count.
 */
export function exchangeLinear(exchange: Exchange): Proposal {
  let scaling = scalingFor(exchange, []);
  for (let rescalings = 0, known: readonly WeightedPeak[] = []; ; rescalings++) {
    const { suspects, ...proposal } = new LinearExchange(exchange, new Relaxation(exchange, scaling, known)).run();
    const fresh = suspects && rescalings < MOST_RESCALINGS ? scalingFor(exchange, suspects) : scaling;
    if (!suspects || !differs(fresh, scaling)) return proposal;
    [scaling, known] = [fresh, suspects];
  }
}

class LinearExchange {
  readonly #exchange: Exchange;
  readonly #relaxation: Relaxation;
  readonly #scaling: Scaling;

  constructor(exchange: Exchange, relaxation: Relaxation) {
    this.#exchange = exchange;
    this.#relaxation = relaxation;
    this.#scaling = relaxation.scaling;
  }

  run(): Ending {
    const { input, hasBetterBasis } = this.#exchange;
    const relaxation = this.#relaxation;
    const { master } = relaxation;
    let polished = null as Descent | null;
    for (let round = 1, idleRounds = 0, least = Infinity, pivotsBefore = 0, last = -Infinity; ; round++) {
      const vertex = relaxation.solve();
      const { status } = vertex;
      const x = relaxation.unscale(vertex.x);
      const active = relaxation.activeAt(vertex);
      if (status === "stalled" || input.interruption() || (relaxation.cancels(vertex) && hasBetterBasis?.())) {
        const reason = "The linear program did not settle.";
        return { ending: input.interruption() ?? "stalled", reason, x: x.every(Number.isFinite) ? x : input.start };
      }
      if (status === "infeasible")
        return { ending: status, reason: "The constraints conflict.", x: input.start, suspects: active };
      // The linear program is a relaxation, so its objective is a lower bound that can confirm Newton's answer.
      if (polished && status === "optimal" && this.#confirms(x, polished)) return polished;
      const separation = separate(input, x);
      if (!isDefined(separation)) return { ending: "stalled", reason: "A constraint is undefined.", x };
      recordIteration(input, x, separation, master.pivots - pivotsBefore, master.rowCount);
      // Relaxations that follow a curved boundary out each have a ray that the next one blocks.
      const open = relaxation.openPart(vertex.x);
      if (largest(open) > RUNAWAY.far && separation.objective < last - RUNAWAY.stride * Math.abs(last))
        return this.#escape({ ...vertex, ray: open }, separation);
      last = separation.objective;
      const added = relaxation.addViolated(separation);
      const isIdle = separation.violation <= input.options.tolerance && separation.violation >= least / 2;
      idleRounds = isIdle ? idleRounds + 1 : 0;
      least = Math.min(least, separation.violation);
      const settled =
        added === 0 ||
        idleRounds >= IDLE_PATIENCE ||
        (round > 1 && master.pivots === pivotsBefore) ||
        this.#isAccurate(separation, active);
      pivotsBefore = master.pivots;
      if (status === "unbounded") {
        if (!relaxation.block(vertex) && settled) return this.#escape(vertex, separation);
        // An optimum in a face without end leaves every relaxation unbounded, however many points it has.
        const descent = round === UNBOUNDED_PATIENCE ? this.#polish(input.start, []) : null;
        if (descent) return descent;
      } else if (settled) return this.#settle(vertex, x, active, separation);
      else if (NEWTON_ROUNDS.has(round) && this.#isSlow(separation, active, round))
        polished = this.#polish(polished?.x ?? x, polished?.active ?? active) ?? polished;
      const stop = input.interruption() ?? (round >= input.options.iterationLimit ? "limit" : null);
      if (stop) return { ending: stop, reason: "The limit was reached.", x, active };
    }
  }

  #settle(vertex: MasterSolution, x: Float64Array, active: WeightedPeak[], separation: Separation): Ending {
    const { tolerance } = this.#exchange.input.options;
    const hidden = separation.tops.flatMap((top, piece) =>
      top > Math.max(tolerance, AIM.scaledViolation * this.#scaling.pieces[piece])
        ? { ...separation.peaks[piece][0], piece, multiplier: 0 }
        : [],
    );
    if (hidden.length > 0) {
      const reason = "Rounding hid the violation from the linear program.";
      return { ending: "stalled", reason, x, suspects: [...active, ...hidden] };
    }
    const suspects = this.#relaxation.isBalanced(vertex) ? undefined : active;
    return { ending: "converged", reason: "No peak is violated.", x, active, separation, suspects };
  }

  #isAccurate(separation: Separation, active: readonly WeightedPeak[]): boolean {
    const error = active.reduce(
      (sum, { piece, multiplier }) => sum + Math.abs(multiplier) * Math.max(0, separation.tops[piece]),
      0,
    );
    return (
      meetsAims(this.#exchange.input, this.#scaling, separation) &&
      error <= allowedGap(this.#exchange.input, this.#scaling, separation.objective)
    );
  }

  /**
   * With a peak for each active point the exchange converges quadratically, as Remez's does. Where two points
   * straddle one peak it merely halves their distance in each round.
   */
  #isSlow({ peaks, tops }: Separation, active: readonly WeightedPeak[], round: number): boolean {
    const { input, peaksMove } = this.#exchange;
    // A round is much cheaper than a Newton step, so a dozen of them are worth waiting for.
    const far = tops.some((top, p) => top > LINEAR.farFromAim * aimFor(input, this.#scaling, p));
    if (!peaksMove || !(far || round >= PATIENCE)) return false;
    const { pieces } = input.model;
    const nearest = active.map(
      ({ piece, point }) => peaks[piece][nearestPeak(pieces[piece].indexSet, peaks[piece], point).position],
    );
    return new Set(nearest).size < (round >= PATIENCE ? 1 : LINEAR.distinctPeaks) * active.length;
  }

  #confirms(x: Float64Array, { separation }: Descent): boolean {
    const { input } = this.#exchange;
    const bound = input.model.objective.value(x, NO_INDEX);
    return separation.objective - bound <= LINEAR.confirmingGaps * allowedGap(input, this.#scaling, bound);
  }

  /** Takes Newton steps from x, and gives the linear program the points that are active where they end. */
  #polish(x: Float64Array, active: readonly WeightedPeak[]): Descent | null {
    const descent = descend(this.#exchange, x, { scaling: this.#scaling, active, iterationLimit: MOST_NEWTON_STEPS });
    if (!isDefined(descent.separation)) return null;
    this.#relaxation.addActive(descent.active ?? []);
    return descent.ending === "converged" ? descent : null;
  }

  /** The vertex may lie far out, where rounding hides what is feasible. The start is then the place to look from. */
  #escape({ x: vertex, ray }: MasterSolution, { violation }: Separation): Proposal {
    const { start, options } = this.#exchange.input;
    const isSane = violation <= options.tolerance && largest(vertex) <= LINEAR.cancellation;
    const x = isSane ? this.#relaxation.unscale(vertex) : start;
    if (!this.#relaxation.fallsAlong(ray))
      return { ending: "stalled", reason: "The linear program ran along a level ray.", x };
    const reason = "The objective improves without end along a feasible ray.";
    return { ending: "unbounded", reason, x, ray: unscaleRay(ray, this.#scaling) };
  }
}
