/** The numbers on which the search's kernels and their callers agree. Both sides compile this file. */

/** A step of a tape is its code and three arguments. Its place in the tape is the slot of its value. */
export const STEP_LENGTH = 4;

export const CONSTANT = 0;
/** Argument: the axis. */
export const INDEX = 1;
/** Argument: the position in the box. */
export const VARIABLE = 2;
export const ADD = 3;
export const SUBTRACT = 4;
export const NEGATE = 5;
export const MULTIPLY = 6;
export const DIVIDE = 7;
export const MIN = 8;
export const MAX = 9;
export const HYPOT = 10;
export const SELECT = 11;
/** A node that the kernels do not know, and the host encloses. Third argument: where its operands are listed. */
export const FOREIGN = 12;
/** From here on, functions of one argument. That of a power has its constant exponent beside it. */
export const POWER = 13;
export const EXP = 14;
export const LOG = 15;
export const ABS = 16;
export const SIN = 17;
export const COS = 18;

/** What a step depends on, in the bits of `Graph.dependence`. One on constants alone is enclosed with those that use an index. */
export const USES_VARIABLES = 1;
export const USES_INDICES = 2;

/** Why the search handed control back. */
export const EXHAUSTED = 0;
export const PAUSED = 1;
/** It has a point that may beat the incumbent, or else needs index points that rule it out. */
export const ASKING = 2;

/** A piece holds at most 2 to this power index points. */
export const CUT_BITS = 12;

/** The most ruled-out boxes that are kept for a picture. */
export const MOST_RULED_OUT = 600;
