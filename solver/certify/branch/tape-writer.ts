/** Writes an expression as the steps of `kernels/tape.ts`. Every rewriting here is exact over the reals. */
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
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

interface Step {
  readonly code: number;
  readonly operands: readonly Step[];
  /** A constant, an axis, a position in the box, or a foreign node. */
  readonly value: number;
  readonly dependence: number;
  readonly isLinear: boolean;
  slot: number;
}

/** The three parts of a tape, by what a step depends on. */
const PARTS = [[0, ON_INDICES], [ON_VARIABLES], [ON_VARIABLES | ON_INDICES]];

export class TapeWriter {
  readonly #graph: Graph;
  readonly #placement: Placement;
  readonly #steps: Step[] = [];
  readonly #root: Step;
  readonly #ofNode = new Map<NodeId, Step>();

  /** Writes sign·node. With `less`, the variable at that position in the box is subtracted. */
  constructor(graph: Graph, placement: Placement, node: NodeId, sign: number, less?: number) {
    this.#graph = graph;
    this.#placement = placement;
    // The arguments that a step does not have point at this one.
    this.#constant(0);
    const signed = sign > 0 ? this.#of(node) : this.#step(codes.NEGATE, [this.#of(node)]);
    this.#root = less === undefined ? signed : this.#step(codes.SUBTRACT, [signed, this.#variable(less)]);
  }

  get isLinear(): boolean {
    return this.#root.isLinear;
  }

  /** How many steps it has. */
  get size(): number {
    return this.#steps.length;
  }

