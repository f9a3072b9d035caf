import { PIN } from "../../numeric/kernels/codes.ts";
import { List, mark, newList, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { addScaled, dot, EPSILON, largest, setIdentity } from "../../numeric/kernels/dense.ts";
import { Polyhedron, Side, signOf, variableOf } from "./polyhedron.ts";

/** Above this size of the inverse's entries, products with it are refined. */
const ILL_CONDITIONED: f64 = 1e4;

/**
 * The n sides that meet in a vertex, with the inverse of their normals. A position that no side has taken yet
 * is held by a pin, which keeps the variable of that position where it is.
 */
@unmanaged
export class Basis {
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

  /** Moves x back on to the sides of the basis, and inverts afresh if the updated inverse has become too poor for that. */
  settle(x: Vector): void {
    for (let round = 0; round < 6; round++) {
      if (round === 3) this.invert();
      if (this.correct(x)) return;
    }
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
      if (settled && side !== PIN && abs(residual[k]) > rounding * set.norm(side))
        settled = abs(residual[k]) <= set.allowance(side, x);
    }
    if (!settled) for (let k = 0; k < set.size; k++) this.moveAlong(k, -residual[k], x);
    return settled;
  }

  /** Gauss–Jordan elimination with partial pivoting. The pins keep their positions, and so in the end do the sides. */
  private invert(): void {
    const size = this.set.size;
    const before = mark();
    const wanted = newList(size);
    const open = newList(size);
    const placed = newList(size);
    const weights = newVector(size);
    for (let k = 0; k < size; k++) {
      wanted[k] = this.sides[k];
      placed[k] = k;
      if (wanted[k] !== PIN) open.push(k);
    }
    setIdentity(this.edges, size);
    this.sides.fill(PIN, size);
    this.illConditioned = false;
    for (let k = 0; k < size; k++) {
      if (wanted[k] === PIN) continue;
      this.expressSide(wanted[k], weights);
      let best = 0;
      for (let i = 1; i < open.length; i++) if (abs(weights[open[i]]) > abs(weights[open[best]])) best = i;
      placed[k] = open[best];
      open.remove(best);
      this.exchange(placed[k], wanted[k], weights);
    }
    const edges = newVector(size * size).copy(this.edges, size * size);
    for (let k = 0; k < size; k++) {
      this.edge(k).copy(edges.from(placed[k] * size), size);
      this.sides[k] = wanted[k];
    }
    release(before);
  }
}
