/** Solves a sparse program again and again as it gains cuts, by an interior-point method or by HiGHS. */
import type { SparseProgram } from "../model/sparse/program.ts";
import { AT_MOST, EQUAL, SQUARED } from "../model/sparse/rows.ts";
import { largest } from "../numeric/dense.ts";
import type { MasterSolution } from "../numeric/master.ts";
import { SparseNormalEquations } from "../numeric/normal-equations.ts";
import { orderColumns } from "../numeric/ordering.ts";
import { addRow, RowList, withRoom } from "../numeric/sparse.ts";
import { HighsMaster } from "./highs.ts";
import { ONE_SIDED, solveInterior, type InteriorAim } from "./interior.ts";
import { measureVariables, rowFactor } from "../numeric/sparse-scaling.ts";

/** In the program's own units. */
export interface SparseSolution {
  readonly status: MasterSolution["status"];
  readonly x: Float64Array;
  /** One for each row. That of a square is the slope of its term. */
  readonly multipliers: Float64Array;
  readonly ray?: Float64Array;
  readonly steps: number;
}

/** Only HiGHS's simplex method gives rays, and only the interior-point method takes squares. */
export type SparseChoice = "interior" | "simplex" | "quicker";

/** Past this many multiplications in a factor for each entry of the rows, HiGHS is the quicker (`test/bench/large.ts`). */
const MOST_WORK_PER_ENTRY = 1000;
/** The columns are ordered afresh once new rows have made the factor this much dearer for each entry. */
const FILL_GROWTH = 2;

/** A row of faint entries is scaled up no further than brings its limit to this. */
const FARTHEST_LIMIT = 1e9;

export class SparseSolver {
  readonly #program: SparseProgram;
  /** By how much each row's limit is tightened. */
  readonly #marginOf: (row: number) => number;
  readonly #variables: Float64Array;
  readonly #scaled = new RowList();
  readonly #cost: Float64Array;
  readonly #costFactor: number;
  #factors = new Float64Array(0);
  #ordering: { order: Int32Array; workPerEntry: number } | undefined;
  /** For each of its rows, the program's row; the complement of that for the other side of an equality. */
  #highs: { master: HighsMaster; origins: number[]; written: number } | undefined;
  #choice: SparseChoice;

  constructor(program: SparseProgram, marginOf: (row: number) => number, choice: SparseChoice) {
    const { rows, size } = program;
    this.#program = program;
    this.#marginOf = marginOf;
    this.#choice = program.squares > 0 ? "interior" : choice;
    const variables = (this.#variables = measureVariables(rows, size));
    const cost = new Float64Array(size);
    addRow(program.objective, 0, 1, cost);
    let steepest = largest(cost.map((slope, j) => slope * variables[j]));
    for (let row = 0; row < rows.count; row++)
      if (rows.roles[row] === SQUARED)
        steepest = Math.max(steepest, rows.weights[row] / rowFactor(rows, row, variables) ** 2);
    this.#costFactor = 1 / (steepest || 1);
    this.#cost = cost.map((slope, j) => slope * variables[j] * this.#costFactor);
  }

  /** The aims are in the program's units. */
  solve(aim: InteriorAim, mustStop: () => boolean): SparseSolution {
    this.#scaleNewRows();
    const matrix = this.#choice === "simplex" ? null : this.#normalEquations(mustStop);
    if (this.#choice === "quicker" && matrix && matrix.work > MOST_WORK_PER_ENTRY * this.#scaled.length)
      this.#choice = "simplex";
    const { x, multipliers, ray, ...rest } =
      matrix && this.#choice !== "simplex" ? this.#fromInside(matrix, aim, mustStop) : this.#bySimplex(mustStop);
    const unscale = (vector: Float64Array): Float64Array => vector.map((value, j) => value * this.#variables[j]);
    return {
      ...rest,
      x: unscale(x),
      ray: ray && unscale(ray),
      multipliers: multipliers.map((value, row) => (value * this.#factors[row]) / this.#costFactor),
    };
  }

  dispose(): void {
    this.#highs?.master.dispose();
  }

  #scaleNewRows(): void {
    const { rows } = this.#program;
    const scaled = this.#scaled;
    this.#factors = withRoom(this.#factors, rows.count);
    for (let row = scaled.count; row < rows.count; row++) {
      const most = 2 ** Math.floor(Math.log2(FARTHEST_LIMIT / Math.abs(rows.limits[row])));
      const factor = (this.#factors[row] = Math.min(most, rowFactor(rows, row, this.#variables)));
      for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++)
        scaled.push(rows.columns[at], factor * rows.entries[at] * this.#variables[rows.columns[at]]);
      scaled.close(factor * (rows.limits[row] - this.#marginOf(row)));
    }
  }

  #normalEquations(mustStop: () => boolean): SparseNormalEquations {
    const scaled = this.#scaled;
    const known = this.#ordering && new SparseNormalEquations(scaled, this.#ordering.order);
    if (known && known.work <= FILL_GROWTH * (this.#ordering?.workPerEntry ?? 0) * scaled.length) return known;
    const order = orderColumns(scaled, this.#cost.length, mustStop);
    const matrix = new SparseNormalEquations(scaled, order);
    this.#ordering = { order, workPerEntry: matrix.work / scaled.length };
    return matrix;
  }

  #fromInside(matrix: SparseNormalEquations, aim: InteriorAim, mustStop: () => boolean): SparseSolution {
    const { roles, weights, count } = this.#program.rows;
    const [factors, costFactor] = [this.#factors.subarray(0, count), this.#costFactor];
    const give = factors.map((factor, row) =>
      roles[row] === AT_MOST ? ONE_SIDED : roles[row] === EQUAL ? 0 : factor ** 2 / (2 * costFactor * weights[row]),
    );
    const scaledAim = {
      ...aim,
      gap: (objective: number): number => costFactor * aim.gap(objective / costFactor),
      excess: aim.excess * factors.reduce((least, factor) => Math.min(least, factor), 1),
    };
    const isStopped = (): boolean => matrix.work === Infinity || mustStop();
    const problem = { matrix, cost: this.#cost, limits: this.#scaled.limits, give };
    const { status, x, multipliers, steps } = solveInterior(problem, scaledAim, isStopped);
    return { status, x, multipliers, steps };
  }

  #bySimplex(mustStop: () => boolean): SparseSolution {
    const [scaled, cost] = [this.#scaled, this.#cost];
    const free = (end: number): Float64Array => cost.map(() => end);
    const highs = (this.#highs ??= {
      master: new HighsMaster(cost, free(-Infinity), free(Infinity)),
      origins: [],
      written: 0,
    });
    const fresh = new RowList();
    for (; highs.written < scaled.count; highs.written++) {
      const row = highs.written;
      for (const sign of this.#program.rows.roles[row] === EQUAL ? [1, -1] : [1]) {
        fresh.pushRow(scaled, row, sign);
        fresh.close(sign * scaled.limits[row]);
        highs.origins.push(sign > 0 ? row : ~row);
      }
    }
    highs.master.addRows(fresh);
    let steps = 0;
    const { status, x, active, ray } = highs.master.solve(() => ++steps > 0 && mustStop());
    const multipliers = new Float64Array(scaled.count);
    for (const { row, multiplier } of active) {
      const origin = highs.origins[row];
      multipliers[origin < 0 ? ~origin : origin] += origin < 0 ? -multiplier : multiplier;
    }
    return { status, x, multipliers, steps, ray: status === "unbounded" ? ray : undefined };
  }
}
