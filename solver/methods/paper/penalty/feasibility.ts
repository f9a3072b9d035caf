import { largest } from "../../../numeric/dense.ts";
import { formatResidual } from "../../../numeric/format.ts";
import { leastViolation } from "./least-violation.ts";
import type { Proposal, MethodInput } from "../../method.ts";
import type { Descent } from "./newton.ts";
import type { PenaltyPoint } from "./penalty.ts";

/** How many outer iterations may fail to halve the violation before feasibility itself is in doubt. */
const PATIENCE = 6;

/** Whether a distant point is feasible beside the size of its constraints' terms. */
export function feasibleFarAway({ terms, x }: PenaltyPoint): boolean {
  return terms.every(({ term, integral: { value, gradient } }) => {
    const size = gradient.reduce((sum, slope, i) => sum + Math.abs(slope * x[i]), 0);
    return (term.equality ? Math.abs(value) : value) <= 1e-10 * size;
  });
}

/** Watches the outer iterates for what the paper assumes away: a problem with no feasible point, or no lower bound. */
export class Feasibility {
  readonly #input: MethodInput;
  readonly #first: PenaltyPoint;
  readonly #violations: number[] = [];
  /** The feasible iterate with the least objective. */
  #best: PenaltyPoint | null = null;
  /** A feasible point that no iterate led to, and whether the loop has gone on from it. */
  #witness: Float64Array | null = null;
  #witnessUsed = false;

  constructor(input: MethodInput, first: PenaltyPoint) {
    this.#input = input;
    this.#first = first;
    this.#keep(first);
  }

  /** The outcome, if the iterate shows the problem to be infeasible or unbounded. */
  review({ point, ending }: Descent): Proposal | null {
    if (ending !== "runaway") this.#keep(point);
    this.#violations.push(point.violation);
    const stuck = point.violation > (this.#violations.at(-1 - PATIENCE) ?? Infinity) / 2;
    if (!this.#best && !this.#witness && (stuck || ending === "runaway")) {
      const least = this.#leastViolation(ending === "runaway" ? [this.#first] : [point, this.#first]);
      if (least && this.#isFeasible(least)) this.#witness = least.x;
      else if (least) return this.#infeasible(least);
    }
    const feasible = this.#best?.x ?? this.#witness;
    if (ending !== "runaway" || !feasible || !feasibleFarAway(point)) return null;
    const length = largest(point.x.map((value, i) => value - feasible[i]));
    const objective = formatResidual(this.#input.model.sign * point.objective);
    const reason = `The objective reached ${objective} with the constraints met, and was still improving.`;
    return { ending: "unbounded", reason, x: feasible, ray: point.x.map((value, i) => (value - feasible[i]) / length) };
  }

  /** Where to go on from, if the iterate is a dead end. */
  restart({ ending }: Descent): Float64Array | null {
    if (ending === "runaway") return (this.#best ?? this.#first).x;
    if (!this.#witness || this.#witnessUsed) return null;
    this.#witnessUsed = true;
    return this.#first.penalty.problem.set.project(this.#witness);
  }

  /** What a run that is cut short returns. */
  bestBeside(last: PenaltyPoint): PenaltyPoint {
    return this.#isFeasible(last) ? last : (this.#best ?? last);
  }

  #isFeasible({ violation }: PenaltyPoint): boolean {
    return violation <= this.#input.options.tolerance;
  }

  #keep(point: PenaltyPoint): void {
    if (this.#isFeasible(point) && point.objective <= (this.#best ?? point).objective) this.#best = point;
  }

  #leastViolation(starts: readonly PenaltyPoint[]): PenaltyPoint | null {
    let least: PenaltyPoint | null = null;
    for (const { x } of starts) {
      const found: PenaltyPoint | null = least && this.#isFeasible(least) ? null : leastViolation(this.#input, x);
      if (found && found.violation < (least?.violation ?? Infinity)) least = found;
    }
    return least;
  }

  #infeasible({ x, active, violation }: PenaltyPoint): Proposal {
    const reason = `The largest violation cannot be brought below ${formatResidual(violation)} (tolerance ${formatResidual(this.#input.options.tolerance)}).`;
    return { ending: "infeasible", reason, x, active };
  }
}
