/**
 * Lattice reduction (Lenstra, Lenstra and Lovász) as Schnorr and Euchner arranged it: the vectors are whole numbers
 * and exact, and their orthogonalisation is in doubles and is made afresh whenever a vector has changed.
 */
import { addScaled, dot as dotOfParts } from "../dense.ts";

/** A swap must shorten an orthogonal part to this share of its square. */
const LOVASZ = 0.95;
/** A component below this share of its vector's length is lost in the rounding of the orthogonalisation. */
const RESOLVED = 2 ** -36;
const MOST_SWAPS_PER_PAIR = 200;

const dot = (a: Float64Array, b: Float64Array): number => dotOfParts(a, 0, b, 0, a.length);

interface Vector {
  readonly entries: bigint[];
  /** How it is made of the vectors first given. */
  readonly recipe: bigint[];
}

export class ReducedLattice {
  readonly #vectors: Vector[];
  readonly #orthogonal: Float64Array[] = [];
  readonly #squares: number[] = [];

  /** The vectors are independent, and their entries are below 2^500. */
  constructor(given: readonly (readonly bigint[])[], mustStop: () => boolean) {
    const lengthOf = (entries: readonly bigint[]): number => Math.hypot(...entries.map(Number));
    const vectors = given
      .map((entries, k) => ({ entries: [...entries], recipe: given.map((_, j) => (j === k ? 1n : 0n)) }))
      .sort((a, b) => lengthOf(a.entries) - lengthOf(b.entries));
    this.#vectors = vectors;
    for (let k = 0, swaps = MOST_SWAPS_PER_PAIR * given.length ** 2; k < vectors.length;) {
      const { rest, last } = this.#reduce(vectors[k], k);
      const square = dot(rest, rest);
      [this.#orthogonal[k], this.#squares[k]] = [rest, square];
      if (k > 0 && swaps > 0 && square < (LOVASZ - last * last) * this.#squares[k - 1]) {
        [vectors[k - 1], vectors[k]] = [vectors[k], vectors[k - 1]];
        k--;
        if (--swaps % 256 === 0 && mustStop()) swaps = 0;
      } else k++;
    }
  }

  /** For each vector of the reduced basis, roughly shortest first, how many of each given vector make it. */
  get recipes(): readonly (readonly bigint[])[] {
    return this.#vectors.map(({ recipe }) => recipe);
  }

  /** Babai's nearest plane: how many of each given vector to add to `offset`, to bring it near 0. */
  cancel(offset: readonly bigint[]): bigint[] {
    const vector = { entries: [...offset], recipe: this.#vectors.map(() => 0n) };
    this.#reduce(vector, this.#vectors.length);
    return vector.recipe;
  }

  /** Takes whole multiples of the first `count` vectors off one. Returns its part orthogonal to them, and its last share. */
  #reduce(vector: Vector, count: number): { rest: Float64Array; last: number } {
    for (;;) {
      const rest = Float64Array.from(vector.entries, Number);
      const square = dot(rest, rest);
      let [last, largest] = [0, 0];
      for (let j = count - 1; j >= 0; j--) {
        let share = dot(rest, this.#orthogonal[j]) / this.#squares[j];
        if (Math.abs(share) > 0.51 && share * share * this.#squares[j] > RESOLVED * RESOLVED * square) {
          const whole = Math.round(share);
          subtract(vector, BigInt(whole), this.#vectors[j]);
          const { entries } = this.#vectors[j];
          for (let i = 0; i < rest.length; i++) rest[i] -= whole * Number(entries[i]);
          share -= whole;
          largest = Math.max(largest, Math.abs(whole));
        }
        if (j === count - 1) last = share;
        addScaled(rest, 0, -share, this.#orthogonal[j], 0, rest.length);
      }
      // After large multiples or much cancellation, the doubles no longer describe what is left.
      if (largest === 0 || (largest < 2 ** 10 && dot(rest, rest) > 2 ** -20 * square)) return { rest, last };
    }
  }
}

function subtract({ entries, recipe }: Vector, times: bigint, other: Vector): void {
  for (let i = 0; i < entries.length; i++) entries[i] -= times * other.entries[i];
  for (let i = 0; i < recipe.length; i++) recipe[i] -= times * other.recipe[i];
}
