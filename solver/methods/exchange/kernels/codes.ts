/** How a loop ended, and where its report says so. Both sides compile this file. */
export const GOES_ON = -1;

export const CONVERGED = 0;
export const NO_STEP_IMPROVES = 1;
export const NO_STEP_RESTORES = 2;
export const RUNS_AWAY = 3;
export const OUT_OF_ITERATIONS = 4;
export const INTERRUPTED = 5;
export const UNSETTLED = 6;
export const CONFLICT = 7;
export const UNDEFINED = 8;
export const HIDDEN_VIOLATION = 9;
export const NO_PEAK_VIOLATED = 10;
export const LEVEL_RAY = 11;
export const FALLING_RAY = 12;

/** The traits of a piece, as bits. */
export const IS_EQUALITY = 1;
/** It defines the level of a `worst` objective. */
export const IS_LEVEL = 2;
/** Its index set depends on the variables. */
export const IS_MOVING = 4;
/** It is affine in more indices than can be searched. */
export const IS_AFFINE = 8;

/** The positions of the caller's callbacks in their list. `loops.ts` says what each does. */
export const FIND_PEAKS = 0;
export const RECORD = 1;
export const HAS_BETTER_BASIS = 2;
export const LOAD_MOTION = 3;
export const FIND_OTHER_MOTION = 4;
export const NUDGE = 5;
export const FIND_INSIDE = 6;
