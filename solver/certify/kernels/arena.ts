/** All that a proof holds lies on one stack. */
import { allocate, bottom, mark, release, Vector } from "../../numeric/kernels/memory.ts";

let floor: usize = 0;

export function empty(): void {
  floor = bottom();
  release(floor);
}

/** Keeps all that has been allocated until the arena is emptied. Nodes are loaded in the midst of other work. */
export function keep(): void {
  floor = mark();
}

/** Frees what was allocated since a mark was taken, unless it is kept. */
export function rewind(to: usize): void {
  release(max(to, floor));
}

/** A list that grows. It does so on top of the stack, so it must not outlive a mark that was taken before a `push`. */
@unmanaged
export class Items<Item> {
  [key: number]: Item;
  length: i32 = 0;
  data: usize;

  constructor(private capacity: i32) {
    this.data = allocate(capacity * sizeof<Item>());
  }

  @inline @operator("[]") get(position: i32): Item {
    return load<Item>(this.data + position * sizeof<Item>());
  }

  @inline @operator("[]=") set(position: i32, item: Item): void {
    store<Item>(this.data + position * sizeof<Item>(), item);
  }

  /** The same memory, as numbers. */
  @inline get numbers(): Vector {
    return changetype<Vector>(this.data);
  }

  push(item: Item): Items<Item> {
    if (this.length === this.capacity) {
      this.capacity = 2 * this.capacity + 4;
      const data = allocate(this.capacity * sizeof<Item>());
      memory.copy(data, this.data, this.length * sizeof<Item>());
      this.data = data;
    }
    this[this.length++] = item;
    return this;
  }

  append(others: Items<Item>): Items<Item> {
    for (let k = 0; k < others.length; k++) this.push(others[k]);
    return this;
  }

  copy(): Items<Item> {
    return new Items<Item>(this.length).append(this);
  }
}
