/** The numbers on which the proof's kernels and their callers agree. Both sides compile this file. */

/** The code of a node that is an integral. Other nodes have those of `numeric/kernels/codes.ts`. */
export const INTEGRAL = -1;

/** The places in an aim, which is what a search is after. The host renews the first three whenever it is called. */
export const LEVEL = 0;
/** The highest value that is known. */
export const RECORD = 1;
export const IS_EXHAUSTED = 2;
/** The work that the host has not yet counted. */
export const WORK = 3;
/** A maximum that is surely above this is wanted to an absolute accuracy, plus a share of its value. */
export const THRESHOLD = 4;
export const ABSOLUTE_ACCURACY = 5;
export const RELATIVE_ACCURACY = 6;

/** The places in a question to the host: the number of the query, two intervals, and then the sides of the box. */
export const QUERY = 0;
export const FIRST = 2;
export const SECOND = 4;
export const SIDES = 6;

/** Up to this many axes, branch and bound needs no help and is never given up early. */
export const FEW_AXES = 2;

/** A sum of k absolute values has 2^k pieces. Past this many it is left whole. */
export const MOST_PIECES = 64;

/** The host is told of the work after about this much. A unit is one operation on one coefficient, roughly. */
export const POLL_INTERVAL = 100_000;
