import {
  add,
  divide,
  exactly,
  isDefined,
  magnitude,
  multiply,
  negate,
  ONE,
  subtract,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { isLeaf, isTable, type Graph, type NodeId } from "./graph.ts";
import { OPERATORS, type OperatorName } from "./operators/index.ts";
import type { Algebra } from "./operators/operator.ts";
import type { Reader } from "./table.ts";

/** A function of one argument t, by its place in a `Jets`. */
export type Jet = number;

/** The jet of a node where the caller knows it, perhaps from those of earlier nodes. */
type Given = (node: NodeId, read: Reader<Jet>) => Jet | undefined;

/** Whole powers up to this one are multiplied out, so that they stay polynomials. */
const HIGHEST_WHOLE_POWER = 1024;

/**
 * Taylor series in interval arithmetic. Coefficient k of a jet holds f⁽ᵏ⁾(t)/k! for every t in a range, and is undefined
 * where that derivative may not exist. It is worked out when it is asked for, from the operators' own partials.
 */
export class Jets implements Algebra {
  /** Whether a corner at an end of the range may be passed over, as it may under an integral. */
  readonly ignoresEnds: boolean;
  readonly #known: Interval[][] = [];
  readonly #rules: ((k: number) => Interval)[] = [];
  /** Beyond these all coefficients are 0. */
  readonly #degrees: number[] = [];
  readonly #shared = new Map<string | number, Jet>();

  constructor(ignoresEnds = false) {
    this.ignoresEnds = ignoresEnds;
  }

  /** A jet with this range, whose further coefficients the rule gives. */
  define(range: Interval, rule: (k: number) => Interval, degree = Infinity): Jet {
    this.#rules.push(isDefined(range) ? rule : () => UNDEFINED);
    this.#degrees.push(degree);
    return this.#known.push([range]) - 1;
  }

  /** What does not change with t. */
  fixed(range: Interval): Jet {
    return range.low === range.high ? this.constant(range.low) : this.define(range, () => ZERO, 0);
  }

  /** t itself. */
  line(range: Interval): Jet {
    return this.define(range, () => ONE, 1);
  }

  constant(value: number): Jet {
    return this.#once(value, () => this.define(exactly(value), () => ZERO, 0));
  }

  isFixed(jet: Jet): boolean {
    return this.#degrees[jet] === 0;
  }

  at(jet: Jet, k: number): Interval {
    const known = this.#known[jet];
    if (k > this.#degrees[jet]) return isDefined(known[0]) ? ZERO : UNDEFINED;
    while (known.length <= k) known.push(this.#rules[jet](known.length));
    return known[k];
  }

  apply(name: OperatorName, a: Jet, b: Jet = a, c: Jet = a): Jet {
    return this.#once(`${name} ${a} ${b} ${c}`, () => this.#operate(name, a, b, c));
  }

  /** The jet of the last of `nodes`, which come arguments first. `given` has the leaves, and may have other nodes. */
  of(graph: Graph, nodes: readonly NodeId[], given: Given, order: number): Jet {
    return this.expand(graph, nodes, given, order)(nodes[nodes.length - 1]);
  }

  /** The jets of all of them. */
  expand(graph: Graph, nodes: readonly NodeId[], given: Given, order: number): Reader<Jet> {
    const jets = new Map<NodeId, Jet>();
    const read = (node: NodeId): Jet => jets.get(node) ?? given(node, read) ?? this.constant(graph.value[node]);
    for (const node of nodes) {
      const jet = given(node, read) ?? this.#ofNode(graph, node, read);
      // In this order no rule has to call a long chain of others.
      this.at(jet, order);
      jets.set(node, jet);
    }
    return read;
  }

  #ofNode(graph: Graph, node: NodeId, read: Reader<Jet>): Jet {
    const kind = graph.kind[node];
    if (isLeaf(kind)) return this.constant(kind === "constant" ? graph.value[node] : NaN);
    if (isTable(kind)) return graph.tableOf(node).jet(this, read);
    const args = graph.args[node].map(read);
    return kind === "add" ? this.#sum(args) : this.apply(kind, args[0], args[1], args[2]);
  }

  #once(key: string | number, make: () => Jet): Jet {
    const jet = this.#shared.get(key) ?? make();
    this.#shared.set(key, jet);
    return jet;
  }

  #sum(terms: readonly Jet[]): Jet {
    const rule = (k: number): Interval => terms.reduce((sum, term) => add(sum, this.at(term, k)), ZERO);
    const degree = terms.reduce((most, term) => Math.max(most, this.#degrees[term]), 0);
    return degree === 0 ? this.fixed(rule(0)) : this.define(rule(0), rule, degree);
  }

  /** Σ aⱼ·b₍ₖ₋ⱼ₎ from j = `first` on. */
  #convolve(a: Jet, b: Jet, k: number, first = 0): Interval {
    let sum = ZERO;
    for (let j = Math.max(first, k - this.#degrees[b]); j <= Math.min(k, this.#degrees[a]); j++)
      sum = add(sum, multiply(this.at(a, j), this.at(b, k - j)));
    return sum;
  }

  #operate(name: OperatorName, a: Jet, b: Jet, c: Jet): Jet {
    const [first, second] = [this.at(a, 0), this.at(b, 0)];
    const range = OPERATORS[name].enclose(first, second, this.at(c, 0));
    if (this.isFixed(a) && this.isFixed(b) && this.isFixed(c)) return this.fixed(range);
    if (name === "multiply" && magnitude(range) === 0 && [a, b].includes(this.constant(0)) && this.ignoresEnds)
      return this.constant(0);
    const [degreeA, degreeB] = [this.#degrees[a], this.#degrees[b]];
    const like = (jet: Jet): Jet => this.define(range, (k) => this.at(jet, k), this.#degrees[jet]);
    const rough = (): Jet => this.define(range, () => UNDEFINED);
    switch (name) {
      case "add":
        return this.#sum([a, b]);
      case "subtract":
        return this.define(range, (k) => subtract(this.at(a, k), this.at(b, k)), Math.max(degreeA, degreeB));
      case "negate":
        return this.define(range, (k) => negate(this.at(a, k)), degreeA);
      case "multiply":
        return this.define(range, (k) => this.#convolve(a, b, k), degreeA + degreeB);
      case "divide": {
        const rule = (k: number): Interval =>
          divide(subtract(this.at(a, k), this.#convolve(b, quotient, k, 1)), second);
        const quotient: Jet = this.define(range, rule, degreeB === 0 ? degreeA : Infinity);
        return quotient;
      }
      case "given":
        return like(a);
      case "select":
        if (first.low > 0 || first.high <= 0) return first.low > 0 ? b : c;
        return degreeA > 0
          ? rough()
          : this.define(range, (k) => OPERATORS.select.enclose(first, this.at(b, k), this.at(c, k)));
      case "abs": {
        const mayTouch = this.ignoresEnds && first.low < first.high;
        if (first.low > 0 || (mayTouch && first.low === 0)) return a;
        return first.high < 0 || (mayTouch && first.high === 0) ? this.apply("negate", a) : rough();
      }
      case "power": {
        const n = degreeB === 0 && second.low === second.high ? second.low : NaN;
        if (!(Number.isInteger(n) && n >= 0 && n <= HIGHEST_WHOLE_POWER)) break;
        if (n < 2) return n === 1 ? a : this.fixed(range);
        const halves = [n >> 1, n - (n >> 1)].map((half) => this.apply(name, a, this.constant(half)));
        return like(this.apply("multiply", halves[0], halves[1]));
      }
    }
    return OPERATORS[name].mayJump?.(first, second) ? rough() : this.#byChainRule(name, range, [a, b, c]);
  }

  #byChainRule(name: OperatorName, range: Interval, args: readonly [Jet, Jet, Jet]): Jet {
    let slopes: (readonly [argument: Jet, slope: Jet])[] | undefined;
    const value: Jet = this.define(range, (k) => {
      slopes ??= OPERATORS[name].partials.flatMap((rule, position) =>
        this.isFixed(args[position]) ? [] : [[args[position], rule(this, value, ...args)] as const],
      );
      let sum = ZERO;
      for (const [argument, slope] of slopes) {
        for (let j = 1; j <= Math.min(k, this.#degrees[argument]); j++)
          sum = add(sum, multiply(multiply(exactly(j), this.at(argument, j)), this.at(slope, k - j)));
      }
      return divide(sum, exactly(k));
    });
    return value;
  }
}
