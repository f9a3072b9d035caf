/** Writes an expression as the steps of `kernels/tape.ts`. Every rewriting here is exact over the reals. */
import { ON_VARIABLES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
import { linearForm } from "../../expression/linear.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import { costOf, operandsOf, type Foreigners } from "./foreign.ts";
import * as codes from "./kernels/codes.ts";
import type { SearchWorkspace } from "./workspace.ts";

const CODES: Partial<Record<NodeKind, number>> = {
  subtract: codes.SUBTRACT,
  negate: codes.NEGATE,
  divide: codes.DIVIDE,
  min: codes.MIN,
  max: codes.MAX,
  select: codes.SELECT,
  exp: codes.EXP,
  log: codes.LOG,
  abs: codes.ABS,
  sin: codes.SIN,
  cos: codes.COS,
};

/** Where the box keeps each variable. The goal is last, and may be a variable of the problem, or its negative. */
export interface Placement {
  readonly positionOf: (variable: number) => number;
  readonly negated: number | null;
}

/** Its place in the order of writing. */
type Step = number;

/** The arguments that a step does not have point at this constant. */
const ZERO: Step = 0;

class TapeWriter {
  readonly #graph: Graph;
  readonly #placement: Placement;
  readonly #workspace: SearchWorkspace;
  readonly #words: number[] = [];
  /** By step: a constant, or the cost of a foreign node; and the bits of what it uses. */
  readonly #values: number[] = [];
  readonly #dependence: number[] = [];
  readonly #foreign = new Map<Step, NodeId>();
  readonly #ofNode = new Map<NodeId, Step>();

  constructor(graph: Graph, placement: Placement, workspace: SearchWorkspace) {
    this.#graph = graph;
    this.#placement = placement;
    this.#workspace = workspace;
  }

  write(node: NodeId, sign: number, less: number | undefined): Address {
    const workspace = this.#workspace;
    this.#constant(0);
    const signed = sign > 0 ? this.#of(node) : this.#step(codes.NEGATE, this.#of(node));
    const root = less === undefined ? signed : this.#step(codes.SUBTRACT, signed, this.#variable(less));
    return workspace.kernels.createTape(
      (workspace.host as Foreigners).register(this.#foreign),
      workspace.putList(this.#words),
      workspace.put(this.#values),
      workspace.putList(this.#dependence),
      root,
    );
  }

  #of(node: NodeId): Step {
    const known = this.#ofNode.get(node);
    if (known !== undefined) return known;
    const nodes = this.#graph.reachable([node]);
    for (let k = 0; k < nodes.length; k++)
      if (!this.#ofNode.has(nodes[k])) this.#ofNode.set(nodes[k], this.#translate(nodes[k]));
    return this.#of(node);
  }

  #add(code: number, a: number, b: number, c: number, value: number, dependence: number): Step {
    this.#words.push(code, a, b, c);
    this.#values.push(value);
    return this.#dependence.push(dependence) - 1;
  }

  #step(code: number, a: Step, b = ZERO, c = ZERO): Step {
    const uses = this.#dependence;
    return this.#add(code, a, b, c, 0, uses[a] | uses[b] | uses[c] || codes.USES_INDICES);
  }

  #constant(value: number): Step {
    return this.#add(codes.CONSTANT, ZERO, ZERO, ZERO, value, 0);
  }

  #variable(position: number): Step {
    return this.#add(codes.VARIABLE, position, ZERO, ZERO, 0, codes.USES_VARIABLES);
  }

  #varies(step: Step): boolean {
    return (this.#dependence[step] & codes.USES_VARIABLES) !== 0;
  }

  /** Not a number for a step that is no constant. */
  #valueOf(step: Step): number {
    return this.#dependence[step] === 0 ? this.#values[step] : NaN;
  }

  #product(a: Step, b: Step): Step {
    return this.#varies(b) ? this.#step(codes.MULTIPLY, a, b) : this.#step(codes.MULTIPLY, b, a);
  }

  #power(base: Step, exponent: number): Step {
    return this.#step(codes.POWER, base, this.#constant(exponent));
  }

  #translate(node: NodeId): Step {
    const graph = this.#graph;
    const kind = graph.kind[node];
    const value = graph.value[node];
    // 0/0 may be anything.
    if (kind === "constant") return Number.isFinite(value) ? this.#constant(value) : this.#step(codes.DIVIDE, ZERO);
    if (kind === "index") return this.#add(codes.INDEX, value, ZERO, ZERO, 0, codes.USES_INDICES);
    if (kind === "variable") {
      const step = this.#variable(this.#placement.positionOf(value));
      return value === this.#placement.negated ? this.#step(codes.NEGATE, step) : step;
    }
    const args = graph.args[node];
    if (args.length === 0) return this.#foreignStep(node);
    let a = this.#of(args[0]);
    if (kind === "add") {
      for (let k = 1; k < args.length; k++) a = this.#step(codes.ADD, a, this.#of(args[k]));
      return a;
    }
    const b = args.length > 1 ? this.#of(args[1]) : ZERO;
    if (kind === "multiply") return this.#product(a, b);
    if (kind === "divide" && this.#varies(a) && !this.#varies(b))
      return this.#product(a, this.#step(codes.DIVIDE, this.#constant(1), b));
    if (kind === "divide" && this.#valueOf(a)) return this.#product(a, this.#power(b, -1));
    if (kind === "power" && this.#valueOf(b)) return this.#power(a, this.#valueOf(b));
    if (kind === "power" && this.#valueOf(a) > 0)
      return this.#step(codes.EXP, this.#product(this.#step(codes.LOG, a), b));
    if (kind === "length") return this.#length(node) ?? this.#power(a, 0.5);
    if (kind === "sqrt") return this.#power(a, 0.5);
    // The steps of b stay on the tape, so its domain still counts.
    if (kind === "given") return a;
    const code = CODES[kind];
    return code === undefined
      ? this.#foreignStep(node)
      : this.#step(code, a, b, args.length > 2 ? this.#of(args[2]) : ZERO);
  }

  /** A node that is linear in the variables, as a spline is in its coefficients, is written as that sum. */
  #foreignStep(node: NodeId): Step {
    const graph = this.#graph;
    const form = graph.dependsOn(node, ON_VARIABLES) ? linearForm(graph, node) : undefined;
    if (form)
      return [...form.coefficients].reduce(
        (sum, [j, weight]) => this.#step(codes.ADD, sum, this.#product(this.#of(weight), this.#of(graph.variable(j)))),
        this.#of(form.constant),
      );
    const operands = operandsOf(graph, node).map((operand) => this.#of(operand));
    const uses = operands.reduce((bits, operand) => bits | this.#dependence[operand], 0) || codes.USES_INDICES;
    const step = this.#add(codes.FOREIGN, ZERO, ZERO, this.#workspace.putList(operands), costOf(graph, node), uses);
    this.#foreign.set(step, node);
    return step;
  }

  /** The root of a plain sum of squares, as a chain of hypotenuses, whose relaxation sees that it is convex. */
  #length(node: NodeId): Step | undefined {
    const graph = this.#graph;
    const legs: Step[] = [];
    const waiting = [...graph.args[node]];
    for (let term = waiting.pop(); term !== undefined; term = waiting.pop()) {
      const args = graph.args[term];
      if (legs.length + waiting.length > this.#ofNode.size) return undefined;
      if (!graph.dependsOn(term, ON_VARIABLES)) legs.push(this.#power(this.#of(term), 0.5));
      else if (graph.kind[term] === "add") for (const argument of args) waiting.push(argument);
      else if (graph.kind[term] === "power" && graph.equals(args[1], 2)) legs.push(this.#of(args[0]));
      else return undefined;
    }
    return legs.length === 1
      ? this.#step(codes.ABS, legs[0])
      : legs.reduce((length, leg) => this.#step(codes.HYPOT, length, leg));
  }
}

/** Writes sign·node. With `less`, the variable at that position in the box is subtracted, which the node must not use. */
export function writeTape(
  graph: Graph,
  placement: Placement,
  workspace: SearchWorkspace,
  node: NodeId,
  sign: number,
  less?: number,
): Address {
  return new TapeWriter(graph, placement, workspace).write(node, sign, less);
}
