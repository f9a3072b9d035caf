/**
 * The quadrature that each language writes as `integrate`. Its rule is Lobatto's of seven points: unlike Gauss's, it has
 * points at both ends of a step, so that no corner close to one goes unseen.
 */
import { decimal } from "./literals.ts";

const ROOT = Math.sqrt(5 / 3);

interface Rule<Value> {
  /** The points on [−1, 1] between its centre and its ends, and the weights from the centre outward. */
  readonly inner: Value;
  readonly outer: Value;
  readonly weights: readonly Value[];
  /** A step may be off by this share of the integral. The ends are moved in by it too, since they may be singular. */
  readonly epsilon: Value;
  /** Each halving of the step relaxes that by this factor, which bounds the work on an integrand that is noisy. */
  readonly relaxing: Value;
}

const ruleOf = <Value>(isSingle: boolean, read: (value: number) => Value): Rule<Value> => ({
  inner: read(Math.sqrt((5 - 2 * ROOT) / 11)),
  outer: read(Math.sqrt((5 + 2 * ROOT) / 11)),
  weights: [256 / 525, (124 + 21 * ROOT) / 350, (124 - 21 * ROOT) / 350, 1 / 21].map((weight) => read(weight)),
  epsilon: read(isSingle ? 2 ** -22 : 2 ** -51),
  relaxing: read(1.01),
});

/** The rule's numbers as literals, each followed by `suffix`. */
export const quadratureLiterals = (isSingle = false, suffix = ""): Rule<string> =>
  ruleOf(isSingle, (value) => decimal(value, isSingle) + suffix);

export const QUADRATURE_COMMENTS = {
  rule: "Lobatto's rule of seven points.",
  steps: "The integral of f over adjacent ranges. A step is halved until its halves agree with it.",
  ends: "The ends are left out, since f may be singular there.",
};

/** What the code computes, operation for operation. */
export function integrate(f: (t: number) => number, ends: readonly number[], round: (value: number) => number): number {
  const { inner, outer, weights, epsilon, relaxing } = ruleOf(round === Math.fround, round);
  const lobatto = (start: number, end: number): number => {
    const [centre, half] = [round(start + end) / 2, round(end - start) / 2];
    const pair = (point: number): number => {
      const reach = round(point * half);
      return round(f(round(centre - reach)) + f(round(centre + reach)));
    };
    const terms = [f(centre), pair(inner), pair(outer), round(f(start) + f(end))];
    return round(half * terms.reduce((sum, term, k) => round(sum + round(weights[k] * term)), 0));
  };
  let total = 0;
  for (let k = 1; k < ends.length; k++) {
    const [low, high] = [round(ends[k - 1]), round(ends[k])];
    const inset = round(epsilon * round(Math.abs(low) + Math.abs(high)));
    const [first, last] = [round(low + inset), round(high - inset)];
    let [start, step, share, size, sum] = [first, round(last - first), epsilon, 0, 0];
    while (start < last) {
      const end = Math.min(round(start + step), last);
      const middle = round(start + end) / 2;
      const [whole, left, right] = [lobatto(start, end), lobatto(start, middle), lobatto(middle, end)];
      size = Math.max(size, round(round(Math.abs(whole) + Math.abs(left)) + Math.abs(right)));
      if (Math.abs(round(round(left + right) - whole)) > round(share * size))
        [step, share] = [round(end - start) / 2, round(share * relaxing)];
      else [sum, step, start] = [round(sum + round(left + right)), 2 * round(end - start), end];
    }
    if (first < last) total = round(total + round(sum * round(round(high - low) / round(last - first))));
  }
  return total;
}
