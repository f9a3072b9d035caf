import { alongCrest, alongEdge } from "../models/elimination.ts";
import type { Monomials } from "../models/monomials.ts";
import {
  concavePeak,
  drawInside,
  face,
  half,
  highest,
  influence,
  isConvexAlong,
  likelyPeak,
  polynomialAt,
  trend,
} from "../models/polynomial.ts";
import { Relaxation } from "../models/relaxation.ts";
import { type TaylorModel } from "../models/taylor.ts";
import { zeros } from "../../numeric/zeros.ts";
import type { Budget } from "./budget.ts";
import { FEW_AXES, type Aim } from "./subproblem.ts";

/** A part of the box, with the models scaled to it. `centre` and `radius` place it within [−1, 1]ᵐ. */
interface Cell {
  readonly g: TaylorModel;
  readonly conditions: readonly TaylorModel[];
  readonly centre: readonly number[];
  readonly radius: readonly number[];
}

/** The better the models, the less is gained by evaluating the tape on smaller boxes. */
function cellsFor({ dimension }: Monomials, g: TaylorModel, conditions: readonly TaylorModel[]): number {
  const vagueness = conditions.reduce((most, h) => Math.max(most, h.error / h.spread), g.error / g.spread);
  return vagueness > 1e-3 ? 12 * dimension + 1 : vagueness > 1e-11 || dimension <= FEW_AXES ? 400 : Infinity;
}

/**
 * Bounds one Taylor model where some others are at most 0. Halving a polynomial costs far less than evaluating the
 * tape again, so this goes on until the error of the model is itself in the way.
 */
export class ModelSearch {
  /** Holds for the whole box once `run` has succeeded. */
  bound = -Infinity;
  /** The highest value of the polynomial that was seen, and where. */
  value = -Infinity;
  point: readonly number[] | undefined;
  readonly #basis: Monomials;
  readonly #aim: Aim;
  readonly #budget: Budget;
  #level: number;
  #cellsLeft = 0;
  #relaxedWidth = Infinity;

  constructor(basis: Monomials, aim: Aim, budget: Budget) {
    this.#basis = basis;
    this.#aim = aim;
    this.#budget = budget;
    this.#level = aim.level();
  }

