/** What is assumed of JavaScript's `Math`. The proof's kernels compile this file too. */

/** Its relative errors: two units in the last place for the basic functions, or four. */
export const BASIC_ERROR = 2.5 * Number.EPSILON;
export const MATH_ERROR = 5 * Number.EPSILON;

const QUARTER_TURN = Math.PI / 2;

/** An upper bound on the number for which a library function gave `value`. */
export function raised(value: number, error: number): number {
  return value === -Infinity ? -1e308 : value + (Math.abs(value) * error + 8 * Number.MIN_VALUE);
}

/** Whether a range of angles may hold a number of quarter turns that is `offset` more than a multiple of `period`. */
export function mayHoldTurns(low: number, high: number, offset: number, period: number): boolean {
  const margin = (Math.max(-low, high) + 8) * 4 * Number.EPSILON;
  const first = Math.ceil((low / QUARTER_TURN - margin - offset) / period);
  return !(first > (high / QUARTER_TURN + margin - offset) / period);
}
