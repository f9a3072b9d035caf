/** The tolerances of the exchange method, beside those of its loops in `kernels/tolerances.ts`. */

export const SADDLE = {
  /** How far to step off a saddle point, scaled: enough for the curvature to show. */
  step: 0.05,
  /** The share by which the next stationary point must be better than the saddle, beyond the rounding of both. */
  gain: 1e-10,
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
