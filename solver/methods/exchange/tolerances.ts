/** The tolerances of the exchange method. "Scaled" is in the units of `evaluate/scaling.ts`, where slopes are about 1. */

/** What a loop aims for. */
export const AIM = {
  /** The share of a worst case by which a peak may exceed it: well within the 0.1% to which it is proved. */
  worstCaseShare: 1e-4,
  /** Below this share of a piece's scale, rounding decides. */
  resolved: 1e-13,
  /** A violation of this share of the tolerance leaves the proof room for its own overestimate. */
  toleranceShare: 0.1,
  /** A scaled violation no higher than this, so that a tiny constraint is met as well as one of size 1. */
  scaledViolation: 1e-9,
  /** Added to the objective's size, so that a relative error has a meaning at 0. */
  objectiveFloor: 0.01,
} as const;

export const LINEAR = {
  /** Below this scaled violation a row counts as satisfied: a few dozen roundings. */
  row: 1e-14,
  /** A ray along which the scaled cost falls more slowly than this may be level but for rounding. */
  faintestSlope: 1e-8,
  /** A row blocks a ray if it rises along it by this share of its norm, which rounding cannot feign. */
  blocking: 1e-12,
  /** How far along a ray peaks are sought, in multiples of x: near enough to feel the constants, and too far to. */
  rayDistances: [1e3, 1e13],
  /** A variable's equation of optimality that is out by this share of its terms was too small for the scaling to see. */
  imbalance: 1e-7,
  /** Terms that are this many times their sums are the mark of a nearly dependent basis. */
  cancellation: 1e5,
  /** A violation this many times the aim would take the exchange alone eight more rounds, at a quarter in each. */
  farFromAim: 1e5,
  /** The exchange is slow where the active points stand for fewer peaks than this share of their number. */
  distinctPeaks: 0.8,
  /** The linear program's bound confirms Newton's answer within this many allowed gaps: each has an error of its own. */
  confirmingGaps: 5,
} as const;

export const NONLINEAR = {
  /** The stationarity to aim for while steps still gain: this much, or this share of `optimality`. One more step is cheap. */
  residual: 3e-8,
  residualShare: 0.03,
  /** The share of `optimality` and of the allowed gap that will do once steps gain no more than rounding. */
  sufficientShare: 0.3,
  /** The share of all constraints' forces that counts among the terms of each variable's equation. */
  forceShare: 1e-3,
  /** Stands in for the size of an objective that is 0. */
  objectiveFloor: 1e-12,
  /** The rounding in a constraint's value, as a share of the size of x. */
  rounding: 1e-15,
  /** The first step goes no further than this in any scaled variable, however large the violation. */
  longestFirstStep: 1e6,
  /** How far to step off a saddle point, scaled: enough for the curvature to show. */
  offSaddle: 0.05,
  /** The share by which the next stationary point must be better than the saddle, beyond the rounding of both. */
  saddleGain: 1e-10,
  /** A multiplier passes to a peak within this fraction of the index set. */
  nearPeak: 0.25,
  /** A cut this close to a peak is dropped: two rows so nearly parallel would only magnify rounding. */
  samePeak: 1e-4,
} as const;

export const RUNAWAY = {
  /** At this many times its typical size, a variable drowns the constants beside it in rounding. */
  far: 1e14,
  /** Where the objective levels off, a minimum is still sought up to this many times. Beyond, fifth powers overflow. */
  farthest: 1e60,
  /** An objective that is about to overflow. */
  abyss: -1e150,
  /** An iterate trails the boundary that it follows by up to this share of its size. */
  trailing: 1e-6,
  /** A step of this share of x is no sign of settling. */
  stride: 1e-3,
  /** An objective that gains less than this share of itself while x grows by the factor e has levelled off. */
  level: 1e-9,
} as const;

/** A column's part is what the other columns cannot make up of it, as a share of its length. */
export const BASIS = {
  /** A variable with a smaller part gets a direction of its own. The rest then have a condition of some hundreds. */
  weak: 1e-2,
  /** From this part down, the simplex method's tolerance on multipliers can hide a better point. */
  troubleForLinear: 1e-5,
  /** A Hessian squares the condition. */
  troubleForNonlinear: 1e-3,
  /** A part below this is rounding. */
  lost: 1e-14,
  /** A weight below this share of the part changes the direction too little to matter. */
  negligibleWeight: 1e-3,
  /** How far the weak variables may go, scaled, in turn. Each step makes the rounding in the constraints that much larger. */
  reaches: [1e4, 1e6, 1e8, 1e10, 1e12, 1e14, Infinity],
  /** A point is worth returning while rounding blurs its objective by less than this share. */
  blur: 1e-3,
} as const;

export const SPARSE = {
  /** The interior-point method's own gap, as a share of the option `gap`. The proof adds next to nothing. */
  gapShare: 0.01,
  /** Its excess in any row, as a share of the tolerance: well below the aim, so that no cut is made twice. */
  excessShare: 0.002,
  /** The violation to aim for in a `worst` objective, as a share of it, and the size below which it counts as 0. */
  worstCaseShare: 1e-5,
  worstCaseFloor: 1e-7,
  /** Peaks above the aim become cuts, but the loop ends once none is this many times it: half of the tolerance. */
  sufficientExcess: 5,
  /** While violations are more than this many times the aim, the rows are solved that much less closely, up to the next. */
  tightFrom: 100,
  loosest: 1e4,
  /** The share of its terms by which a row may be exceeded through rounding alone. */
  rounding: 1e-13,
  /** A row blocks a ray if it rises along it by this share of its norm, which is above HiGHS's tolerance. */
  blocking: 1e-9,
} as const;
