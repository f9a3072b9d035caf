/**
 * Proves convexity. A function has a shape on a box if the points of the box where it is defined make a convex set, and
 * it has that shape on them.
 */
import { append } from "../numeric/groups.ts";
import { bisectWidest, type Box } from "../numeric/intervals/boxes.ts";
import { exactly, multiply, type Interval } from "../numeric/intervals/interval.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { curvatureOf, trendOf } from "./nodes.ts";
import { factorsOf, isSquaredNorm, shapeOfQuadratic } from "./quadratic.ts";
import { Ranges } from "./ranges.ts";
import { AFFINE, CONCAVE, CONVEX, NEITHER, times, type Shape } from "./shape.ts";
import { factorOf, flatten, partsOf, single, type Holding, type Term } from "./sums.ts";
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
  /** For a node that is never negative, a p for which its p-th root is convex; Infinity if its logarithm is. */
  readonly #orders = new Map<NodeId, number>();
  /** The one affine node through which a node moves, or `SEVERAL`. */
  readonly #pivots = new Map<NodeId, NodeId>();
  readonly #regrouped = new Set<NodeId>();
  #work = 0;

  constructor(graph: Graph, nodes: readonly NodeId[], moves: Reader<boolean>, ofLeaf: Reader<Interval>) {
    this.graph = graph;
    this.#ranges = new Ranges(graph, nodes, ofLeaf);
    this.fixed = this.#ranges.read;
    for (const node of nodes) {
      const moving = graph.args[node].filter((argument) => !this.isFixed(argument));
      if (isLeaf(graph.kind[node]) ? graph.isConstant(node) || !moves(node) : moving.length === 0) continue;
      const shape = moving.length === 0 ? AFFINE : this.#compose(node) || this.#recognise(node);
      const [pivot = SEVERAL, ...others] = moving.map((argument) => this.#pivots.get(argument));
      const isCommon = pivot !== SEVERAL && others.every((other) => other === pivot);
      this.#shapes.set(node, shape);
      this.#pivots.set(node, isCommon ? pivot : shape === AFFINE ? node : SEVERAL);
      this.#orders.set(node, this.#findOrder(node));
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

  #order(node: NodeId): number {
    const isPositive = this.fixed(node).low >= 0;
    if (this.isFixed(node)) return isPositive ? Infinity : 0;
    return Math.max(this.#orders.get(node) ?? 0, isPositive && this.#known(node) & CONVEX ? 1 : 0);
  }

  /** Whether the points where a node has a value make a convex set, if those of its arguments do. */
  #keepsDomainConvex(node: NodeId): boolean {
    const [kind, [a, b]] = [this.graph.kind[node], this.graph.args[node]];
    if (kind === "integral") return true;
    if (kind === "divide" || kind === "power") {
      // A pole at the end of a range cuts a hole in a set only where a curved argument touches it.
      const base = kind === "divide" ? b : a;
      const { low, high } = this.fixed(base);
      if (kind === "divide" && this.isFixed(b)) return true;
      const hasPole = (kind === "divide" || this.fixed(b).low < 0) && low <= 0 && high >= 0;
      if (hasPole && !(this.shapeOf(base) & (high > 0 ? CONCAVE : CONVEX))) return false;
    }
    if (this.#ranges.poles.has(node)) return false;
    const [domain, { low, high }] = [this.#ranges.domainOf(node), this.fixed(a)];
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
    const isSum = (each: NodeId): boolean => graph.kind[each] === "add" || graph.kind[each] === "subtract";
    // The terms of a sum are regrouped once, when all of them are together.
    const waits = (argument: NodeId): boolean =>
      isSum(node) || (!isSum(argument) && partsOf(this, node, exactly(1)) !== undefined);
    graph.args[node].forEach((argument, position) => {
      if (shape === NEITHER || this.#isAffine(argument)) return;
      const inner = waits(argument) ? this.#known(argument) : this.shapeOf(argument);
      shape &= inner && times(inner, trendOf(graph, node, position, read));
    });
    return shape;
  }

  #findOrder(node: NodeId): number {
    const [kind, args] = [this.graph.kind[node], this.graph.args[node]];
    const [a, b] = args;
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
    const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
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
      for (const term of some) append(groups, this.#pivots.get(term[0]) ?? SEVERAL, term);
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
