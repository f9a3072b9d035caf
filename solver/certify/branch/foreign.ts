import type { Graph, NodeId } from "../../expression/graph.ts";
import { partialRangeOf, rangeOf, valueOf, type Reader } from "../../expression/nodes.ts";
import { between, isDefined, UNDEFINED, type Interval } from "../../numeric/intervals/interval.ts";

/** The nodes that the kernels have no code for. Their own records answer for them, so any operator can be searched. */
export class Foreigners {
  readonly #graph: Graph;
  /** For each tape, its foreign nodes by slot. */
  readonly #tapes: ReadonlyMap<number, NodeId>[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Returns the tape's number. */
  register(nodes: ReadonlyMap<number, NodeId>): number {
    return this.#tapes.push(nodes) - 1;
  }

  evaluate(tape: number, slot: number, numbers: Float64Array, at: number): number {
    const node = this.#nodeAt(tape, slot);
    const args = this.#graph.args[node];
    return valueOf(this.#graph, node, (argument) => numbers[at + args.indexOf(argument)]);
  }

  enclose(tape: number, slot: number, numbers: Float64Array, at: number): void {
    const node = this.#nodeAt(tape, slot);
    write(rangeOf(this.#graph, node, this.#reader(node, numbers, at)), numbers, at);
  }

  encloseSlopes(tape: number, slot: number, numbers: Float64Array, at: number): void {
    const graph = this.#graph;
    const node = this.#nodeAt(tape, slot);
    const readArgument = this.#reader(node, numbers, at);
    const value = rangeOf(graph, node, readArgument);
    const read: Reader<Interval> = (each) => (each === node ? value : readArgument(each));
    const slopes = graph.args[node].map((argument, position) => {
      const { low, high } = read(argument);
      return low < high && isDefined(value) ? partialRangeOf(graph, node, position, read) : UNDEFINED;
    });
    slopes.forEach((slope, position) => write(slope, numbers, at + 2 * position));
  }

  #nodeAt(tape: number, slot: number): NodeId {
    return this.#tapes[tape].get(slot) as NodeId;
  }

  #reader(node: NodeId, numbers: Float64Array, at: number): Reader<Interval> {
    const args = this.#graph.args[node];
    return (argument) => {
      const place = at + 2 * args.indexOf(argument);
      return between(numbers[place], numbers[place + 1]);
    };
  }
}

function write({ low, high }: Interval, numbers: Float64Array, at: number): void {
  numbers[at] = low;
  numbers[at + 1] = high;
}
