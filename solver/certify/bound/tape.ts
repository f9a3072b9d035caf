/** Writes an expression as the steps of `kernels/tape.ts`, each with its shape, and encloses those that it has no code for. */
import { isLeaf, ON_VARIABLES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
import { curvatureOf, partialRangeOf, rangeOf } from "../../expression/nodes.ts";
import { AFFINE, CONVEX, NEITHER } from "../../expression/shape.ts";
import { partsOfSquares } from "../../expression/squares.ts";
import { isConvex } from "../../model/convexity.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";
import { clamp } from "../../numeric/dense.ts";
import { outline } from "../../numeric/intervals/boxes.ts";
import * as intervals from "../../numeric/intervals/interval.ts";
import { between, exactly, type Interval } from "../../numeric/intervals/interval.ts";
import { addUp, multiplyUp } from "../../numeric/intervals/rounding.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import * as codes from "./kernels/codes.ts";
import type { BoundWorkspace, TapeHost } from "./workspace.ts";

const CODES: Partial<Record<NodeKind, number>> = {
  constant: codes.CONSTANT,
  variable: codes.VARIABLE,
  index: codes.INDEX,
  add: codes.ADD,
  subtract: codes.SUBTRACT,
  negate: codes.NEGATE,
  multiply: codes.MULTIPLY,
  divide: codes.DIVIDE,
  power: codes.POWER,
  exp: codes.EXP,
  sin: codes.SIN,
  cos: codes.COS,
  sqrt: codes.ROOT,
  length: codes.ROOT,
  abs: codes.ABS,
  select: codes.SELECT,
  chebyshev: codes.CHEBYSHEV,
};

/** Repeated squaring loses about this many units in the last place. */
const HIGHEST_POWER = 64;

/** The code of a node for which the kernels have one only with some arguments. */
function narrowCode(graph: Graph, node: NodeId, code: number): number {
  const { 1: b, 2: c } = graph.args[node];
  const varies = graph.dependsOn(node, ON_VARIABLES);
  if (code === codes.DIVIDE) return graph.dependsOn(b, ON_VARIABLES) ? codes.FOREIGN : code;
  if (code === codes.POWER) {
    const exponent = graph.isConstant(b) ? graph.value[b] : NaN;
    // Only an even power has the same shape everywhere.
    return exponent > 1 && exponent <= HIGHEST_POWER && exponent % (varies ? 2 : 1) === 0 ? code : codes.FOREIGN;
  }
  if (varies) return code === codes.EXP ? code : graph.kind[node] === "length" ? codes.NORM : codes.FOREIGN;
  return code === codes.CHEBYSHEV && !graph.equals(c, 0) ? codes.FOREIGN : code;
}

/** The nodes of a weighted sum of squares down to the squares themselves; null for any other expression. */
function partsOfNorm(graph: Graph, sum: NodeId): Set<NodeId> | null {
  const parts = partsOfSquares(graph, sum, (node) => !graph.dependsOn(node, ON_VARIABLES));
  for (const node of parts ?? [])
    if (graph.kind[node] === "multiply" && graph.args[node].every((factor) => parts?.has(factor))) return null;
  return parts;
}

export class Tape implements TapeHost {
  readonly address: Address;
  readonly #problem: Problem;
  readonly #indexSet: IndexSet;
  readonly #workspace: BoundWorkspace;
  readonly #nodes: readonly NodeId[];
  readonly #slots = new Map<NodeId, number>();
  readonly #steps: number[] = [];
  /** Where the kernels keep the balls of the values and of the partial derivatives. */
  readonly #values: Address;
  readonly #partials: Address;
  /** By slot, over the bounds and the index set, as far as any has been asked for. */
  readonly #ranges: Interval[] = [];
  #isConvex: boolean | undefined;

  constructor(problem: Problem, root: NodeId, indexSet: IndexSet, workspace: BoundWorkspace) {
    const { kind, args, value, dependence } = problem.graph;
    const nodes = (this.#nodes = problem.graph.reachable([root]));
    const slots = this.#slots;
    const operands: number[] = [];
    this.#problem = problem;
    this.#indexSet = indexSet;
    this.#workspace = workspace;
    this.#values = workspace.kernels.reserve(16 * nodes.length);
    const { numbers } = workspace;
    for (let slot = 0, at = this.#values >> 3; slot < nodes.length; slot++, at += 2) {
      const node = nodes[slot];
      const own = args[node];
      let code = CODES[kind[node]] ?? codes.FOREIGN;
      if (code > codes.FOREIGN) code = narrowCode(problem.graph, node, code);
      slots.set(node, slot);
      numbers[at] = value[node];
      numbers[at + 1] = 0;
      const traits = dependence[node] & ON_VARIABLES ? codes.VARIES | this.#shapeOf(node, code) : AFFINE;
      const isPlaced = code === codes.VARIABLE || code === codes.INDEX;
      this.#steps.push(code, traits, isPlaced ? value[node] : operands.length, own.length);
      for (let k = 0; k < own.length; k++) operands.push(slots.get(own[k]) as number);
    }
    // The kernels read a first operand even of a step that has none.
    operands.push(0);
    this.#partials = workspace.kernels.reserve(16 * operands.length);
    this.address = workspace.kernels.createTape(
      (workspace.host as TapeHost[]).push(this) - 1,
      workspace.putList(this.#steps),
      workspace.putList(operands),
      this.#values,
      this.#partials,
    );
  }

  /** Asked only where the steps' own shapes do not settle it. */
  get isConvex(): boolean {
    return (this.#isConvex ??= isConvex(this.#problem, this.#nodes[this.#nodes.length - 1], this.#indexSet));
  }

  encloseForeign(slot: number, isTouching: boolean): void {
    const { graph } = this.#problem;
    const node = this.#nodes[slot];
    const varies = (other: NodeId): boolean => graph.dependsOn(other, ON_VARIABLES);
    const read = (other: NodeId): Interval => {
      if (other === node) return value;
      const own = this.#valueOf(other);
      if (!isTouching || !varies(other)) return own;
      const { low, high } = this.#rangeOf(other);
      return exactly(clamp(intervals.middle(own), low, high));
    };
    const value = rangeOf(graph, node, read);
    let spread = 0;
    graph.args[node].forEach((argument, k) => {
      if (!varies(argument)) return;
      const partial = partialRangeOf(graph, node, k, read);
      this.#write(this.#partials, this.#steps[codes.STEP_LENGTH * slot + 2] + k, partial, 0);
      const distance = isTouching ? intervals.reach(this.#valueOf(argument), read(argument).low) : 0;
      spread = addUp(spread, multiplyUp(intervals.magnitude(partial), distance));
    });
    this.#write(this.#values, slot, value, spread);
  }

  #valueOf(node: NodeId): Interval {
    const { numbers } = this.#workspace;
    const at = (this.#values >> 3) + 2 * (this.#slots.get(node) as number);
    return between(-addUp(numbers[at + 1], -numbers[at]), addUp(numbers[at], numbers[at + 1]));
  }

  #write(balls: Address, position: number, range: Interval, spread: number): void {
    const { numbers } = this.#workspace;
    const at = (balls >> 3) + 2 * position;
    numbers[at] = intervals.middle(range);
    numbers[at + 1] = addUp(intervals.reach(range, numbers[at]), spread);
  }

  /** For a node that uses a variable. The commonest have a shape whatever their ranges. */
  #shapeOf(node: NodeId, code: number): number {
    if (code < codes.MULTIPLY || code === codes.DIVIDE) return AFFINE;
    if (code > codes.DIVIDE) return CONVEX;
    const { graph } = this.#problem;
    const args = graph.args[node];
    if (code === codes.MULTIPLY)
      return graph.dependence[args[0]] & graph.dependence[args[1]] & ON_VARIABLES ? NEITHER : AFFINE;
    return code === codes.NORM ? this.#shapeOfNorm(args[0]) : this.#shapeWithinRanges(node);
  }

  #shapeOfNorm(sum: NodeId): number {
    const parts = partsOfNorm(this.#problem.graph, sum);
    for (const part of parts ?? [])
      this.#steps[codes.STEP_LENGTH * (this.#slots.get(part) as number) + 1] |= codes.IN_NORM;
    return parts ? CONVEX : NEITHER;
  }

  #shapeWithinRanges(node: NodeId): number {
    const { graph } = this.#problem;
    return curvatureOf(
      graph,
      node,
      (each) => this.#rangeOf(each),
      (each) => !graph.dependsOn(each, ON_VARIABLES),
    );
  }

  #rangeOf(wanted: NodeId): Interval {
    const { graph, lower, upper } = this.#problem;
    const ranges = this.#ranges;
    const read = (node: NodeId): Interval => ranges[this.#slots.get(node) as number];
    while (read(wanted) === undefined) {
      const node = this.#nodes[ranges.length];
      const kind = graph.kind[node];
      const leaf = graph.value[node];
      let range: Interval;
      if (!isLeaf(kind)) range = rangeOf(graph, node, read);
      else if (kind === "variable") range = between(lower[leaf], upper[leaf]);
      else range = kind === "index" ? outline(this.#indexSet.ranges)[leaf] : exactly(leaf);
      ranges.push(intervals.isDefined(range) ? range : intervals.EVERYTHING);
    }
    return read(wanted);
  }
}
