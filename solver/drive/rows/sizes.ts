/**
 * A sum of absolute values. Each is rounded off to √(r² + h²), and h shrinks from centre to centre. Newton's method keeps
 * an estimate of each row's slope beside its residual (Chan, Golub and Mulet), and those slopes give the bound.
 */
import type { Conditioning } from "../../certify/rows/conditioning.ts";
import { belowSizes } from "../../certify/rows/minorants.ts";
import type { NodeId } from "../../expression/graph.ts";
import type { Design } from "../../model/rows/design.ts";
import { highestInStretches, highestRows } from "./choose.ts";
import { condition } from "./frame.ts";
import { quadraticAt, totalOf, type StandIn, type Term } from "./terms.ts";

/** How h shrinks from one centre to the next. */
const SHARPENING = 0.25;
/** The share of the gap that rounding off may cost. */
const GAP_SHARE = 0.1;
/** The bound keeps about twice this many rows as they are, to take up what the slopes of the rest leave unbalanced. */
const KEPT_ROWS = { least: 20, forAVariable: 2 };

export class Sizes implements Term {
  readonly design: Design;
  isBlunt = true;
  readonly #gap: number;
  /** Of each row at the last centre: the residual, the estimate of the slope, and the slope and curvature in the model. */
  readonly #rows: Record<"residuals" | "duals" | "slopes" | "curvatures", Float64Array>;
  #conditioning: Conditioning | null = null;
  #centre: Float64Array | null = null;
  #rounding = 0;

  constructor(design: Design, gap: number) {
    const [residuals, duals, slopes, curvatures] = [0, 1, 2, 3].map(() => new Float64Array(design.rowCount));
    this.design = design;
    this.#gap = gap;
    this.#rows = { residuals, duals, slopes, curvatures };
  }

  valueAt(x: Float64Array): number {
    const square = this.#rounding ** 2;
    return totalOf(this.design, x, ({ residuals, count }) => {
      let total = 0;
      for (let i = 0; i < count; i++) total += Math.sqrt(residuals[i] * residuals[i] + square);
      return total;
    });
  }

  centreAt(centre: Float64Array, damping: number): StandIn | null {
    const { design } = this;
    const rows = this.#rows;
    if (this.#centre === null) {
      this.#conditioning = design.isLinear ? condition(design, centre) : null;
      this.#rounding = this.valueAt(centre) / design.rowCount || 1;
    } else if (this.isBlunt && damping === 0) this.#rounding *= SHARPENING;
    this.#centre = centre;
    const square = this.#rounding ** 2;
    let [sizes, loss] = [0, 0];
    const standIn = quadraticAt(design, centre, damping, ({ residuals, offset, count }, slopes, curvatures) => {
      let [total, own, lost] = [0, 0, 0];
      for (let i = 0, row = offset; i < count; i++, row++) {
        const residual = residuals[i];
        const rounded = Math.sqrt(residual * residual + square);
        const foreseen = rows.slopes[row] + rows.curvatures[row] * (residual - rows.residuals[row]);
        const dual = (rows.duals[row] = Math.max(-1, Math.min(1, foreseen)));
        const slope = (rows.slopes[row] = residual / rounded);
        rows.residuals[row] = residual;
        curvatures[i] = (rows.curvatures[row] = (1 - dual * slope) / rounded) / 2;
        slopes[i] = slope / 2;
        total += rounded;
        own += Math.abs(residual);
        lost += Math.abs(residual) - slope * residual;
      }
      [sizes, loss] = [sizes + own, loss + lost];
      return total;
    });
    const mean = sizes / design.rowCount;
    this.isBlunt = loss > GAP_SHARE * this.#gap * sizes && this.#rounding > Number.EPSILON * mean;
    // A centre that is much better than the last leaves h far too large.
    this.#rounding = Math.min(this.#rounding, mean / SHARPENING || this.#rounding);
    return standIn;
  }

  below(): NodeId {
    const { design } = this;
    const { duals } = this.#rows;
    const nothing = design.cells.graph.constant(0);
    if (!this.#conditioning || !this.#centre) return nothing;
    const count = Math.max(KEPT_ROWS.least, KEPT_ROWS.forAVariable * design.size);
    const freedom = duals.map((dual) => 1 - Math.abs(dual));
    const kept = new Set([...highestRows(freedom, -1, count), ...highestInStretches(freedom, -1, count)]);
    return belowSizes(design, this.#conditioning, this.#centre, duals, [...kept]) ?? nothing;
  }
}
