import type { Problem } from "../model/problem.ts";
import { isDefined, negate } from "../numeric/intervals/interval.ts";
import { addUp } from "../numeric/intervals/rounding.ts";
import { Expressions } from "./expressions/expressions.ts";

/** The objective at x in the sense of minimising, as computed, and how much higher the exact value may be. */
export function objectiveAt({ graph, objective, sense }: Problem, x: Float64Array): { value: number; error: number } {
  const expressions = new Expressions(graph, x);
  const range = expressions.fixed(objective);
  const computed = expressions.valueAt(objective, []);
  const [value, { high }] = sense === "minimize" ? [computed, range] : [-computed, negate(range)];
  return { value, error: isDefined(range) ? Math.max(0, addUp(high, -value)) : Infinity };
}
