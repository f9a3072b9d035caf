import { mark, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Items, rewind } from "../arena.ts";
import { FEW_AXES } from "../codes.ts";
import { alongCrest, alongEdge } from "../models/elimination.ts";
import { Monomials } from "../models/monomials.ts";
import { concavePeak, drawInside, face, half, highest, influence, isConvexAlong } from "../models/polynomial.ts";
import { likelyPeak, polynomialAt, trend } from "../models/polynomial.ts";
import { Relaxation } from "../models/relaxation.ts";
import { Model, Models } from "../models/taylor.ts";
import { Aim } from "./aim.ts";

// How closely a maximum above the level is bounded.
export const NOT_AT_ALL = 0;
export const AS_AIMED = 1;
export const TO_THE_ERROR = 2;

/** The error of a model, as a share of its spread, above which it is rough, and below which it is as good as exact. */
const ROUGH: f64 = 1e-3;
const EXACT: f64 = 1e-11;

/** A part of the box, with the models scaled to it. `centre` and `radius` place it within [−1, 1]ᵐ. */
@unmanaged
class Cell {
  constructor(
    public g: Model,
    public conditions: Models,
    public centre: Vector,
    public radius: Vector,
  ) {}
}

/** The better the models, the less is gained by evaluating the tape on smaller boxes. */
export function cellsFor(basis: Monomials, g: Model, conditions: Models): f64 {
  let vagueness = g.error / g.spread;
  for (let k = 0; k < conditions.length; k++) vagueness = max(vagueness, conditions[k].error / conditions[k].spread);
  if (vagueness > ROUGH) return 12 * basis.dimension + 1;
  if (vagueness > EXACT) return 400;
  return basis.dimension <= FEW_AXES ? 5000 : Infinity;
}

/**
 * Bounds one Taylor model where some others are at most 0. Halving a polynomial costs far less than evaluating the
 * tape again, so this goes on until the error of the model is itself in the way.
 */
@unmanaged
export class ModelSearch {
  /** Holds for the whole box once `run` has succeeded. */
  bound: f64 = -Infinity;
  /** The highest value of the polynomial that was seen, and where. */
  value: f64 = -Infinity;
  point: Vector;
  private cellsLeft: f64 = 0;
  private relaxedWidth: f64 = Infinity;

  constructor(
    private basis: Monomials,
    private aim: Aim,
    private level: f64,
    private closeness: i32,
  ) {
    this.point = newVector(basis.dimension);
  }

  run(g: Model, conditions: Models, mostCells: f64): bool {
    const dimension = this.basis.dimension;
    const radius = newVector(dimension);
    for (let axis = 0; axis < dimension; axis++) radius[axis] = 1;
    this.cellsLeft = mostCells;
    return this.settle(new Cell(g, conditions, newVector(dimension).clear(dimension), radius));
  }

  private accepts(bound: f64): bool {
    if (!(bound <= this.level)) return false;
    this.bound = max(this.bound, bound);
    return true;
  }

  private settle(cell: Cell): bool {
    const start = mark();
    const isSettled = this.examine(cell);
    rewind(start);
    return isSettled;
  }

  private examine(given: Cell): bool {
    const basis = this.basis;
    const g = given.g;
    const bound = highest(basis, g, 1);
    if (this.accepts(bound)) return true;
    const conditions = new Items<Model>(given.conditions.length);
    for (let k = 0; k < given.conditions.length; k++) {
      const h = given.conditions[k];
      if (highest(basis, h, -1) < 0) return true;
      if (highest(basis, h, 1) > 2 * h.error) conditions.push(h);
    }
    this.aim.spend(400 + 8 * basis.dimension * g.length * (1 + given.conditions.length));
    if (this.cellsLeft-- <= 0 || this.aim.isExhausted) return false;
    const cell = new Cell(g, conditions, given.centre, given.radius);
    const smaller = this.slideToFaces(cell);
    if (smaller !== cell) return this.settle(smaller);
    const peak = likelyPeak(basis, g);
    const byTangent = basis.dimension === 1 ? concavePeak(basis, g, peak) : Infinity;
    if (!this.probe(cell, peak)) return false;
    if (basis.dimension > FEW_AXES && this.relax(cell)) return true;
    return this.accepts(min(bound, byTangent)) || this.eliminate(cell) || this.split(cell);
  }

  /** Where g rises with a variable and no condition minds, only the far face matters. */
  private slideToFaces(start: Cell): Cell {
    let cell = start;
    for (let axis = 0; axis < this.basis.dimension; axis++) {
      const side = trend(this.basis, cell.g, axis);
      if (side !== 0 && this.allowsMove(cell, axis, side)) cell = this.part(cell, axis, side, true);
    }
    return cell;
  }

  /** Whether no condition gets worse towards one side of an axis, or for `side` 0 towards either. */
  private allowsMove(cell: Cell, axis: i32, side: f64): bool {
    for (let k = 0; k < cell.conditions.length; k++) {
      const h = cell.conditions[k];
      if (!(trend(this.basis, h, axis) * side < 0) && influence(this.basis, h, axis, 1) !== 0) return false;
    }
    return true;
  }

