import { allocate } from "../../numeric/kernels/memory.ts";

/** A list that grows. The room that it outgrows is freed only with all else. */
@unmanaged
export class Stack<Item> {
  [key: number]: Item;
  length: i32 = 0;
  private capacity: i32;
  private items: usize;

  constructor(capacity: i32 = 8) {
    this.capacity = capacity;
    this.items = allocate(usize(capacity) * sizeof<Item>());
  }

  @inline @operator("[]") get(position: i32): Item {
    return load<Item>(this.items + usize(position) * sizeof<Item>());
  }

  @inline @operator("[]=") set(position: i32, item: Item): void {
    store<Item>(this.items + usize(position) * sizeof<Item>(), item);
  }

  push(item: Item): void {
    if (this.length === this.capacity) this.reserve(1);
    this.set(this.length++, item);
  }

  @inline pop(): Item {
    return this.get(--this.length);
  }

  /** Makes room for `count` more. */
  reserve(count: i32): void {
    if (this.length + count <= this.capacity) return;
    const old = this.items;
    this.capacity = 2 * this.capacity + count;
    this.items = allocate(usize(this.capacity) * sizeof<Item>());
    memory.copy(this.items, old, usize(this.length) * sizeof<Item>());
  }
}
