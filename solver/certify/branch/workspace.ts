/** The memory of one search, in an instance of its kernels. */
import { compileKernels, instantiateKernels, type Memory } from "../../numeric/workspace/instance.ts";
import type { Foreigners } from "./foreign.ts";
import { BINARY, type Kernels } from "./kernels.generated.ts";

export type Address = number;

/** Memory cannot shrink, so an instance that grew past this is not used again. */
const LARGE_BYTES = 2 ** 26;

let compiled: object | undefined;
let spare: Workspace | undefined;

export class Workspace {
  readonly kernels: Kernels & Memory;
  numbers = new Float64Array(0);
  #integers = new Int32Array(0);
  #foreigners: Foreigners | undefined;
  #mustStop: (() => boolean) | undefined;

  private constructor() {
    compiled ??= compileKernels(BINARY);
    this.kernels = instantiateKernels<Kernels>(compiled, {
      grew: () => this.#renewViews(),
      mustStop: () => this.#mustStop?.() ?? false,
      encloseForeign: (tape: number, slot: number, at: Address) =>
        this.#foreigners?.enclose(tape, slot, this.numbers, at >> 3),
      encloseForeignSlopes: (tape: number, slot: number, at: Address) =>
        this.#foreigners?.encloseSlopes(tape, slot, this.numbers, at >> 3),
      evaluateForeign: (tape: number, slot: number, at: Address) =>
        this.#foreigners?.evaluate(tape, slot, this.numbers, at >> 3),
    });
    this.#renewViews();
  }

  /** An empty workspace. Starting an instance takes longer than a short search, so the last one is used again. */
  static open(foreigners: Foreigners, mustStop: () => boolean): Workspace {
    const workspace = spare ?? new Workspace();
    spare = undefined;
    workspace.#foreigners = foreigners;
    workspace.#mustStop = mustStop;
    workspace.kernels.clear();
    return workspace;
  }

  close(): void {
    this.#foreigners = this.#mustStop = undefined;
    spare = this.numbers.byteLength > LARGE_BYTES ? undefined : this;
  }

  put(values: ArrayLike<number>, address = this.kernels.reserve(8 * values.length)): Address {
    this.numbers.set(values, address >> 3);
    return address;
  }

  putList(values: readonly number[]): Address {
    const address = this.kernels.reserve(4 * (values.length + 1));
    this.#integers[address >> 2] = values.length;
    this.#integers.set(values, (address >> 2) + 1);
    return address;
  }

  take(address: Address, count: number): Float64Array {
    return this.numbers.slice(address >> 3, (address >> 3) + count);
  }

  takeList(address: Address): Int32Array {
    const first = (address >> 2) + 1;
    return this.#integers.slice(first, first + this.#integers[first - 1]);
  }

  #renewViews(): void {
    this.numbers = new Float64Array(this.kernels.memory.buffer);
    this.#integers = new Int32Array(this.kernels.memory.buffer);
  }
}
