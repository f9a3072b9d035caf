import { addScaled, dot } from "./dense.ts";
import { createSimdKernels, type SimdKernels } from "./simd.ts";

/** From this size on, vector instructions repay the making of their memory. */
const LARGE = 48;

/** A matrix with the two operations on which the simplex method spends its time. */
export class SquareMatrix {
  /** Row k starts at k · stride. */
  readonly values: Float64Array;
  readonly stride: number;
  readonly #size: number;
  readonly #kernels: SimdKernels | null;
  /** Two more rows in the kernels' memory: the vector, and a number for each row. */
  readonly #operands: Float64Array;

  constructor(size: number) {
    const padded = 4 * Math.ceil(size / 4);
    const kernels = (this.#kernels = size >= LARGE ? createSimdKernels(8 * padded * (size + 2)) : null);
    this.#size = size;
    this.stride = kernels ? padded : size;
    this.values = kernels ? new Float64Array(kernels.buffer, 0, size * padded) : new Float64Array(size * size);
    this.#operands = kernels ? new Float64Array(kernels.buffer, this.values.byteLength, 2 * padded) : this.values;
    this.setIdentity();
  }

  setIdentity(): void {
    this.values.fill(0);
    for (let k = 0; k < this.#size; k++) this.values[k * this.stride + k] = 1;
  }

  /** out = this · the vector that starts at `from`. */
  multiply(vector: Float64Array, from: number, out: Float64Array): void {
    const { values, stride } = this;
    const size = this.#size;
    if (!this.#kernels) {
      for (let k = 0; k < size; k++) out[k] = dot(vector, from, values, k * stride, size);
      return;
    }
    this.#operands.set(vector.subarray(from, from + size));
    this.#run(this.#kernels.multiply);
    out.set(this.#operands.subarray(stride, stride + size));
  }

  /** A step of Gauss–Jordan elimination: divides row `pivot` by its weight, and takes weights[k] times it from each other row. */
  eliminate(pivot: number, weights: Float64Array): void {
    const { values, stride } = this;
    const size = this.#size;
    const from = pivot * stride;
    for (let j = from; j < from + size; j++) values[j] /= weights[pivot];
    if (!this.#kernels) {
      for (let k = 0; k < size; k++) if (k !== pivot) addScaled(values, k * stride, -weights[k], values, from, size);
      return;
    }
    this.#operands.set(values.subarray(from, from + size));
    this.#operands.set(weights, stride);
    this.#operands[stride + pivot] = 0;
    this.#run(this.#kernels.subtractOuter);
  }

  #run(kernel: SimdKernels["multiply"]): void {
    const end = this.values.byteLength;
    kernel(0, end, 8 * this.stride, end, end + 8 * this.stride);
  }
}
