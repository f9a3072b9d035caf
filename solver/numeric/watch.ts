/**
 * Ends long computations that have no way to stop half done, such as a factorisation. They report their work with
 * `spend`, which throws once the enclosing `watched` is overdue. Outside of one, it does nothing.
 */

/** The clock is read about once in this many multiplications: a millisecond. */
const WORK_BETWEEN_CHECKS = 2 ** 20;

class Overdue extends Error {}

let isOverdue: (() => boolean) | undefined;
let credit = WORK_BETWEEN_CHECKS;

/** Call it only where all state is sound, since it may not return. */
export function spend(work: number): void {
  if ((credit -= work) > 0) return;
  credit = WORK_BETWEEN_CHECKS;
  if (isOverdue?.()) throw new Overdue();
}

/** The value of `compute`, or of `fallBack` if `rule` ended it. The rule stands in for that of any enclosing call. */
export function watched<Value>(rule: () => boolean, compute: () => Value, fallBack: () => Value): Value {
  const enclosing = isOverdue;
  isOverdue = rule;
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof Overdue)) throw error;
  } finally {
    isOverdue = enclosing;
  }
  return fallBack();
}
