/** The one instance of the proof's kernels. It holds the nodes of one graph at one x, and fetches them as it needs them. */
import { ON_INDICES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { rangeOf, valueOf } from "../../expression/nodes.ts";
import { OPERATORS, type OperatorName } from "../../expression/operators/index.ts";
import type { Operator } from "../../expression/operators/operator.ts";
import { derivativeWeights } from "../../numeric/intervals/chebyshev.ts";
import { between, EVERYTHING, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { CONSTANT, INDEX, SPLINE } from "../../numeric/kernels/codes.ts";
import { spend } from "../../numeric/watch.ts";
import { compileKernels, instantiateKernels, type Memory } from "../../numeric/workspace/instance.ts";
import { BINARY, type Kernels } from "../kernels.generated.ts";
import { INTEGRAL } from "../kernels/codes.ts";
import { expandByJets } from "./jets.ts";

export type Address = number;

export interface Resident {
  readonly graph: Graph;
  readonly x: Float64Array;
}

const QUESTIONS = [
  "narrow",
  "admit",
  "isNonzero",
  "excludes",
  "lacksCondition",
  "quotientNearZero",
  "errorOfRule",
  "splinePieces",
  "switchAt",
  "assume",
  "highestFace",
  "report",
  "visit",
] as const;

/** What the kernels ask during a search: see `kernels/host.ts`. */
export type Answers = Record<(typeof QUESTIONS)[number], (subject: number, at: Address) => unknown>;

/** Memory cannot shrink, so an instance that grew past this is not used again. */
const LARGE_BYTES = 2 ** 26;

let compiled: object | undefined;
let current: Workspace | undefined;

export class Workspace {
  readonly kernels: Kernels & Memory;
  numbers = new Float64Array(0);
  #integers = new Int32Array(0);
  #resident: Resident | undefined;
  #answers: Answers | undefined;
  readonly #codes: Partial<Record<NodeKind, number>> = { index: INDEX, spline: SPLINE, integral: INTEGRAL };
  /** By code. */
  readonly #names: OperatorName[] = [];
  readonly #operators: Operator[] = [];

  private constructor() {
    for (const name of Object.keys(OPERATORS) as OperatorName[]) {
      const code = (this.#codes[name] = OPERATORS[name].code);
      this.#names[code] = name;
      this.#operators[code] = OPERATORS[name];
    }
    const host = this.#host();
    for (const question of QUESTIONS) host[question] = (subject, at) => this.#answers?.[question](subject, at);
    compiled ??= compileKernels(BINARY);
    this.kernels = instantiateKernels<Kernels>(compiled, host);
    this.#renewViews();
  }

  /** The workspace, with the nodes of any other resident cleared out. */
  static of(resident: Resident): Workspace {
    current ??= new Workspace();
    if (current.#resident === resident) return current;
    if (current.#answers !== undefined) throw new Error("A search is still using the proof's kernels.");
    current.#resident = resident;
    current.kernels.clear();
    return current;
  }

  /** Lets go of the resident's graph, and of the memory if there is much of it. */
  static vacate(): void {
    if (current === undefined) return;
    current.#resident = undefined;
    if (current.numbers.byteLength > LARGE_BYTES) current = undefined;
  }

  /** Runs a search, and then frees all that was reserved from an address on. */
  search(answers: Answers, from: Address, run: () => number): number {
    this.#answers = answers;
    try {
      return run();
    } finally {
      this.#answers = undefined;
      this.kernels.free(from);
    }
  }

  put(values: ArrayLike<number>): Address {
    const address = this.kernels.reserve(8 * values.length);
    this.numbers.set(values, address >> 3);
    return address;
  }

  /** `place` counts numbers from the address. */
  interval(address: Address, place = 0): Interval {
    const at = (address >> 3) + place;
    return between(this.numbers[at], this.numbers[at + 1]);
  }

  setInterval(address: Address, place: number, { low, high }: Interval): void {
    this.numbers[(address >> 3) + place] = low;
    this.numbers[(address >> 3) + place + 1] = high;
  }

  /** Of a node under the root that was enclosed last. */
  readonly lastRange = (node: NodeId): Interval => this.interval(this.kernels.lastOf(node));

  readonly lastValue = (node: NodeId): number => {
    const address = this.kernels.lastOf(node);
    return this.numbers[(address >> 3) + 2];
  };

  #host(): Record<string, (subject: number, at: number, second: number) => unknown> {
    const operators = this.#operators;
    const graph = (): Graph => (this.#resident as Resident).graph;
    return {
      grew: () => this.#renewViews(),
      spend,
      evaluate: (code, a, b) => operators[code].evaluate(a, b, 0),
      describe: (node, entry) => this.#describe(this.#resident as Resident, node, entry),
      evaluateNode: (node, at) => {
        const value = valueOf(graph(), node, this.lastValue);
        this.numbers[at >> 3] = value;
      },
      encloseNode: (node, at) => this.setInterval(at, 0, rangeOf(graph(), node, this.lastRange)),
      encloseOperator: (code, at) =>
        this.setInterval(at, 0, operators[code].enclose(this.interval(at), this.interval(at, 2), ZERO)),
      domainOf: (code, at) => this.setInterval(at, 0, operators[code].domain ?? EVERYTHING),
      expandByJets: (code, at) => this.#expandByJets(this.#names[code], at),
      ruleOf: (node, at) => {
        const rule = integralAt(graph(), node).byRule(graph().exact);
        this.numbers[at >> 3] = rule;
      },
      weighChebyshevs: (node, at) => {
        const { args, value } = graph();
        const weights = derivativeWeights(value[args[node][1]], value[args[node][2]]);
        weights.forEach((weight, k) => this.setInterval(at, 2 * k, weight));
        return weights.length;
      },
    };
  }

  #describe({ graph, x }: Resident, node: NodeId, entry: Address): void {
    const kind = graph.kind[node];
    const args = graph.args[node];
    const number = kind === "variable" ? x[graph.value[node]] : graph.value[node];
    const isFixed = (graph.dependence[node] & ON_INDICES) === 0;
    const list = this.kernels.define(entry, node, this.#codes[kind] ?? CONSTANT, number, isFixed, args.length) >> 2;
    const integers = this.#integers;
    for (let k = 0; k < args.length; k++) integers[list + 1 + k] = args[k];
  }

  #expandByJets(name: OperatorName, at: Address): number {
    const [centre, scale, order] = this.numbers.subarray((at >> 3) + 4, (at >> 3) + 7);
    const expansion = { span: this.interval(at), second: this.interval(at, 2), centre, scale, order };
    const { coefficients, error } = expandByJets(name, expansion);
    this.numbers.set([error, ...coefficients], at >> 3);
    return coefficients.length;
  }

  #renewViews(): void {
    this.numbers = new Float64Array(this.kernels.memory.buffer);
    this.#integers = new Int32Array(this.kernels.memory.buffer);
  }
}
