/** What the simplex method remembers between calls, as positions in a list of whole numbers. Both sides compile this file. */
export const PIVOTS = 0;
/** 1 where products with the inverse are refined. */
export const REFINING = 1;
/** The number of pivots at the last inversion. */
export const INVERTED_AT = 2;
/** After `INFEASIBLE`, the side that the basis contradicts. */
export const CONFLICTING = 3;
/** What the next call must do first, as the bits below. */
export const NEED = 4;
export const HISTORY_LENGTH = 5;

/** The sides of the basis have new limits. */
export const MOVED = 1;
/** The inverse does not belong to the sides. */
export const RENEWAL = 2;
/** There is no vertex yet, and x is the start. */
export const PLACING = 4;
