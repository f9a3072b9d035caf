/** Runs a routine as the code will: the same operations in the same order, each rounded to the program's precision. */
import { OPERATORS } from "../../expression/operators/index.ts";
import type { Helper, Name, Program, Quadrature, Routine, Term } from "./program.ts";
import { integrate } from "./quadrature.ts";

type Round = (value: number) => number;
type Loop = (round: Round, tables: readonly (readonly number[])[], args: readonly number[]) => number;

const harmonics =
  (wave: (angle: number) => number): Loop =>
  (round, [amplitudes], [first, step, x]) =>
    amplitudes.reduce((sum, amplitude, k) => {
      const angle = round(round(first + round(k * step)) * x);
      return round(sum + round(round(amplitude) * round(wave(angle))));
    }, 0);

const LOOPS: Readonly<Record<Helper, Loop>> = {
  clenshaw(round, [series], [x]) {
    let [next, after] = [0, 0];
    for (let k = series.length - 1; k > 0; k--)
      [next, after] = [round(round(round(series[k]) + round(2 * x * next)) - after), next];
    return round(round(round(series[0]) + round(x * next)) - after);
  },
  cosine_sum: harmonics(Math.cos),
  sine_sum: harmonics(Math.sin),
  de_boor(round, [coefficients, knots], [x]) {
    const degree = knots.length - coefficients.length - 1;
    let [low, high] = [degree, coefficients.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (round(knots[middle]) <= x) low = middle;
      else high = middle - 1;
    }
    const points = coefficients.slice(low - degree, low + 1).map(round);
    for (let level = 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const [from, to] = [round(knots[low + j - degree]), round(knots[low + j + 1 - level])];
        const share = round(round(x - from) / round(to - from));
        points[j] = round(points[j - 1] + round(share * round(points[j] - points[j - 1])));
      }
    }
    return points[degree];
  },
};

export const roundingOf = ({ precision }: Pick<Program, "precision">): Round =>
  precision === "single" ? Math.fround : (value) => value;

/** Is told the arguments of each integral, but for those inside another. */
export type IntegralListener = (integrand: Routine, args: readonly number[]) => void;

export function interpret(
  routine: Routine,
  args: readonly number[],
  round: Round,
  onIntegral?: IntegralListener,
): number[] {
  const locals = new Map<Name, number>(routine.parameters.map((name, k) => [name, round(args[k])]));
  const valueOf = (term: Term): number => {
    if (term.kind === "number") return round(term.value);
    if (term.kind === "local") return locals.get(term.name) ?? NaN;
    if (term.kind === "entry") return term.table.values[term.position];
    const values = term.args.map(valueOf);
    if (term.kind === "use") return interpret(term.routine, values, round, onIntegral)[0];
    if (term.kind === "integral") {
      onIntegral?.(term.integrand, values);
      return integrateAt(term, values, round);
    }
    if (term.kind === "helper")
      return LOOPS[term.helper](
        round,
        term.tables.map((table) => table.values),
        values,
      );
    return round(OPERATORS[term.operator].evaluate(values[0], values[1] ?? 0, values[2] ?? 0));
  };
  for (const { name, value } of routine.body) locals.set(name, valueOf(value));
  return routine.results.map(valueOf);
}

export const integrateAt = (
  { integrand, ends }: Pick<Quadrature, "integrand" | "ends">,
  args: readonly number[],
  round: Round,
): number => integrate((t) => interpret(integrand, [t, ...args], round)[0], ends.values, round);
