import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { OBJECTIVE_FLOOR } from "../../../numeric/kernels/codes.ts";
import { largest } from "../../../numeric/kernels/dense.ts";
import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { RUNS_AWAY } from "./codes.ts";
import { Exchange } from "./exchange.ts";
import { Outcome, unscaleRay } from "./outcome.ts";
import { Iterate } from "./reduced-program.ts";
import { Separation } from "./separation.ts";
import { ABYSS, FAR_OUT, FARTHEST, LEVELLED, STRIDE, TRAILING } from "./tolerances.ts";

/** Watches iterates for signs that the problem has no finite optimum. A variable cannot run towards a bound. */
@unmanaged
export class Runaway {
  private readonly start: Vector;
  private readonly move: Vector;
  private readonly firstFeasible: Separation;
  private hasFeasible: bool = false;
  /** Of the last point that moved. `growth` is the logarithm of its size's, and `rate` the objective's fall for that. */
  private objective: f64 = NaN;
  private size: f64 = NaN;
  private growth: f64 = 0;
  private rate: f64 = 0;

  constructor(
    private readonly exchange: Exchange,
    start: Vector,
    private readonly scaling: Scaling,
  ) {
    this.start = newVector(exchange.size).copy(start, exchange.size);
    this.move = newVector(exchange.size);
    this.firstFeasible = new Separation(exchange);
  }

  /**
   * An escape, if `point` is far out and the objective falls ever faster, or if there is nothing more to be had. It is
   * placed at a feasible point of moderate size, where one has been seen.
   */
  watch(point: Iterate, hasEnded: bool): Outcome | null {
    const count = this.exchange.size;
    const objective = point.separation.objective;
    if (point.separation.violation <= this.exchange.tolerance && !this.hasFeasible) {
      this.firstFeasible.copy(point.separation);
      this.hasFeasible = true;
    }
    const size = largest(this.measureMove(point.separation.x), count);
    const rateBefore = this.rate;
    if (size !== this.size && !isNaN(this.size)) {
      this.growth = Math.log(size / this.size);
      this.rate = (this.objective - objective) / this.growth;
    }
    if (size !== this.size) this.objective = objective;
    this.size = size;
    const speedsUp = this.growth > 0 && this.rate > rateBefore;
    const isLevel = this.rate < LEVELLED * (abs(objective) + OBJECTIVE_FLOOR);
    const isOver = size > FARTHEST || speedsUp || ((hasEnded || isLevel) && this.growth > STRIDE);
    const hasEscaped = (size > FAR_OUT && isOver) || objective < ABYSS;
    if (!hasEscaped || point.violation > TRAILING * largest(point.x, count) || !(size > 0)) return null;
    const from = this.hasFeasible ? this.firstFeasible : point.separation;
    for (let j = 0; j < count; j++) this.move[j] *= 1 + abs(this.start[j]) / this.scaling.variables[j];
    return new Outcome(RUNS_AWAY, from.x, null, from, unscaleRay(this.move, count, this.scaling));
  }

  /** The move from the start, in multiples of each variable's size, with 0 for one that heads for a bound. */
  private measureMove(x: Vector): Vector {
    const start = this.start;
    for (let j = 0; j < this.exchange.size; j++) {
      const isOpen = !isFinite(x[j] > start[j] ? this.exchange.upper[j] : this.exchange.lower[j]);
      this.move[j] = isOpen ? (x[j] - start[j]) / (this.scaling.variables[j] + abs(start[j])) : 0;
    }
    return this.move;
  }
}
