/** Forward and reverse sweeps over a function's graph. They are made once, and leave nodes that are then listed as steps. */
import * as codes from "../../numeric/kernels/codes.ts";
import { newList, Vector } from "../../numeric/kernels/memory.ts";
import { Graph } from "./graph.ts";
import { Node, ON_INDICES, ON_VARIABLES, only, Ranked, sortRanked } from "./node.ts";
import { Stack } from "./stack.ts";

@unmanaged
export class Differentiator {
  private readonly shares: Stack<Node> = new Stack<Node>();

  /** `rules` has the operators' partial derivatives, as `evaluate/partials.ts` writes them. */
  constructor(
    private readonly graph: Graph,
    private readonly rules: Vector,
  ) {}

  /** The derivative of a node by its argument at `position`. */
  partial(node: Node, position: i32): Node {
    if (node.code === codes.ADD) return this.graph.one;
    if (node.code === codes.SPLINE) return this.partialOfSpline(node, position);
    return this.instantiate(i32(this.rules[codes.MOST_ARGUMENTS * node.code + position]), node);
  }

  private instantiate(term: i32, node: Node): Node {
    if (term < 0) return term === codes.OWN_VALUE ? node : node.argument(~term);
    const rule = this.rules.from(term);
    if (rule[0] === codes.CONSTANT) return this.graph.constant(rule[1]);
    const a = this.instantiate(i32(rule[1]), node);
    const b: Node | null = rule[2] === 0 ? null : this.instantiate(i32(rule[2]), node);
    const c: Node | null = rule[3] === 0 ? null : this.instantiate(i32(rule[3]), node);
    return this.graph.apply(i32(rule[0]), a, b, c);
  }

  /** By t it is the spline of the next order, and by a coefficient a single B-spline. */
  private partialOfSpline(node: Node, position: i32): Node {
    const graph = this.graph;
    if (position === 0 && node.value >= node.argument(codes.SPLINE_KNOTS).value) return graph.zero;
    const partial =
      position === 0
        ? graph.begin(codes.SPLINE, node.value + 1, node.count)
        : graph.begin(codes.SPLINE, node.value, codes.SPLINE_COEFFICIENTS + 1);
    for (let k = 0; k < partial.count; k++) partial.setArgument(k, node.argument(k));
    if (position > 0) {
      const first = node.argument(codes.SPLINE_FIRST).value + f64(position - codes.SPLINE_COEFFICIENTS);
      partial.setArgument(codes.SPLINE_FIRST, graph.constant(first));
      partial.setArgument(codes.SPLINE_COEFFICIENTS, graph.one);
    }
    return graph.intern(partial);
  }

  /** The derivative of each root by the index at `axis`. Forward mode. */
  alongAxis(roots: Stack<Node>, axis: i32): Stack<Node> {
    const nodes = this.graph.reachable(roots, ON_INDICES);
    const slopes = new Stack<Node>(nodes.length);
    for (let k = 0; k < nodes.length; k++) slopes[k] = this.slopeFrom(slopes, nodes[k], axis);
    const results = new Stack<Node>(roots.length);
    for (let k = 0; k < roots.length; k++) results.push(this.among(slopes, roots[k]));
    return results;
  }

  @inline private among(slopes: Stack<Node>, node: Node): Node {
    return node.dependsOn(ON_INDICES) ? slopes[node.place] : this.graph.zero;
  }

  private slopeFrom(slopes: Stack<Node>, node: Node, axis: i32): Node {
    const graph = this.graph;
    if (node.code === codes.INDEX) return node.value === axis ? graph.one : graph.zero;
    // Selecting, not multiplying by 0 or 1, keeps an undefined branch out of the result.
    if (node.code === codes.SELECT)
      return graph.apply(
        codes.SELECT,
        node.argument(0),
        this.among(slopes, node.argument(1)),
        this.among(slopes, node.argument(2)),
      );
    const shares = this.shares;
    shares.length = 0;
    for (let k = 0; k < node.count; k++) {
      const inner = this.among(slopes, node.argument(k));
      const share = inner === graph.zero ? inner : graph.apply(codes.MULTIPLY, this.partial(node, k), inner);
      if (share !== graph.zero) shares.push(share);
    }
    return graph.sum(shares);
  }

  /** The derivatives of `root` that are not identically 0, each ranked by the position of its variable. Reverse mode. */
  gradient(root: Node): Stack<Ranked> {
    const graph = this.graph;
    const zero = graph.zero;
    const nodes = graph.reachable(only(root), ON_VARIABLES);
    const adjoints = new Stack<Node>(nodes.length);
    const isUnderBranch = newList(nodes.length).fill(0, nodes.length);
    for (let k = 0; k < nodes.length; k++) adjoints[k] = nodes[k] === root ? graph.one : zero;
    for (let place = nodes.length - 1; place >= 0; place--) {
      const node = nodes[place];
      const adjoint = adjoints[place];
      for (let k = 0; k < node.count && adjoint !== zero; k++) {
        const argument = node.argument(k);
        if (!argument.dependsOn(ON_VARIABLES)) continue;
        let share = graph.apply(codes.MULTIPLY, adjoint, this.partial(node, k));
        // In a branch that is not taken the adjoint is 0, and the partial may be undefined.
        if (isUnderBranch[place]) share = graph.apply(codes.SELECT, graph.apply(codes.ABS, adjoint), share, zero);
        if (isUnderBranch[place] || (node.code === codes.SELECT && k > 0)) isUnderBranch[argument.place] = 1;
        adjoints[argument.place] = graph.apply(codes.ADD, adjoints[argument.place], share);
      }
    }
    const partials = new Stack<Ranked>();
    for (let k = 0; k < nodes.length; k++)
      if (nodes[k].code === codes.VARIABLE && adjoints[k] !== zero)
        partials.push(new Ranked(adjoints[k], root, nodes[k].value));
    sortRanked(partials);
    return partials;
  }
}
