/** Memory is a stack that the kernels share with their callers, who empty it. Nothing is zeroed, and no access is checked. */
import { FLOOR_ADDRESS, TOP_ADDRESS } from "./codes.ts";
import { grew, outOfMemory } from "./host.ts";

/** Where the stack begins. */
export function bottom(): usize {
  return (__heap_base + 15) & ~15;
}

export function mark(): usize {
  return load<usize>(TOP_ADDRESS);
}

/** Frees all that was allocated since `mark` was taken, unless it has been kept. */
export function release(mark: usize): void {
  store<usize>(TOP_ADDRESS, max(mark, load<usize>(FLOOR_ADDRESS)));
}

/** Makes all that has been allocated last until the kernel returns. The scratch space among it is lost so long. */
export function keep(): void {
  store<usize>(FLOOR_ADDRESS, mark());
}

function grow(pages: i32): void {
  if (memory.grow(max(pages, memory.size() >> 1)) < 0 && memory.grow(pages) < 0) outOfMemory();
  grew();
}

export function allocate(bytes: usize): usize {
  const address = mark();
  const end = (u64(address) + u64(bytes) + 15) & ~15;
  const missing = i32((end + 0xffff) >> 16) - memory.size();
  if (missing > 0) grow(missing);
  store<usize>(TOP_ADDRESS, usize(end));
  return address;
}

/** Frees what lies between two marks, by moving down all that came after. Returns by how many bytes. */
export function closeGap(from: usize, to: usize): usize {
  memory.copy(from, to, mark() - to);
  release(mark() - (to - from));
  return to - from;
}

/** Where something lies that has been moved down by so many bytes. */
export function lowered<Thing>(thing: Thing, bytes: usize): Thing {
  return changetype<Thing>(changetype<usize>(thing) - bytes);
}

/** Numbers, one after another. A matrix is row-major. */
@unmanaged
export class Vector {
  [key: number]: f64;

  @inline @operator("[]") get(position: i32): f64 {
    return load<f64>(changetype<usize>(this) + (position << 3));
  }

  @inline @operator("[]=") set(position: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (position << 3), value);
  }

  /** The numbers at `position` and the next, for vector instructions. */
  @inline pair(position: i32): v128 {
    return v128.load(changetype<usize>(this) + (position << 3));
  }

  @inline setPair(position: i32, value: v128): void {
    v128.store(changetype<usize>(this) + (position << 3), value);
  }

  /** One of the first four pairs, by a constant. Its offset is part of the instruction, which counts in a long loop. */
  @inline nth(pair: i32): v128 {
    const address = changetype<usize>(this);
    if (pair === 0) return v128.load(address);
    return pair === 1 ? v128.load(address, 16) : pair === 2 ? v128.load(address, 32) : v128.load(address, 48);
  }

  @inline setNth(pair: i32, value: v128): void {
    const address = changetype<usize>(this);
    if (pair === 0) v128.store(address, value);
    else if (pair === 1) v128.store(address, value, 16);
    else if (pair === 2) v128.store(address, value, 32);
    else v128.store(address, value, 48);
  }

  /** A view of what follows `position`. */
  @inline from(position: i32): Vector {
    return changetype<Vector>(changetype<usize>(this) + (position << 3));
  }

  copy(source: Vector, length: i32): Vector {
    if (length > 16) memory.copy(changetype<usize>(this), changetype<usize>(source), length << 3);
    else for (let k = 0; k < length; k++) this[k] = source[k];
    return this;
  }

  clear(length: i32): Vector {
    if (length > 16) memory.fill(changetype<usize>(this), 0, length << 3);
    else for (let k = 0; k < length; k++) this[k] = 0;
    return this;
  }
}

export function newVector(length: i32): Vector {
  if (u32(length) >= 1 << 28) outOfMemory();
  return changetype<Vector>(allocate(length << 3));
}

/** A vector that moves when it needs more room. It grows by doubling, so it is kept only a few times. */
@unmanaged
export class Growing {
  numbers: Vector;

  constructor(private capacity: i32) {
    this.numbers = newVector(capacity);
  }

  /** Makes room for `more` numbers after the first `used`, and returns that room. */
  after(used: i32, more: i32): Vector {
    if (used + more > this.capacity) {
      this.capacity = max(used + more, 2 * this.capacity);
      this.numbers = newVector(this.capacity).copy(this.numbers, used);
      keep();
    }
    return this.numbers.from(used);
  }
}

/** Whole numbers, after their count. */
@unmanaged
export class List {
  [key: number]: i32;
  length: i32 = 0;

  @inline @operator("[]") get(position: i32): i32 {
    return load<i32>(changetype<usize>(this) + (position << 2), 4);
  }

  @inline @operator("[]=") set(position: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (position << 2), value, 4);
  }

  @inline push(value: i32): void {
    this[this.length++] = value;
  }

  includes(value: i32): bool {
    for (let k = 0; k < this.length; k++) if (this[k] === value) return true;
    return false;
  }

  remove(position: i32): void {
    this.length--;
    for (let k = position; k < this.length; k++) this[k] = this[k + 1];
  }

  fill(value: i32, length: i32): List {
    this.length = length;
    for (let k = 0; k < length; k++) this[k] = value;
    return this;
  }
}

export function newList(capacity: i32): List {
  const list = changetype<List>(allocate((capacity + 1) << 2));
  list.length = 0;
  return list;
}
