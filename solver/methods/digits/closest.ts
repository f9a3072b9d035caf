/** The way to the search of `kernels/closest.ts`, for whole steps t in a reduced basis. */
import { begin, kernels, putNumbers, reserve, take } from "../../numeric/workspace/memory.ts";

/** One after another: a term for each step, a constant, and then 1 for an error or 0 for a limit. */
export type Forms = number[];

export interface Effort {
  readonly cutoff: number;
  /** About how many linear programs are solved. */
  readonly budget: number;
  /** The least share of the level that is worth a search. */
  readonly worthwhile: number;
}

export interface Closest {
  readonly t: readonly number[];
  readonly level: number;
}

/** The finest step does not move a form whose term is below this share of the largest. */
const UNMOVED = 1e-3;
/** An error within this share of the level sets it. */
const AT_THE_LEVEL = 1e-5;

/** The best point found, if any has a level below the cutoff. */
export function closestPoint(
  forms: Forms,
  size: number,
  { cutoff, budget, worthwhile }: Effort,
  mustStop: () => boolean,
): Closest | null {
  begin(mustStop);
  const best = reserve(size);
  const count = forms.length / (size + 2);
  const level = kernels.findClosest(putNumbers(forms), count, size, cutoff, budget, worthwhile, best);
  return level < cutoff ? { t: [...take(best, new Float64Array(size))], level } : null;
}

/**
 * At a point such as 1, a sum of floats takes only coarse values, and its error alone may set the level. All the other
 * errors are then free to rise that high, and higher between the samples. So such an error is made a limit, and the
 * search goes on to lower the others. Returns whether there was one.
 */
export function holdStuckErrors(forms: Forms, { t, level }: Closest): boolean {
  const size = t.length;
  let finest = 0;
  for (let at = 0; at < forms.length; at += size + 2) finest = Math.max(finest, Math.abs(forms[at]));
  let isStuck = false;
  for (let at = 0; at < forms.length; at += size + 2) {
    if (forms[at + size + 1] === 0 || Math.abs(forms[at]) > UNMOVED * finest) continue;
    const value = t.reduce((sum, count, k) => sum + count * forms[at + k], forms[at + size]);
    if (value < level * (1 - AT_THE_LEVEL)) continue;
    forms[at + size] -= level;
    forms[at + size + 1] = 0;
    isStuck = true;
  }
  return isStuck;
}
