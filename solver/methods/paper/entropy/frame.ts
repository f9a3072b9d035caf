import type { ModelFunction } from "../../../evaluate/model.ts";
import { largest } from "../../../numeric/dense.ts";
import { Polyhedron } from "../../../subsolve/polyhedron.ts";
import { QpSolver } from "../../../subsolve/qp.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";
import type { Integrand } from "./bump.ts";

export type Vector = readonly number[];

/** A function's second-order model in the indices. */
export interface Taylor {
  readonly value: number;
  readonly gradient: Vector;
  readonly hessian: readonly Vector[];
}

/** A face of the box or a `where` condition, on which a peak lies. */
interface Wall {
  readonly normal: Vector;
  readonly condition?: Taylor;
}

/** A direction from a peak, along which g drops by slope·|t| + curvature·t²/2. */
export interface Axis {
  readonly direction: Vector;
  readonly slope: number;
  readonly curvature: number;
  /** Whether it leaves a wall, so that t ≥ 0. Otherwise it follows every wall. */
  readonly inward: boolean;
}

/** Coordinates about a peak in which g is, to leading order, a sum of functions of one coordinate each. */
export interface Frame {
  readonly axes: readonly Axis[];
  /** The logarithm of the volume that the axes span. */
  readonly logVolume: number;
  readonly g: Taylor;
  readonly conditions: readonly Taylor[];
  readonly walls: readonly Wall[];
  /** The box of the index set that holds the peak. */
  readonly box: readonly Range[];
}

/** A peak this close to a wall, as a share of the box, lies on it. */
const TOUCHING = 1e-11;

export const inner = (a: Vector, b: ArrayLike<number>): number => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
export const bend = ({ hessian }: Pick<Taylor, "hessian">, a: Vector, b = a): number =>
  a.reduce((sum, entry, i) => sum + entry * inner(b, hessian[i]), 0);
const plus = (a: Vector, factor: number, b: Vector): Vector => a.map((entry, i) => entry + factor * b[i]);

let derivatives = new Float64Array(0);

export function taylorOf(g: ModelFunction, x: Float64Array, point: Float64Array): Taylor {
  const size = point.length;
  if (derivatives.length < 1 + size + size * size) derivatives = new Float64Array(1 + size + size * size);
  g.slopes(x, point, 1, derivatives);
  const row = (from: number): Vector => {
    const entries: number[] = [];
    // The infinite slope of a root at the end of its domain says nothing of the drop beside it.
    for (let i = from; i < from + size; i++) entries.push(Number.isFinite(derivatives[i]) ? derivatives[i] : 0);
    return entries;
  };
  const gradient = row(1);
  return { value: derivatives[0], gradient, hessian: gradient.map((_, i) => row(1 + size + i * size)) };
}

/** Projects a vector on the cone of directions that cross no wall. */
function projectOnCone(walls: readonly Wall[], vector: Vector): QpSolver {
  const cone = new Polyhedron(vector.length);
  for (const { normal } of walls) cone.add(Float64Array.from(normal), 0, 1, 0);
  const solver = new QpSolver(cone);
  solver.solve(
    null,
    Float64Array.from(vector, (entry) => -entry),
  );
  return solver;
}

/** The walls that a peak lies on. Where there are too many to be independent, those that hold it come first. */
function wallsAt(point: Float64Array, box: readonly Range[], conditions: readonly Taylor[], g: Taylor): Wall[] {
  const spans = box.map(([low, high]) => high - low);
  const faces = box.flatMap(([low, high], axis) => {
    const side =
      high - point[axis] <= TOUCHING * spans[axis] ? 1 : point[axis] - low <= TOUCHING * spans[axis] ? -1 : 0;
    return side === 0 || low === high ? [] : [{ normal: box.map((_, other) => (other === axis ? side : 0)) }];
  });
  const edges = conditions
    .filter(({ value, gradient }) => -value <= TOUCHING * inner(gradient.map(Math.abs), spans))
    .map((condition) => ({ normal: condition.gradient, condition }));
  let walls: Wall[] = [...faces, ...edges];
  if (edges.length === 0 || walls.length <= 2) return walls;
  // A triangle's corner lies on a face of its box too, but no edge of the triangle runs along that face.
  for (const wall of walls) {
    const others = walls.filter((other) => other !== wall);
    if (largest(projectOnCone(others, wall.normal).x) <= 1e-12 * Math.hypot(...wall.normal)) walls = others;
  }
  return [...new Set([...projectOnCone(walls, g.gradient).active, ...walls.keys()])].map((side) => walls[side]);
}

