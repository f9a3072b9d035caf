import type { NodeId } from "../compile/graph.ts";
import { addCombination, encloseCombination, flatten, single } from "./combination.ts";
import type { Box, Expressions } from "./expressions.ts";
import {
  between,
  clamp,
  divide,
  exactly,
  isDefined,
  MINUS_ONE,
  negate,
  NON_NEGATIVE,
  ONE,
  square,
  ZERO,
  type Interval,
} from "./interval.ts";
import type { Combination, Condition } from "./tape.ts";

/** A range, and whether the conditions rule out its end at 0. */
export interface Narrowed {
  readonly range: Interval;
  readonly nonzero: boolean;
}

/** Where the conditions hold, `sign` times some node is at least `floor`, or above it if `strict`. */
interface Estimate {
  readonly sign: Interval;
  readonly floor: Combination;
  readonly strict: boolean;
}

/**
 * The slow and exact way to the range of an argument, for where it touches the edge of a domain. It evaluates the
 * argument as written, and cancels it against the conditions: 1 − u² − v² is at least 0 where u² + v² ≤ 1.
 */
export class Domains {
  readonly #expressions: Expressions;
  readonly #conditions: readonly Condition[];
  readonly #estimates = new Map<NodeId, Estimate[]>();
  #facts: Condition[] | undefined;

  constructor(expressions: Expressions, conditions: readonly Condition[]) {
    this.#expressions = expressions;
    this.#conditions = conditions;
  }

  narrow(node: NodeId, known: Interval, box: Box): Narrowed {
    const written = this.#expressions.enclose(node, box);
    let range = isDefined(written) ? clamp(known, written) : known;
    let nonzero = false;
    for (const { sign, floor, strict } of this.#estimatesOf(node)) {
      const { low } = encloseCombination(this.#expressions, floor, box);
      if (Number.isNaN(low)) continue;
      range = clamp(range, sign === ONE ? between(low, Infinity) : between(-Infinity, -low));
      nonzero ||= strict && low >= 0;
    }
    return { range, nonzero };
  }

  /**
   * Whether double precision keeps the argument within `domain`. With r = 0.1 and y = r, the exact y² exceeds the
   * rounded constant r², though nobody who evaluates sqrt(r² − y²) finds it undefined.
   */
  staysWithin(node: NodeId, domain: Interval, box: Box): boolean {
    const { low, high } = this.#expressions.encloseComputed(node, box);
    return low >= domain.low && high <= domain.high;
  }

  #estimatesOf(node: NodeId): Estimate[] {
    const known = this.#estimates.get(node);
    if (known !== undefined) return known;
    this.#facts ??= this.#conditions.flatMap((condition) => this.#consequences(condition));
    const estimates: Estimate[] = [];
    for (const sign of this.#facts.length > 0 ? [ONE, MINUS_ONE] : []) {
      const signed = flatten(this.#expressions, single(node, sign), true);
      for (const fact of this.#facts) {
        const floor = cancel(signed, fact);
        if (floor !== undefined) estimates.push({ sign, floor, strict: fact.strict });
      }
    }
    this.#estimates.set(node, estimates);
    return estimates;
  }

  /** The condition itself, and what follows if it only puts a limit on a norm, an absolute value or a maximum. */
  #consequences(condition: Condition): Condition[] {
    const { kind, first, second } = this.#expressions.graph;
    const fact = { ...flatten(this.#expressions, condition, true), strict: condition.strict };
    if (fact.terms.length !== 1 || !(fact.terms[0][1].low > 0)) return [fact];
    const [[node, weight]] = fact.terms;
    const limit = exactly(negate(divide(fact.constant, weight)).high);
    const atMost = (part: NodeId, sign: Interval, most: Interval): Condition[] =>
      this.#consequences({ constant: negate(most), terms: [[part, sign]], strict: false });
    switch (kind[node]) {
      case "sqrt":
      case "length":
        return [fact, ...atMost(first[node], ONE, square(clamp(limit, NON_NEGATIVE)))];
      case "abs":
        return [fact, ...atMost(first[node], ONE, limit), ...atMost(first[node], MINUS_ONE, limit)];
      case "max":
        return [fact, ...atMost(first[node], ONE, limit), ...atMost(second[node], ONE, limit)];
      default:
        return [fact];
    }
  }
}

/** `value` plus a positive multiple of `fact`, which is no larger, chosen so that a term drops out. */
function cancel(value: Combination, fact: Combination): Combination | undefined {
  const weights = new Map(value.terms);
  for (const [node, weight] of fact.terms) {
    const multiple = -(weights.get(node) ?? ZERO).low / weight.low;
    if (!(multiple > 0 && multiple < Infinity)) continue;
    const { constant, terms } = addCombination(value, fact, exactly(multiple));
    return { constant, terms: terms.filter(([, { low, high }]) => low !== 0 || high !== 0) };
  }
  return undefined;
}
