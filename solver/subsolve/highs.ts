/** HiGHS's sparse simplex method as a master problem. It is not rigorous, so its answers are hints. */
import type { Highs, Model } from "highs";
import { largest } from "../numeric/dense.ts";
import type { Inequalities, Master, MasterSolution, WeightedRow } from "../numeric/master.ts";
import { RowList } from "../numeric/sparse.ts";

/** What is used of the host. The solver is compiled without the types of any. */
declare const process: {
  getBuiltinModule(name: "node:module"): { createRequire(from: string): (file: string) => Highs };
};

/** Its feasibility tolerances go no lower. The rest keeps it from taking small entries for 0 and large limits for none. */
const OPTIONS = {
  output_flag: false,
  solver: "simplex",
  primal_feasibility_tolerance: 1e-10,
  dual_feasibility_tolerance: 1e-10,
  small_matrix_value: 1e-12,
  infinite_bound: 1e100,
};

/** It takes 0.1 s to start, so it lies in a file of its own, which `scripts/build-highs.ts` writes. */
function loadHighs(): Highs {
  const filename = (import.meta as { filename: string }).filename;
  return process.getBuiltinModule("node:module").createRequire(filename)("./highs.generated.cjs");
}

/** Its memory is HiGHS's own, so it must be disposed of. */
export class HighsMaster implements Master {
  rowCount = 0;
  readonly #highs = loadHighs();
  readonly #model: Model;
  readonly #size: number;

  constructor(cost: Float64Array, lower: Float64Array, upper: Float64Array) {
    const numCols = (this.#size = cost.length);
    const matrix = { format: "csr", numRows: 0, numCols, starts: [0], indices: [], values: [] } as const;
    const columns = { colCost: cost, colLower: lower, colUpper: upper };
    this.#model = this.#highs.createModel({ numCols, numRows: 0, ...columns, rowLower: [], rowUpper: [], matrix });
    this.#model.options.set(OPTIONS);
  }

  addRow(row: Float64Array, limit: number): void {
    const rows = new RowList();
    row.forEach((entry, j) => entry !== 0 && rows.push(j, entry));
    rows.close(limit);
    this.addRows(rows);
  }

  addRows({ count, starts, columns, entries, limits }: Inequalities): void {
    if (count === 0) return;
    const [indices, values] = [columns.subarray(0, starts[count]), entries.subarray(0, starts[count])];
    this.#model.addRows({
      lower: new Float64Array(count).fill(-Infinity),
      upper: limits.subarray(0, count),
      matrix: {
        format: "csr",
        numRows: count,
        numCols: this.#size,
        starts: starts.subarray(0, count + 1),
        indices,
        values,
      },
    });
    this.rowCount += count;
  }

  truncate(count: number): void {
    if (count >= this.rowCount) return;
    this.#model.deleteRows({ kind: "range", from: count, to: this.rowCount - 1 });
    this.rowCount = count;
  }

  setBounds(lower: ArrayLike<number>, upper: ArrayLike<number>): void {
    this.#model.changeColsBounds(this.#everyColumn, Float64Array.from(lower), Float64Array.from(upper));
  }

  setCost(cost: ArrayLike<number>): void {
    this.#model.changeColsCost(this.#everyColumn, Float64Array.from(cost));
  }

  solve(mustStop: () => boolean = () => false): MasterSolution {
    const model = this.#model;
    const codes = this.#highs.constants.modelStatus;
    const modelStatus = this.#run(mustStop);
    if (modelStatus === null)
      return { status: "stalled", x: new Float64Array(this.#size), active: [], ray: new Float64Array(this.#size) };
    const { colValue: x, rowDual } = model.getSolution();
    const none = { x, active: [], ray: new Float64Array(this.#size) };
    if (modelStatus === codes.optimal) return { ...none, status: "optimal", active: weighted(rowDual) };
    if (modelStatus === codes.infeasible)
      return { ...none, status: "infeasible", active: weighted(model.getDualRay()?.values ?? new Float64Array(0)) };
    const ray = modelStatus === codes.unbounded ? model.getPrimalRay()?.values : undefined;
    return ray && largest(ray) < Infinity ? { ...none, status: "unbounded", ray } : { ...none, status: "stalled" };
  }

  dispose(): void {
    this.#model.dispose();
  }

  /** The model's status; null where HiGHS broke down, which it reports by throwing. */
  #run(mustStop: () => boolean): number | null {
    // Presolve cannot be interrupted, and leaves no ray.
    this.#model.options.set("presolve", "off");
    try {
      return this.#model.run({
        [this.#highs.constants.callbackType.simplexInterrupt]: (event) => void (mustStop() && event.interrupt()),
      }).modelStatus;
    } catch (error) {
      if (error instanceof Error && error.name === "HighsError") return null;
      throw error;
    }
  }

  get #everyColumn(): { kind: "range"; from: number; to: number } {
    return { kind: "range", from: 0, to: this.#size - 1 };
  }
}

/** HiGHS gives an upper limit a dual below 0. */
function weighted(duals: Float64Array): WeightedRow[] {
  const active: WeightedRow[] = [];
  duals.forEach((dual, row) => dual < 0 && active.push({ row, multiplier: -dual }));
  return active;
}
