import { allocate, List, newList, Vector } from "../../../numeric/kernels/memory.ts";
import { Box, Space } from "./box.ts";
import { lesser } from "./outward.ts";
import { ORIGIN_LENGTH } from "./pseudo-costs.ts";

/** How many boxes may wait beyond the heap. A search that goes depth first keeps one for each split on its path. */
const DEEPEST = 20_000;

/**
 * The boxes that wait, each with its cuts: a heap by their bounds, and a stack that is served first. Once the heap
 * is full, all go on the stack. The search is then depth first, and takes no more memory.
 */
@unmanaged
export class Queue {
  private heap: List = newList(256);
  private heapRoom: i32 = 256;
  private readonly stack: List = newList(DEEPEST);
  /** Records that are free, each holding the address of the next. */
  private spare: usize = 0;
  /** How many numbers a box takes. */
  private readonly numbers: i32;
  private readonly recordBytes: i32;
  private readonly mostWaiting: i32;

  constructor(
    private readonly space: Space,
    mostCuts: i32,
    mostBytes: f64,
  ) {
    const numbers = 2 * space.size + ORIGIN_LENGTH;
    const recordBytes = 8 * numbers + 4 * (mostCuts + 1);
    this.numbers = numbers;
    this.recordBytes = recordBytes;
    this.mostWaiting = i32(mostBytes / f64(recordBytes + 32));
  }

  get count(): i32 {
    return this.heap.length + this.stack.length;
  }

  /** The least bound of any box that waits. */
  get bound(): f64 {
    let least = this.heap.length > 0 ? this.key(this.heap[0]) : Infinity;
    for (let k = 0; k < this.stack.length; k++) least = lesser(least, this.key(this.stack[k]));
    return least;
  }

  /** Returns false where there is no room. */
  push(box: Box, cuts: List, isNext: bool): bool {
    const isStacked = isNext || this.heap.length >= this.mostWaiting;
    if (isStacked && this.stack.length === DEEPEST) return false;
    const record = this.spare || allocate(this.recordBytes);
    if (this.spare) this.spare = load<usize>(record);
    changetype<Vector>(record).copy(box.low, this.numbers);
    memory.copy(record + 8 * this.numbers, changetype<usize>(cuts), 4 * (cuts.length + 1));
    if (isStacked) this.stack.push(i32(record));
    else this.insert(i32(record));
    return true;
  }

  pop(box: Box, cuts: List): void {
    const record = usize(this.stack.length > 0 ? this.stack[--this.stack.length] : this.takeLeast());
    box.low.copy(changetype<Vector>(record), this.numbers);
    const kept = record + 8 * this.numbers;
    memory.copy(changetype<usize>(cuts), kept, 4 * (changetype<List>(kept).length + 1));
    store<usize>(record, this.spare);
    this.spare = record;
  }

  private key(record: i32): f64 {
    return changetype<Vector>(record)[this.space.goal];
  }

  private insert(record: i32): void {
    if (this.heap.length === this.heapRoom) {
      const larger = newList(2 * this.heapRoom);
      memory.copy(changetype<usize>(larger), changetype<usize>(this.heap), 4 * (this.heapRoom + 1));
      this.heap = larger;
      this.heapRoom *= 2;
    }
    const heap = this.heap;
    let at = heap.length++;
    for (; at > 0 && this.key(heap[(at - 1) >> 1]) > this.key(record); at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = record;
  }

  private takeLeast(): i32 {
    const heap = this.heap;
    const least = heap[0];
    const last = heap[--heap.length];
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.key(heap[child + 1]) < this.key(heap[child])) child++;
      if (this.key(heap[child]) >= this.key(last)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return least;
  }
}
