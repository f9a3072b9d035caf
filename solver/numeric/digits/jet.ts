/** What is known of a function of one index near a point, and the operations that need more than its series. */
import {
  absolute,
  exactly,
  isKnown,
  isNegative,
  isPositive,
  magnitude,
  negate,
  ONE,
  scale,
  UNKNOWN,
  UP,
  UP_A_SUM,
  widen,
  ZERO,
  type Arithmetic,
  type Ball,
} from "./ball.ts";
import { power as ballPower } from "./elementary.ts";
import * as series from "./series.ts";
import type { Series } from "./series.ts";

/** A function of u on a piece of [−1, 1] that holds 0. */
export interface Jet {
  /** The Taylor coefficients at u = 0. */
  readonly centre: Series;
  /** Balls that hold the Taylor coefficients at every point of the piece; null where the piece is the point alone. */
  readonly wide: Series | null;
  /** Set where the last operation shows it. */
  readonly isNonNegative?: boolean;
}

export interface Piece {
  readonly on: Arithmetic;
  /** Whether u ≥ 0 throughout. */
  readonly isOneSided: boolean;
}

export const map = ({ centre, wide }: Jet, rule: (a: Series) => Series): Jet => ({
  centre: rule(centre),
  wide: wide && rule(wide),
});

export const opposite = (a: Jet): Jet => map(a, (terms) => terms.map(negate));

export function combine(a: Jet, b: Jet, rule: (a: Series, b: Series) => Series): Jet {
  if (a.wide === null || b.wide === null) return { centre: rule(a.centre, b.centre), wide: null };
  // The longer one is about to lose the coefficients that can narrow it.
  const [left, right] = [a.wide.length > b.wide.length ? narrow(a) : a, b.wide.length > a.wide.length ? narrow(b) : b];
  return { centre: rule(a.centre, b.centre), wide: rule(left.wide ?? a.wide, right.wide ?? b.wide) };
}

/** Narrows the wide coefficients by Taylor's theorem, which sees the cancellation that balls do not. */
export function narrow(a: Jet): Jet {
  const { centre, wide } = a;
  if (wide === null) return a;
  const last = Math.min(centre.length, wide.length - 1);
  const sizes = Array.from({ length: last + 1 }, (_, j) => magnitude(j < last ? centre[j] : wide[j]));
  const narrowed = wide.map((term, k) => {
    if (k >= last) return term;
    let reach = 0;
    for (let j = k + 1, ways = k + 1; j <= last; j++, ways = (ways * j) / (j - k)) reach += ways * sizes[j];
    return reach + centre[k].radius < term.radius ? widen(centre[k], reach * UP_A_SUM) : term;
  });
  return { ...a, wide: narrowed };
}

/** How many leading coefficients are exactly 0. */
function orderOfZero({ centre }: Jet): number {
  const order = centre.findIndex((term) => term !== ZERO);
  return order < 0 ? centre.length : order;
}

/** Whether a ≥ 0 on the whole piece: at a zero, by the sign of the first derivative that does not vanish. */
export function isNonNegative({ isOneSided }: Piece, a: Jet): boolean {
  const terms = a.wide ?? a.centre;
  if (!isKnown(terms[0])) return false;
  if (a.isNonNegative || isPositive(terms[0]) || (a.wide !== null && terms[0] === ZERO)) return true;
  const order = orderOfZero(a);
  return order < terms.length && (isOneSided || order % 2 === 0) && isPositive(terms[order]);
}

/**
 * Both, divided by the power of u with which b vanishes at u = 0; null where a vanishes less. A coefficient of a(u)/u
 * anywhere on the piece is a divided difference of a, and so lies in the next wide coefficient of a.
 */
export function cancelZero(a: Jet, b: Jet): [Jet, Jet] | null {
  const order = orderOfZero(b);
  const cancel = (jet: Jet): Jet =>
    order === 0 ? jet : map(jet, (terms) => (order < terms.length ? terms.slice(order) : [UNKNOWN]));
  return order > orderOfZero(a) ? null : [cancel(narrow(a)), cancel(narrow(b))];
}

export function divide({ on }: Piece, a: Jet, b: Jet): Jet {
  const pair = cancelZero(a, b);
  return pair ? combine(...pair, (top, bottom) => series.divide(on, top, bottom)) : map(a, () => [UNKNOWN]);
}

export function abs(piece: Piece, given: Jet): Jet {
  const a = narrow(given);
  if (isNonNegative(piece, a)) return a;
  if (isNonNegative(piece, opposite(a))) return opposite(a);
  return { ...map(a, ([value]) => [absolute(value)]), isNonNegative: true };
}

/** a^b for a constant b. With `isOdd`, −(−a)^b where a is negative. */
export function power(piece: Piece, given: Jet, b: Ball, isOdd: boolean): Jet {
  const { on } = piece;
  const a = narrow(given);
  if (isOdd && isNonNegative(piece, opposite(a))) return opposite(power(piece, opposite(a), b, false));
  const mayTouchZero = isPositive(b) && (isOdd || isNonNegative(piece, a));
  const rule = (terms: Series): Series => {
    if (isPositive(terms[0])) return series.power(on, terms, b);
    if (terms[0] === ZERO && isPositive(b)) return [ZERO];
    if (!mayTouchZero) return [UNKNOWN];
    const reach = magnitude(ballPower(on, exactly(magnitude(terms[0])), b));
    return [isOdd ? widen(ZERO, reach) : widen(scale(exactly(reach), -1), (reach / 2) * UP)];
  };
  return { ...map(a, rule), isNonNegative: !isOdd };
}

/** b where a > 0, and c elsewhere. */
export function select(piece: Piece, given: Jet, b: Jet, c: Jet): Jet {
  const a = narrow(given);
  const [range] = a.wide ?? a.centre;
  if (isPositive(range)) return b;
  if (isNegative(range) || range === ZERO || (a.wide !== null && isNonNegative(piece, opposite(a)))) return c;
  return combine(narrow(b), narrow(c), ([yes], [no]) => [isKnown(range) ? piece.on.hull(yes, no) : UNKNOWN]);
}

/** The index itself: `anchor` + `step` × u. */
export function indexJet(anchor: Ball, step: Ball, length: number, range: Ball | null): Jet {
  const line = (value: Ball): Series => series.constant(value, length).map((term, k) => (k === 1 ? step : term));
  return { centre: line(anchor), wide: range && line(range) };
}

export const pointJet = (at: Ball, length: number): Jet => indexJet(at, ONE, length, null);
