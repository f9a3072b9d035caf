import { Box, nextMultiple, Space } from "./box.ts";
import { Bounding } from "./bounding.ts";
import { greater, lesser } from "./outward.ts";
import { PseudoCosts } from "./pseudo-costs.ts";
import { Simplex } from "./simplex.ts";

/** A value within this share of a step of a multiple counts as that multiple. */
const WHOLE: f64 = 1e-6;
/** A range narrower than this share of its size is not split. */
const NARROWEST: f64 = 1e-13;
/** The blame that the relatively widest range gets in any case, so that none is neglected for ever. */
const FAIR_SHARE: f64 = 0.02;
/** The share of the open gap that a variable is hoped to close, before it has been split. */
const HOPE: f64 = 0.1;
/** An endless range is split this many times as far out as its other end, up to FARTHEST. */
const STRIDE: f64 = 8;
const FARTHEST: f64 = 1e15;

/** Chooses where to split a box: its parts are where `variable` is at most `lowerEnd`, and at least `upperEnd`. */
@unmanaged
export class Splitting {
  variable: i32 = -1;
  lowerEnd: f64 = 0;
  upperEnd: f64 = 0;
  /** For a split between multiples, the part that looks better. */
  prefersLower: bool = false;
  readonly costs: PseudoCosts;

  constructor(
    private readonly space: Space,
    private readonly simplex: Simplex,
    private readonly bounding: Bounding,
  ) {
    this.costs = new PseudoCosts(space.size);
  }

  /** Among the variables that lie between multiples, takes the one whose two parts raise the bound most. */
  betweenMultiples(box: Box): bool {
    const space = this.space;
    let best: f64 = -1;
    for (let j = 0; j < space.size; j++) {
      const step = space.steps[j];
      if (step === 0) continue;
      const value = this.bounding.point[j];
      const above = nextMultiple(value, step);
      const below = -nextMultiple(-value, step);
      if (lesser(above - value, value - below) <= WHOLE * step) continue;
      const room = lesser(box.width(space.goal), 1 + abs(box.centre(space.goal)));
      const down = this.riseFrom(j, 0, value - below, room);
      const up = this.riseFrom(j, 1, above - value, room);
      space.work += f64(space.size);
      if (!(down * up > best)) continue;
      best = down * up;
      this.variable = j;
      this.lowerEnd = below;
      this.upperEnd = above;
      this.prefersLower = down < up;
    }
    return best >= 0;
  }

  /** The first pivot gives a least rise (Driebeck's penalty), and earlier splits a likely one. */
  private riseFrom(j: i32, isUp: i32, distance: f64, room: f64): f64 {
    const least = distance * this.simplex.priceOfMoving(j, isUp ? 1 : -1);
    const likely = (distance / this.space.steps[j]) * this.costs.rate(2 * j + isUp, HOPE * room);
    return lesser(greater(least, likely), room) + 1e-3 * likely;
  }

  /** Halves the range that is most to blame. Returns false where no split would help. */
  byBlame(box: Box): bool {
    const space = this.space;
    let widest: f64 = 0;
    for (let j = 0; j < space.size; j++) if (this.canSplit(box, j)) widest = greater(widest, this.share(box, j));
    let best: f64 = -1;
    for (let j = 0; j < space.size; j++) {
      if (!this.canSplit(box, j)) continue;
      // Blame is a share, however slight the looseness, so it counts for less in a range that is already narrow.
      const share = this.share(box, j) / widest;
      const score = this.bounding.blames[j] * sqrt(sqrt(share)) + FAIR_SHARE * share;
      if (score <= best) continue;
      best = score;
      this.variable = j;
    }
    if (best === -1) return false;
    const j = this.variable;
    const step = space.steps[j];
    const cut = this.middle(box, j);
    this.lowerEnd = step > 0 ? -nextMultiple(-cut, step) : cut;
    this.upperEnd = step > 0 ? nextMultiple(this.lowerEnd + 0.5 * step, step) : cut;
    return true;
  }

  private middle(box: Box, j: i32): f64 {
    const centre = box.centre(j);
    if (box.magnitude(j) < Infinity || (box.low[j] < 0 && box.high[j] > 0)) return centre;
    return (box.high[j] === Infinity ? 1 : -1) * STRIDE * greater(abs(centre), 0.25);
  }

  private canSplit(box: Box, j: i32): bool {
    if (!this.space.isCurved[j] && this.space.steps[j] === 0) return false;
    if (box.magnitude(j) === Infinity) return abs(box.centre(j)) < FARTHEST;
    const size = greater(box.magnitude(j), NARROWEST * lesser(this.space.root.width(j), 1));
    return box.width(j) > NARROWEST * size;
  }

  /** The range's width, as a share of the root's. */
  private share(box: Box, j: i32): f64 {
    const whole = this.space.root.width(j);
    if (whole < Infinity) return box.width(j) / whole;
    return lesser(box.width(j) / (1 + abs(box.centre(j))), 10);
  }
}
