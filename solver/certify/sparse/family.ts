/** Bounds each member of a family over its interval, by second-order Taylor forms of one template. */
import { differentiate } from "../../expression/derivatives.ts";
import { isLeaf, ON_INDICES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
import { rangeOf } from "../../expression/nodes.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import { between, exactly, isDefined, UNDEFINED, type Interval } from "../../numeric/intervals/interval.ts";
import { addUp, divideUp, multiplyUp } from "../../numeric/intervals/rounding.ts";

/** These are twice differentiable wherever they and their derivatives have values. */
const SMOOTH: ReadonlySet<string> = new Set<NodeKind>([
  ...(["index", "add", "subtract", "negate", "multiply", "divide", "sqrt", "exp", "log", "log10", "erf"] as const),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "chebyshev", "given"] as const),
]);
/** A member that needs more cells than this is left to the general proof. */
const MOST_CELLS = 200;

export function isSmooth(graph: Graph, root: NodeId): boolean {
  return graph
    .reachable([root], ON_INDICES)
    .every((node) =>
      graph.kind[node] === "power" ? !graph.dependsOn(graph.args[node][1], ON_INDICES) : SMOOTH.has(graph.kind[node]),
    );
}

/** The most that slope · d + curvature · d²/2 can be for 0 ≤ d ≤ reach. */
function rise(slope: number, curvature: number, reach: number): number {
  const atEnd = multiplyUp(addUp(slope, multiplyUp(multiplyUp(curvature, reach), 0.5)), reach);
  if (curvature >= 0) return Math.max(0, atEnd);
  if (slope <= 0) return 0;
  return Math.min(multiplyUp(slope, reach), multiplyUp(divideUp(multiplyUp(slope, slope), -curvature), 0.5));
}

export class FamilyProof {
  /** The highest value met by the last `bound`, rounded down. */
  top = -Infinity;
  readonly #graph: Graph;
  /** The template, its slope and its curvature in the index. */
  readonly #roots: NodeId[];
  /** The nodes to enclose for each member, for each point and for each cell. */
  readonly #fixed: NodeId[];
  readonly #atPoint: NodeId[];
  readonly #onCell: NodeId[];
  readonly #ranges: Interval[];

  /** The template has one index, and is smooth in it. `ranges` has room for every node, and may be shared. */
  constructor(graph: Graph, template: NodeId, ranges: Interval[]) {
    const slope = differentiate(graph, template, graph.index(0), graph.exact);
    const curvature = differentiate(graph, slope, graph.index(0), graph.exact);
    this.#graph = graph;
    this.#roots = [template, slope, curvature];
    this.#fixed = graph.reachable(this.#roots).filter((node) => !graph.dependsOn(node, ON_INDICES));
    this.#atPoint = graph.reachable([template, slope], ON_INDICES);
    this.#onCell = graph.reachable(this.#roots, ON_INDICES);
    this.#ranges = ranges;
    while (ranges.length < graph.size) ranges.push(UNDEFINED);
  }

  /** A bound within the ceiling on the member with these inputs, or Infinity. `peak` is where it is thought to be highest. */
  bound(inputs: Float64Array, ranges: readonly Range[], ceiling: number, peak = NaN): number {
    const [value, slope, curvature] = this.#roots;
    this.#enclose(this.#fixed, UNDEFINED, inputs);
    const cells = [...ranges];
    let highest = (this.top = -Infinity);
    for (let visited = 0, cell = cells.pop(); cell; cell = cells.pop()) {
      const [low, high] = cell;
      const half = Math.min(high, Math.max(low, low / 2 + high / 2));
      const centre = peak >= low && peak <= high ? peak : half;
      this.#enclose(this.#atPoint, exactly(centre), inputs);
      const [height, tilt] = [this.#ranges[value], this.#ranges[slope]];
      if (!(height.high <= ceiling) || ++visited > MOST_CELLS) return Infinity;
      this.top = Math.max(this.top, height.low);
      this.#enclose(this.#onCell, between(low, high), inputs);
      const [whole, bend] = [this.#ranges[value], this.#ranges[curvature].high];
      const isSmooth = isDefined(whole) && isDefined(tilt) && isDefined(this.#ranges[slope]) && bend < Infinity;
      const gain = Math.max(rise(tilt.high, bend, addUp(high, -centre)), rise(-tilt.low, bend, addUp(centre, -low)));
      const bound = isSmooth ? Math.min(whole.high, addUp(height.high, gain)) : whole.high;
      if (bound <= ceiling) highest = Math.max(highest, bound);
      else cells.push([low, half], [half, high]);
    }
    return highest;
  }

  readonly #read = (node: NodeId): Interval => this.#ranges[node];

  #enclose(nodes: readonly NodeId[], index: Interval, inputs: Float64Array): void {
    const graph = this.#graph;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const kind = graph.kind[node];
      if (!isLeaf(kind)) this.#ranges[node] = rangeOf(graph, node, this.#read);
      else
        this.#ranges[node] =
          kind === "index" ? index : exactly(kind === "variable" ? inputs[graph.value[node]] : graph.value[node]);
    }
  }
}
