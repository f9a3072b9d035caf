/**
 * Midpoints as the floats of `kernels/floats.ts`. Each is its value, its exponent in limbs of 32 bits, and then its
 * limbs, lowest first, in whole words of 64 bits.
 */
import { FLOAT_HEAD } from "../kernels/codes.ts";
import { begin, kernels, put, reserve, take, type Address } from "../workspace/memory.ts";
import { ball, shifted, topBit, UNKNOWN, ZERO, type Arithmetic, type Ball } from "./ball.ts";

/** Writes a whole number in two's complement, lowest word first. */
export function writeWords(whole: bigint, words: BigUint64Array, from: number, count: number): void {
  words[from] = whole;
  for (let k = 1; k < count; k++) words[from + k] = whole >>= 64n;
}

export class Packing {
  /** How many numbers of 64 bits one float takes. */
  readonly stride: number;
  readonly #bits: number;
  /** The top limb may hold a single bit. */
  readonly #limbs: number;
  readonly #packed = new WeakMap<readonly Ball[], Float64Array>();

  constructor({ bits }: Arithmetic) {
    this.#bits = bits;
    this.#limbs = Math.max(3, Math.ceil(bits / 32) + 1);
    this.stride = FLOAT_HEAD + Math.ceil(this.#limbs / 2);
  }

  pack(row: readonly Ball[]): Float64Array {
    const { stride } = this;
    const floats = new Float64Array(row.length * stride);
    const words = new BigUint64Array(floats.buffer);
    for (let j = 0; j < row.length; j++) {
      const { mantissa, exponent, value } = row[j];
      if (value === 0) continue;
      const lowest = ((topBit(value) + 31) >> 5) - this.#limbs;
      floats[j * stride] = value;
      floats[j * stride + 1] = lowest;
      const size = shifted(value < 0 ? -mantissa : mantissa, exponent - 32 * lowest);
      writeWords(size, words, j * stride + FLOAT_HEAD, stride - FLOAT_HEAD);
    }
    return floats;
  }

  /** The first `count` floats. */
  unpack(floats: Float64Array, count: number): Ball[] {
    const words = new BigUint64Array(floats.buffer);
    const row: Ball[] = [];
    for (let at = 0; row.length < count; at += this.stride) {
      const value = floats[at];
      if (value === 0 || !Number.isFinite(value)) {
        row.push(value === 0 ? ZERO : UNKNOWN);
        continue;
      }
      let size = 0n;
      for (let k = this.stride - 1; k >= FLOAT_HEAD; k--) size = (size << 64n) | words[at + k];
      const exponent = topBit(value) - this.#bits;
      size = shifted(BigInt.asUintN(32 * this.#limbs, size), 32 * floats[at + 1] - exponent);
      row.push(ball(value < 0 ? -size : size, exponent, 0));
    }
    return row;
  }

  /** The arithmetic, in the kernels' memory. */
  put(): Address {
    return kernels.createFloats(this.#bits, this.#limbs);
  }

  /** Rows of one length, one after another in the kernels' memory. Each is packed only the first time. */
  putRows(rows: readonly (readonly Ball[])[]): Address {
    const size = (rows[0]?.length ?? 0) * this.stride;
    const all = new Float64Array(rows.length * size);
    for (let i = 0; i < rows.length; i++) {
      let packed = this.#packed.get(rows[i]);
      if (packed === undefined) this.#packed.set(rows[i], (packed = this.pack(rows[i])));
      all.set(packed, i * size);
    }
    return put(all);
  }

  /** Row by row, the product of each row with each vector, summed in many digits and then rounded to a double. */
  products(rows: readonly (readonly Ball[])[], vectors: readonly (readonly Ball[])[]): Float64Array {
    const products = new Float64Array(rows.length * vectors.length);
    begin();
    const [left, right, target] = [this.putRows(rows), this.putRows(vectors), reserve(products.length)];
    kernels.multiplyFloats(this.put(), left, rows.length, right, vectors.length, vectors[0].length, target);
    return take(target, products);
  }
}
