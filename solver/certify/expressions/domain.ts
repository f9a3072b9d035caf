import type { NodeId } from "../../expression/graph.ts";
import {
  between,
  clamp,
  clearance,
  divide,
  EVERYTHING,
  exactly,
  isDefined,
  MINUS_ONE,
  negate,
  ONE,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { UNDERFLOW } from "../../numeric/intervals/rounding.ts";
import type { Combination, Condition } from "./query.ts";
import { addCombination, encloseCombination, flatten, single } from "./combination.ts";
import { smoothConditions } from "./conditions.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { highestFace, slopes } from "./slopes.ts";
import { withoutMixedTerms } from "./mixed-terms.ts";
import { domainOf } from "../../expression/nodes.ts";

/** Where the conditions hold, `sign` times some node is at least `floor`, or above it if `strict`. */
interface Estimate {
  readonly sign: Interval;
  readonly floor: Combination;
  readonly strict: boolean;
}

function isWithin(range: Interval, domain: Interval): boolean {
  return range.low >= domain.low && range.high <= domain.high;
}

/**
 * The slow and exact way to the range of an argument, for where it touches the edge of a domain. It evaluates the
 * argument as written, and cancels it against the conditions: 1 − u² − v² is at least 0 where u² + v² ≤ 1.
 */
export class Domains {
  readonly #expressions: Expressions;
  readonly #conditions: readonly Condition[];
  readonly #limits = new Map<NodeId, Interval>();
  readonly #estimates = new Map<NodeId, Estimate[]>();

  constructor(expressions: Expressions, conditions: readonly Condition[]) {
    this.#expressions = expressions;
    this.#conditions = conditions.flatMap((condition) => {
      const [[node, sign], other] = condition.terms;
      const isPlain = other === undefined && condition.constant === ZERO;
      return [
        condition,
        ...(isPlain ? smoothConditions(expressions, node, sign).filter(({ terms }) => terms[0][0] !== node) : []),
      ];
    });
    for (const { constant, terms } of this.#conditions) {
      const [[node, weight]] = terms;
      const limit = terms.length === 1 ? divide(between(-Infinity, -constant.low), weight) : EVERYTHING;
      if (isDefined(limit)) this.#limits.set(node, clamp(this.#limits.get(node) ?? EVERYTHING, limit));
    }
  }

  /** Improves on a known range of a node, with more effort if it is not within `domain`. */
  narrow(node: NodeId, known: Interval, box: Box, domain = EVERYTHING): Interval {
    const expressions = this.#expressions;
    const written = expressions.enclose(node, box, this.#limits);
    let range = isDefined(written) ? clamp(known, written) : known;

    const raiseFloor = (sign: Interval, low: number): void => {
      const allowed = between(low, Infinity);
      if (low < Infinity) range = clamp(range, sign === ONE ? allowed : negate(allowed));
    };
    for (const { sign, floor } of this.#estimatesOf(node))
      raiseFloor(sign, encloseCombination(expressions, floor, box).low);
    for (const sign of [ONE, MINUS_ONE]) {
      if (sign === ONE ? range.low >= domain.low : range.high <= domain.high) continue;
      const lowestFace = highestFace(expressions, single(node, negate(sign)), box);
      if (lowestFace !== box) raiseFloor(sign, encloseCombination(expressions, single(node, sign), lowestFace).low);
    }
    return range;
  }

  /**
   * What counts as the argument of a function with a closed domain; nothing if it may be outside. It is enough that
   * double precision stays inside: at y = r = 0.3 the exact y² exceeds the rounded constant r², though nobody who
   * evaluates sqrt(r² − y²) finds it undefined.
   */
  admit(node: NodeId, range: Interval, box: Box, domain: Interval): Interval {
    const isInside = isWithin(range, domain) || isWithin(this.#expressions.encloseComputed(node, box), domain);
    return isInside ? clamp(range, domain) : exactly(NaN);
  }

  /** Whether a strict condition fails in the whole box. Taylor models cannot tell that from touching 0. */
  excludes(box: Box): boolean {
    return this.#conditions.some((h) => h.strict && encloseCombination(this.#expressions, h, box).low >= 0);
  }

  /** Whether the strict conditions keep a node from being 0, as y > 0 does for y² and for exp(y) − 1. */
  isNonzero(root: NodeId, box: Box): boolean {
    if (!this.#conditions.some(({ strict }) => strict)) return false;
    const { kind, args } = this.#expressions.graph;
    const factors = new Set([root]);
    for (const node of factors) {
      if (this.#avoidsZero(node, box)) continue;
      if (!["multiply", "divide", "power", "negate", "abs", "sqrt", "length"].includes(kind[node])) return false;
      factors.add(args[node][0]);
      if (kind[node] === "multiply") factors.add(args[node][1]);
    }
    return true;
  }

  #avoidsZero(node: NodeId, box: Box): boolean {
    const expressions = this.#expressions;
    if (clearance(expressions.enclose(node, box)) > 0) return true;
    const estimates = this.#estimatesOf(node).filter(({ strict }) => strict);
    if (estimates.some(({ floor }) => encloseCombination(expressions, floor, box).low >= 0)) return true;
    // Or it moves strictly away from 0 on leaving a face that is itself ruled out.
    return slopes(expressions, single(node), box).some((rate, axis) =>
      [box[axis].low, box[axis].high].some((end, side) => {
        const face = box.with(axis, exactly(end));
        const { low, high } = expressions.enclose(node, face);
        const away = side === 0 ? rate : negate(rate);
        return ((away.low > 0 && low >= 0) || (away.high < 0 && high <= 0)) && this.excludes(face);
      }),
    );
  }

  #estimatesOf(node: NodeId): Estimate[] {
    const expressions = this.#expressions;
    const known = this.#estimates.get(node);
    if (known !== undefined) return known;
    const estimates = this.#conditions.flatMap((condition) =>
      [ONE, MINUS_ONE].flatMap((sign) => {
        const floor = cancel(flatten(expressions, single(node, sign), true), flatten(expressions, condition, true));
        return floor === undefined ? [] : [{ sign, floor, strict: condition.strict }];
      }),
    );
    const floor = withoutMixedTerms(expressions, node);
    if (floor !== undefined) estimates.push({ sign: ONE, floor, strict: false });
    this.#estimates.set(node, estimates);
    return estimates;
  }
}

/** `value` plus a positive multiple of `fact`, chosen so that a term drops out. Where fact ≤ 0 it is no larger. */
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

/** Whether some argument that the node needs lies clear outside its domain in the whole box. */
export function isNowhereDefined(expressions: Expressions, root: NodeId, box: Box): boolean {
  const node = expressions.fault(root, box);
  if (node === undefined || expressions.graph.args[node].length === 0) return false;
  const { kind, args } = expressions.graph;
  const [a, b] = args[node].map(expressions.lastRange);
  if (kind[node] === "power") return a.high < 0 && Math.ceil(b.low) > b.high;
  const domain = domainOf(expressions.graph, node);
  return a.low > domain.high || a.high < domain.low;
}

/** Whether a node fails at a point only because rounding or underflow may have turned a tiny number into 0. */
export function mayOnlyVanish(expressions: Expressions, root: NodeId, point: Box): boolean {
  const node = expressions.fault(root, point);
  if (node === undefined) return true;
  const { kind, args } = expressions.graph;
  if (args[node].length === 0) return false;
  const { low, high } = expressions.lastRange(args[node][kind[node] === "divide" ? 1 : 0]);
  if (low < high && Math.max(-low, high) < UNDERFLOW) return true;
  if (kind[node] === "divide") return low < high;
  return low === 0 && high > 0;
}
