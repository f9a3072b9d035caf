/** Turns nodes into the straight-line code of a `Program`. */
import * as codes from "../../numeric/kernels/codes.ts";
import { List, newList, newVector } from "../../numeric/kernels/memory.ts";
import { tabulateFamilies } from "./families.ts";
import { Graph } from "./graph.ts";
import { Node, ON_ANYTHING, ON_INDICES } from "./node.ts";
import { Program } from "./program.ts";
import { gatherSeries } from "./series.ts";
import { Stack } from "./stack.ts";

/** Whole powers up to this one are multiplied out, which is many times quicker than the general way. */
const HIGHEST_WHOLE_POWER = 1024;

/** Products of halves, which all powers of one base share. */
function multipliedOut(graph: Graph, base: Node, exponent: i32): Node {
  if (exponent === 1) return base;
  if (exponent < 0) return graph.make(codes.DIVIDE, 0, graph.one, multipliedOut(graph, base, -exponent));
  const power = graph.make(codes.POWER, 0, base, graph.constant(exponent));
  if (power.standIn === power) {
    const lower = multipliedOut(graph, base, exponent >> 1);
    power.standIn = graph.make(codes.MULTIPLY, 0, lower, multipliedOut(graph, base, exponent - (exponent >> 1)));
  }
  return power.standIn;
}

function chooseStandIns(graph: Graph, outputs: Stack<Node>): void {
  const nodes = graph.reachable(outputs, ON_INDICES);
  if (tabulateFamilies(graph, nodes)) gatherSeries(graph, nodes, outputs);
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    if (node.code !== codes.POWER || !node.argument(1).isConstant()) continue;
    const exponent = node.argument(1).value;
    if (exponent === floor(exponent) && exponent !== 0 && exponent !== 1 && abs(exponent) <= HIGHEST_WHOLE_POWER)
      node.standIn = multipliedOut(graph, node.argument(0), i32(exponent));
  }
}

export function listOf(items: Stack<i32>): List {
  const list = newList(items.length);
  for (let k = 0; k < items.length; k++) list.push(items[k]);
  return list;
}

/** An operand is the position of a scalar, or the complement of a register's. A register has a value for each index point. */
@unmanaged
export class Listing {
  private readonly outputs: Stack<Node> = new Stack<Node>();
  private readonly columns: Stack<i32> = new Stack<i32>();
  /** The constants, and a place for each other value that does not depend on the indices. */
  private readonly scalars: Stack<f64> = new Stack<f64>(32);
  /** Pairs of a scalar and the position in x that fills it. */
  private readonly variables: Stack<i32> = new Stack<i32>(32);
  /** The steps that are taken once for each x, and those for each index point. */
  private readonly hoisted: Stack<i32> = new Stack<i32>(64);
  private readonly steps: Stack<i32> = new Stack<i32>(128);
  /** The scalars that weigh the terms of series and splines. */
  private readonly weights: Stack<i32> = new Stack<i32>();
  /** By a node's place. */
  private readonly operands: Stack<i32> = new Stack<i32>(64);
  private registerCount: i32 = 0;

  addOutput(node: Node, column: i32): void {
    this.outputs.push(node);
    this.columns.push(column);
  }

  /** Writes the steps. The graph takes no more derivatives after that. */
  write(graph: Graph): void {
    chooseStandIns(graph, this.outputs);
    const nodes = graph.reachable(this.outputs, ON_ANYTHING);
    this.operands.reserve(nodes.length);
    for (let k = 0; k < nodes.length; k++) this.operands[k] = this.writeNode(nodes[k]);
  }

  /** A program that refers to nothing allocated before it. */
  toProgram(dimension: i32, width: i32): Program {
    const registerCount = this.registerCount;
    const scalars = newVector(2 * (registerCount + this.scalars.length + 1)).from(2 * registerCount);
    for (let k = 0; k < this.scalars.length; k++) scalars.setPair(2 * k, f64x2.splat(this.scalars[k]));
    const outputs = newList(2 * this.outputs.length);
    for (let k = 0; k < this.outputs.length; k++) {
      outputs.push(this.operandOf(this.outputs[k]));
      outputs.push(this.columns[k]);
    }
    return new Program(
      scalars,
      listOf(this.variables),
      listOf(this.hoisted),
      listOf(this.steps),
      listOf(this.weights),
      outputs,
      registerCount,
      dimension,
      width,
    );
  }

