/**
 * Proves convexity. A function has a shape on a box if the points of the box where it is defined make a convex set, and
 * it has that shape on them.
 */
import { bisectWidest, type Box } from "../numeric/intervals/boxes.ts";
import { EVERYTHING, exactly, type Interval } from "../numeric/intervals/interval.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { curvatureOf, trendOf } from "./nodes.ts";
import { LOGARITHMS, Patterns } from "./patterns.ts";
import { Ranges } from "./ranges.ts";
import { Regrouping } from "./regrouping.ts";
import { AFFINE, CONCAVE, CONVEX, mirrored, NEITHER, times, type Shape } from "./shape.ts";
import type { Holding } from "./sums.ts";
import type { Reader } from "./table.ts";

/** The most nodes to visit, and boxes to try, where the ranges of what is held have to be cut. */
const MOST_WORK = 20_000;
const MOST_BOXES = 128;

/** The shapes of the nodes under one root, on one box, as far as they have been found. */
export interface Shapes extends Holding {
  /** Arguments first. */
  readonly nodes: readonly NodeId[];
  readonly isAffine: Reader<boolean>;
  known(node: NodeId): Shape;
  /** With more effort where the rules of composition have failed. */
  shapeOf(node: NodeId): Shape;
}

class Analysis implements Shapes {
  readonly graph: Graph;
  readonly fixed: Reader<Interval>;
  readonly #ranges: Ranges;
  readonly #shapes = new Map<NodeId, Shape>();
  readonly nodes: readonly NodeId[];
  #patterns: Patterns | undefined;
  #regrouping: Regrouping | undefined;

  constructor(graph: Graph, nodes: readonly NodeId[], moves: Reader<boolean>, ofLeaf: Reader<Interval>) {
    this.graph = graph;
    this.nodes = nodes;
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
  readonly isAffine = (node: NodeId): boolean => this.known(node) === AFFINE;

  shapeOf(node: NodeId): Shape {
    if (this.known(node) === NEITHER) this.#shapes.set(node, (this.#regrouping ??= new Regrouping(this)).shapeOf(node));
    return this.known(node);
  }

  known(node: NodeId): Shape {
    return this.#shapes.get(node) ?? AFFINE;
  }

  /** The shape of a sum, a fixed multiple, or an even power of an affine node. These need few ranges or none. */
  #combine(node: NodeId): Shape | undefined {
    const { graph } = this;
    const kind = graph.kind[node];
    const args = graph.args[node];
    // The terms of a sum are regrouped once, when all of them are together.
    if (kind === "subtract") return this.known(args[0]) & mirrored(this.known(args[1]));
    if (kind === "add") {
      let shape = AFFINE;
      for (let k = 0; k < args.length; k++) shape &= this.known(args[k]);
      return shape;
    }
    if (kind === "power") {
      const exponent = graph.isConstant(args[1]) ? graph.value[args[1]] : 0;
      return exponent > 0 && exponent % 2 === 0 && this.known(args[0]) === AFFINE ? CONVEX : undefined;
    }
    const position = kind === "multiply" && this.isFixed(args[0]) ? 1 : 0;
    if (kind !== "negate" && !((kind === "multiply" || kind === "divide") && this.isFixed(args[1 - position])))
      return undefined;
    const term = args[position];
    const inner = graph.kind[term] === "add" || graph.kind[term] === "subtract" ? this.shapeOf(term) : this.known(term);
    if (kind === "negate") return mirrored(inner);
    return inner === AFFINE || inner === NEITHER ? inner : times(inner, this.fixed(args[1 - position]));
  }

  #recognise(node: NodeId): Shape {
    return (this.#patterns ??= new Patterns(this)).recognise(node);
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
      if (this.isAffine(args[position])) continue;
      const inner = this.shapeOf(args[position]);
      shape &= inner && times(inner, trendOf(graph, node, position, read));
    }
    return shape;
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
