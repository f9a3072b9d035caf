import { Items } from "../arena.ts";
import { Box, Interval } from "../interval.ts";
import { Program } from "../tape/program.ts";

/** A box of the index set, in one case of the switches. */
@unmanaged
export class Part {
  depth: i32 = 0;
  /** The bound, and the error of the model, on the box that this one was cut from. */
  bound: f64 = Infinity;
  error: f64 = Infinity;

  constructor(
    public program: Program,
    public box: Box,
  ) {}

  precedes(other: Part): bool {
    return this.bound > other.bound || (this.bound === other.bound && this.depth > other.depth);
  }
}

/** The parts that wait, as a binary heap. The memory of those that are done is used again. */
@unmanaged
export class Queue {
  private heap: Items<Part> = new Items<Part>(16);
  private spare: Items<Part> = new Items<Part>(16);

  get size(): i32 {
    return this.heap.length;
  }

  /** Adds a part one level below `parent`, and gives its box to be cut down. */
  add(parent: Part, program: Program, bound: f64, error: f64): Box {
    const spare = this.spare;
    const part = spare.length > 0 ? spare[--spare.length] : new Part(program, new Items<Interval>(parent.box.length));
    part.program = program;
    part.box.length = 0;
    part.depth = parent.depth + 1;
    part.bound = bound;
    part.error = error;
    const heap = this.heap.push(part);
    let place = heap.length - 1;
    for (; place > 0 && part.precedes(heap[(place - 1) >> 1]); place = (place - 1) >> 1)
      heap[place] = heap[(place - 1) >> 1];
    heap[place] = part;
    return part.box.append(parent.box);
  }

  pop(): Part {
    const heap = this.heap;
    const first = heap[0];
    const last = heap[--heap.length];
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
      if (!heap[child].precedes(last)) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    return first;
  }

  recycle(part: Part): void {
    this.spare.push(part);
  }
}
