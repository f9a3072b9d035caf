/**
 * Proves convexity. A function has a shape on a box if the points of the box where it is defined make a convex set, and
 * it has that shape on them.
 */
import { append } from "../numeric/groups.ts";
import { bisectWidest, type Box } from "../numeric/intervals/boxes.ts";
import { EVERYTHING, exactly, multiply, type Interval } from "../numeric/intervals/interval.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { curvatureOf, trendOf } from "./nodes.ts";
import { factorsOf, isSquaredNorm, shapeOfQuadratic } from "./quadratic.ts";
import { Ranges } from "./ranges.ts";
import { AFFINE, CONCAVE, CONVEX, mirrored, NEITHER, times, type Shape } from "./shape.ts";
import { factorOf, flatten, single, type Holding, type Term } from "./sums.ts";
import type { Reader } from "./table.ts";
import { shapeAlong } from "./univariate.ts";

/** The most nodes to visit, and boxes to try, where the ranges of what is held have to be cut. */
const MOST_WORK = 20_000;
const MOST_BOXES = 128;
/** The most terms that one analysis looks at again, after the rules of composition have failed on them. */
const MOST_REGROUPED = 2e6;
/** What one function of a single node counts as, among those. */
const COST_OF_A_CURVE = 500;
const SEVERAL = -1;
const LOGARITHMS = new Set(["log", "log10", "log2"]);

/** The shapes of the nodes under one root, on one box. */
class Analysis implements Holding {
  readonly graph: Graph;
  readonly fixed: Reader<Interval>;
  readonly #ranges: Ranges;
  readonly #shapes = new Map<NodeId, Shape>();
  readonly #nodes: readonly NodeId[];
  /** For a node that is never negative, a p for which its p-th root is convex; Infinity if its logarithm is. */
  readonly #orders = new Map<NodeId, number>();
  /** The one affine node through which a node moves, or `SEVERAL`. */
  readonly #pivots = new Map<NodeId, NodeId>();
  /** How many of the nodes have an order, and a pivot. Those are found only where the rules of composition fail. */
  #ordered = 0;
  #pivoted = 0;
  readonly #regrouped = new Set<NodeId>();
  #work = 0;

  constructor(graph: Graph, nodes: readonly NodeId[], moves: Reader<boolean>, ofLeaf: Reader<Interval>) {
    this.graph = graph;
    this.#nodes = nodes;
    this.#ranges = new Ranges(graph, ofLeaf);
    this.fixed = this.#ranges.read;
    const shapes = this.#shapes;
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      const args = graph.args[node];
      let held = 0;
      while (held < args.length && !shapes.has(args[held])) held++;
      if (held < args.length) shapes.set(node, this.#combine(node) ?? (this.#compose(node) || this.#recognise(node)));
      else if (held === 0 && graph.dependence[node] !== 0 && isLeaf(graph.kind[node]) && moves(node))
        shapes.set(node, AFFINE);
    }
  }

  readonly isFixed = (node: NodeId): boolean => !this.#shapes.has(node);
  readonly #isAffine = (node: NodeId): boolean => this.#known(node) === AFFINE;

  /** With more effort where the rules of composition have failed. */
  shapeOf(node: NodeId): Shape {
    if (this.#known(node) === NEITHER && !this.#regrouped.has(node) && this.#work < MOST_REGROUPED) {
      this.#regrouped.add(node);
      this.#shapes.set(node, this.#regroup(node));
    }
    return this.#known(node);
  }