  run(g: TaylorModel, conditions: readonly TaylorModel[], mostCells = cellsFor(this.#basis, g, conditions)): boolean {
    const centre = zeros(this.#basis.dimension);
    this.#cellsLeft = mostCells;
    return this.#settle({ g, conditions, centre, radius: centre.slice().fill(1) });
  }

  #accepts(bound: number): boolean {
    if (!(bound <= this.#level)) return false;
    this.bound = Math.max(this.bound, bound);
    return true;
  }

  #settle(given: Cell): boolean {
    const basis = this.#basis;
    const bound = highest(basis, given.g, 1);
    if (this.#accepts(bound)) return true;
    if (given.conditions.some((h) => highest(basis, h, -1) < 0)) return true;
    this.#budget.spend(400 + 8 * basis.dimension * given.g.terms.length * (1 + given.conditions.length));
    if (this.#cellsLeft-- <= 0 || this.#budget.exhausted) return false;
    const conditions = given.conditions.filter((h) => highest(basis, h, 1) > 2 * h.error);
    const cell = conditions.length === given.conditions.length ? given : { ...given, conditions };
    const smaller = this.#slideToFaces(cell);
    if (smaller !== cell) return this.#settle(smaller);
    const peak = basis.dimension === 1 ? concavePeak(cell.g) : undefined;
    if (!this.#probe(cell, drawInside(basis, conditions, peak?.point ?? likelyPeak(basis, cell.g.terms)))) return false;
    if (this.#relax(cell)) return true;
    return this.#accepts(Math.min(bound, peak?.bound ?? bound)) || this.#eliminate(cell) || this.#split(cell);
  }

  /** Where g rises with a variable and no condition minds, only the far face matters. */
  #slideToFaces(start: Cell): Cell {
    const basis = this.#basis;
    let cell = start;
    for (let axis = 0; axis < basis.dimension; axis++) {
      const side = trend(basis, cell.g.terms, axis);
      if (side === 0) continue;
      const allows = (h: TaylorModel): boolean =>
        trend(basis, h.terms, axis) === -side || influence(basis, h.terms, axis) === 0;
      if (cell.conditions.every(allows)) cell = this.#part(cell, axis, side, face);
    }
    return cell;
  }

  #part(cell: Cell, axis: number, side: number, take: typeof face): Cell {
    const step = take === face ? cell.radius[axis] : cell.radius[axis] / 2;
    return {
      g: take(this.#basis, cell.g, axis, side),
      conditions: cell.conditions.map((h) => take(this.#basis, h, axis, side)),
      centre: cell.centre.with(axis, cell.centre[axis] + side * step),
      radius: cell.radius.with(axis, cell.radius[axis] - step),
    };
  }

  /** Tries Shor's relaxation, which is dear: on the first cell, and each time that all sides have been halved. */
  #relax(cell: Cell): boolean {
    const basis = this.#basis;
    const { g, conditions, radius } = cell;
    const width = Math.max(...radius);
    if (basis.dimension <= FEW_AXES || basis.order < 2 || !(width < this.#relaxedWidth)) return false;
    this.#relaxedWidth = conditions.length > 0 ? width : 0;
    const beyond = g.terms.reduce((sum, term, i) => (i < basis.counts[2] ? sum : sum + Math.abs(term)), g.error);
    if (beyond > g.spread / 20) return false;
    const relaxation = new Relaxation(basis, g, conditions);
    for (let isMoving = true; isMoving && !this.#budget.exhausted;) {
      this.#budget.spend(relaxation.workPerStage);
      isMoving = relaxation.advance();
      const { estimate, gap, guesses } = relaxation;
      if (estimate <= this.#level && this.#accepts(relaxation.bound())) return true;
      if (!guesses.every((point) => this.#probe(cell, drawInside(basis, conditions, point))) || gap < beyond / 10)
        return false;
      // If a point comes close to the estimate, the level may yet rise to meet it.
      if (estimate - 2 * gap > Math.max(this.#level, this.value + 2 * gap + beyond)) return false;
    }
    return this.#accepts(relaxation.bound());
  }

  /** Looks at one point. False if it shows that this model cannot settle the box. */
  #probe({ g, conditions, centre, radius }: Cell, point: readonly number[]): boolean {
    if (conditions.some((h) => polynomialAt(this.#basis, h.terms, point) > h.error)) return true;
    const value = polynomialAt(this.#basis, g.terms, point);
    if (value > this.value) {
      this.value = value;
      this.point = point.map((t, axis) => centre[axis] + radius[axis] * t);
    }
    if (value + g.error < this.#level) return true;
    const accuracy = this.#aim.accuracy(value, g.error);
    if (!(g.error <= accuracy)) return false;
    this.#level = Math.max(this.#level, value + g.error + accuracy);
    return true;
  }

  #eliminate({ g, conditions }: Cell): boolean {
    const basis = this.#basis;
    for (const h of conditions) if (this.#settlesAlone(alongEdge(basis, g, h, this.#level))) return true;
    return basis.dimension > 1 && this.#settlesAlone(alongCrest(basis, g, this.#level));
  }

  /** Whether a model that lies above g stays below the level on the whole cell. */
  #settlesAlone(model: TaylorModel | undefined): boolean {
    if (model === undefined) return false;
    const search = new ModelSearch(this.#basis, { level: () => this.#level, accuracy: () => -1 }, this.#budget);
    this.#budget.spend(200 * this.#basis.degrees.length);
    const allowed = Math.min(this.#cellsLeft, 16 + this.#basis.dimension);
    search.#relaxedWidth = 0;
    const settled = search.run(model, [], allowed);
    this.#cellsLeft -= allowed - search.#cellsLeft;
    return settled && this.#accepts(search.bound);
  }

  #split(cell: Cell): boolean {
    const basis = this.#basis;
    let [axis, most] = [0, 0];
    for (let j = 0; j < basis.dimension; j++) {
      let weight = influence(basis, cell.g.terms, j) / cell.g.spread;
      for (const h of cell.conditions) weight += influence(basis, h.terms, j) / h.spread;
      if (weight > most) [axis, most] = [j, weight];
    }
    if (most === 0 || cell.radius[axis] < 1e-15) return false;
    const isFree = cell.conditions.every((h) => influence(basis, h.terms, axis) === 0);
    const take = isFree && isConvexAlong(basis, cell.g.terms, axis) ? face : half;
    const lower = this.#part(cell, axis, -1, take);
    const upper = this.#part(cell, axis, 1, take);
    if (lower.g.terms[0] > upper.g.terms[0]) return this.#settle(lower) && this.#settle(upper);
    return this.#settle(upper) && this.#settle(lower);
  }
}
