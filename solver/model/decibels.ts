/** A `worst db(…)` objective is solved as the size under the logarithm. These give it back in decibels. */

/** Decibels for each neper: the slope of db(u) at u = 1. */
export const DECIBEL_SLOPE = 20 / Math.LN10;

/** −∞ for a size of 0. */
export const toDecibels = (size: number): number => 20 * Math.log10(Math.max(0, size));
