import {
  between,
  EVERYTHING,
  exactly,
  magnitude,
  middle,
  subtract,
  UNDEFINED,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { breakpointsOf } from "./breakpoints.ts";
import { shapeOn } from "./curvature.ts";
import { differentiate, substitute } from "./derivatives.ts";
import { isLeaf, ON_PLACEHOLDERS, type Builder, type Graph, type NodeId } from "./graph.ts";
import type { Jet, Jets } from "./jets.ts";
import { valueOf, walk } from "./nodes.ts";
import type { Shape } from "./shape.ts";
import type { Reader, Table } from "./table.ts";
import { withLimits } from "./limits.ts";
import { Integrands } from "./integrands.ts";
import { estimateIntegral, gaussRule, MOST_CUTS, type Panels } from "./quadrature.ts";
import { hasMovingCorner, PANELS_FOR_CORNERS, withRoundedCorners } from "./rounded-corners.ts";
import { splineAt } from "./splines.ts";

/** An integral of constants becomes a constant if it is enclosed this closely, as a share of its size or of 1. */
const FOLDED_ERROR = 1e-12;
/** The Taylor coefficients of an inner integral are only wanted roughly, from this many stretches. */
const INNER_STRETCHES = 4;

/** The rule that stands in for an integral in the kernels and in Taylor models. Its derivatives share it. */
interface Rule {
  panels: Panels;
  /** Whether the panels are known to suit it already. */
  readonly isFitted: boolean;
}

/** A node for the integral of `integrand` over a placeholder t. Its arguments are the other leaves of the integrand. */
export class Integral implements Table {
  readonly integrand: NodeId;
  readonly t: NodeId;
  readonly args: readonly NodeId[];
  readonly #rule: Rule;
  readonly #graph: Graph;
  readonly #nodes: readonly NodeId[];
  readonly #own: Integrands;
  readonly #gradients = new Map<string, { places: Map<NodeId, number>; integrands: Integrands }>();

  constructor(graph: Graph, integrand: NodeId, t: NodeId, rule: Rule) {
    this.#graph = graph;
    this.integrand = integrand;
    this.t = t;
    this.#rule = rule;
    this.#nodes = graph.reachable([integrand]);
    this.args = this.#nodes.filter((node) => isLeaf(graph.kind[node]) && !graph.isConstant(node) && node !== t);
    this.#own = new Integrands(graph, [integrand], t, this.args);
  }

  get span(): Interval {
    return between(this.#rule.panels[0], this.#rule.panels[this.#rule.panels.length - 1]);
  }

  /** The same integral of something else. */
  of(integrand: NodeId): NodeId {
    return integralNode(this.#graph, this.#graph.exact, integrand, this.t, this.#rule);
  }

  value(read: Reader<number>): number {
    return this.#estimate(read).value;
  }

  /** Refines the panels until the rule is accurate at each of some values of the arguments. */
  fit(probes: readonly Reader<number>[]): void {
    if (this.#rule.isFitted) return;
    if (hasMovingCorner(this.#graph, this.integrand, this.args)) {
      const { low, high } = this.span;
      const even = Array.from({ length: PANELS_FOR_CORNERS }, (_, k) => low + ((high - low) * k) / PANELS_FOR_CORNERS);
      this.#rule.panels = [...new Set([...this.#rule.panels, ...even])].sort((a, b) => a - b);
      return;
    }
    for (const read of probes) this.#rule.panels = this.#estimate(read).panels;
    const read = probes[probes.length - 1];
    const { value, panels } = this.#estimate(read);
    this.#rule.panels = this.#own.panelsAgainst(value, (leaf) => exactly(read(leaf)), panels, MOST_CUTS);
  }

  range(read: Reader<Interval>): Interval {
    return this.#own.enclose(read, this.#rule.panels, this.#mostCuts)[0];
  }

  /** The rule as a sum: rounded if `on` is the graph, and otherwise exactly what `errorOfRule` is the error of. */
  byRule(on: Builder): NodeId {
    const graph = this.#graph;
    const gauss = gaussRule(on);
    const isRounded = on === graph && !this.#rule.isFitted;
    const integrand = isRounded
      ? withRoundedCorners(graph, this.integrand, this.t, this.args, this.span)
      : this.integrand;
    const ends = this.#rule.panels.map((end) => on.apply("multiply", on.constant(end), on.constant(0.5)));
    const terms = ends.slice(1).flatMap((high, k) => {
      const [centre, radius] = [on.apply("add", high, ends[k]), on.apply("subtract", high, ends[k])];
      return gauss.map(([point, weight]) => {
        const t = on.apply("add", centre, on.apply("multiply", radius, point));
        const value = substitute(graph, integrand, new Map([[this.t, t]]), on);
        return on.apply("multiply", on.apply("multiply", radius, weight), value);
      });
    });
    return on.sum(terms);
  }

  errorOfRule(read: Reader<Interval>): Interval {
    return this.#own.errorsOfRule(read, this.#rule.panels)[0];
  }

  partial(position: number): NodeId {
    return this.of(this.#slope(this.args[position]));
  }

  /** The derivatives by all the leaves of one kind are enclosed together. */
  partialRange(position: number, read: Reader<Interval>): Interval {
    const { kind } = this.#graph;
    const leaf = this.args[position];
    let gradient = this.#gradients.get(kind[leaf]);
    if (gradient === undefined) {
      // Where a jump moves with a leaf, the derivative is not the integral of the derivative.
      const jumping = this.#leavesOfJumps();
      const leaves = this.args.filter((other) => kind[other] === kind[leaf] && !jumping.has(other));
      const integrands = new Integrands(
        this.#graph,
        leaves.map((each) => this.#slope(each)),
        this.t,
        this.args,
      );
      this.#gradients.set(kind[leaf], (gradient = { places: new Map(leaves.map((each, k) => [each, k])), integrands }));
    }
    const place = gradient.places.get(leaf);
    return place === undefined
      ? UNDEFINED
      : gradient.integrands.enclose(read, this.#rule.panels, this.#mostCuts)[place];
  }

  curvature(read: Reader<Interval>, isHeld: Reader<boolean>): Shape {
    const { t, span } = this;
    return shapeOn(
      this.#graph,
      this.integrand,
      (leaf) => leaf !== t && !isHeld(leaf),
      (leaf) => (leaf === t ? span : read(leaf)),
      [t],
    );
  }

  jet(jets: Jets, read: Reader<Jet>): Jet {
    const moving = this.args.filter((leaf) => !jets.isFixed(read(leaf)));
    if (moving.length === 0) return jets.fixed(this.range((leaf) => jets.at(read(leaf), 0)));
    const { low, high } = this.span;
    const ends = Array.from({ length: INNER_STRETCHES }, (_, k) => low + ((high - low) * k) / INNER_STRETCHES).concat(
      high,
    );
    const parts = ends.slice(1).map((to, k) => {
      const t = jets.fixed(between(ends[k], to));
      const given = (node: NodeId): Jet | undefined =>
        node === this.t ? t : this.args.includes(node) ? read(node) : undefined;
      return jets.apply(
        "multiply",
        jets.fixed(subtract(exactly(to), exactly(ends[k]))),
        jets.of(this.#graph, this.#nodes, given, 0),
      );
    });
    return parts.reduce((sum, part) => jets.apply("add", sum, part));
  }

  rebuild(args: readonly NodeId[], on: Builder): NodeId {
    const graph = this.#graph;
    const integrand = substitute(graph, this.integrand, new Map(this.args.map((leaf, k) => [leaf, args[k]])), on);
    return integralNode(graph, on, integrand, this.t, this.#rule);
  }

  get #mostCuts(): number {
    return this.#rule.isFitted ? 0 : MOST_CUTS;
  }

  #slope(leaf: NodeId): NodeId {
    return differentiate(this.#graph, this.integrand, leaf, this.#graph.exact);
  }

  #leavesOfJumps(): Set<NodeId> {
    const graph = this.#graph;
    const tests = this.#nodes.flatMap((node) => {
      const [kind, args] = [graph.kind[node], graph.args[node]];
      if (kind === "select" || (kind === "spline" && !splineAt(graph, node).isContinuous)) return [args[0]];
      return kind === "atan2" ? args : kind === "integral" ? [...integralAt(graph, node).#leavesOfJumps()] : [];
    });
    return new Set(graph.reachable(tests));
  }

  #estimate(read: Reader<number>): { value: number; panels: Panels } {
    const at = (t: number): number =>
      walk(this.#graph, this.#nodes, (leaf) => (leaf === this.t ? t : read(leaf)), Number, valueOf);
    return estimateIntegral(at, this.#rule.panels, this.#mostCuts);
  }
}

export function integralNode(graph: Graph, on: Builder, integrand: NodeId, t: NodeId, rule: Rule): NodeId {
  if (graph.equals(integrand, 0)) return integrand;
  const table = new Integral(graph, integrand, t, rule);
  if (on === graph && table.args.length === 0) {
    const range = table.range(() => UNDEFINED);
    if (range.high - range.low <= FOLDED_ERROR * Math.max(1, magnitude(range))) return graph.constant(middle(range));
  }
  return graph.table("integral", `${integrand} ${t} ${table.span.low} ${table.span.high}`, table.args, () => table);
}

/** The integral over the placeholder t between two finite ends, which need not be constants. */
export function integral(graph: Graph, integrand: NodeId, t: NodeId, from: NodeId, to: NodeId): NodeId {
  const { exact } = graph;
  if (from === to) return graph.constant(0);
  if (!graph.isConstant(from) || !graph.isConstant(to)) {
    const length = exact.apply("subtract", to, from);
    const point = exact.apply("add", from, exact.apply("multiply", length, t));
    const scaled = substitute(graph, integrand, new Map([[t, point]]), exact);
    return exact.apply("multiply", length, integralNode(graph, graph, scaled, t, { panels: [0, 1], isFitted: false }));
  }
  const [low, high] = [graph.value[from], graph.value[to]];
  if (low > high) return graph.apply("negate", integral(graph, integrand, t, to, from));
  const panels = [low, ...breakpointsOf(graph, integrand, t, [low, high]), high];
  const rangeOfLeaf = (leaf: NodeId): Interval => (leaf === t ? between(low, high) : EVERYTHING);
  const { node } = withLimits(graph, integrand, { along: ON_PLACEHOLDERS, rangeOf: rangeOfLeaf, typical: () => 1 });
  return integralNode(graph, graph, node, t, { panels, isFitted: false });
}

export function integralAt(graph: Graph, node: NodeId): Integral {
  return graph.tableOf(node) as Integral;
}
