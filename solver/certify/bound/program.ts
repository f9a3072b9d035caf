/** A relaxation as a floating-point linear program, whose solution suggests multipliers. */
import { largest } from "../../numeric/dense.ts";
import type { CreateHintProgram, HintProgram, HintSolution } from "../hints.ts";
import type { Relaxation, Source } from "./relaxation.ts";

export interface Suggestion {
  readonly status: HintSolution["status"];
  /** The solution, or for `unbounded` the ray. */
  readonly step: Float64Array;
  readonly multipliers: Float64Array;
}

/** All the active cuts meet at the centre. Easing each by an uneven amount of this size keeps the simplex method from cycling. */
const EASING = 1e-10;
const GOLDEN_RATIO = 0.618034;
/** In powers of two. */
const LARGEST_DRIFT = 8;

/** What a cut that is not active counts for in the scale of a column. */
const IDLE_WEIGHT = 1e-3;

/** For each column, the step that changes the largest of its weighted terms by `size`. */
function scalesOf({ cuts, sources, steps }: Relaxation, size: number): Float64Array {
  const [weighted, plain] = [new Float64Array(steps.length), new Float64Array(steps.length)];
  // The multipliers of one constraint can fade by many decades along its index, so its largest stands for all.
  const prices = new Map<number | null, number>();
  for (const { constraint, multiplier } of sources)
    prices.set(constraint, Math.max(prices.get(constraint) ?? 0, Math.abs(multiplier)));
  const weightOf = ({ constraint, multiplier }: Source): number =>
    constraint === null ? multiplier : (prices.get(constraint) ?? 0) * (multiplier === 0 ? IDLE_WEIGHT : 1);
  const weights = sources.map(weightOf);
  cuts.forEach(({ columns, slopes }, k) =>
    columns.forEach((j, at) => {
      plain[j] = Math.max(plain[j], Math.abs(slopes.centres[at]));
      weighted[j] = Math.max(weighted[j], Math.abs(weights[k] * slopes.centres[at]));
    }),
  );
  const typical = (j: number): number => (weighted[j] > Number.EPSILON * plain[j] ? weighted[j] : plain[j]) || 1;
  return weighted.map((_, j) => 2 ** Math.round(Math.log2(size / typical(j))));
}

export class RelaxedProgram {
  readonly scales: Float64Array;
  /** For each cut that the program holds, its largest slope in the scaled columns. */
  readonly norms: number[] = [];
  readonly #relaxation: Relaxation;
  readonly #size: number;
  readonly #program: HintProgram;
  /** For each row, its cut and its sign: an equality has two. */
  readonly #rows: (readonly [cut: number, sign: number])[] = [];

  /** `size` is typical of the objective. */
  constructor(relaxation: Relaxation, size: number, createProgram: CreateHintProgram) {
    const filled = (value: number): Float64Array => new Float64Array(relaxation.steps.length).fill(value);
    this.#relaxation = relaxation;
    this.#size = size;
    this.scales = scalesOf(relaxation, size);
    this.#program = createProgram(filled(0).with(-1, 1), filled(-Infinity), filled(Infinity));
  }

  /** Whether new cuts have shown a column to be of quite another size. */
  get isOutOfScale(): boolean {
    return scalesOf(this.#relaxation, this.#size).some(
      (scale, j) => Math.abs(Math.log2(scale / this.scales[j])) > LARGEST_DRIFT,
    );
  }

  /** Takes in the cuts that are new. */
  #update(): void {
    const { cuts } = this.#relaxation;
    for (let k = this.norms.length; k < cuts.length; k++) {
      const { columns, slopes, value, equality } = cuts[k];
      const row = new Float64Array(this.scales.length);
      columns.forEach((j, at) => (row[j] = slopes.centres[at] * this.scales[j]));
      const norm = largest(row);
      this.norms.push(norm);
      for (const sign of norm === 0 ? [] : equality ? [1, -1] : [1]) {
        this.#program.addRow(
          row.map((entry) => (sign * entry) / norm),
          -(sign > 0 ? value.low : -value.high) / norm + EASING * (1 + ((k * GOLDEN_RATIO) % 1)),
        );
        this.#rows.push([k, sign]);
      }
    }
  }

  /** The best multipliers that are no less than `least`, where that is given. */
  solve(mustStop: () => boolean, least?: Float64Array): Suggestion {
    this.#update();
    const { scales, norms } = this;
    const { cuts } = this.#relaxation;
    const unit = scales[scales.length - 1];
    const multipliers = new Float64Array(cuts.length);
    const cost = new Float64Array(scales.length).with(-1, 1);
    least?.forEach((weight, k) => {
      multipliers[k] = weight;
      if (weight > 0)
        cuts[k].columns.forEach((j, at) => (cost[j] += (weight * cuts[k].slopes.centres[at] * scales[j]) / unit));
    });
    this.#program.setCost(cost);
    const { status, x, ray, active } = this.#program.solve(mustStop);
    for (const { row, multiplier } of status === "optimal" ? active : []) {
      const [k, sign] = this.#rows[row];
      multipliers[k] += (sign * multiplier * unit) / norms[k];
    }
    return { status, step: (status === "unbounded" ? ray : x).map((entry, j) => entry * scales[j]), multipliers };
  }
}
