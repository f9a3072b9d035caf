/** Taylor series of the functions that have none in closed form. */
import { Jets } from "../../expression/jets.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import { exactly, magnitude, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { padded } from "../../numeric/intervals/rounding.ts";

/** Where s ↦ f(centre + scale·s, second) is to be expanded, and how far. Its first argument stays within `span`. */
export interface Expansion {
  readonly span: Interval;
  readonly second: Interval;
  readonly centre: number;
  readonly scale: number;
  readonly order: number;
}

/** Taylor's theorem, with coefficients in interval arithmetic. There are none if it does not apply. */
export function expandByJets(
  name: OperatorName,
  { span, second, centre, scale, order }: Expansion,
): { coefficients: number[]; error: number } {
  const jets = new Jets();
  const [atCentre, onSpan] = [exactly(centre), span].map((range) =>
    jets.apply(
      name,
      jets.define(range, () => exactly(scale), 1),
      jets.fixed(second),
    ),
  );
  const coefficients: number[] = [];
  let rounding = 0;
  let best = { count: 0, error: Infinity };
  // Go on while the terms matter, and keep the degree that did best: next to a pole they grow for good.
  for (let k = 0; k <= order && best.error > 2 * rounding; k++) {
    const coefficient = jets.at(atCentre, k);
    coefficients.push(middle(coefficient));
    rounding += reach(coefficient, coefficients[k]);
    const error = rounding + magnitude(jets.at(onSpan, k + 1));
    if (k > 0 && error < best.error) best = { count: k + 1, error };
    else if (k > best.count + 2) break;
  }
  return { coefficients: coefficients.slice(0, best.count), error: padded(best.error, 2 * best.count) };
}
