/** The shape of a sum whose terms, one by one, do not give it any. */
import { append } from "../numeric/groups.ts";
import type { Shapes } from "./curvature.ts";
import type { NodeId } from "./graph.ts";
import { factorsOf, shapeOfQuadratic } from "./quadratic.ts";
import { AFFINE, NEITHER, times, type Shape } from "./shape.ts";
import { flatten, single, type Term } from "./sums.ts";
import { shapeAlong } from "./univariate.ts";

/** The most terms that one analysis looks at again, after the rules of composition have failed on them. */
const MOST_REGROUPED = 2e6;
/** What one function of a single node counts as, among those. */
const COST_OF_A_CURVE = 500;
const SEVERAL = -1;

export class Regrouping {
  readonly #shapes: Shapes;
  /** The one affine node through which a node moves, or `SEVERAL`. */
  readonly #pivots = new Map<NodeId, NodeId>();
  /** How many of the nodes have been given theirs. */
  #pivoted = 0;
  readonly #tried = new Set<NodeId>();
  #work = 0;

  constructor(shapes: Shapes) {
    this.#shapes = shapes;
  }

  /** Of a node that has no shape so far. Each is tried once. */
  shapeOf(node: NodeId): Shape {
    if (this.#tried.has(node) || this.#work >= MOST_REGROUPED) return NEITHER;
    this.#tried.add(node);
    return this.#regroup(node);
  }

  /** Takes the terms of a sum in groups: the quadratic ones together, and those of each single node together. */
  #regroup(root: NodeId): Shape {
    const shapes = this.#shapes;
    const terms = flatten(shapes, single(root), false).terms.filter(([node]) => !shapes.isAffine(node));
    const isQuadratic = ([node]: Term): boolean => factorsOf(shapes, node, shapes.isAffine) !== undefined;
    const apart = (some: readonly Term[]): Shape =>
      some.reduce((shape, [node, weight]) => shape & times(shapes.known(node), weight), AFFINE);
    const byPivot = (some: readonly Term[]): Shape => {
      const groups = new Map<NodeId, Term[]>();
      for (const term of some) append(groups, this.#pivotOf(term[0]), term);
      let shape = apart(groups.get(SEVERAL) ?? []);
      for (const [pivot, group] of groups) {
        if (pivot === SEVERAL || shape === NEITHER) continue;
        if (apart(group) === NEITHER) this.#work += COST_OF_A_CURVE * group.length;
        shape &=
          apart(group) ||
          (this.#work < MOST_REGROUPED ? shapeAlong(shapes, group, pivot, shapes.fixed(pivot)) : NEITHER);
      }
      return shape;
    };
    this.#work += terms.length;
    const quadratic = terms.filter(isQuadratic);
    if (quadratic.length === 0) return byPivot(terms);
    const rest = byPivot(terms.filter((term) => !isQuadratic(term)));
    const together = rest && rest & (apart(quadratic) || shapeOfQuadratic(shapes, quadratic, shapes.isAffine));
    return together || (quadratic.length < terms.length ? byPivot(terms) : NEITHER);
  }

  #pivotOf(root: NodeId): NodeId {
    const shapes = this.#shapes;
    const pivots = this.#pivots;
    for (const nodes = shapes.nodes; !pivots.has(root); this.#pivoted++) {
      const node = nodes[this.#pivoted];
      if (shapes.isFixed(node)) continue;
      const args = shapes.graph.args[node];
      let common: NodeId | undefined;
      for (let k = 0; k < args.length; k++) {
        const pivot = pivots.get(args[k]);
        if (pivot !== undefined) common = common === undefined || common === pivot ? pivot : SEVERAL;
      }
      pivots.set(node, common !== undefined && common !== SEVERAL ? common : shapes.isAffine(node) ? node : SEVERAL);
    }
    return pivots.get(root) ?? SEVERAL;
  }
}
