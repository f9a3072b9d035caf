/**
 * The tolerances of the exchange loops. "Scaled" is in the units of `evaluate/kernels/scaling.ts`, where slopes are
 * about 1. Both sides compile this file.
 */

// What a loop aims for.

/** The share of a worst case by which a peak may exceed it: well within the 0.1% to which it is proved. */
export const WORST_CASE_SHARE = 1e-4;
/** Below this share of a piece's scale, rounding decides. */
export const RESOLVED = 1e-13;
/** A violation of this share of the tolerance leaves the proof room for its own overestimate. */
export const TOLERANCE_SHARE = 0.1;
/** A scaled violation no higher than this, so that a tiny constraint is met as well as one of size 1. */
export const SCALED_VIOLATION = 1e-9;

// The linear loop.

/** Below this scaled violation a row counts as satisfied: a few dozen roundings. */
export const ROW_EXCESS = 1e-14;
/** A ray along which the scaled cost falls more slowly than this may be level but for rounding. */
export const FAINTEST_SLOPE = 1e-8;
/** A row blocks a ray if it rises along it by this share of its norm, which rounding cannot feign. */
export const BLOCKING = 1e-12;
/** How far along a ray peaks are sought, in multiples of x: near enough to feel the constants, and too far to. */
export const NEAR_ON_RAY = 1e3;
export const FAR_ON_RAY = 1e13;
/** A variable that moves by less than this share of a ray's length stays. */
export const STILL_ON_RAY = 1e-9;
/** A variable's equation of optimality that is out by this share of its terms was too small for the scaling to see. */
export const IMBALANCE = 1e-7;
/** Terms that are this many times their sums are the mark of a nearly dependent basis. */
export const CANCELLATION = 1e5;
/** A violation this many times the aim would take the exchange alone eight more rounds, at a quarter in each. */
export const FAR_FROM_AIM = 1e5;
/** The exchange is slow where the active points stand for fewer peaks than this share of their number. */
export const DISTINCT_PEAKS = 0.8;
/** The linear program's bound confirms Newton's answer within this many allowed gaps: each has an error of its own. */
export const CONFIRMING_GAPS = 5.0;

// The Newton steps.

/** The stationarity to aim for while steps still gain: this much, or this share of `optimality`. One more step is cheap. */
export const RESIDUAL = 3e-8;
export const RESIDUAL_SHARE = 0.03;
/** The share of `optimality` and of the allowed gap that will do once steps gain no more than rounding. */
export const SUFFICIENT_SHARE = 0.3;
/** The share of all constraints' forces that counts among the terms of each variable's equation. */
export const FORCE_SHARE = 1e-3;
/** Stands in for the size of a scaled objective that is 0. */
export const FAINTEST_OBJECTIVE = 1e-12;
/** The rounding in a constraint's value, as a share of the size of x. */
export const VALUE_ROUNDING = 1e-15;
/** The first step goes no further than this in any scaled variable, however large the violation. */
export const LONGEST_FIRST_STEP = 1e6;
/** A multiplier passes to a peak within this fraction of the index set. */
export const NEAR_PEAK = 0.25;
/** A cut this close to a peak is dropped: two rows so nearly parallel would only magnify rounding. */
export const SAME_PEAK = 1e-4;

// Iterates that run away.

/** At this many times its typical size, a variable drowns the constants beside it in rounding. */
export const FAR_OUT = 1e14;
/** Where the objective levels off, a minimum is still sought up to this many times. Beyond, fifth powers overflow. */
export const FARTHEST = 1e60;
/** An objective that is about to overflow. */
export const ABYSS = -1e150;
/** An iterate trails the boundary that it follows by up to this share of its size. */
export const TRAILING = 1e-6;
/** A step of this share of x is no sign of settling. */
export const STRIDE = 1e-3;
/** An objective that gains less than this share of itself while x grows by the factor e has levelled off. */
export const LEVELLED = 1e-9;
