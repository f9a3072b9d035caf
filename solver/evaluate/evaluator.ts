import { begin, Kept, kernels, put, putList, putNumbers, reserve, take } from "../numeric/workspace/memory.ts";
import { spend } from "../numeric/watch.ts";
import type { Graph, NodeId } from "../expression/graph.ts";
import { writeListing } from "./listing.ts";

/** Where a row has room for more than the outputs, the column of each. */
export interface Layout {
  readonly width: number;
  readonly columns: readonly number[];
}

/** How many numbers are taken out of the kernels' memory at a time: as many as stay in the cache. */
const MOST_AT_ONCE = 2 ** 16;
/** How much is computed between two looks at the clock. */
const MOST_WORK_AT_ONCE = 2 ** 25;

/** Evaluates some nodes at any number of index points. */
export class Evaluator {
  /** The kernels' `Program`. */
  readonly program: Kept;
  readonly #dimension: number;
  readonly #width: number;
  /** About how many multiplications it takes for an x, and for each point. */
  readonly #work: { readonly once: number; readonly each: number };

  constructor(graph: Graph, nodes: readonly NodeId[], dimension: number, layout?: Layout) {
    const { scalars, variables, hoisted, steps, weights, operands, registerCount } = writeListing(graph, nodes);
    const width = (this.#width = layout?.width ?? nodes.length);
    const outputs: number[] = [];
    for (let k = 0; k < operands.length; k++) outputs.push(operands[k], layout ? layout.columns[k] : k);
    this.#dimension = dimension;
    this.#work = { once: hoisted.length, each: steps.length + weights.length };
    this.program = new Kept(() =>
      kernels.createProgram(
        putNumbers(scalars),
        scalars.length,
        putList(variables),
        putList(hoisted),
        putList(steps),
        putList(weights),
        putList(outputs),
        registerCount,
        dimension,
        width,
      ),
    );
  }

  /** Writes a row for each point, and returns whether all are finite. An output in `OWN_COLUMN` goes to `own`. */
  evaluate(x: Float64Array, points: Float64Array, count: number, rows: Float64Array, own?: Float64Array): boolean {
    const width = this.#width;
    const { once, each } = this.#work;
    const most = Math.ceil(Math.min(MOST_AT_ONCE / width, MOST_WORK_AT_ONCE / each, count));
    let finite = true;
    for (let first = 0; first < count; first += most) {
      const taken = Math.min(most, count - first);
      spend(once + taken * each);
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
