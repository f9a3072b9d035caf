/**
 * The way into the kernels. Their memory is scratch space: a caller begins, puts its arguments there, calls, and takes
 * the results out. An address is good until the next `begin`, so nothing there needs to be freed. A `begin` within a
 * callback spares what the waiting kernel holds.
 */
import { FLOOR_ADDRESS, TOP_ADDRESS } from "../kernels/codes.ts";
import { clamp } from "../dense.ts";
import { spend } from "../watch.ts";
import { instantiate, outOfMemory } from "./instance.ts";

export type Address = number;

export const NULL: Address = 0;

/** Its arguments and its answer are addresses or whole numbers. */
export type Callback = (a: number, b: number, c: number, d: number, e: number) => unknown;

const TOP = TOP_ADDRESS / 4;
const FLOOR = FLOOR_ADDRESS / 4;
/** Memory cannot shrink, so past this size it is replaced when the chance comes. */
const LARGE_BYTES = 2 ** 28;
/** What is kept is dropped once it fills its budget, which is this many times what had to be loaded again last time. */
const KEPT_BUDGET = { least: 2 ** 21, most: 2 ** 29, spare: 4 };
/** What a call of a kernel costs at the least, in multiplications. */
const WORK_OF_A_CALL = 500;
/** Up to this many numbers are copied one by one, which is quicker than making a view. */
const FEW = 6;

let stopRule: (() => boolean) | undefined;
const callbacks: Callback[] = [];
/** Where the memory of the kernel that waits for a callback ends; NULL where none waits. */
let heldUpTo = NULL;
const HOST = {
  mustStop: (): boolean => stopRule?.() ?? false,
  now: (): number => performance.now(),
  grew: renewViews,
  spend,
  callBack,
};

export let kernels = instantiate(HOST);
let numbers: Float64Array;
let integers: Int32Array;
/** How many numbers the memory holds. */
let capacity: number;
let keptUpTo = kernels.bottom();
let generation = 0;
let budget = KEPT_BUDGET.least;
let reloadedBytes = 0;

/** Growing the memory empties the views of it. */
function renewViews(): void {
  numbers = new Float64Array(kernels.memory.buffer);
  integers = new Int32Array(kernels.memory.buffer);
  capacity = numbers.length;
}

renewViews();

/** Drops all that is kept. It is loaded again when it is next needed. */
export function forgetKept(): void {
  if (8 * capacity > LARGE_BYTES) {
    kernels = instantiate(HOST);
    renewViews();
  }
  keptUpTo = kernels.bottom();
  generation++;
  budget = clamp(KEPT_BUDGET.spare * reloadedBytes, KEPT_BUDGET.least, KEPT_BUDGET.most);
  reloadedBytes = 0;
}

/** Long kernels ask `shouldStop` from time to time. It must not call the kernels itself. */
export function begin(shouldStop?: () => boolean): void {
  // The last call has at least read all that it was given.
  spend(WORK_OF_A_CALL + Math.max(0, (integers[TOP] - (heldUpTo || keptUpTo)) >> 3));
  if (heldUpTo === NULL) {
    if (keptUpTo > budget) forgetKept();
    integers[FLOOR] = keptUpTo;
    if (callbacks.length > 0) callbacks.length = 0;
  }
  integers[TOP] = Math.max(heldUpTo, integers[FLOOR]);
  stopRule = shouldStop;
}

/** The number by which the kernel that is about to run can call `answer`. */
export function callback(answer: Callback): number {
  return callbacks.push(answer) - 1;
}

function callBack(which: number, a: number, b: number, c: number, d: number, e: number): unknown {
  const enclosing = heldUpTo;
  const rule = stopRule;
  heldUpTo = integers[TOP];
  try {
    return callbacks[which](a, b, c, d, e);
  } finally {
    heldUpTo = enclosing;
    stopRule = rule;
  }
}

/** Room for `count` numbers. */
export function reserve(count: number): Address {
  const address = integers[TOP];
  if (count + 2 < capacity - (address >> 3)) integers[TOP] = address + ((8 * count + 15) & ~15);
  else if (count < 2 ** 28) kernels.allocate(8 * count);
  else outOfMemory();
  return address;
}

export function put(values: Float64Array, count = values.length, room = count): Address {
  const address = reserve(room);
  if (count === values.length) numbers.set(values, address >> 3);
  else if (count > FEW) numbers.set(values.subarray(0, count), address >> 3);
  else for (let k = 0; k < count; k++) numbers[(address >> 3) + k] = values[k];
  return address;
}

/** Replaces numbers that a waiting kernel holds. */
export function overwrite(address: Address, values: Float64Array): void {
  numbers.set(values, address >> 3);
}

export function putNumbers(values: readonly number[]): Address {
  const address = reserve(values.length);
  numbers.set(values, address >> 3);
  return address;
}

export function putZeros(count: number): Address {
  const address = reserve(count);
  numbers.fill(0, address >> 3, (address >> 3) + count);
  return address;
}

export function putList(values: readonly number[], room = values.length): Address {
  const address = reserve(1 + (room >> 1));
  const first = (address >> 2) + 1;
  integers[first - 1] = values.length;
  if (values.length > 4 * FEW) integers.set(values, first);
  else for (let k = 0; k < values.length; k++) integers[first + k] = values[k];
  return address;
}

export function numberAt(address: Address, position = 0): number {
  return numbers[(address >> 3) + position];
}

export function takeNumbers(address: Address, count: number): number[] {
  const values: number[] = [];
  for (let at = address >> 3, end = at + count; at < end; at++) values.push(numbers[at]);
  return values;
}

export function takeVector(address: Address, count: number): Float64Array {
  return numbers.slice(address >> 3, (address >> 3) + count);
}

/** Copies `count` numbers into `target`, from its position `to` on. */
export function take(address: Address, target: Float64Array, count = target.length, to = 0): Float64Array {
  const from = address >> 3;
  if (count > FEW) target.set(numbers.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = numbers[from + k];
  return target;
}

export function takeList(address: Address): number[] {
  const values: number[] = [];
  const first = (address >> 2) + 1;
  for (let at = first, end = first + integers[first - 1]; at < end; at++) values.push(integers[at]);
  return values;
}

/** Something that stays in the kernels' memory from one `begin` to the next, to save copying it. */
export class Kept {
  readonly #load: () => Address;
  #address = NULL;
  #generation = -1;

  constructor(load: () => Address) {
    this.#load = load;
  }

  get address(): Address {
    if (this.#generation !== generation) this.load();
    return this.#address;
  }

  /** Puts it there, unless it is there already. */
  load(): void {
    if (this.#generation === generation) return;
    const before = keptUpTo;
    this.#address = this.#load();
    integers[FLOOR] = keptUpTo = reserve(0);
    if (this.#generation >= 0) reloadedBytes += keptUpTo - before;
    this.#generation = generation;
  }
}
