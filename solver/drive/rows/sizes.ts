/**
 * A sum of absolute values. Each is rounded off to √(r² + h²), and h shrinks from centre to centre. Newton's method keeps
 * an estimate of each row's slope beside its residual (Chan, Golub and Mulet), and those slopes give the bound.
 */
import type { Conditioning } from "../../certify/rows/conditioning.ts";
import { belowSizes } from "../../certify/rows/minorants.ts";
import type { NodeId } from "../../expression/graph.ts";
import type { Design } from "../../model/rows/design.ts";
import { highestRows } from "./choose.ts";
import { condition } from "./frame.ts";
import { quadraticAt, totalOf, type StandIn, type Term } from "./terms.ts";

/**
 * The first h is so many times the mean residual, which gives least squares. It shrinks by a factor, but not below a
 * share of how far the residuals last moved, since Newton's method would fall behind.
 */
const ROUNDING = { first: 100, shrinks: 0.2, ofMove: 0.5 };
/** The share of the gap that rounding off may cost. */
const GAP_SHARE = 0.1;
/** A residual beyond this many times h is taken to have its sign at the optimum too. */
const DOUBTFUL = 5;
/** The bound keeps about this many rows as they are, and twice as many each time that it is asked for again. */
const KEPT_ROWS = { least: 60, forAVariable: 6, doublings: 4 };

export class Sizes implements Term {
  readonly design: Design;
  readonly isSize = true;
  isBlunt = true;
  readonly #gap: number;
  /** Of each row at the last centre: the residual, the estimate of the slope, and the slope and curvature in the model. */
  readonly #rows: Record<"residuals" | "duals" | "slopes" | "curvatures", Float64Array>;
  #conditioning: Conditioning | null = null;
  #centre: Float64Array = new Float64Array(0);
  #centres = 0;
  #rounding = 0;
  /** The mean change of a residual between the last two centres. */
  #lastMove = 0;
  #bounds = 0;

  constructor(design: Design, gap: number) {
    const [residuals, duals, slopes, curvatures] = [0, 1, 2, 3].map(() => new Float64Array(design.rowCount));
    this.design = design;
    this.#gap = gap;
    this.#rows = { residuals, duals, slopes, curvatures };
  }

  valueAt(x: Float64Array, rounding = this.#rounding): number {
    const square = rounding ** 2;
    return totalOf(this.design, x, ({ part: { tilt = 0 }, residuals, count }) => {
      let total = 0;
      for (let i = 0; i < count; i++) total += Math.sqrt(residuals[i] * residuals[i] + square) + tilt * residuals[i];
      return total;
    });
  }

  centreAt(centre: Float64Array, damping: number): StandIn | null {
    const { design } = this;
    const rows = this.#rows;
    this.#sharpen(centre, damping);
    const square = this.#rounding ** 2;
    let [sizes, loss, moves] = [0, 0, 0];
    const standIn = quadraticAt(design, centre, damping, (block, slopes, curvatures) => {
      const { part, residuals, offset, count } = block;
      const tilt = this.#centres > 1 || !design.isLinear ? (part.tilt ?? 0) : 0;
      let [total, own, lost, moved] = [0, 0, 0, 0];
      for (let i = 0, row = offset; i < count; i++, row++) {
        const residual = residuals[i];
        const rounded = Math.sqrt(residual * residual + square);
        const foreseen = rows.slopes[row] + rows.curvatures[row] * (residual - rows.residuals[row]);
        const dual = (rows.duals[row] = Math.max(-1, Math.min(1, foreseen)));
        const slope = (rows.slopes[row] = residual / rounded);
        moved += Math.abs(residual - rows.residuals[row]);
        rows.residuals[row] = residual;
        curvatures[i] = (rows.curvatures[row] = (1 - dual * slope) / rounded) / 2;
        slopes[i] = (slope + tilt) / 2;
        total += rounded + tilt * residual;
        own += Math.abs(residual) + tilt * residual;
        lost += Math.abs(residual) - slope * residual;
      }
      [sizes, loss, moves] = [sizes + own, loss + lost, moves + moved];
      return total;
    });
    this.#lastMove = moves / design.rowCount;
    this.isBlunt = loss > GAP_SHARE * this.#gap * sizes && this.#rounding > (Number.EPSILON * sizes) / design.rowCount;
    return standIn;
  }

  /** It is exact where the rows that it does not keep have their final signs, so it waits until few are in doubt. */
  below(isLast: boolean): NodeId | null {
    const { design } = this;
    const { duals, residuals } = this.#rows;
    if (!this.#conditioning || this.#bounds > KEPT_ROWS.doublings) return null;
    if (!isLast && this.#lastMove > this.#rounding) return null;
    const count = Math.max(KEPT_ROWS.least, KEPT_ROWS.forAVariable * design.size) * 2 ** this.#bounds;
    const [nearness, slopes] = [new Float64Array(duals.length), duals.slice()];
    let doubtful = 0;
    for (let row = 0; row < duals.length; row++) {
      nearness[row] = -Math.abs(residuals[row]);
      if (-nearness[row] > DOUBTFUL * this.#rounding) slopes[row] = Math.sign(residuals[row]);
      else doubtful++;
    }
    if (doubtful > count && this.isBlunt) return null;
    this.#bounds++;
    return belowSizes(design, this.#conditioning, this.#centre, slopes, highestRows(nearness, -Infinity, count));
  }

  #sharpen(centre: Float64Array, damping: number): void {
    const { design } = this;
    const meanAt = (): number => this.valueAt(centre, 0) / design.rowCount;
    if (this.#centres === 0) {
      this.#conditioning = design.isLinear ? condition(design, centre) : null;
      this.#rounding = (design.isLinear ? ROUNDING.first : 1) * meanAt() || 1;
    } else if (this.#centres === 1)
      this.#rounding = ROUNDING.shrinks * Math.min(this.#rounding, 2 * meanAt() || Infinity);
    else if (this.isBlunt && damping === 0)
      this.#rounding = Math.min(
        this.#rounding,
        Math.max(ROUNDING.shrinks * this.#rounding, ROUNDING.ofMove * this.#lastMove),
      );
    this.#centres++;
    this.#centre = centre;
  }
}