/** Takes from `basis` the vector that crosses the wall most squarely, and makes every other one follow the wall. */
function eliminate(basis: Vector[], edges: Vector[], { normal }: Wall, spans: Vector): boolean {
  const rates = basis.map((vector) => inner(vector, normal));
  const pivot = rates.reduce((best, rate, k) => (Math.abs(rate) > Math.abs(rates[best]) ? k : best), 0);
  if (!(Math.abs(rates[pivot]) > 1e-9 * inner(normal.map(Math.abs), spans))) return false;
  const edge = basis.splice(pivot, 1)[0].map((entry) => -Math.sign(rates[pivot]) * entry);
  const rate = inner(edge, normal);
  for (const vectors of [basis, edges]) {
    vectors.forEach((vector, k) => (vectors[k] = plus(vector, -inner(vector, normal) / rate, edge)));
  }
  edges.push(edge);
  return true;
}

/** Shears `basis` until none of it interacts through the Hessian with the rest, or with `edges`, which then follow any ridge. */
function conjugate(basis: Vector[], edges: Vector[], lagrangian: Pick<Taylor, "hessian">): Vector[] {
  const done: Vector[] = [];
  for (let rest = basis; rest.length > 0;) {
    const bends = rest.map((vector) => bend(lagrangian, vector));
    const least = Math.min(...bends);
    const [steepest] = rest.splice(bends.indexOf(least), 1);
    const flat = !(least < (done.length > 0 ? 1e-12 * bend(lagrangian, done[0]) : 0));
    const shear = (vector: Vector): Vector => plus(vector, -bend(lagrangian, vector, steepest) / least, steepest);
    if (!flat) {
      rest = rest.map(shear);
      edges.splice(0, edges.length, ...edges.map(shear));
    }
    done.push(steepest);
  }
  return done;
}

/** The axis along which g has these first and second derivatives. */
export function axisOf(direction: Vector, inward: boolean, first: number, second: number): Axis {
  // Away from a wall, a slope is either left by rounding or is that of a corner.
  const slope = inward || Math.abs(first) > -1e-9 * second ? Math.abs(first) : 0;
  return { direction, inward, slope, curvature: -second };
}

/** Starts from the edges of the box. Every later change is a shear, which keeps the volume that they span. */
export function frameAt({ piece, x }: Pick<Integrand, "piece" | "x">, point: Float64Array): Frame {
  const box = piece.indexSet.ranges.map((ranges, axis) => ranges.findLast(([low]) => low <= point[axis]) ?? ranges[0]);
  const spans = box.map(([low, high]) => high - low);
  const g = taylorOf(piece.g, x, point);
  const conditions = piece.where.map((condition) => taylorOf(condition, x, point));
  const basis: Vector[] = spans.flatMap((span, axis) =>
    span > 0 ? [spans.map((_, i) => (i === axis ? span : 0))] : [],
  );
  const edges: Vector[] = [];
  const walls = wallsAt(point, box, conditions, g).filter((wall) => eliminate(basis, edges, wall, spans));

  // Along a curved wall, g bends as its Lagrangian does.
  let { hessian } = g;
  walls.forEach(({ normal, condition }, k) => {
    const multiplier = Math.max(0, inner(edges[k], g.gradient) / inner(edges[k], normal));
    if (condition) hessian = hessian.map((row, i) => plus(row, -multiplier, condition.hessian[i]));
  });
  const axisAlong = (direction: Vector, inward: boolean): Axis =>
    axisOf(direction, inward, inner(direction, g.gradient), bend(inward ? g : { hessian }, direction));
  const tangents = conjugate(basis, edges, { hessian });
  const axes = [...edges.map((edge) => axisAlong(edge, true)), ...tangents.map((tangent) => axisAlong(tangent, false))];
  const logVolume = spans.reduce((sum, span) => sum + Math.log(span || 1), 0);
  return { axes, logVolume, g, conditions, walls, box };
}