  @inline private operandOf(node: Node): i32 {
    return this.operands[node.standIn.place];
  }

  private scalar(value: f64): i32 {
    this.scalars.push(value);
    return this.scalars.length - 1;
  }

  /** The first of `size` new registers. */
  private registers(size: i32): i32 {
    this.registerCount += size;
    return ~(this.registerCount - size);
  }

  private step(code: i32, target: i32, a: i32, b: i32, c: i32): i32 {
    const steps = target < 0 ? this.steps : this.hoisted;
    const at = steps.length;
    steps.reserve(codes.STEP_LENGTH);
    steps[at] = code;
    steps[at + 1] = target;
    steps[at + 2] = a;
    steps[at + 3] = b;
    steps[at + 4] = c;
    steps.length += codes.STEP_LENGTH;
    return target;
  }

  private writeNode(node: Node): i32 {
    const code = node.code;
    if (code === codes.CONSTANT) return this.scalar(node.value);
    const value = i32(node.value);
    if (code === codes.ADD) return this.writeSum(node);
    const a = node.count > 0 ? this.operandOf(node.argument(0)) : 0;
    const b = node.count > 1 ? this.operandOf(node.argument(1)) : 0;
    if (code === codes.ENTRY) return a - value;
    if (code === codes.HARMONICS) return this.step(code, this.registers(2 * value), a, b, value);
    if (code === codes.CHEBYSHEVS) return this.step(code, this.registers(value), a, i32(node.argument(1).value), value);
    const target = node.dependsOn(ON_INDICES) ? this.registers(1) : this.scalar(0);
    switch (code) {
      case codes.VARIABLE:
        this.variables.push(target);
        this.variables.push(value);
        return target;
      case codes.KNOTS:
        for (let k = 0; k < node.count; k++) this.scalar(node.argument(k).value);
        return target + 1;
      case codes.INDEX:
        return this.step(code, target, value, 0, 0);
      case codes.SERIES:
        return this.step(code, target, a - value, this.listWeights(node, 1), node.count - 1);
      case codes.SPLINE:
        return this.step(code, target, a, this.describeSpline(node), 0);
      default:
        if (code === codes.POWER && node.argument(1).equals(2)) return this.step(codes.MULTIPLY, target, a, a, 0);
        return this.step(code, target, a, b, node.count > 2 ? this.operandOf(node.argument(2)) : 0);
    }
  }

  /** In one register. The leading terms that do not depend on the indices are added once for each x. */
  private writeSum(node: Node): i32 {
    let total = this.operandOf(node.argument(0));
    for (let k = 1; k < node.count; k++) {
      const term = this.operandOf(node.argument(k));
      const varies = total < 0 || term < 0;
      const target = k > 1 && varies === total < 0 ? total : varies ? this.registers(1) : this.scalar(0);
      total = this.step(codes.ADD, target, total, term, 0);
    }
    return total;
  }

  /** Lists the arguments from `first` on, and returns where. */
  private listWeights(node: Node, first: i32): i32 {
    for (let k = first; k < node.count; k++) this.weights.push(this.operandOf(node.argument(k)));
    return this.weights.length - (node.count - first);
  }

  /** Lists a spline among the weights, as `spline.ts` reads it, and returns where. */
  private describeSpline(node: Node): i32 {
    const weights = this.weights;
    const knots = node.argument(codes.SPLINE_KNOTS);
    const at = weights.length;
    weights.push(i32(knots.value));
    weights.push(i32(node.value));
    weights.push(i32(node.argument(codes.SPLINE_FIRST).value));
    weights.push(node.count - codes.SPLINE_COEFFICIENTS);
    // The domain's two ends come first, and there is one breakpoint more than there are pieces.
    weights.push(knots.count - 3);
    weights.push(this.operandOf(knots));
    this.listWeights(node, codes.SPLINE_COEFFICIENTS);
    return at;
  }
}
