import type { Graph, NodeId } from "../expression/graph.ts";
import { begin, Kept, kernels, put, putNumbers, reserve, take, type Address } from "../numeric/workspace/memory.ts";
import { writeTape } from "./tape.ts";

/** How many numbers are taken out of the kernels' memory at a time: as many as stay in the cache. */
const MOST_AT_ONCE = 2 ** 16;

/** Computes a row of `width` numbers at any number of index points. */
export class Evaluator {
  /** The kernels' `Program`. */
  readonly program: Kept;
  readonly #dimension: number;
  readonly #width: number;

  constructor(list: () => Address, dimension: number, width: number) {
    this.program = new Kept(list);
    this.#dimension = dimension;
    this.#width = width;
  }

  /** Writes a row for each point, and returns whether all are finite. An output in `OWN_COLUMN` goes to `own`. */
  evaluate(x: Float64Array, points: Float64Array, count: number, rows: Float64Array, own?: Float64Array): boolean {
    const width = this.#width;
    const most = count * width <= MOST_AT_ONCE ? count : Math.ceil(MOST_AT_ONCE / width);
    let finite = true;
    for (let first = 0; first < count; first += most) {
      const taken = Math.min(most, count - first);
      begin();
      const program = this.program.address;
      const from = put(first === 0 ? points : points.subarray(first * this.#dimension), taken * this.#dimension);
      const rowsAt = reserve(taken * width);
      const ownAt = own ? reserve(taken) : rowsAt;
      if (!kernels.evaluate(program, put(x), from, taken, rowsAt, ownAt)) finite = false;
      take(rowsAt, rows, taken * width, first * width);
      if (own) take(ownAt, own, taken, first);
    }
    return finite;
  }
}

/** Its rows have the value of each node. */
export function evaluatorOf(graph: Graph, nodes: readonly NodeId[], dimension: number): Evaluator {
  const tape = writeTape(graph, nodes);
  return new Evaluator(() => kernels.listValues(putNumbers(tape), dimension), dimension, nodes.length);
}
