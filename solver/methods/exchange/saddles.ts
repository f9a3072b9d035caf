import { clamp } from "../../numeric/dense.ts";
import type { Proposal } from "../method.ts";
import type { Exchange } from "./aims.ts";
import { descend } from "./loops.ts";
import { SADDLE } from "./tolerances.ts";

const objectiveOf = ({ separation }: Proposal): number => separation?.objective ?? NaN;

/** Descends, and while that ends on a saddle point, steps off it and descends again. */
export function descendPastSaddles(exchange: Exchange, start: Float64Array): Proposal {
  const { lower, upper } = exchange.input.model;
  let best = descend(exchange, start);
  for (let saddles = 0, sign = 1; best.fall && saddles < 2 * start.length + 2; saddles++) {
    const { x, fall } = best;
    const aside = x.map((value, j) => clamp(value + SADDLE.step * sign * fall[j], lower[j], upper[j]));
    const next = descend(exchange, aside);
    const isBetter = objectiveOf(next) < objectiveOf(best) - SADDLE.gain * Math.abs(objectiveOf(best));
    if (next.ending === "unbounded" || (next.ending === "converged" && isBetter)) [best, sign] = [next, 1];
    else if (sign < 0) break;
    else sign = -1;
  }
  return best;
}
