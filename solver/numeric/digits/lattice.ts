/** The way to the lattice reduction of `kernels/reduction.ts`. */
import { DIGIT_BITS } from "../kernels/codes.ts";
import { begin, kernels, numberAt, put, reserve, takeList } from "../workspace/memory.ts";
import { shifted } from "./ball.ts";
import { writeWords } from "./packing.ts";

/** Vectors may grow this many bits beyond the longest given, on their way to becoming short. */
const SPARE_BITS = 30;

export interface Reduction {
  /** For each vector of the reduced basis, roughly shortest first, how many of each given vector make it. */
  readonly recipes: readonly (readonly bigint[])[];
  /** Babai's nearest plane: how many of each given vector to add to the offset, to bring it near 0. */
  readonly cancelling: readonly bigint[];
}

/** The vectors are independent. Their entries, and those of the offset, are below 2^bits, and that is below 2^500. */
export function reduceLattice(
  vectors: readonly (readonly bigint[])[],
  offset: readonly bigint[],
  bits: number,
  mustStop: () => boolean,
): Reduction {
  const all = [...vectors, offset];
  const { length } = offset;
  // Each vector is followed by its recipe.
  const width = 2 * Math.ceil((length + vectors.length) / 2);
  const depth = Math.ceil((bits + SPARE_BITS) / DIGIT_BITS);
  const size = Math.ceil((depth * DIGIT_BITS) / 64);
  const words = new BigUint64Array(all.length * width * size);
  all.forEach((entries, k) => {
    for (let i = 0; i < length; i++) if (entries[i]) writeWords(entries[i], words, (k * width + i) * size, size);
    if (k < vectors.length) words[(k * width + length + k) * size] = 1n;
  });
  begin(mustStop);
  const entries = put(new Float64Array(words.buffer));
  const digits = reserve(all.length * width * depth);
  const order = takeList(kernels.reduceLattice(entries, 8 * size, all.length, length, width, depth, digits));
  const recipes = order.map((vector) =>
    vectors.map((_, j) => {
      let count = 0n;
      for (let d = 0; d < depth; d++) {
        const digit = numberAt(digits, (vector * depth + d) * width + length + j);
        if (digit !== 0) count += shifted(BigInt(digit), d * DIGIT_BITS);
      }
      return count;
    }),
  );
  return { recipes: recipes.slice(0, -1), cancelling: recipes[vectors.length] };
}
