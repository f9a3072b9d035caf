/** Reads expressions as sparse linear forms, in intervals and without adding to the graph. */
import { isLeaf, ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { partialRangeOf, rangeOf } from "../../expression/nodes.ts";
import { splineAt } from "../../expression/splines.ts";
import { add, divide, exactly, multiply, negate, ZERO, type Interval } from "../../numeric/intervals/interval.ts";

export interface Term {
  readonly node: NodeId;
  readonly weight: Interval;
}

/** constant + Σ weights[k] · x[columns[k]] + Σ weight · node over the terms that are not linear. */
export interface Form {
  constant: Interval;
  readonly columns: number[];
  readonly weights: Interval[];
  readonly others: Term[];
}

const NO_POINT: ArrayLike<number> = [];

export class FormReader {
  readonly #graph: Graph;
  /** By node: the weight that has reached it, or for one without variables its value; and the reading that this is of. */
  #intervals: Interval[] = [];
  #readings = new Int32Array(0);
  #reading = 0;
  /** The nodes that have a weight to pass on, as a heap with the latest node on top: it is no argument of the others. */
  readonly #waiting: NodeId[] = [];
  #point = NO_POINT;
  #form: Form = { constant: ZERO, columns: [], weights: [], others: [] };

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** The form of weight · root at an index point. Whatever is undefined there leaves an undefined interval. */
  read(root: NodeId, weight: Interval, point = NO_POINT): Form {
    if (this.#readings.length < this.#graph.size) {
      this.#readings = new Int32Array(Math.ceil(1.2 * this.#graph.size));
      this.#intervals = new Array<Interval>(this.#readings.length).fill(ZERO);
    }
    this.#reading++;
    this.#point = point;
    const form: Form = (this.#form = { constant: ZERO, columns: [], weights: [], others: [] });
    this.#pass(root, weight);
    while (this.#waiting.length > 0) {
      const node = this.#pop();
      const own = this.#intervals[node];
      this.#intervals[node] = ZERO;
      if (!this.#open(node, own)) form.others.push({ node, weight: own });
    }
    return form;
  }

  /** Passes a node's weight on to its arguments. Returns false where it is not linear in them. */
  #open(node: NodeId, weight: Interval): boolean {
    const graph = this.#graph;
    const args = graph.args[node];
    switch (graph.kind[node]) {
      case "variable":
        this.#form.columns.push(graph.value[node]);
        return this.#form.weights.push(weight) > 0;
      case "add":
        for (let k = 0; k < args.length; k++) this.#pass(args[k], weight);
        return true;
      case "subtract":
        return this.#pass(args[0], weight) && this.#pass(args[1], negate(weight));
      case "negate":
        return this.#pass(args[0], negate(weight));
      case "multiply": {
        const fixed = this.#isFixed(args[0]) ? 0 : 1;
        return this.#isFixed(args[fixed]) && this.#pass(args[1 - fixed], multiply(weight, this.#valueOf(args[fixed])));
      }
      case "divide":
        return this.#isFixed(args[1]) && this.#pass(args[0], divide(weight, this.#valueOf(args[1])));
      case "given":
        return this.#pass(args[0], weight);
      case "power":
        // The square of a norm is its sum of squares.
        return (
          graph.kind[args[0]] === "length" && graph.equals(args[1], 2) && this.#pass(graph.args[args[0]][0], weight)
        );
      case "select":
        return this.#isFixed(args[0]) && this.#choose(node, weight);
      case "spline":
        return this.#isFixed(args[0]) && this.#spread(node, weight);
      default:
        return false;
    }
  }

  #choose(node: NodeId, weight: Interval): boolean {
    const [test, above, otherwise] = this.#graph.args[node];
    const { low, high } = this.#valueOf(test);
    return (low > 0 || high <= 0) && this.#pass(low > 0 ? above : otherwise, weight);
  }

  /** Only a few of a spline's coefficients count at one place. */
  #spread(node: NodeId, weight: Interval): boolean {
    const graph = this.#graph;
    const args = graph.args[node];
    const spline = splineAt(graph, node);
    const { first, knots } = spline.layout;
    const [from, to] = spline.piecesOn(this.#valueOf(args[0]));
    const end = Math.min(args.length - 1, to + knots.degree - first + 1);
    for (let position = Math.max(1, from - first + 1); position <= end; position++)
      this.#pass(args[position], multiply(weight, partialRangeOf(graph, node, position, this.#known)));
    return true;
  }

  #isFixed(node: NodeId): boolean {
    return !this.#graph.dependsOn(node, ON_VARIABLES);
  }

  #pass(node: NodeId, weight: Interval): true {
    if (this.#isFixed(node)) this.#form.constant = add(this.#form.constant, multiply(weight, this.#valueOf(node)));
    else if (this.#readings[node] === this.#reading) this.#intervals[node] = add(this.#intervals[node], weight);
    else {
      this.#readings[node] = this.#reading;
      this.#intervals[node] = weight;
      this.#push(node);
    }
    return true;
  }

  readonly #known = (node: NodeId): Interval => {
    const { kind, value } = this.#graph;
    return isLeaf(kind[node])
      ? exactly(kind[node] === "index" ? this.#point[value[node]] : value[node])
      : this.#intervals[node];
  };

  /** Of a node without variables. */
  #valueOf(root: NodeId): Interval {
    const graph = this.#graph;
    if (isLeaf(graph.kind[root])) return this.#known(root);
    for (const stack = [root]; stack.length > 0;) {
      const depth = stack.length;
      const node = stack[depth - 1];
      if (this.#readings[node] !== this.#reading) {
        for (const each of graph.args[node])
          if (!isLeaf(graph.kind[each]) && this.#readings[each] !== this.#reading) stack.push(each);
        if (stack.length > depth) continue;
        this.#intervals[node] = rangeOf(graph, node, this.#known);
        this.#readings[node] = this.#reading;
      }
      stack.pop();
    }
    return this.#intervals[root];
  }

  #push(node: NodeId): void {
    const heap = this.#waiting;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1] < node; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = node;
  }

  #pop(): NodeId {
    const heap = this.#waiting;
    const top = heap[0];
    const last = heap.pop() as NodeId;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
      if (heap[child] < last) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    return top;
  }
}
