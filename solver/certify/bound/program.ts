/** A relaxation as a floating-point linear program, whose solution suggests multipliers. */
import type { Address } from "../../numeric/workspace/lasting.ts";
import type { CreateHintProgram, HintProgram, HintSolution } from "../hints.ts";
import type { Relaxation } from "./relaxation.ts";

/** The multipliers themselves are left on the cuts. */
export interface Suggestion {
  readonly status: HintSolution["status"];
  /** The step of what is minimised. */
  readonly rise: number;
  /** The solution, or for `unbounded` a point far along the ray. */
  readonly x: Float64Array;
}

export class RelaxedProgram {
  readonly address: Address;
  /** Holds the step to the last solution, or the ray. */
  readonly step: Address;
  readonly #relaxation: Relaxation;
  readonly #createProgram: CreateHintProgram;
  readonly #exchanged: Address;
  #program: HintProgram | undefined;
  /** How many cuts the program has taken in. */
  #count = 0;
  /** For each row its cut; or for the second row of an equality, the complement of that. */
  #rows: number[] = [];

  /** `typical` is the size of the objective. */
  constructor(relaxation: Relaxation, typical: number, createProgram: CreateHintProgram) {
    const { kernels } = relaxation.workspace;
    this.#relaxation = relaxation;
    this.#createProgram = createProgram;
    this.step = kernels.reserve(8 * relaxation.size);
    this.#exchanged = kernels.reserve(8 * relaxation.size);
    this.address = kernels.createProgram(relaxation.address, this.step, this.#exchanged, typical);
  }

  /** Finds the best multipliers. With `hasLeast`, they are no less than the least weights of the cuts. */
  solve(mustStop: () => boolean, hasLeast: boolean): Suggestion {
    const { workspace, size } = this.#relaxation;
    const { kernels } = workspace;
    const program = this.#update();
    kernels.writeCost(this.address, hasLeast);
    program.setCost(workspace.view(this.#exchanged, size));
    const { status, x, ray, active } = program.solve(mustStop);
    for (let k = 0; status === "optimal" && k < active.length; k++) {
      const cut = this.#rows[active[k].row];
      kernels.raise(this.address, cut < 0 ? ~cut : cut, cut < 0 ? -active[k].multiplier : active[k].multiplier);
    }
    workspace.put(status === "unbounded" ? ray : x, this.step);
    const rise = kernels.follow(this.address, status === "unbounded");
    return { status, rise, x: workspace.take(this.#exchanged, size - 1) };
  }

  /** Takes in the cuts that are new, or starts afresh where they change the scales. */
  #update(): HintProgram {
    const { workspace, size, count, problem } = this.#relaxation;
    const { kernels } = workspace;
    const isRescaled = count > this.#count && kernels.rescale(this.address, problem.constraints.length) === 1;
    if (isRescaled || !this.#program) {
      const filled = (value: number): Float64Array => new Float64Array(size).fill(value);
      this.#program = this.#createProgram(filled(0).fill(1, -1), filled(-Infinity), filled(Infinity));
      this.#rows = [];
      this.#count = 0;
    }
    const row = workspace.view(this.#exchanged, size);
    for (; this.#count < count; this.#count++) {
      for (let sign = 1; sign >= -1; sign -= 2) {
        const limit = kernels.writeRow(this.address, this.#count, sign);
        if (Number.isNaN(limit)) break;
        this.#program.addRow(row, limit);
        this.#rows.push(sign > 0 ? this.#count : ~this.#count);
      }
    }
    return this.#program;
  }
}
