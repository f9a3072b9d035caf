import { PIN } from "../../numeric/kernels/codes.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { List, mark, newList, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { addScaled, dot, EPSILON, largest, setIdentity } from "../../numeric/kernels/dense.ts";
import { Polyhedron, Side, signOf, variableOf } from "./polyhedron.ts";

/** Above this size of the inverse's entries, products with it are refined. */
const ILL_CONDITIONED: f64 = 1e4;
/** While inverting, the caller is asked whether to stop after this many sides. */
const SIDES_BETWEEN_CHECKS = 32;

/**
 * The n sides that meet in a vertex, with the inverse of their normals. A position that no side has taken yet
 * is held by a pin, which keeps the variable of that position where it is.
 */
@unmanaged
export class Basis {
  /** The relative error of the last product with the inverse, as its refinement showed it; NaN after an overflow. */
  error: f64 = 0;
  private readonly residual: Vector;
  private readonly correction: Vector;
  /** 1 for each side of the basis, bounds first. */
  private readonly members: List;

  /** Row k of `edges` is the edge along which side k alone changes, at the rate 1. */
  constructor(
    private readonly set: Polyhedron,
    readonly sides: List,
    private readonly edges: Vector,
    public illConditioned: bool,
  ) {
    this.correction = newVector(set.size);
    this.residual = newVector(set.size);
    this.members = set.newSides().fill(0, set.count + 2 * set.size);
    for (let k = 0; k < set.size; k++) this.setMember(sides[k], 1);
  }

  has(side: Side): bool {
    return this.members[side + 2 * this.set.size] !== 0;
  }

  edgeSize(position: i32): f64 {
    return largest(this.edge(position), this.set.size);
  }

  /** target += length · the edge at `position`. */
  moveAlong(position: i32, length: f64, target: Vector): void {
    addScaled(target, length, this.edge(position), this.set.size);
  }

  /** Writes the weights with which the normals of the basis add up to `vector`. */
  express(vector: Vector, weights: Vector): void {
    const size = this.set.size;
    this.multiply(vector, weights);
    if (!this.illConditioned) return;
    const residual = this.residual.copy(vector, size);
    for (let k = 0; k < size; k++) {
      if (this.sides[k] === PIN) residual[k] -= weights[k];
      else this.set.addNormal(this.sides[k], -weights[k], residual);
    }
    this.multiply(residual, this.correction);
    addScaled(weights, 1, this.correction, size);
    const length = largest(weights, size);
    if (length !== 0) this.error = largest(this.correction, size) / length;
  }

  expressSide(side: Side, weights: Vector): void {
    if (side >= 0) this.express(this.set.normal(side), weights);
    else for (let k = 0; k < this.set.size; k++) weights[k] = signOf(side) * this.edge(k)[variableOf(side)];
  }

  /** Puts `side`, whose normal has the given weights, in the place of `position`: a step of Gauss–Jordan elimination. */
  exchange(position: i32, side: Side, weights: Vector): void {
    const size = this.set.size;
    const edge = this.edge(position);
    for (let j = 0; j < size; j++) edge[j] /= weights[position];
    for (let k = 0; k < size; k++) if (k !== position) addScaled(this.edge(k), -weights[k], edge, size);
    this.setMember(this.sides[position], 0);
    this.setMember(side, 1);
    this.sides[position] = side;
    if (this.edgeSize(position) * this.set.norm(side) > ILL_CONDITIONED) this.illConditioned = true;
  }

  /** Moves x back on to the sides of the basis. Returns false where the inverse is too poor for that. */
  settle(x: Vector): bool {
    for (let round = 0; round < 4; round++) if (this.correct(x)) return true;
    return false;
  }

  @inline private edge(position: i32): Vector {
    return this.edges.from(position * this.set.size);
  }

  private setMember(side: Side, flag: i32): void {
    if (side !== PIN) this.members[side + 2 * this.set.size] = flag;
  }

  private multiply(vector: Vector, out: Vector): void {
    const size = this.set.size;
    for (let k = 0; k < size; k++) out[k] = dot(vector, this.edge(k), size);
  }

  /** One step of iterative refinement. Returns whether x was on the sides already. */
  private correct(x: Vector): bool {
    const set = this.set;
    const residual = this.residual;
    const rounding = 8 * EPSILON * largest(x, set.size);
    let settled = true;
    for (let k = 0; k < set.size; k++) {
      const side = this.sides[k];
      residual[k] = side === PIN ? 0 : set.excess(side, x);
      if (settled && side !== PIN && !(abs(residual[k]) <= rounding * set.norm(side)))
        settled = abs(residual[k]) <= set.allowance(side, x);
    }
    if (!settled) for (let k = 0; k < set.size; k++) this.moveAlong(k, -residual[k], x);
    return settled;
  }

  /**
   * Inverts afresh, by Gauss–Jordan elimination with partial pivoting. The sides change places, and one whose pivot is
   * below the share `dependent` of its terms gives way to a pin. Returns false if the caller asked to stop, which leaves a smaller basis.
   */
  invert(dependent: f64): bool {
    const set = this.set;
    const size = set.size;
    const before = mark();
    const wanted = newList(size);
    const weights = newVector(size);
    // Bounds come first: each takes its own variable's position, at no cost in accuracy.
    for (let k = 0; k < size; k++) if (this.sides[k] < 0) wanted.push(this.sides[k]);
    for (let k = 0; k < size; k++) if (this.sides[k] >= 0 && this.sides[k] !== PIN) wanted.push(this.sides[k]);
    for (let k = 0; k < size; k++) this.setMember(this.sides[k], 0);
    setIdentity(this.edges, size);
    this.sides.fill(PIN, size);
    this.illConditioned = false;
    let done = 0;
    for (; done < wanted.length && !(done % SIDES_BETWEEN_CHECKS === SIDES_BETWEEN_CHECKS - 1 && mustStop()); done++) {
      const side = wanted[done];
      this.expressSide(side, weights);
      let best = -1;
      for (let k = 0; k < size; k++)
        if (this.sides[k] === PIN && (best < 0 || abs(weights[k]) > abs(weights[best]))) best = k;
      if (abs(weights[best]) > dependent * set.norm(side) * this.edgeSize(best)) this.exchange(best, side, weights);
    }
    const complete = done === wanted.length;
    release(before);
    this.error = 0;
    return complete;
  }
}