  #known(node: NodeId): Shape {
    return this.#shapes.get(node) ?? AFFINE;
  }

  /** The shape of a sum, a fixed multiple, or an even power of an affine node. These need few ranges or none. */
  #combine(node: NodeId): Shape | undefined {
    const { graph } = this;
    const kind = graph.kind[node];
    const args = graph.args[node];
    // The terms of a sum are regrouped once, when all of them are together.
    if (kind === "subtract") return this.#known(args[0]) & mirrored(this.#known(args[1]));
    if (kind === "add") {
      let shape = AFFINE;
      for (let k = 0; k < args.length; k++) shape &= this.#known(args[k]);
      return shape;
    }
    if (kind === "power") {
      const exponent = graph.isConstant(args[1]) ? graph.value[args[1]] : 0;
      return exponent > 0 && exponent % 2 === 0 && this.#known(args[0]) === AFFINE ? CONVEX : undefined;
    }
    const position = kind === "multiply" && this.isFixed(args[0]) ? 1 : 0;
    if (kind !== "negate" && !((kind === "multiply" || kind === "divide") && this.isFixed(args[1 - position])))
      return undefined;
    const term = args[position];
    const inner =
      graph.kind[term] === "add" || graph.kind[term] === "subtract" ? this.shapeOf(term) : this.#known(term);
    if (kind === "negate") return mirrored(inner);
    return inner === AFFINE || inner === NEITHER ? inner : times(inner, this.fixed(args[1 - position]));
  }

  #pivotOf(root: NodeId): NodeId {
    const pivots = this.#pivots;
    for (const nodes = this.#nodes; !pivots.has(root); this.#pivoted++) {
      const node = nodes[this.#pivoted];
      if (this.isFixed(node)) continue;
      const args = this.graph.args[node];
      let common: NodeId | undefined;
      for (let k = 0; k < args.length; k++) {
        const pivot = pivots.get(args[k]);
        if (pivot !== undefined) common = common === undefined || common === pivot ? pivot : SEVERAL;
      }
      pivots.set(node, common !== undefined && common !== SEVERAL ? common : this.#isAffine(node) ? node : SEVERAL);
    }
    return pivots.get(root) ?? SEVERAL;
  }

  #order(node: NodeId): number {
    const isPositive = this.fixed(node).low >= 0;
    if (this.isFixed(node)) return isPositive ? Infinity : 0;
    while (!this.#orders.has(node)) {
      const next = this.#nodes[this.#ordered++];
      if (!this.isFixed(next)) this.#orders.set(next, this.#isAffine(next) ? 0 : this.#findOrder(next));
    }
    return Math.max(this.#orders.get(node) ?? 0, isPositive && this.#known(node) & CONVEX ? 1 : 0);
  }

  /** Whether the points where a node has a value make a convex set, if those of its arguments do. */
  #keepsDomainConvex(node: NodeId): boolean {
    const kind = this.graph.kind[node];
    const { 0: a, 1: b } = this.graph.args[node];
    if (kind === "integral") return true;
    if (kind === "divide" || kind === "power") {
      // A pole at the end of a range cuts a hole in a set only where a curved argument touches it.
      const base = kind === "divide" ? b : a;
      const { low, high } = this.fixed(base);
      const hasPole = (kind === "divide" || this.fixed(b).low < 0) && low <= 0 && high >= 0;
      if (hasPole && !(this.shapeOf(base) & (high > 0 ? CONCAVE : CONVEX))) return false;
    }
    if (this.#ranges.hasPole(node)) return false;
    const domain = this.#ranges.domainOf(node);
    if (domain === EVERYTHING) return true;
    const { low, high } = this.fixed(a);
    const mayBeOpen = LOGARITHMS.has(kind) || kind === "log1p" || kind === "atanh";
    const needsConcave = low < domain.low || (mayBeOpen && low === domain.low);
    const needsConvex = high > domain.high || (kind === "atanh" && high === domain.high);
    const needed = (needsConcave ? CONCAVE : NEITHER) | (needsConvex ? CONVEX : NEITHER);
    return needed === NEITHER || (this.shapeOf(a) & needed) === needed;
  }

  #compose(node: NodeId): Shape {
    const { graph } = this;
    if (!this.#keepsDomainConvex(node)) return NEITHER;
    const read = this.#ranges.readerFor(node);
    let shape = curvatureOf(graph, node, read, this.isFixed);
    const args = graph.args[node];
    for (let position = 0; position < args.length && shape !== NEITHER; position++) {
      if (this.#isAffine(args[position])) continue;
      const inner = this.shapeOf(args[position]);
      shape &= inner && times(inner, trendOf(graph, node, position, read));
    }
    return shape;
  }

  #findOrder(node: NodeId): number {
    const kind = this.graph.kind[node];
    const args = this.graph.args[node];
    const { 0: a, 1: b } = args;
    const least = (): number => args.reduce((order, term) => Math.min(order, this.#order(term)), Infinity);
    const isReciprocal = (base: NodeId): boolean => this.fixed(base).low >= 0 && (this.#known(base) & CONCAVE) !== 0;
    switch (kind) {
      case "add":
      case "max":
        return least();
      case "multiply":
        return this.isFixed(a) || this.isFixed(b) || least() === Infinity ? least() : 0;
      case "divide":
        return isReciprocal(b) && (this.isFixed(b) || this.#order(a) === Infinity) ? this.#order(a) : 0;
      case "exp":
        return this.#known(a) & CONVEX ? Infinity : 0;
      case "cosh":
        return this.#isAffine(a) ? Infinity : 0;
      case "power": {
        if (this.isFixed(a)) return this.fixed(a).low > 0 && this.#isAffine(b) ? Infinity : 0;
        const { low, high } = this.fixed(b);
        if (!this.isFixed(b) || low <= 0) return this.isFixed(b) && high < 0 && isReciprocal(a) ? Infinity : 0;
        const [top, bottom] = this.graph.args[b];
        const isRoot = this.graph.kind[b] === "divide" && this.graph.equals(top, 1);
        if (isRoot && this.#order(a) === this.fixed(bottom).high) return 1;
        const isEven = low === high && low % 2 === 0;
        const hasConvexSize = this.#isAffine(a) || (this.fixed(a).high <= 0 && this.#known(a) & CONCAVE);
        const order = Math.max(this.#order(a), isEven && hasConvexSize ? 1 : 0);
        return order === Infinity ? order : multiply(exactly(order), exactly(low)).low;
      }
      default:
        return 0;
    }
  }

  /** Norms, log-sum-exp, entropy, a square over an affine function, and the geometric mean of two. */
  #recognise(node: NodeId): Shape {
    const { graph } = this;
    const kind = graph.kind[node];
    const { 0: a, 1: b } = graph.args[node];
    const isPositiveConcave = (each: NodeId): boolean =>
      this.fixed(each).low >= 0 && (this.shapeOf(each) & CONCAVE) !== 0;
    const isSquare = (each: NodeId): boolean => this.#order(each) >= 2 || isSquaredNorm(this, each, this.#isAffine);
    if (this.#findOrder(node) >= 1) return CONVEX;
    if (LOGARITHMS.has(kind) || kind === "log1p")
      return this.#order(a) === Infinity && this.fixed(a).high > 0 ? CONVEX : NEITHER;
    if (kind === "sqrt" || kind === "length" || (kind === "power" && graph.equals(b, 0.5))) {
      if (graph.kind[a] === "multiply" && graph.args[a].every(isPositiveConcave)) return CONCAVE;
      return isSquare(a) ? CONVEX : NEITHER;
    }
    if (kind === "divide" && !this.isFixed(a) && !this.isFixed(b)) {
      const [top, weight] = factorOf(this, a);
      return isPositiveConcave(b) && isSquare(top) ? times(CONVEX, weight) : NEITHER;
    }
    if (kind !== "multiply" || this.isFixed(a) || this.isFixed(b)) return NEITHER;
    const factors = [a, b].map((factor) => factorOf(this, factor));
    const [[mass, massWeight], [logarithm, weight]] = LOGARITHMS.has(graph.kind[factors[0][0]])
      ? factors.reverse()
      : factors;
    if (!LOGARITHMS.has(graph.kind[logarithm]) || !this.#isAffine(mass)) return NEITHER;
    const [ratio, scale] = factorOf(this, graph.args[logarithm][0]);
    const isRelative =
      graph.kind[ratio] === "divide" && graph.args[ratio][0] === mass && isPositiveConcave(graph.args[ratio][1]);
    return scale.low >= 0 && (ratio === mass || isRelative) ? times(CONVEX, multiply(massWeight, weight)) : NEITHER;
  }

  /** Takes the terms of a sum in groups: the quadratic ones together, and those of each single node together. */
  #regroup(root: NodeId): Shape {
    const terms = flatten(this, single(root), false).terms.filter(([node]) => !this.#isAffine(node));
    const isQuadratic = ([node]: Term): boolean => factorsOf(this, node, this.#isAffine) !== undefined;
    const apart = (some: readonly Term[]): Shape =>
      some.reduce((shape, [node, weight]) => shape & times(this.#known(node), weight), AFFINE);
    const byPivot = (some: readonly Term[]): Shape => {
      const groups = new Map<NodeId, Term[]>();
      for (const term of some) append(groups, this.#pivotOf(term[0]), term);
      let shape = apart(groups.get(SEVERAL) ?? []);
      for (const [pivot, group] of groups) {
        if (pivot === SEVERAL || shape === NEITHER) continue;
        if (apart(group) === NEITHER) this.#work += COST_OF_A_CURVE * group.length;
        shape &=
          apart(group) || (this.#work < MOST_REGROUPED ? shapeAlong(this, group, pivot, this.fixed(pivot)) : NEITHER);
      }
      return shape;
    };
    this.#work += terms.length;
    const quadratic = terms.filter(isQuadratic);
    if (quadratic.length === 0) return byPivot(terms);
    const rest = byPivot(terms.filter((term) => !isQuadratic(term)));
    const together = rest && rest & (apart(quadratic) || shapeOfQuadratic(this, quadratic, this.#isAffine));
    return together || (quadratic.length < terms.length ? byPivot(terms) : NEITHER);
  }
}

/**
 * The shape of `root` in the leaves that move, for all values of the others, on the ranges that `ofLeaf` gives. Where
 * it finds none, it cuts the ranges of the leaves in `divisible`, which must be held.
 */
export function shapeOn(
  graph: Graph,
  root: NodeId,
  moves: Reader<boolean>,
  ofLeaf: Reader<Interval>,
  divisible: readonly NodeId[] = [],
): Shape {
  const nodes = graph.reachable([root]);
  const on = (box: Box): Shape =>
    new Analysis(graph, nodes, moves, (leaf) => box[divisible.indexOf(leaf)] ?? ofLeaf(leaf)).shapeOf(root);
  const whole = divisible.map(ofLeaf);
  const boxes: Box[] = [whole];
  let shape = AFFINE;
  for (const box of boxes) {
    const own = on(box);
    if (own === NEITHER) {
      const parts =
        boxes.length < Math.min(MOST_BOXES, MOST_WORK / nodes.length) ? bisectWidest(box, whole) : undefined;
      if (parts === undefined) return NEITHER;
      // No cut helps if a single point has no shape.
      if (box === whole && on(box.map(({ low, high }) => exactly(low / 2 + high / 2))) === NEITHER) return NEITHER;
      boxes.push(...parts);
    } else shape &= own;
    if (shape === NEITHER) break;
  }
  return shape;
}
