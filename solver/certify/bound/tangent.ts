/**
 * An affine function that lies below an expression wherever the variables keep their bounds. Each nonlinear node is
 * replaced by its tangent, which lowers the whole wherever the node's weight in it has the sign of its curvature. That is
 * checked as the weights are worked out, so a tangent proves its own validity. It may touch at any point, and a double
 * serves best: its slope is then exact, however much rounding the argument has suffered.
 */
import { ON_VARIABLES, isLeaf, type Graph, type NodeId } from "../../expression/graph.ts";
import { curvatureOf, partialRangeOf, rangeOf } from "../../expression/nodes.ts";
import { AFFINE, CONCAVE, CONVEX, NEITHER, type Shape } from "../../expression/shape.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";
import { clamp } from "../../numeric/dense.ts";
import { Balls } from "../../numeric/intervals/balls.ts";
import { outline } from "../../numeric/intervals/boxes.ts";
import {
  between,
  divide,
  EVERYTHING,
  exactly,
  isDefined,
  ONE,
  reach,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Cut } from "./cut.ts";
import { encloseNarrow } from "./narrow.ts";

/** The nodes of a weighted sum of squares down to the squares themselves; null for any other expression. */
function partsOfNorm(graph: Graph, sum: NodeId): NodeId[] | null {
  const parts = new Set([sum]);
  for (const node of parts) {
    const varying = graph.args[node].filter((argument) => graph.dependsOn(argument, ON_VARIABLES));
    const kind = graph.kind[node];
    if (kind === "add" || (kind === "multiply" && varying.length === 1)) varying.forEach((part) => parts.add(part));
    else if (kind !== "power" || !graph.equals(graph.args[node][1], 2)) return null;
  }
  return [...parts];
}

export class Tangents {
  readonly #graph: Graph;
  readonly #nodes: readonly NodeId[];
  readonly #slots = new Map<NodeId, number>();
  /** By slot: the slots of its arguments, and where their partial derivatives begin. */
  readonly #arguments: number[][];
  readonly #firstPartial: number[] = [];
  readonly #varies: boolean[];
  /** The slots of all but the constants. */
  readonly #moving: number[] = [];
  /** By slot, over the bounds and the index set. Empty for an affine expression, which needs neither. */
  readonly #ranges: Interval[] = [];
  readonly #shapes: Shape[] = [];
  readonly #isInNorm = new Set<number>();
  readonly #values: Balls;
  readonly #partials: Balls;
  readonly #weights: Balls;
  readonly #isConvex: () => boolean;
  readonly isAffine: boolean;

