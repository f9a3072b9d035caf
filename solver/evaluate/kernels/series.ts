/** Lets one step stand in for a long sum of table entries, whose weights do not depend on the indices. */
import * as codes from "../../numeric/kernels/codes.ts";
import { List, newList } from "../../numeric/kernels/memory.ts";
import { FEWEST_MEMBERS } from "./families.ts";
import { Graph } from "./graph.ts";
import { endOfGroup, Node, ON_INDICES, Ranked, sortRanked } from "./node.ts";
import { Stack } from "./stack.ts";

function isSum(node: Node): bool {
  return node.code === codes.ADD || node.code === codes.SUBTRACT;
}

function isFixed(node: Node): bool {
  return !node.dependsOn(ON_INDICES);
}

/** A sum, opened into its terms. Partial sums that have other uses stay whole, so that none is computed twice. */
@unmanaged
class Terms {
  /** The weight of each entry, ranked by its position in the group of its table. */
  readonly tabled: Stack<Ranked> = new Stack<Ranked>();
  /** Each other term, after its weight. */
  readonly others: Stack<Node> = new Stack<Node>();
  private readonly waiting: Stack<Node> = new Stack<Node>();

  /** `uses` counts them by a node's place. */
  constructor(
    private readonly graph: Graph,
    private readonly uses: List,
  ) {}

  /** Returns whether the sum is a long series. */
  open(root: Node): bool {
    this.tabled.length = this.others.length = 0;
    this.openOnce(this.graph.one, root);
    while (this.waiting.length > 0) {
      const node = this.waiting.pop();
      const weight = this.waiting.pop();
      const entry = node.standIn;
      if (entry.code === codes.ENTRY) this.tabled.push(new Ranked(weight, entry.argument(0), entry.value));
      else if (isFixed(node) || (isSum(node) && this.uses[node.place] > 1) || !this.openOnce(weight, node)) {
        this.others.push(weight);
        this.others.push(node);
      }
    }
    return this.tabled.length >= 2 * FEWEST_MEMBERS && this.others.length <= 2 * this.tabled.length;
  }

  private openOnce(weight: Node, node: Node): bool {
    const graph = this.graph;
    const code = node.code;
    if (code === codes.ADD) for (let k = node.count - 1; k >= 0; k--) this.wait(weight, node.argument(k));
    else if (code === codes.SUBTRACT || code === codes.NEGATE) {
      this.wait(graph.apply(codes.NEGATE, weight), node.argument(node.count - 1));
      if (code === codes.SUBTRACT) this.wait(weight, node.argument(0));
    } else if (code === codes.MULTIPLY && isFixed(node.argument(0)))
      this.wait(graph.apply(code, weight, node.argument(0)), node.argument(1));
    else if ((code === codes.MULTIPLY || code === codes.DIVIDE) && isFixed(node.argument(1)))
      this.wait(graph.apply(code, weight, node.argument(1)), node.argument(0));
    else return false;
    return true;
  }

  private wait(weight: Node, node: Node): void {
    this.waiting.push(weight);
    this.waiting.push(node);
  }

  /** The other terms, and then one series for each table. */
  total(): Node {
    const tabled = this.tabled;
    const others = this.others;
    const terms = new Stack<Node>();
    for (let k = 0; k < others.length; k += 2) terms.push(this.graph.apply(codes.MULTIPLY, others[k], others[k + 1]));
    sortRanked(tabled);
    for (let start = 0; start < tabled.length; start = endOfGroup(tabled, start))
      terms.push(this.series(start, endOfGroup(tabled, start)));
    return this.graph.sum(terms);
  }

  private series(start: i32, end: i32): Node {
    const graph = this.graph;
    const tabled = this.tabled;
    const first = tabled[start].rank;
    const series = graph.begin(codes.SERIES, first, i32(tabled[end - 1].rank - first) + 2);
    series.setArgument(0, tabled[start].group);
    for (let k = 1; k < series.count; k++) series.setArgument(k, graph.zero);
    for (let k = start; k < end; k++) {
      const position = 1 + i32(tabled[k].rank - first);
      series.setArgument(position, graph.apply(codes.ADD, series.argument(position), tabled[k].node));
    }
    return graph.intern(series);
  }
}

/** `nodes` are those under `outputs` that depend on the indices, from the graph's last walk. */
export function gatherSeries(graph: Graph, nodes: Stack<Node>, outputs: Stack<Node>): void {
  const uses = newList(nodes.length).fill(0, nodes.length);
  // Whether a sum is the whole of a series, if any: whether something uses it that would not open it.
  const isWhole = newList(nodes.length).fill(0, nodes.length);
  for (let k = 0; k < outputs.length; k++)
    if (!isFixed(outputs[k])) isWhole[outputs[k].place] = ++uses[outputs[k].place];
  for (let place = 0; place < nodes.length; place++) {
    const node = nodes[place];
    for (let k = 0; k < node.count; k++) {
      const argument = node.argument(k);
      if (!isFixed(argument) && (++uses[argument.place] > 1 || !isSum(node))) isWhole[argument.place] = 1;
    }
  }
  const isNeeded = newList(nodes.length).fill(0, nodes.length);
  for (let k = 0; k < outputs.length; k++) need(isNeeded, outputs[k]);
  const terms = new Terms(graph, uses);
  for (let place = nodes.length - 1; place >= 0; place--) {
    const node = nodes[place];
    if (!isNeeded[place]) continue;
    if (isSum(node) && isWhole[place] && terms.open(node)) {
      node.standIn = terms.total();
      for (let k = 1; k < terms.others.length; k += 2) need(isNeeded, terms.others[k]);
    } else for (let k = 0; k < node.count; k++) need(isNeeded, node.argument(k));
  }
}

function need(isNeeded: List, node: Node): void {
  if (!isFixed(node)) isNeeded[node.place] = 1;
}
