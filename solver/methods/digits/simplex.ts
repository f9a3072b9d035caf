/** The simplex method of `kernels/level.ts`. Its vertex is kept here between calls. */
import { negate, ONE, ZERO, type Ball } from "../../numeric/digits/ball.ts";
import type { Packing } from "../../numeric/digits/packing.ts";
import { FLOOR, INFEASIBLE, OPTIMAL, PIN } from "../../numeric/kernels/codes.ts";
import { begin, kernels, put, putList, take, takeList } from "../../numeric/workspace/memory.ts";

/** form · (z, δ, 1) ≤ 0. */
export interface Row<Origin> {
  readonly form: readonly Ball[];
  readonly origin: Origin;
}

export type SimplexEnding = "optimal" | "infeasible" | "stalled";

export class Simplex<Origin> {
  /** The variables, and then δ. */
  point: readonly Ball[];
  /** Rows, and the kernel's codes for the places that no row has taken. */
  #basis: (Row<Origin> | number)[];
  readonly #vertex: Float64Array;
  readonly #packing: Packing;

  /** δ is at least `floor`. A variable that no row moves stays at `start`. */
  constructor(packing: Packing, start: readonly Ball[], floor: Ball) {
    const last = start.length;
    const point = (this.point = [...start, floor]);
    const multipliers = point.map((_, k) => (k < last ? ZERO : ONE));
    const edges = point.flatMap((_, k) => point.map((_, j) => (j !== k ? ZERO : k < last ? ONE : negate(ONE))));
    this.#packing = packing;
    this.#basis = point.map((_, k) => (k < last ? PIN : FLOOR));
    this.#vertex = packing.pack([...point, ...multipliers, ...edges]);
  }

  get level(): Ball {
    return this.point[this.point.length - 1];
  }

  get isAtFloor(): boolean {
    return this.#basis.includes(FLOOR);
  }

  get basis(): Row<Origin>[] {
    return this.#basis.filter((row) => typeof row === "object");
  }

  /** Goes on from the last vertex until every row holds. Rows of the basis need not be among them. */
  solve(given: readonly Row<Origin>[], mustStop: () => boolean): SimplexEnding {
    const packing = this.#packing;
    const rows = [...new Set([...given, ...this.basis])];
    begin(mustStop);
    const forms = packing.putRows(rows.map(({ form }) => form));
    const basis = putList(this.#basis.map((row) => (typeof row === "object" ? rows.indexOf(row) : row)));
    const vertex = put(this.#vertex);
    const code = kernels.minimiseLevel(packing.put(), forms, rows.length, basis, vertex);
    this.#basis = takeList(basis).map((row) => rows[row] ?? row);
    this.point = packing.unpack(take(vertex, this.#vertex), this.point.length);
    return code === OPTIMAL ? "optimal" : code === INFEASIBLE ? "infeasible" : "stalled";
  }
}