  /** `isConvex` must be proved, and is asked only where the nodes' own curvatures do not settle it. */
  constructor(problem: Problem, root: NodeId, indexSet: IndexSet, isConvex: () => boolean) {
    const { graph } = problem;
    const nodes = (this.#nodes = graph.reachable([root]));
    this.#graph = graph;
    this.#isConvex = isConvex;
    nodes.forEach((node, slot) => this.#slots.set(node, slot));
    this.#arguments = nodes.map((node) => graph.args[node].map((argument) => this.#slotOf(argument)));
    this.#varies = nodes.map((node) => graph.dependsOn(node, ON_VARIABLES));
    let count = 0;
    for (const each of this.#arguments) {
      this.#firstPartial.push(count);
      count += each.length;
    }
    this.#values = new Balls(nodes.length);
    this.#weights = new Balls(nodes.length);
    this.#partials = new Balls(count);
    nodes.forEach((node, slot) => {
      if (graph.kind[node] === "constant") this.#values.set(slot, graph.value[node]);
      else this.#moving.push(slot);
    });
    if (!nodes.every((_, slot) => this.#isPlain(slot))) this.#findShapes(problem, indexSet);
    this.isAffine = this.#shapes.every((shape) => shape === AFFINE);
  }

  /** The tangent at x and an index point, with the step taken from x. Null where none can be shown to lie below. */
  at(x: Float64Array, point: ArrayLike<number>): Omit<Cut, "equality"> | null {
    const composed = this.#shapes.includes(NEITHER) ? null : this.#sweep(x, point, true);
    // A convex function lies above the tangent at x itself, whatever it is made of.
    return composed ?? (!this.isAffine && this.#isConvex() ? this.#sweep(x, point, false) : null);
  }

  #slotOf(node: NodeId): number {
    return this.#slots.get(node) ?? 0;
  }

  #isPlain(slot: number): boolean {
    const kind = this.#graph.kind[this.#nodes[slot]];
    if (!this.#varies[slot] || kind === "variable" || kind === "add" || kind === "subtract" || kind === "negate")
      return true;
    return kind === "multiply" && !this.#arguments[slot].every((argument) => this.#varies[argument]);
  }

  #findShapes({ graph, lower, upper }: Problem, indexSet: IndexSet): void {
    const box = outline(indexSet.ranges);
    const read = (node: NodeId): Interval => this.#ranges[this.#slotOf(node)];
    const isHeld = (node: NodeId): boolean => !graph.dependsOn(node, ON_VARIABLES);
    this.#nodes.forEach((node, slot) => {
      const [kind, leaf] = [graph.kind[node], graph.value[node]];
      const range = !isLeaf(kind)
        ? rangeOf(graph, node, read)
        : kind === "variable"
          ? between(lower[leaf], upper[leaf])
          : kind === "index"
            ? box[leaf]
            : exactly(leaf);
      this.#ranges.push(isDefined(range) ? range : EVERYTHING);
      const norm = kind === "length" && this.#varies[slot] ? partsOfNorm(graph, graph.args[node][0]) : null;
      for (const part of norm ?? []) this.#isInNorm.add(this.#slotOf(part));
      const isPlain = this.#isPlain(slot);
      this.#shapes.push(
        isPlain ? AFFINE : kind === "length" ? (norm ? CONVEX : NEITHER) : curvatureOf(graph, node, read, isHeld),
      );
    });
  }

