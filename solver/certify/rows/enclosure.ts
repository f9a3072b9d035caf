/** Encloses a template at one x in every row, a block at a time: each value is within a radius of a midpoint. */
import { isLeaf, ON_PLACEHOLDERS, ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { rangeOf } from "../../expression/nodes.ts";
import type { Cells } from "../../model/rows/cells.ts";
import { BLOCK, Sweep } from "../../model/rows/sweep.ts";
import { between, exactly, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { addUp, padded, ROUNDOFF, sumError, UNDERFLOW } from "../../numeric/intervals/rounding.ts";
import { spend } from "../../numeric/watch.ts";

/** NaN in either stands for what may be undefined. */
export interface Balls {
  readonly middles: Float64Array;
  readonly radii: Float64Array;
}

/** Covers the rounding of the few operations that give a radius. */
const PAD = 1 + 16 * ROUNDOFF;
const EXACT = new Float64Array(BLOCK);

export const intervalOf = (centre: number, radius: number): Interval =>
  between(-addUp(-centre, radius), addUp(centre, radius));

function add({ middles, radii }: Balls, a: Balls, b: Balls, sign: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const sum = a.middles[i] + sign * b.middles[i];
    radii[i] = (a.radii[i] + b.radii[i] + Math.abs(sumError(a.middles[i], sign * b.middles[i], sum))) * PAD;
    middles[i] = sum;
  }
}

function multiply({ middles, radii }: Balls, a: Balls, b: Balls, count: number): void {
  for (let i = 0; i < count; i++) {
    const p = Math.abs(a.middles[i]);
    const q = Math.abs(b.middles[i]);
    const isZero = p + a.radii[i] === 0 || q + b.radii[i] === 0;
    radii[i] = (a.radii[i] * (q + b.radii[i]) + p * b.radii[i] + ROUNDOFF * (p * q)) * PAD + (isZero ? 0 : UNDERFLOW);
    middles[i] = a.middles[i] * b.middles[i];
  }
}

function divide({ middles, radii }: Balls, a: Balls, b: Balls, count: number): void {
  for (let i = 0; i < count; i++) {
    const clearance = Math.abs(b.middles[i]) - b.radii[i];
    const size = Math.abs((middles[i] = a.middles[i] / b.middles[i]));
    const spread = a.radii[i] + (b.radii[i] === 0 ? 0 : (size + UNDERFLOW) * b.radii[i] + UNDERFLOW);
    const isZero = a.middles[i] === 0 && a.radii[i] === 0;
    radii[i] = clearance > 0 ? (isZero ? 0 : (spread / clearance + ROUNDOFF * size) * PAD + UNDERFLOW) : NaN;
  }
}

/** Use it as a `Sweep`. What uses no variable comes from one, since that defines it. */
export class Enclosure {
  readonly sweep: Sweep;
  readonly #root: NodeId;
  /** The nodes that use variables and differ from row to row, and all those that are the same in every row. */
  readonly #moving: NodeId[];
  readonly #uniform: NodeId[];
  readonly #ranges = new Map<NodeId, Interval>();
  readonly #balls = new Map<NodeId, Balls>();
  readonly #coefficients = new Map<NodeId, Balls>();

  constructor(cells: Cells, root: NodeId, length: number) {
    const { graph } = cells;
    const nodes = graph.reachable([root]);
    this.#root = root;
    this.#moving = nodes.filter((node) => graph.dependence[node] === (ON_VARIABLES | ON_PLACEHOLDERS));
    this.#uniform = nodes.filter((node) => !graph.dependsOn(node, ON_PLACEHOLDERS));
    const inputs = [root, ...this.#moving.flatMap((node) => graph.args[node])];
    const data = inputs.filter((node) => graph.dependence[node] === ON_PLACEHOLDERS);
    this.sweep = new Sweep(cells, data, length);
  }

  start(x: Float64Array): void {
    const { sweep } = this;
    const { cells } = sweep;
    const { graph } = cells;
    const read = (node: NodeId): Interval => this.#ranges.get(node) as Interval;
    for (const node of this.#uniform) {
      const [kind, leaf] = [graph.kind[node], graph.value[node]];
      this.#ranges.set(node, isLeaf(kind) ? exactly(kind === "variable" ? x[leaf] : leaf) : rangeOf(graph, node, read));
      this.#balls.delete(node);
    }
    for (const node of this.#moving.filter((each) => cells.isSplineOfData(each))) {
      const middles = sweep.byBSpline(node, (each) => middle(read(each)));
      const radii = sweep.byBSpline(node, (each) => reach(read(each), middle(read(each))));
      this.#coefficients.set(node, { middles, radii });
    }
    sweep.start(x);
  }

  /** The root in the next block; null after the last. */
  next(): Balls | null {
    if (!this.sweep.next()) return null;
    spend(32 * BLOCK * this.#moving.length);
    for (const node of this.#moving) this.#enclose(node, this.#at(node), this.sweep.count);
    return this.#at(this.#root);
  }

  #at(node: NodeId): Balls {
    if (this.sweep.cells.graph.dependence[node] === ON_PLACEHOLDERS)
      return { middles: this.sweep.at(node), radii: EXACT };
    let balls = this.#balls.get(node);
    if (balls) return balls;
    this.#balls.set(node, (balls = { middles: new Float64Array(BLOCK), radii: new Float64Array(BLOCK) }));
    const range = this.#ranges.get(node);
    if (range) balls.radii.fill(reach(range, balls.middles.fill(middle(range))[0]));
    return balls;
  }

  #enclose(node: NodeId, out: Balls, count: number): void {
    const { graph } = this.sweep.cells;
    const [kind, args, coefficients] = [graph.kind[node], graph.args[node], this.#coefficients.get(node)];
    if (coefficients) return this.#encloseSpline(node, out, coefficients, count);
    const balls = (kind === "spline" ? args.slice(0, 1) : args).map((argument) => this.#at(argument));
    const [a, b] = balls;
    const { middles, radii } = out;
    if (kind === "add") for (let k = 1; k < balls.length; k++) add(out, k === 1 ? a : out, balls[k], 1, count);
    else if (kind === "subtract") add(out, a, b, -1, count);
    else if (kind === "multiply") multiply(out, a, b, count);
    else if (kind === "power" && graph.equals(args[1], 2)) multiply(out, a, a, count);
    else if (kind === "divide") divide(out, a, b, count);
    else if (kind === "negate" || kind === "abs") {
      for (let i = 0; i < count; i++) middles[i] = kind === "abs" ? Math.abs(a.middles[i]) : -a.middles[i];
      radii.set(a.radii);
    } else {
      let row = 0;
      const read = (argument: NodeId): Interval => {
        const own = balls[args.indexOf(argument)];
        return own ? intervalOf(own.middles[row], own.radii[row]) : (this.#ranges.get(argument) as Interval);
      };
      for (; row < count; row++) {
        const range = rangeOf(graph, node, read);
        radii[row] = reach(range, (middles[row] = middle(range)));
      }
    }
  }

  #encloseSpline(node: NodeId, { middles, radii }: Balls, coefficients: Balls, count: number): void {
    const { pieces, weights } = this.sweep.basisAt(node);
    const rounding = (weights.length + 1) * ROUNDOFF;
    middles.fill(0);
    radii.fill(0);
    weights.forEach((weight, j) => {
      for (let i = 0; i < count; i++) {
        const term = weight[i] * coefficients.middles[pieces[i] + j];
        middles[i] += term;
        radii[i] += Math.abs(weight[i]) * coefficients.radii[pieces[i] + j] + rounding * Math.abs(term);
      }
    });
    for (let i = 0; i < count; i++) radii[i] = padded(radii[i], 2 * weights.length + 4);
  }
}

/** Encloses a long sum of balls to a few units in its last place, since it keeps the error of each addition. */
export class LongSum {
  #head = 0;
  #tail = 0;
  #tailSize = 0;
  #radius = 0;
  #count = 0;

  add(middles: Float64Array, radii: Float64Array, count: number): void {
    let [head, tail, tailSize, radius] = [this.#head, this.#tail, this.#tailSize, this.#radius];
    for (let i = 0; i < count; i++) {
      const sum = head + middles[i];
      const error = sumError(head, middles[i], sum);
      head = sum;
      tail += error;
      tailSize += Math.abs(error);
      radius += radii[i];
    }
    [this.#head, this.#tail, this.#tailSize, this.#radius] = [head, tail, tailSize, radius];
    this.#count += count;
  }

  get range(): Interval {
    const [sum, count] = [this.#head + this.#tail, this.#count];
    return intervalOf(sum, padded(this.#radius + ROUNDOFF * (count * this.#tailSize + Math.abs(sum)), 2 * count));
  }
}

export function encloseSum(enclosure: Enclosure, x: Float64Array): Interval {
  const sum = new LongSum();
  enclosure.start(x);
  for (let balls = enclosure.next(); balls; balls = enclosure.next())
    sum.add(balls.middles, balls.radii, enclosure.sweep.count);
  return sum.range;
}

/** Also writes each row's midpoint into `values`, or Infinity where it may be undefined. */
export function encloseMaximum(enclosure: Enclosure, x: Float64Array, values: Float64Array): Interval {
  let [low, high] = [-Infinity, -Infinity];
  enclosure.start(x);
  for (let balls = enclosure.next(); balls; balls = enclosure.next()) {
    const [{ middles, radii }, { from, count }] = [balls, enclosure.sweep];
    for (let i = 0; i < count; i++) {
      const isDefined = Math.abs(middles[i]) + radii[i] < Infinity;
      values[from + i] = isDefined ? middles[i] : Infinity;
      // Rounding is monotone, so a row that falls short of `low` here cannot pass it.
      if (isDefined && middles[i] + radii[i] < low) continue;
      low = isDefined ? Math.max(low, -addUp(-middles[i], radii[i])) : low;
      high = isDefined ? Math.max(high, addUp(middles[i], radii[i])) : NaN;
    }
  }
  return between(Number.isNaN(high) ? NaN : low, high);
}
