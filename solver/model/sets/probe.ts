import { gradient, substitute } from "../../expression/derivatives.ts";
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { valuesAt } from "../../expression/values.ts";
import { clamp } from "../../numeric/dense.ts";
import { outline, pointBox } from "../../numeric/intervals/boxes.ts";
import { exactly, magnitude, middle, UNDEFINED } from "../../numeric/intervals/interval.ts";
import { createRandom } from "../../numeric/random.ts";
import type { Constraint, Problem } from "../problem.ts";
import { rangesOver } from "./narrow.ts";

/** Methods look from 10^−DECADES to 10^DECADES away from an end. Only the proof goes further. */
const DECADES = 30;
/** Values stay below this, so that their squares and slopes are finite. */
const LARGEST_VALUE = 1e100;
/** Where rounding may disturb a constraint by more than this share, a method would chase noise. */
const MOST_NOISE = 1e-9;
/** A feature is where the exponent of a power law changes by this much from one decade to the next. */
const LEAST_BEND = 0.1;
const MOST_SLOPES = 8;
const STEPS_A_DECADE = 2;

/** How a constraint behaves along one axis, at a point near the start that has no zeros by chance. */
export class Probe {
  /** The constraint and some of its slopes by the variables. */
  readonly parts: readonly NodeId[];
  readonly #problem: Problem;
  readonly #x: Float64Array;
  readonly #nodes: readonly NodeId[];
  readonly #point: readonly number[];
  readonly #axis: number;

  constructor(problem: Problem, { node, indexSet }: Constraint, axis: number) {
    const { graph, start, lower, upper } = problem;
    const random = createRandom(start.length);
    this.#problem = problem;
    this.#axis = axis;
    this.#x = start.map((value, j) => {
      const step = (0.05 + 0.05 * random()) * Math.min(Math.abs(value) || 1, upper[j] - lower[j]);
      return value + step <= upper[j] ? value + step : value - step;
    });
    const slopes = [...gradient(graph, node).values()];
    const stride = Math.ceil(slopes.length / MOST_SLOPES);
    this.parts = [node, ...slopes.filter((_, k) => k % stride === 0 || k === slopes.length - 1)];
    this.#nodes = graph.reachable([node]);
    this.#point = outline(indexSet.ranges).map((side) =>
      side.high - side.low < Infinity ? middle(side) : clamp(1, side.low + 1, side.high - 1),
    );
  }

  /** The largest size among the parts. */
  sizeAt(position: number): number {
    return Math.max(...this.#valuesAt(position).map(Math.abs));
  }

  /** A part as an expression in the indices alone. */
  freeze(part: NodeId): NodeId {
    const { graph } = this.#problem;
    const variables = graph.reachable([part], ON_VARIABLES).filter((node) => graph.kind[node] === "variable");
    return substitute(
      graph,
      part,
      new Map(variables.map((node) => [node, graph.constant(this.#x[graph.value[node]])])),
    );
  }

  /**
   * The distances from `end`, ascending, over which double precision can be trusted with the constraint: the longest run of
   * them up to `most`. Where it is nowhere defined they all count, so that a method finds that out.
   */
  trusted(end: number, direction: number, most: number): number[] {
    const unit = Math.min(most, Math.max(1, Math.abs(end) * MOST_NOISE));
    const all = Array.from(
      { length: 2 * DECADES * STEPS_A_DECADE + 1 },
      (_, k) => unit * 10 ** (k / STEPS_A_DECADE - DECADES),
    ).filter((distance) => distance <= most && end + (direction * distance) / 4 !== end);
    let [longest, run]: number[][] = [[], []];
    for (const distance of all) {
      if (this.#isTrusted(end + direction * distance)) run.push(distance);
      else run = [];
      if (run.length > longest.length) longest = run;
    }
    return longest.length > 1 ? longest : all;
  }

  /** The least of the distances at which a part leaves the power law that it follows next to the end; 1 if none does. */
  scaleOf(end: number, direction: number, distances: readonly number[]): number {
    const decades = distances.filter((_, k) => k % STEPS_A_DECADE === 0);
    const logs = decades.map((distance) =>
      this.#valuesAt(end + direction * distance).map((value) => Math.log10(Math.abs(value))),
    );
    const bends = (k: number): boolean =>
      logs[k].some(
        (log, part) =>
          Number.isFinite(log + logs[k - 1][part]) &&
          Math.abs(logs[k + 1][part] - 2 * log + logs[k - 1][part]) > LEAST_BEND,
      );
    const resolution = Math.abs(end) * MOST_NOISE;
    return (
      decades.find((distance, k) => k > 0 && k + 1 < decades.length && distance > resolution && bends(k)) ??
      Math.max(1, Math.abs(end))
    );
  }

  #valuesAt(position: number): number[] {
    return valuesAt(this.#problem.graph, this.parts, this.#x, this.#point.with(this.#axis, position));
  }

  #isTrusted(position: number): boolean {
    const box = pointBox(this.#point.with(this.#axis, position));
    const ranges = rangesOver(this.#problem.graph, this.#nodes, box, (j) => exactly(this.#x[j]));
    const range = ranges.get(this.parts[0]) ?? UNDEFINED;
    const isTame = [...ranges.values()].every((each) => !(magnitude(each) > LARGEST_VALUE ** 2));
    return (
      isTame &&
      range.high - range.low <= MOST_NOISE * Math.max(1, magnitude(range)) &&
      this.sizeAt(position) <= LARGEST_VALUE
    );
  }
}
