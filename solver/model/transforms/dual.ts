import type { NodeId } from "../../expression/graph.ts";
import { valuesAt } from "../../expression/values.ts";
import { dot } from "../../numeric/dense.ts";
import { between, type Interval } from "../../numeric/intervals/interval.ts";
import type { Problem } from "../problem.ts";
import type { ConvexSet } from "../sets/convex-set.ts";
import { maximiseLinear, residualOf, type Means, type Price } from "../sets/worst-case.ts";
import { splitAffine } from "../sets/forms.ts";
import { signOver, SINGLE_POINT } from "../sign.ts";

/** The dual's solution at a point. */
interface Solution {
  readonly prices: readonly Price[];
  readonly residual: Float64Array;
}

/** The dual of one affine piece over its set. */
export class Dual {
  /** The piece's maximum is at most 0 exactly where this can be, within the further constraints. */
  readonly node: NodeId;
  readonly rows: { readonly node: NodeId; readonly equality: boolean }[] = [];
  readonly variables: { readonly lower: number; readonly read: (solution: Solution) => number }[] = [];
  readonly #problem: Problem;
  readonly #set: ConvexSet;
  readonly #first: number;
  readonly #constant: NodeId;
  readonly #slopes: readonly NodeId[];

  /** Its variables take the positions from `first` on. */
  constructor(problem: Problem, piece: NodeId, set: ConvexSet, first: number) {
    const { graph } = problem;
    const { exact } = graph;
    [this.#problem, this.#set, this.#first] = [problem, set, first];
    ({ constant: this.#constant, slopes: this.#slopes } = splitAffine(graph, piece, set.outer.length));
    const { limits } = set;
    const residuals = this.#slopes.map((slope) => [slope]);
    // The multiplier of one atom on an axis of its own is whatever that axis leaves over. A ball's come first.
    const takers = new Map<number, readonly [limit: number, atom: number]>();
    for (const isRound of [false, true])
      limits.forEach(
        (limit, j) =>
          limit.isRound === isRound &&
          limit.atoms.forEach(({ axes }, k) => axes.length === 1 && takers.set(axes[0], [j, k])),
      );
    const owns = limits.map(({ isRound }, j) =>
      isRound ? graph.constant(0) : this.#declare(0, ({ prices }) => prices[j].own),
    );
    const shares = limits.map(({ atoms, linear }, j) => {
      linear.axes.forEach((axis, i) => residuals[axis].push(this.#times(-linear.weights[i], owns[j])));
      return atoms.map(({ axes, weights }, k) => {
        if (String(takers.get(axes[0])) === String([j, k])) return graph.constant(0);
        const share = this.#declare(-Infinity, ({ prices }) => prices[j].atoms[k]);
        axes.forEach((axis, i) => residuals[axis].push(this.#times(-weights[i], share)));
        return share;
      });
    });
    const costs = this.#neededSides().map((side, axis) => {
      const taker = takers.get(axis);
      if (!taker) return this.#priceOfSide(side, axis, exact.sum(residuals[axis]));
      const pushes = (
        [
          [side.high, 1],
          [side.low, -1],
        ] as const
      )
        .filter(([end]) => Number.isFinite(end))
        .map(([end, sign]) => {
          const push = this.#declare(0, ({ residual }) => Math.max(0, sign * residual[axis]));
          residuals[axis].push(this.#times(-sign, push));
          return this.#times(sign * end, push);
        });
      shares[taker[0]][taker[1]] = exact.apply(
        "divide",
        exact.sum(residuals[axis]),
        graph.constant(limits[taker[0]].atoms[taker[1]].weights[0]),
      );
      return exact.sum(pushes);
    });
    this.node = exact.sum([
      this.#constant,
      ...costs,
      ...limits.map((_, j) => this.#priceOfLimit(j, owns[j], shares[j])),
    ]);
  }

  /** The worst index point at x, the piece's value there, and the values of the variables. */
  solveAt(x: Float64Array, means: Means): { point: Float64Array; value: number; variables: number[] } {
    const [constant, ...values] = valuesAt(this.#problem.graph, [this.#constant, ...this.#slopes], x);
    const slopes = Float64Array.from(values, (value) => (Number.isFinite(value) ? value : 0));
    const { point, prices } = maximiseLinear(this.#set, slopes, means);
    const solution = { prices, residual: residualOf(slopes, this.#set.limits, prices) };
    return {
      point,
      value: constant + dot(slopes, 0, point, 0, point.length),
      variables: this.variables.map(({ read }) => read(solution) || 0),
    };
  }

  #times(factor: number, node: NodeId): NodeId {
    const { exact } = this.#problem.graph;
    return exact.apply("multiply", exact.constant(factor), node);
  }

  #declare(lower: number, read: (solution: Solution) => number): NodeId {
    return this.#problem.graph.variable(this.#first + this.variables.push({ lower, read }) - 1);
  }

  #require(node: NodeId, equality = false): void {
    if (!this.#problem.graph.equals(node, 0)) this.rows.push({ node, equality });
  }

  /** Where all limits draw an index towards 0 and its slope has one sign, the side of the box behind it holds nothing. */
  #neededSides(): Interval[] {
    const { inner, limits } = this.#set;
    const affines = limits.flatMap(({ linear, atoms }) => [
      linear,
      ...atoms.filter(({ axes, constant }) => axes.length > 1 || constant !== 0),
    ]);
    const skewed = new Set(affines.flatMap(({ axes }) => axes));
    const drawn = new Set(limits.flatMap(({ atoms }) => atoms.flatMap(({ axes }) => axes)));
    return inner.map(({ low, high }, axis) => {
      const isFree =
        drawn.has(axis) && !skewed.has(axis) && low <= 0 && high >= 0 && (low > -Infinity || high < Infinity);
      const sign = isFree ? signOver(this.#problem, this.#slopes[axis], SINGLE_POINT) : 0;
      return between(sign > 0 ? -Infinity : low, sign < 0 ? Infinity : high);
    });
  }

  /** The maximum of residual·z on one side of the box. */
  #priceOfSide({ low, high }: Interval, axis: number, residual: NodeId): NodeId {
    const { graph } = this.#problem;
    const { exact } = graph;
    if (low === -Infinity || high === Infinity) {
      this.#require(this.#times(high === Infinity ? 1 : -1, residual), low === -high);
      return this.#times([low, high].find(Number.isFinite) ?? 0, residual);
    }
    const sign = residual === this.#slopes[axis] ? signOver(this.#problem, residual, SINGLE_POINT) : 0;
    if (sign !== 0 || low === high || graph.equals(residual, 0)) return this.#times(sign > 0 ? high : low, residual);
    const most = this.#declare(-Infinity, (solution) =>
      Math.max(low * solution.residual[axis], high * solution.residual[axis]),
    );
    for (const end of [low, high]) this.#require(exact.apply("subtract", this.#times(end, residual), most));
    return most;
  }

  #priceOfLimit(position: number, own: NodeId, shares: readonly NodeId[]): NodeId {
    const { graph } = this.#problem;
    const { exact } = graph;
    const { limits, inner } = this.#set;
    const { isRound, atoms, bound } = limits[position];
    const offsets = atoms.map(({ constant }, k) => this.#times(-constant, shares[k]));
    if (!isRound) {
      for (const share of shares)
        for (const sign of [1, -1]) this.#require(exact.apply("subtract", this.#times(sign, share), own));
      return exact.sum([...offsets, this.#times(bound.low, own)]);
    }
    const squares = exact.sum(shares.map((share) => exact.apply("multiply", share, share)));
    const norm = exact.apply("length", squares);
    // Where a ball only touches the rest of the set, the dual comes as close to its minimum as one likes, but no closer.
    const mayTouch = limits.length > 1 || inner.some(({ low, high }) => low > -Infinity || high < Infinity);
    return exact.sum([...offsets, this.#times(bound.low, norm), graph.constant(mayTouch ? -(2 ** -200) : 0)]);
  }
}
