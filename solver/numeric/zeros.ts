/** The longest list that `zeros` gives. */
export const MOST_ZEROS = 1024;

/** Copying from a list that has held a fraction gives lists of doubles, which the engine need not convert later. */
const blank = Array.from({ length: MOST_ZEROS }, () => 0.5).fill(0);

export function zeros(count: number): number[] {
  return blank.slice(0, count);
}