  /** The positions of the variables that it uses; with `curved`, of those under a step that is not linear. */
  variables(curved: boolean): number[] {
    const marked = new Set<Step>();
    for (const step of this.#steps.toReversed())
      if (!curved || marked.has(step) || !keepsLinear(step.code, step.operands))
        for (const operand of step.operands) marked.add(operand);
    if (!curved) marked.add(this.#root);
    return [...marked].filter(({ code }) => code === codes.VARIABLE).map(({ value }) => value);
  }

  put(workspace: SearchWorkspace, foreigners: Foreigners): Address {
    const parts = PARTS.map((part) => this.#steps.filter(({ dependence }) => part.includes(dependence)));
    const ordered = parts.flat();
    ordered.forEach((step, slot) => (step.slot = slot));
    const words: number[] = [];
    const carried = new Set(this.#root.dependence === ON_INDICES ? [this.#root.slot] : []);
    const foreign = new Map<number, NodeId>();
    for (const { code, operands, value, dependence, slot } of ordered) {
      const slots = operands.map((operand) => operand.slot);
      if (code === codes.FOREIGN) {
        foreign.set(slot, value);
        words.push(code, 0, 0, workspace.putList(slots));
      } else if (code === codes.INDEX || code === codes.VARIABLE) words.push(code, value, 0, 0);
      else words.push(code, slots[0] ?? 0, slots[1] ?? 0, slots[2] ?? 0);
      if (dependence & ON_VARIABLES)
        for (const operand of operands) if (operand.dependence === ON_INDICES) carried.add(operand.slot);
    }
    return workspace.kernels.createTape(
      foreigners.register(foreign),
      workspace.putList(words),
      workspace.put(
        ordered.map(({ code, value }) =>
          code === codes.FOREIGN ? costOf(this.#graph, value) : code === codes.CONSTANT ? value : 0,
        ),
      ),
      workspace.putList([...carried]),
      parts[0].length,
      parts[0].length + parts[1].length,
      this.#root.slot,
    );
  }

  #of(node: NodeId): Step {
    if (!this.#ofNode.has(node))
      for (const each of this.#graph.reachable([node]))
        if (!this.#ofNode.has(each)) this.#ofNode.set(each, this.#translate(each));
    return this.#ofNode.get(node) as Step;
  }

  #add(code: number, operands: readonly Step[], value: number, dependence: number): Step {
    const isLinear = keepsLinear(code, operands) && operands.every((operand) => operand.isLinear);
    const step = { code, operands, value, dependence, isLinear, slot: 0 };
    this.#steps.push(step);
    return step;
  }

  /** A step on constants alone is enclosed with those that use an index. */
  #step(code: number, operands: readonly Step[], value = 0): Step {
    let dependence = 0;
    for (const operand of operands) dependence |= operand.dependence;
    return this.#add(code, operands, value, dependence || ON_INDICES);
  }

  #constant(value: number): Step {
    return this.#add(codes.CONSTANT, [], value, 0);
  }

  #variable(position: number): Step {
    const known = this.#steps.find(({ code, value }) => code === codes.VARIABLE && value === position);
    return known ?? this.#add(codes.VARIABLE, [], position, ON_VARIABLES);
  }

  #product(a: Step, b: Step): Step {
    return this.#step(codes.MULTIPLY, b.dependence & ON_VARIABLES ? [a, b] : [b, a]);
  }

  #power(base: Step, exponent: number): Step {
    return this.#step(codes.POWER, [base, this.#constant(exponent)]);
  }

  #translate(node: NodeId): Step {
    const graph = this.#graph;
    const [kind, value] = [graph.kind[node], graph.value[node]];
    if (kind === "constant") return Number.isFinite(value) ? this.#constant(value) : this.#undefined();
    if (kind === "index") return this.#add(codes.INDEX, [], value, ON_INDICES);
    if (kind === "variable") {
      const step = this.#add(codes.VARIABLE, [], this.#placement.positionOf(value), ON_VARIABLES);
      return value === this.#placement.negated ? this.#step(codes.NEGATE, [step]) : step;
    }
    const operands = graph.args[node].map((argument) => this.#of(argument));
    const [a, b] = operands;
    if (kind === "add") return operands.reduce((sum, term) => this.#step(codes.ADD, [sum, term]));
    if (kind === "multiply") return this.#product(a, b);
    if (kind === "divide" && !(b.dependence & ON_VARIABLES) && a.dependence & ON_VARIABLES)
      return this.#product(a, this.#step(codes.DIVIDE, [this.#constant(1), b]));
    if (kind === "divide" && a.code === codes.CONSTANT && a.value !== 0) return this.#product(a, this.#power(b, -1));
    if (kind === "power" && b.code === codes.CONSTANT && b.value !== 0) return this.#power(a, b.value);
    if (kind === "power" && a.code === codes.CONSTANT && a.value > 0)
      return this.#step(codes.EXP, [this.#product(this.#step(codes.LOG, [a]), b)]);
    if (kind === "length") return this.#length(node) ?? this.#power(a, 0.5);
    if (kind === "sqrt") return this.#power(a, 0.5);
    // The steps of b stay on the tape, so its domain still counts.
    if (kind === "given") return a;
    const code = CODES[kind];
    return code === undefined ? this.#foreign(node) : this.#step(code, operands);
  }

  /** A node that is linear in the variables, as a spline is in its coefficients, is written as that sum. */
  #foreign(node: NodeId): Step {
    const graph = this.#graph;
    const form = graph.dependsOn(node, ON_VARIABLES) ? linearForm(graph, node) : undefined;
    if (!form)
      return this.#step(
        codes.FOREIGN,
        operandsOf(graph, node).map((operand) => this.#of(operand)),
        node,
      );
    return [...form.coefficients].reduce(
      (sum, [j, weight]) => this.#step(codes.ADD, [sum, this.#product(this.#of(weight), this.#of(graph.variable(j)))]),
      this.#of(form.constant),
    );
  }

  /** A step that may be anything. */
  #undefined(): Step {
    return this.#step(codes.DIVIDE, [this.#constant(0), this.#constant(0)]);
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
      ? this.#step(codes.ABS, legs)
      : legs.reduce((length, leg) => this.#step(codes.HYPOT, [length, leg]));
  }
}

/** Whether a step is linear in those of its operands that use a variable. */
function keepsLinear(code: number, operands: readonly Step[]): boolean {
  if (code <= codes.NEGATE) return true;
  const varying = operands.filter(({ dependence }) => dependence & ON_VARIABLES);
  if (code === codes.SELECT) return varying[0] !== operands[0];
  return varying.length <= (code === codes.MULTIPLY ? 1 : 0);
}