  #sweep(x: Float64Array, point: ArrayLike<number>, byNodes: boolean): Omit<Cut, "equality"> | null {
    const last = this.#nodes.length - 1;
    for (let k = 0; k < this.#moving.length; k++) this.#evaluate(this.#moving[k], x, point, byNodes);
    const weights = this.#weights;
    const partials = this.#partials;
    weights.centres.fill(0)[last] = 1;
    weights.radii.fill(0);
    const found: number[] = [];
    const guardsNorms = byNodes && this.#isInNorm.size > 0;
    for (let slot = last; slot >= 0; slot--) {
      if (!this.#varies[slot] || weights.isZero(slot)) continue;
      const weight = weights.centres[slot];
      const radius = weights.radii[slot];
      const shape = this.#shapes.length === 0 ? AFFINE : this.#shapes[slot];
      const fits =
        shape === AFFINE || (shape === CONVEX && weight >= radius) || (shape === CONCAVE && -weight >= radius);
      if (!weights.isFinite(slot) || (byNodes && !fits)) return null;
      const own = this.#arguments[slot];
      if (own.length === 0) found.push(slot);
      for (let k = 0, at = this.#firstPartial[slot]; k < own.length; k++, at++) {
        if (!this.#varies[own[k]]) continue;
        // What else uses the squares of a norm must not draw on the weight that the norm gives them.
        if (guardsNorms && this.#isInNorm.has(own[k])) {
          if (!(Math.abs(weight) >= radius && Math.sign(weight) * partials.centres[at] >= partials.radii[at]))
            return null;
        }
        weights.addProduct(own[k], weight, radius, partials.centres[at], partials.radii[at]);
      }
    }
    if (!this.#values.isFinite(last)) return null;
    const slopes = new Balls(found.length);
    found.forEach((slot, at) => slopes.set(at, weights.centres[slot], weights.radii[slot]));
    return {
      columns: found.map((slot) => this.#graph.value[this.#nodes[slot]]),
      slopes,
      value: this.#values.interval(last),
    };
  }

  /** The value of a node and its partial derivatives, once all the nodes below it are replaced by their tangents. */
  #evaluate(slot: number, x: Float64Array, point: ArrayLike<number>, byNodes: boolean): void {
    const values = this.#values;
    const partials = this.#partials;
    const own = this.#arguments[slot];
    const first = this.#firstPartial[slot];
    const { centres, radii } = values;
    const node = this.#nodes[slot];
    const kind = this.#graph.kind[node];
    const leaf = this.#graph.value[node];
    values.set(slot, kind === "variable" ? x[leaf] : kind === "index" ? point[leaf] : 0);
    if (kind === "add" || kind === "subtract" || kind === "negate") {
      for (let k = 0; k < own.length; k++) {
        const sign = kind !== "add" && k === own.length - 1 ? -1 : 1;
        values.add(slot, sign * centres[own[k]], radii[own[k]]);
        partials.set(first + k, sign);
      }
    } else if (kind === "multiply") {
      values.addProduct(slot, centres[own[0]], radii[own[0]], centres[own[1]], radii[own[1]]);
      partials.set(first, centres[own[1]], radii[own[1]]);
      partials.set(first + 1, centres[own[0]], radii[own[0]]);
    } else if (kind === "length" && this.#varies[slot]) this.#evaluateNorm(slot, byNodes);
    else if (!isLeaf(kind) && (this.#varies[slot] || !encloseNarrow(kind, values, slot, own)))
      this.#evaluateOther(slot, byNodes && (this.#shapes[slot] ?? AFFINE) !== AFFINE);
  }

  /** By Cauchy and Schwarz, a norm lies above the tangent of the root composed with those of the squares; and above 0. */
  #evaluateNorm(slot: number, byNodes: boolean): void {
    const [values, first, [sum]] = [this.#values, this.#firstPartial[slot], this.#arguments[slot]];
    if (!(values.centres[sum] > 2 * values.radii[sum])) return this.#partials.set(first, byNodes ? 0 : NaN);
    this.#evaluateOther(slot, false);
    values.addProduct(slot, this.#partials.centres[first], this.#partials.radii[first], 0, 2 * values.radii[sum]);
  }

  #evaluateOther(slot: number, atDoubles: boolean): void {
    const graph = this.#graph;
    const values = this.#values;
    const node = this.#nodes[slot];
    const touchOf = (at: number): number => clamp(values.centres[at], this.#ranges[at].low, this.#ranges[at].high);
    const partials = this.#partials;
    const own = this.#arguments[slot];
    const first = this.#firstPartial[slot];
    // The two commonest steps of a convex function, without the general rule's intervals.
    if (atDoubles && graph.kind[node] === "power" && graph.equals(graph.args[node][1], 2)) {
      const touch = touchOf(own[0]);
      partials.set(first, 2 * touch);
      values.addProduct(slot, touch, 0, touch, 0);
      return values.addProduct(slot, 2 * touch, 0, 0, reach(values.interval(own[0]), touch));
    }
    if (!atDoubles && graph.kind[node] === "divide" && !this.#varies[own[1]]) {
      const divisor = values.interval(own[1]);
      partials.setInterval(first, divide(ONE, divisor));
      return values.setInterval(slot, divide(values.interval(own[0]), divisor));
    }
    const read = (other: NodeId): Interval => {
      const at = this.#slotOf(other);
      return atDoubles && at !== slot && this.#varies[at] ? exactly(touchOf(at)) : values.interval(at);
    };
    values.setInterval(slot, rangeOf(graph, node, read));
    if (!this.#varies[slot]) return;
    own.forEach((at, k) => this.#varies[at] && partials.setInterval(first + k, partialRangeOf(graph, node, k, read)));
    own.forEach((at, k) => {
      if (!atDoubles || !this.#varies[at]) return;
      values.addProduct(
        slot,
        partials.centres[first + k],
        partials.radii[first + k],
        0,
        reach(values.interval(at), touchOf(at)),
      );
    });
  }
}
