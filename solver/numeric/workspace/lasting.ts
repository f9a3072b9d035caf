/** Memory for a proof whose kernels keep their state from one call to the next. Each has an instance of its own. */
import { compileKernels, instantiateKernels, type Memory } from "./instance.ts";

export type Address = number;

interface LastingKernels {
  reserve(bytes: number): Address;
  clear(): void;
}

/** Memory cannot shrink, so an instance that grew past this is not used again. */
const LARGE_BYTES = 2 ** 26;

/** A module of kernels. Its `Host` answers what they cannot, through the functions that `importsOf` makes. */
export class KernelSet<Kernels extends LastingKernels, Host> {
  readonly #binary: string;
  readonly #importsOf: (workspace: Workspace<Kernels, Host>) => object;
  #compiled: object | undefined;
  #spare: Workspace<Kernels, Host> | undefined;

  constructor(binary: string, importsOf: (workspace: Workspace<Kernels, Host>) => object) {
    this.#binary = binary;
    this.#importsOf = importsOf;
  }

  /** An empty workspace. Starting an instance takes longer than a short proof, so the last one is used again. */
  open(host: Host, mustStop?: () => boolean): Workspace<Kernels, Host> {
    const workspace = this.#spare ?? new Workspace((this.#compiled ??= compileKernels(this.#binary)), this.#importsOf);
    this.#spare = undefined;
    workspace.host = host;
    workspace.mustStop = mustStop;
    workspace.kernels.clear();
    return workspace;
  }

  close(workspace: Workspace<Kernels, Host>): void {
    workspace.host = workspace.mustStop = undefined;
    this.#spare = workspace.numbers.byteLength > LARGE_BYTES ? undefined : workspace;
  }
}

export class Workspace<Kernels extends LastingKernels, Host> {
  readonly kernels: Kernels & Memory;
  /** Any call of a kernel may replace it. */
  numbers = new Float64Array(0);
  host: Host | undefined;
  mustStop: (() => boolean) | undefined;
  #integers = new Int32Array(0);

  constructor(compiled: object, importsOf: (workspace: Workspace<Kernels, Host>) => object) {
    this.kernels = instantiateKernels<Kernels>(compiled, {
      ...importsOf(this),
      grew: () => this.#renewViews(),
      mustStop: () => this.mustStop?.() ?? false,
    });
    this.#renewViews();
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

  /** Good until the next call of a kernel. */
  view(address: Address, count: number): Float64Array {
    return this.numbers.subarray(address >> 3, (address >> 3) + count);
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
