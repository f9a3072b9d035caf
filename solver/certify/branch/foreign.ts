import type { Graph, NodeId } from "../../expression/graph.ts";
import { partialRangeOf, rangeOf, valueOf, type Reader } from "../../expression/nodes.ts";
import { add, between, exactly, isDefined, UNDEFINED, ZERO, type Interval } from "../../numeric/intervals/interval.ts";

/** The arguments of a node that pass to and from the kernels: each once, and no constant. */
export function operandsOf(graph: Graph, node: NodeId): NodeId[] {
  return [...new Set(graph.args[node])].filter((argument) => !graph.isConstant(argument));
}

/** What a call to the host counts for, beside a multiplication: for each operand, and for enclosing an integral. */
const CALL_COST = { operand: 40, integral: 100_000 };

export function costOf(graph: Graph, node: NodeId): number {
  return graph.kind[node] === "integral" ? CALL_COST.integral : CALL_COST.operand * operandsOf(graph, node).length;
}

interface Foreigner {
  readonly node: NodeId;
  /** The position of each operand. */
  readonly places: ReadonlyMap<NodeId, number>;
}

/** The nodes that the kernels have no code for. Their own records answer for them, so any operator can be searched. */
export class Foreigners {
  readonly #graph: Graph;
  /** For each tape, its foreign nodes by step. */
  readonly #tapes: Foreigner[][] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Returns the tape's number. */
  register(nodes: ReadonlyMap<number, NodeId>): number {
    const byStep: Foreigner[] = [];
    for (const [step, node] of nodes)
      byStep[step] = { node, places: new Map(operandsOf(this.#graph, node).map((operand, k) => [operand, k])) };
    return this.#tapes.push(byStep) - 1;
  }

  evaluate(tape: number, step: number, numbers: Float64Array, at: number): number {
    const { node, places } = this.#tapes[tape][step];
    return valueOf(this.#graph, node, (argument) => {
      const place = places.get(argument);
      return place === undefined ? this.#graph.value[argument] : numbers[at + place];
    });
  }

  enclose(tape: number, step: number, numbers: Float64Array, at: number): void {
    const foreigner = this.#tapes[tape][step];
    write(rangeOf(this.#graph, foreigner.node, this.#reader(foreigner, numbers, at)), numbers, at);
  }

  encloseSlopes(tape: number, step: number, numbers: Float64Array, at: number): void {
    const graph = this.#graph;
    const { node, places } = this.#tapes[tape][step];
    const readArgument = this.#reader({ node, places }, numbers, at);
    const value = rangeOf(graph, node, readArgument);
    const read: Reader<Interval> = (each) => (each === node ? value : readArgument(each));
    const slopes = new Array<Interval>(places.size).fill(isDefined(value) ? ZERO : UNDEFINED);
    graph.args[node].forEach((argument, position) => {
      const [place, { low, high }] = [places.get(argument), read(argument)];
      if (place !== undefined && low < high)
        slopes[place] = add(slopes[place], partialRangeOf(graph, node, position, read));
    });
    slopes.forEach((slope, place) => write(slope, numbers, at + 2 * place));
  }

  #reader({ places }: Foreigner, numbers: Float64Array, at: number): Reader<Interval> {
    return (argument) => {
      const place = places.get(argument);
      return place === undefined
        ? exactly(this.#graph.value[argument])
        : between(numbers[at + 2 * place], numbers[at + 2 * place + 1]);
    };
  }
}

function write({ low, high }: Interval, numbers: Float64Array, at: number): void {
  numbers[at] = low;
  numbers[at + 1] = high;
}
