/** The numbers on which the bound's kernels and their callers agree. Both sides compile this file. */

/** A step of a tape is its code, its traits, where its arguments are listed, and how many. A leaf has its position instead. */
export const STEP_LENGTH = 4;

export const CONSTANT = 0;
export const VARIABLE = 1;
export const INDEX = 2;
/** Of any number of terms. */
export const ADD = 3;
export const SUBTRACT = 4;
export const NEGATE = 5;
export const MULTIPLY = 6;
/** The root of a sum of squares that uses a variable. */
export const NORM = 7;
/** The host encloses this one, and those below wherever the kernels cannot do it closely. */
export const FOREIGN = 8;
/** By a divisor that uses no variable. */
export const DIVIDE = 9;
/** With a constant whole exponent above 1. */
export const POWER = 10;
export const EXP = 11;
/** From here on, only for steps that use no variable. */
export const SIN = 12;
export const COS = 13;
export const ROOT = 14;
export const ABS = 15;
export const SELECT = 16;
/** The polynomial itself, and none of its derivatives. */
export const CHEBYSHEV = 17;

/** The traits of a step are its own shape, in the bits of `expression/shape.ts`, and these. */
export const VARIES = 4;
/** It lies between a norm and its squares. */
export const IN_NORM = 8;

/** Stands for the constraint of the objective, and of a variable's bound. */
export const NO_CONSTRAINT = -1;

/** The share of the allowed width that each of the probes, the tiny weights and the linear program may cost. */
export const SHARE = 0.25;
/** A slope or a residual below this share of its terms may be rounding. */
export const FAINT = 1e-9;