  private move(model: Model, axis: i32, side: f64, isFace: bool): Model {
    return isFace ? face(this.basis, model, axis, side) : half(this.basis, model, axis, side);
  }

  private part(cell: Cell, axis: i32, side: f64, isFace: bool): Cell {
    const dimension = this.basis.dimension;
    const step = isFace ? cell.radius[axis] : cell.radius[axis] / 2;
    const centre = newVector(dimension).copy(cell.centre, dimension);
    const radius = newVector(dimension).copy(cell.radius, dimension);
    centre[axis] += side * step;
    radius[axis] -= step;
    const conditions = new Items<Model>(cell.conditions.length);
    for (let k = 0; k < cell.conditions.length; k++) conditions.push(this.move(cell.conditions[k], axis, side, isFace));
    return new Cell(this.move(cell.g, axis, side, isFace), conditions, centre, radius);
  }

  /** Tries Shor's relaxation, which is dear: on the first cell, and each time that all sides have been halved. */
  private relax(cell: Cell): bool {
    const basis = this.basis;
    const g = cell.g;
    let width: f64 = 0;
    for (let axis = 0; axis < basis.dimension; axis++) width = max(width, cell.radius[axis]);
    if (basis.order < 2 || !(width < this.relaxedWidth)) return false;
    this.relaxedWidth = cell.conditions.length > 0 ? width : 0;
    let beyond = g.error;
    for (let i = basis.counts[2]; i < g.length; i++) beyond += abs(g.terms[i]);
    if (beyond > g.spread / 20) return false;
    const relaxation = new Relaxation(basis, g, cell.conditions);
    for (let isMoving: bool = true; isMoving && !this.aim.isExhausted;) {
      this.aim.spend(relaxation.workPerStage);
      isMoving = relaxation.advance();
      const estimate = relaxation.estimate;
      const gap = relaxation.gap;
      if (estimate <= this.level && this.accepts(relaxation.bound())) return true;
      const guesses = relaxation.guesses();
      for (let k = 0; k < guesses.length; k++) if (!this.probe(cell, guesses[k])) return false;
      // If a point comes close to the estimate, the level may yet rise to meet it.
      if (gap < beyond / 10 || estimate - 2 * gap > max(this.level, this.value + 2 * gap + beyond)) return false;
    }
    return this.accepts(relaxation.bound());
  }

  /** Looks at one point, drawn inside the conditions. False if it shows that this model cannot settle the box. */
  private probe(cell: Cell, point: Vector): bool {
    const basis = this.basis;
    const error = cell.g.error;
    drawInside(basis, cell.conditions, point);
    for (let k = 0; k < cell.conditions.length; k++)
      if (polynomialAt(basis, cell.conditions[k], point) > cell.conditions[k].error) return true;
    const value = polynomialAt(basis, cell.g, point);
    if (value > this.value) {
      this.value = value;
      for (let axis = 0; axis < basis.dimension; axis++)
        this.point[axis] = cell.centre[axis] + cell.radius[axis] * point[axis];
    }
    if (value + error < this.level) return true;
    const accuracy = this.closeness === AS_AIMED ? this.aim.accuracy(value, error) : error;
    if (this.closeness === NOT_AT_ALL || !(error <= accuracy)) return false;
    this.level = max(this.level, value + error + accuracy);
    return true;
  }

  private eliminate(cell: Cell): bool {
    const basis = this.basis;
    for (let k = 0; k < cell.conditions.length; k++)
      if (this.settlesAlone(alongEdge(basis, cell.g, cell.conditions[k], this.level))) return true;
    return basis.dimension > 1 && this.settlesAlone(alongCrest(basis, cell.g, this.level));
  }

  /** Whether a model that lies above g stays below the level on the whole cell. */
  private settlesAlone(model: Model | null): bool {
    if (model === null) return false;
    const search = new ModelSearch(this.basis, this.aim, this.level, NOT_AT_ALL);
    this.aim.spend(200 * this.basis.size);
    const allowed = min(this.cellsLeft, f64(16 + this.basis.dimension));
    search.relaxedWidth = 0;
    const isSettled = search.run(model, new Items<Model>(0), allowed);
    this.cellsLeft -= allowed - search.cellsLeft;
    return isSettled && this.accepts(search.bound);
  }

  private split(cell: Cell): bool {
    const basis = this.basis;
    let axis = 0;
    let most: f64 = 0;
    for (let j = 0; j < basis.dimension; j++) {
      let weight = influence(basis, cell.g, j, 1) / cell.g.spread;
      for (let k = 0; k < cell.conditions.length; k++)
        weight += influence(basis, cell.conditions[k], j, 1) / cell.conditions[k].spread;
      if (!(weight > most)) continue;
      axis = j;
      most = weight;
    }
    if (most === 0 || cell.radius[axis] < 1e-15) return false;
    const isFace = this.allowsMove(cell, axis, 0) && isConvexAlong(basis, cell.g, axis);
    const lower = this.part(cell, axis, -1, isFace);
    const upper = this.part(cell, axis, 1, isFace);
    const isLowerFirst = lower.g.terms[0] > upper.g.terms[0];
    return this.settle(isLowerFirst ? lower : upper) && this.settle(isLowerFirst ? upper : lower);
  }
}
