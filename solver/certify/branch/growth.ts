/**
 * Bounds for variables that have none, from how the problem grows. Far out, some variables are s·u, where s is the
 * largest of their sizes and u lies on the surface of the unit cube. An expression is then a polynomial in s with
 * intervals for coefficients. If on each part of that surface one constraint fails for all s ≥ R, then R bounds them.
 */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { rangeOf } from "../../expression/nodes.ts";
import type { Problem } from "../../model/problem.ts";
import { bisectWidest, type Box } from "../../numeric/intervals/boxes.ts";
import * as intervals from "../../numeric/intervals/interval.ts";
import { add, between, exactly, multiply, negate, ZERO, type Interval } from "../../numeric/intervals/interval.ts";

/** Coefficients, from the constant up. */
type Polynomial = readonly Interval[];

/** An expression that no point of interest takes above `limit`, at one index point. */
interface Condition {
  readonly nodes: readonly NodeId[];
  readonly sign: number;
  readonly limit: number;
  readonly index: readonly number[];
}

const HIGHEST_DEGREE = 24;
/** The radii that are tried, as multiples of the size of a good point. If the first fails, so would the rest. */
const RADII = [1e6, 8];

const sum = (p: Polynomial, q: Polynomial): Polynomial =>
  p.length < q.length ? sum(q, p) : p.map((each, k) => (k < q.length ? add(each, q[k]) : each));

function product(p: Polynomial, q: Polynomial): Polynomial {
  const result = new Array<Interval>(p.length + q.length - 1).fill(ZERO);
  p.forEach((a, i) =>
    q.forEach(
      (b, j) => (result[i + j] = add(result[i + j], p === q && i === j ? intervals.square(a) : multiply(a, b))),
    ),
  );
  return result;
}

function wholePower(p: Polynomial, n: number): Polynomial {
  if (n === 1) return p;
  const half = wholePower(p, n >> 1);
  return n % 2 === 0 ? product(half, half) : product(p, product(half, half));
}

const rangeOver = (p: Polynomial, s: Interval): Interval => p.reduceRight((high, low) => add(multiply(high, s), low));

export class Growth {
  readonly #problem: Problem;
  readonly #ranges: Interval[];
  readonly #conditions: Condition[];
  /** How many nodes may still be evaluated. */
  #allowance: number;

