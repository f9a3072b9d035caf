import {
  add,
  between,
  clamp,
  exactly,
  hull,
  isDefined,
  multiply,
  ONE,
  subtract,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { Knots } from "../numeric/knots.ts";
import { ON_INDICES, ON_PLACEHOLDERS, type Builder, type Graph, type NodeId } from "./graph.ts";
import type { Jet, Jets } from "./jets.ts";
import { AFFINE, NEITHER, ofSign, type Shape } from "./shape.ts";
import type { Reader, Table } from "./table.ts";

/** The `order`-th derivative of a sum of B-splines, of which the one at `first` has the first coefficient. */
interface Layout {
  readonly knots: Knots;
  /** Equal for equal knots in one graph. */
  readonly knotsKey: number;
  readonly order: number;
  readonly first: number;
}

/** A node whose arguments are t and the coefficients. It reads only those of the pieces that t lies in. */
export class Spline implements Table {
  readonly layout: Layout;
  readonly domain: Interval;
  readonly #graph: Graph;
  readonly #args: readonly NodeId[];

  constructor(graph: Graph, layout: Layout, args: readonly NodeId[]) {
    this.#graph = graph;
    this.#args = args;
    this.layout = layout;
    this.domain = layout.knots.domain;
  }

  get isContinuous(): boolean {
    return this.layout.order < this.layout.knots.degree;
  }

  value(read: Reader<number>): number {
    const { knots, order } = this.layout;
    const t = read(this.#args[0]);
    if (!(t >= this.domain.low && t <= this.domain.high)) return NaN;
    const piece = knots.pieceAt(t);
    return knots.valueOn(piece, order, this.#local(piece, read, 0), t);
  }

  /** The first and the last of the pieces that give its values on a range. */
  piecesOn({ low, high }: Interval, ignoresEnds = this.isContinuous): [number, number] {
    const { knots } = this.layout;
    const [first, last] = [knots.pieceAt(low), knots.pieceAt(high)];
    return [first, ignoresEnds && last > first && knots.breakpoints[last] === high ? last - 1 : last];
  }

  /** The weights of the powers of t minus the start of a piece. */
  polynomialOn(piece: number, read: Reader<Interval>): Interval[] {
    return this.layout.knots.polynomialOn(piece, this.#controls(piece, read));
  }

  range(read: Reader<Interval>): Interval {
    const t = read(this.#args[0]);
    return this.rangeOn(t, this.piecesOn(t), read);
  }

  /** Over those parts of `t` that lie in the given pieces. */
  rangeOn(t: Interval, [first, last]: readonly number[], read: Reader<Interval>): Interval {
    if (!(t.low >= this.domain.low && t.high <= this.domain.high)) return UNDEFINED;
    if (this.#vanishesOn(first, last)) return ZERO;
    const { knots } = this.layout;
    const { breakpoints } = knots;
    let range = between(Infinity, -Infinity);
    for (let piece = first; piece <= last; piece++) {
      const controls = this.#controls(piece, read);
      const [start, end] = [breakpoints[piece], breakpoints[piece + 1]];
      const part = clamp(
        t,
        between(piece === 0 ? -Infinity : start, piece === breakpoints.length - 2 ? Infinity : end),
      );
      let own = controls.reduce(hull);
      if (part.low !== start || part.high !== end) {
        const offset = subtract(part, exactly(start));
        const byHorner = knots
          .polynomialOn(piece, controls)
          .reduceRight((sum, weight) => add(multiply(sum, offset), weight));
        own = part.low >= start && part.high <= end ? clamp(byHorner, own) : byHorner;
      }
      range = hull(range, own);
    }
    return range;
  }

  partial(position: number): NodeId {
    const graph = this.#graph;
    const { layout } = this;
    if (position === 0) return splineNode(graph, graph.exact, { ...layout, order: layout.order + 1 }, this.#args);
    return basisNode(graph, layout, position - 1, this.#args[0]);
  }

  partialRange(position: number, read: Reader<Interval>): Interval {
    const { layout } = this;
    const [t] = this.#args;
    const [first, last] = this.piecesOn(read(t));
    if (position === 0) {
      if (!this.isContinuous) return first === last ? ZERO : UNDEFINED;
      return this.#derivative(1).rangeOn(read(t), [first, last], read);
    }
    const own = layout.first + position - 1;
    if (own < first || own > last + layout.knots.degree) return ZERO;
    const one = this.#graph.constant(1);
    return new Spline(this.#graph, { ...layout, first: own }, [t, one]).range((node) => (node === t ? read(t) : ONE));
  }

  curvature(read: Reader<Interval>, isHeld: Reader<boolean>): Shape {
    const [t, ...coefficients] = this.#args;
    if (isHeld(t)) return AFFINE;
    if (!this.isContinuous || !coefficients.every(isHeld)) return NEITHER;
    // It is convex where the coefficients of its derivative rise.
    const [first, last] = this.piecesOn(read(t));
    const slope = this.#derivative(1);
    const rates = slope.#controls(first, read);
    for (let piece = first + 1; piece <= last; piece++) rates.push(...slope.#controls(piece, read).slice(-1));
    return rates.slice(1).reduce((shape, rate, k) => shape & ofSign(subtract(rate, rates[k])), AFFINE);
  }

  jet(jets: Jets, read: Reader<Jet>): Jet {
    const t = read(this.#args[0]);
    const range = jets.at(t, 0);
    const [first, last] = this.piecesOn(range, jets.ignoresEnds);
    const start = this.layout.knots.breakpoints[first];
    const readRange = (node: NodeId): Interval => jets.at(read(node), 0);
    const values = this.rangeOn(range, [first, last], readRange);
    if (jets.ignoresEnds && values === ZERO) return jets.constant(0);
    const isSmooth = first === last && (jets.ignoresEnds || first === 0 || range.low > start) && isDefined(values);
    const areFixed = this.#local(first, (node) => jets.isFixed(read(node)), true).every(Boolean);
    if (!isSmooth || !areFixed) return jets.define(values, () => UNDEFINED);
    const offset = jets.apply("subtract", t, jets.constant(start));
    return this.polynomialOn(first, readRange)
      .map((weight) => jets.fixed(weight))
      .reduceRight((sum, weight) => jets.apply("add", jets.apply("multiply", sum, offset), weight));
  }

  rebuild(args: readonly NodeId[], on: Builder): NodeId {
    return splineNode(this.#graph, on, this.layout, args);
  }

  /** Whether none of some pieces has a coefficient. */
  #vanishesOn(firstPiece: number, lastPiece: number): boolean {
    const { knots, first } = this.layout;
    return lastPiece + knots.degree < first || firstPiece >= first + this.#args.length - 1;
  }

  #derivative(times: number): Spline {
    return new Spline(this.#graph, { ...this.layout, order: this.layout.order + times }, this.#args);
  }

  #local<Value>(piece: number, read: Reader<Value>, none: Value): Value[] {
    const { knots, first } = this.layout;
    const local: Value[] = [];
    for (let at = piece - first + 1; local.length <= knots.degree; at++)
      local.push(at >= 1 && at < this.#args.length ? read(this.#args[at]) : none);
    return local;
  }

  #controls(piece: number, read: Reader<Interval>): Interval[] {
    return this.layout.knots.controlsOn(piece, this.layout.order, this.#local(piece, read, ZERO));
  }
}

function basisNode(graph: Graph, layout: Layout, position: number, t: NodeId): NodeId {
  return splineNode(graph, graph.exact, { ...layout, first: layout.first + position }, [t, graph.constant(1)]);
}

/** At a constant t: the few coefficients that count there, each with its weight. */
function sparseSum(graph: Graph, { knots, order, first }: Layout, coefficients: readonly NodeId[], t: number): NodeId {
  if (!(t >= knots.domain.low && t <= knots.domain.high)) return graph.constant(NaN);
  const piece = knots.pieceAt(t);
  const terms = knots
    .weightsOn(piece, order, t)
    .map((weight, j) =>
      graph.apply("multiply", graph.constant(weight), coefficients[piece + j - first] ?? graph.constant(0)),
    );
  return graph.sum(terms);
}

function splineNode(graph: Graph, on: Builder, layout: Layout, args: readonly NodeId[]): NodeId {
  const { knots, knotsKey, order, first } = layout;
  const [t, ...coefficients] = args;
  if (order > knots.degree) return graph.constant(0);
  if (on === graph && graph.isConstant(t)) return sparseSum(graph, layout, coefficients, graph.value[t]);
  // Coefficients that change from point to point, as those of a surface do, cannot be looked up in a table.
  if (coefficients.some((node) => graph.dependsOn(node, ON_INDICES | ON_PLACEHOLDERS)))
    return on.sum(coefficients.map((node, k) => on.apply("multiply", node, basisNode(graph, layout, k, t))));
  return graph.table("spline", `${knotsKey} ${order} ${first}`, args, () => new Spline(graph, layout, args));
}

/** The clamped spline on strictly ascending breakpoints, as a function. It is undefined beyond their ends. */
export function splineOf(
  graph: Graph,
  coefficients: readonly NodeId[],
  degree: number,
  breakpoints: readonly number[],
): (t: NodeId) => NodeId {
  const knotsKey = graph.keyOf(`${degree} on ${breakpoints.join()}`);
  const layout = { knots: new Knots(breakpoints, degree), knotsKey, order: 0, first: 0 };
  return (t) =>
    graph.isConstant(t)
      ? sparseSum(graph, layout, coefficients, graph.value[t])
      : splineNode(graph, graph, layout, [t, ...coefficients]);
}

export function bspline(
  graph: Graph,
  coefficients: readonly NodeId[],
  degree: number,
  breakpoints: readonly number[],
  t: NodeId,
): NodeId {
  return splineOf(graph, coefficients, degree, breakpoints)(t);
}

/** The straight lines through some points. */
export function interp(graph: Graph, xs: readonly number[], ys: readonly NodeId[], t: NodeId): NodeId {
  return bspline(graph, ys, 1, xs, t);
}

export function splineAt(graph: Graph, node: NodeId): Spline {
  return graph.tableOf(node) as Spline;
}
