import { kernels, NULL, put, putList, takeList, type Address } from "../numeric/workspace/memory.ts";
import type { Piece } from "../evaluate/model.ts";
import { sampleLattice, type Lattice } from "./samples.ts";
import type { Scout } from "./space-search.ts";

const MOST_SAMPLES = 300_000;
/** An endless axis gets this many times the samples of a finite one. */
const STRETCHED_DENSITY = 3;

/** Surveys two or three indices on a grid, which grows denser along any axis on which g turns quickly. */
export class LatticeScout implements Scout {
  readonly #piece: Piece;
  #wanted: number[];
  #lattice: Lattice;

  constructor(piece: Piece) {
    const { dimension, support } = piece.g;
    const side = dimension === 2 ? 11 + 2.5 * Math.sqrt(support.length) : 6 + 2 * Math.cbrt(support.length);
    this.#piece = piece;
    this.#wanted = piece.indexSet.names.map(
      (_, axis) => Math.ceil(side) * (piece.indexSet.stretched?.includes(axis) ? STRETCHED_DENSITY : 1),
    );
    this.#lattice = sampleLattice(piece, this.#wanted);
  }

  deepen(): void {
    this.#refine(this.#wanted.map(() => (this.#wanted.length === 2 ? 6 : 3)));
  }

  survey(g: Address, region: Address): Address {
    const { points, count, inside, sides } = this.#lattice;
    const crowdedAt = putList([], sides.length);
    const flags = inside ? putList(inside) : NULL;
    const survey = kernels.surveyLattice(g, region, put(points), count, flags, putList(sides), crowdedAt);
    const crowded = takeList(crowdedAt);
    return crowded.length > 0 && this.#refine(sides.map((_, axis) => (crowded.includes(axis) ? 2 : 1))) ? NULL : survey;
  }

  #refine(factors: readonly number[]): boolean {
    if (factors.reduce((count, factor) => count * factor, this.#lattice.count) > MOST_SAMPLES) return false;
    this.#wanted = this.#wanted.map((side, axis) => side * factors[axis]);
    this.#lattice = sampleLattice(this.#piece, this.#wanted);
    return true;
  }
}