  /** `ranges` holds each variable's range so far. The objective is at most `cutoff`, in the sense of minimising. */
  constructor(problem: Problem, ranges: readonly Interval[], cutoff: number, allowance: number) {
    const { graph, objective, sense, constraints } = problem;
    const condition = (node: NodeId, sign: number, limit: number, index: number[]): Condition[] =>
      graph.kind[node] === "variable" || limit === Infinity
        ? []
        : [{ nodes: graph.reachable([node]), sign, limit, index }];
    this.#allowance = allowance;
    this.#problem = problem;
    this.#ranges = [...ranges];
    this.#conditions = [
      ...condition(objective, sense === "minimize" ? 1 : -1, cutoff, []),
      ...constraints.flatMap(({ node, equality, indexSet: { ranges: axes, where } }) => {
        if (where.length > 0) return [];
        const ends = [axes.map((parts) => parts[0][0]), axes.map((parts) => parts[parts.length - 1][1])];
        return ends
          .slice(0, axes.length > 0 ? 2 : 1)
          .flatMap((index) => (equality ? [1, -1] : [1]).flatMap((sign) => condition(node, sign, 0, index)));
      }),
    ];
  }

  /** The ranges, with ends for those of `endless` that can be bounded together or one by one. */
  confine(endless: readonly number[], near: Float64Array): Interval[] {
    if (!this.#bound(endless, near) && endless.length > 1) for (const j of endless) this.#bound([j], near);
    return this.#ranges;
  }

  #bound(variables: readonly number[], near: Float64Array): boolean {
    const size = variables.reduce((most, j) => Math.max(most, Math.abs(near[j])), 1);
    let radius = Infinity;
    for (const multiple of RADII) {
      if (!this.#excludesBeyond(variables, multiple * size)) break;
      radius = multiple * size;
    }
    for (const j of variables) {
      const { low, high } = this.#ranges[j];
      this.#ranges[j] = between(Math.max(low, -radius), Math.min(high, radius));
    }
    return radius < Infinity;
  }

  #excludesBeyond(variables: readonly number[], radius: number): boolean {
    const cube = variables.map((j) => between(this.#ranges[j].low < 0 ? -1 : 0, this.#ranges[j].high > 0 ? 1 : 0));
    const faces = variables.flatMap((j, axis) => [
      ...(this.#ranges[j].low < -radius ? [cube.with(axis, intervals.MINUS_ONE)] : []),
      ...(this.#ranges[j].high > radius ? [cube.with(axis, intervals.ONE)] : []),
    ]);
    const excludes = (face: Box): boolean =>
      this.#conditions.some(
        (each) => this.#allowance >= each.nodes.length && this.#fails(each, variables, face, radius),
      );
    const waiting: Box[] = faces;
    for (let face = waiting.pop(); face; face = waiting.pop()) {
      if (excludes(face)) continue;
      const halves = bisectWidest(face, cube);
      // No split helps where a single direction is not excluded.
      const directions = [intervals.middle, ({ low }: Interval) => low, ({ high }: Interval) => high];
      if (!halves || !directions.every((pick) => excludes(face.map((side) => exactly(pick(side)))))) return false;
      waiting.push(...halves);
    }
    return true;
  }

  #fails({ nodes, sign, limit, index }: Condition, variables: readonly number[], face: Box, radius: number): boolean {
    const { graph } = this.#problem;
    const s = between(radius, Infinity);
    const polynomials = new Map<NodeId, Polynomial>();
    const ranges = new Map<NodeId, Interval>();
    this.#allowance -= nodes.length;
    for (const node of nodes) {
      const [kind, value] = [graph.kind[node], graph.value[node]];
      const axis = kind === "variable" ? variables.indexOf(value) : -1;
      let range: Interval;
      if (kind === "variable") range = axis < 0 ? this.#ranges[value] : multiply(face[axis], s);
      else if (kind === "constant" || kind === "index") range = exactly(kind === "index" ? index[value] : value);
      else range = rangeOf(graph, node, (each) => ranges.get(each) ?? intervals.UNDEFINED);
      const grows = graph.dependsOn(node, ON_VARIABLES);
      const polynomial = axis >= 0 ? [ZERO, face[axis]] : grows ? this.#expand(node, polynomials, ranges) : undefined;
      if (!intervals.isDefined(range)) range = intervals.EVERYTHING;
      const { low, high } = polynomial ? rangeOver(polynomial, s) : range;
      ranges.set(node, between(low > range.low ? low : range.low, high < range.high ? high : range.high));
      polynomials.set(node, polynomial ?? [range]);
    }
    const { low, high } = ranges.get(nodes[nodes.length - 1]) as Interval;
    return (sign > 0 ? low : -high) > limit;
  }

  #expand(node: NodeId, known: Map<NodeId, Polynomial>, ranges: Map<NodeId, Interval>): Polynomial | undefined {
    const { graph } = this.#problem;
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const parts = args.map((each) => known.get(each) ?? [intervals.EVERYTHING]);
    const [p, q] = parts;
    if (parts.every((each) => each.length === 1)) return undefined;
    if (kind === "add") return parts.reduce(sum);
    if (kind === "subtract") return sum(p, q.map(negate));
    if (kind === "negate") return p.map(negate);
    if (kind === "multiply") return p.length + q.length <= HIGHEST_DEGREE ? product(p, q) : undefined;
    const [first, second] = args.map((each) => ranges.get(each) as Interval);
    if (kind === "divide")
      return intervals.clearance(second) > 0 ? p.map((each) => intervals.divide(each, second)) : undefined;
    if (kind === "abs") return first.low >= 0 ? p : first.high <= 0 ? p.map(negate) : undefined;
    // eᵖ ≥ p⁶/720 for p ≥ 0.
    if (kind === "exp" && first.low >= 0 && 6 * (p.length - 1) <= HIGHEST_DEGREE)
      return product([between(1e-3, Infinity)], wholePower(p, 6));
    if (kind !== "power" || !graph.isConstant(args[1])) return undefined;
    const n = graph.value[args[1]];
    return Number.isInteger(n) && n > 0 && n * (p.length - 1) <= HIGHEST_DEGREE ? wholePower(p, n) : undefined;
  }
}
