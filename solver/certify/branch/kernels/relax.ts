/**
 * A plane below an expression, found in one backward pass. All along, the expression is at least a constant plus a
 * weighted sum of the slots that are left. Each step replaces its slot by a line or a plane in its arguments.
 */
import { Vector } from "../../../numeric/kernels/memory.ts";
import { shareBlame, WIDEST } from "./blame.ts";
import * as codes from "./codes.ts";
import { encloseForeign, encloseForeignSlopes } from "./host.ts";
import { Line } from "./lines.ts";
import { addDown, addUp, EPSILON, greater, lesser, productLow, UNDERFLOW, within } from "./outward.ts";
import { apply, Tape } from "./tape.ts";

/** Bounds the relative error of any one term below, which takes a few rounded operations. */
const TERM_ERROR: f64 = 8 * EPSILON;

@unmanaged
export class Relaxation {
  /** The plane's constant as computed. Less `error`, it is rigorous. */
  constant: f64 = 0;
  /** The sum of the sizes of all that was rounded. */
  private size: f64 = 0;
  private tape: Tape = changetype<Tape>(0);
  private readonly line: Line = new Line();

  get error(): f64 {
    return TERM_ERROR * this.size + UNDERFLOW;
  }

  /**
   * Adds to `row` a plane below sign times the slot `top`, valid wherever the slots are within their ranges, and
   * highest near their values. Adds to `blames` each variable's share in the distance between the two.
   */
  run(tape: Tape, top: i32, sign: f64, row: Vector, blames: Vector): void {
    this.tape = tape;
    this.constant = 0;
    this.size = 0;
    this.pass(top, sign, true);
    for (let slot = top; slot >= tape.firstVarying; slot--) {
      const weight = tape.weights[slot];
      const blame = tape.blames[slot];
      if (weight === 0 && blame === 0) continue;
      tape.weights[slot] = 0;
      tape.blames[slot] = 0;
      if (tape.code(slot) === codes.VARIABLE) {
        row[tape.argument(slot, 1)] = weight;
        blames[tape.argument(slot, 1)] += blame;
      } else {
        const total = blame + (weight === 0 ? 0 : this.replace(slot, weight));
        if (total !== 0) shareBlame(tape, slot, lesser(total, WIDEST));
      }
    }
  }

  private add(term: f64): void {
    this.constant += term;
    this.size += abs(term) + abs(this.constant);
  }

  /** A weight that is exact costs no error, even on an endless range. */
  private pass(slot: i32, weight: f64, isExact: bool = false): void {
    const tape = this.tape;
    if (weight === 0) return;
    if (slot < tape.firstVarying) return this.add(weight * (weight > 0 ? tape.low[slot] : tape.high[slot]));
    const before = tape.weights[slot];
    tape.weights[slot] = before + weight;
    if (!isExact || before !== 0) this.size += (abs(before) + abs(weight)) * tape.magnitude(slot);
  }

  /** Replaces a slot by the end of its range. Like all replacements, returns about how much that loses. */
  private flatten(slot: i32, weight: f64): f64 {
    this.add(weight * (weight > 0 ? this.tape.low[slot] : this.tape.high[slot]));
    return abs(weight) * this.tape.width(slot);
  }

  /** The slot's value, if that is within its range. */
  private near(slot: i32): f64 {
    return within(this.tape.values[slot], this.tape.low[slot], this.tape.high[slot]);
  }

  private replace(slot: i32, weight: f64): f64 {
    const tape = this.tape;
    const code = tape.code(slot);
    const a = tape.argument(slot, 1);
    const b = tape.argument(slot, 2);
    if (code <= codes.NEGATE) {
      this.pass(a, code === codes.NEGATE ? -weight : weight, true);
      if (code !== codes.NEGATE) this.pass(b, code === codes.ADD ? weight : -weight, true);
      return 0;
    }
    if (code >= codes.POWER) return this.replaceCurve(slot, weight);
    if (code === codes.MULTIPLY) return this.replaceProduct(slot, a, b, weight);
    if (code === codes.DIVIDE) return this.replaceQuotient(slot, a, b, weight);
    if (code === codes.FOREIGN) return this.replaceForeign(slot, weight);
    if (code !== codes.SELECT) return this.replaceCorner(slot, a, b, weight);
    if (tape.low[a] <= 0 && tape.high[a] > 0) return this.flatten(slot, weight);
    this.pass(tape.low[a] > 0 ? b : tape.argument(slot, 3), weight, true);
    return 0;
  }

  private replaceCurve(slot: i32, weight: f64): f64 {
    const tape = this.tape;
    const line = this.line;
    const a = tape.argument(slot, 1);
    const near = this.near(a);
    const exponent = tape.code(slot) === codes.POWER ? tape.low[tape.argument(slot, 2)] : 1;
    line.fit(tape.code(slot), exponent, weight > 0 ? 1 : -1, tape.low[a], tape.high[a], near);
    const flat = weight > 0 ? tape.low[slot] : -tape.high[slot];
    if (!(line.offset + line.slope * near >= flat - 1e-9 * tape.width(slot)) || !isFinite(line.offset))
      return this.flatten(slot, weight);
    this.pass(a, abs(weight) * line.slope);
    this.add(abs(weight) * line.offset);
    return abs(weight) * lesser(abs(line.gap), tape.width(slot));
  }

  /** The least of sign·(a − aAt)(b − bAt). */
  private leastCrossTerm(a: i32, b: i32, aAt: f64, bAt: f64, sign: f64): f64 {
    const tape = this.tape;
    const low = addDown(tape.low[a], -aAt);
    const high = addUp(tape.high[a], -aAt);
    const bLow = addDown(tape.low[b], -bAt);
    const bHigh = addUp(tape.high[b], -bAt);
    return sign > 0 ? productLow(low, high, bLow, bHigh) : productLow(-high, -low, bLow, bHigh);
  }

  /** Where between its two McCormick planes a product is touched: 0, 1, or halfway where they are about level. */
  private cornerShare(a: i32, b: i32, sign: f64): f64 {
    const tape = this.tape;
    const lean = (this.near(a) - tape.low[a]) / tape.width(a) - 0.5;
    const total = lean + sign * ((this.near(b) - tape.low[b]) / tape.width(b) - 0.5);
    return total > 0.1 ? 1 : total < -0.1 ? 0 : 0.5;
  }

  private along(slot: i32, share: f64): f64 {
    return (1 - share) * this.tape.low[slot] + share * this.tape.high[slot];
  }

  /** ab = b₀a + a₀b − a₀b₀ + (a − a₀)(b − b₀). A factor without variables comes first. */
  private replaceProduct(slot: i32, a: i32, b: i32, weight: f64): f64 {
    const tape = this.tape;
    if (a < tape.firstVarying && isFinite(tape.width(a))) {
      this.pass(b, weight * tape.low[a]);
      if (tape.width(a) > 0) this.size += (2 * abs(weight) * tape.width(a) * tape.magnitude(b)) / TERM_ERROR;
      return 0;
    }
    const gap = 0.25 * tape.width(a) * tape.width(b);
    if (!(gap < 4 * tape.width(slot)) || !isFinite(gap)) return this.flatten(slot, weight);
    const share = this.cornerShare(a, b, Math.sign(weight));
    const aAt = this.along(a, share);
    const bAt = this.along(b, weight > 0 ? share : 1 - share);
    this.pass(a, weight * bAt);
    this.pass(b, weight * aAt);
    this.add(-weight * aAt * bAt);
    this.add(abs(weight) * this.leastCrossTerm(a, b, aAt, bAt, weight));
    return abs(weight) * gap;
  }

  /** v = a/b is a = vb, so b₀v = a − v₀b + v₀b₀ − (v − v₀)(b − b₀). */
  private replaceQuotient(slot: i32, a: i32, b: i32, weight: f64): f64 {
    const tape = this.tape;
    const gap = 0.25 * tape.width(slot) * tape.width(b);
    if ((tape.low[b] <= 0 && tape.high[b] >= 0) || !isFinite(gap)) return this.flatten(slot, weight);
    const sign = -Math.sign(weight) * Math.sign(tape.low[b]);
    const share = this.cornerShare(slot, b, sign);
    const at = this.along(slot, share);
    const bAt = this.along(b, sign > 0 ? share : 1 - share);
    const scaled = weight / bAt;
    this.pass(a, scaled);
    this.pass(b, -scaled * at);
    this.add(weight * at);
    this.add(abs(scaled) * this.leastCrossTerm(slot, b, at, bAt, sign));
    return abs(scaled) * gap;
  }

  /** `max`, `hypot` and −`min` are convex: a tangent plane lies below them, and their corners decide one above. */
  private replaceCorner(slot: i32, a: i32, b: i32, weight: f64): f64 {
    const tape = this.tape;
    const code = tape.code(slot);
    if (code !== codes.HYPOT) {
      const isSettled = tape.low[a] >= tape.high[b] || tape.low[b] >= tape.high[a];
      if (isSettled || weight > 0 === (code === codes.MAX)) {
        const isAbove = isSettled ? tape.low[a] >= tape.high[b] : this.near(a) > this.near(b);
        this.pass(isAbove === (code === codes.MAX) ? a : b, weight, true);
        return isSettled ? 0 : 0.02 * abs(weight) * tape.width(slot);
      }
    } else if (weight > 0) {
      const length = Math.hypot(this.near(a), this.near(b)) * (1 + TERM_ERROR) + UNDERFLOW;
      if (!isFinite(length)) return this.flatten(slot, weight);
      this.pass(a, weight * (this.near(a) / length));
      this.pass(b, weight * (this.near(b) / length));
      return 0.02 * weight * tape.width(slot) * lesser(tape.width(slot) / length, 1);
    }
    if (!isFinite(tape.width(a) + tape.width(b))) return this.flatten(slot, weight);
    const lowLow = weight * apply(code, tape.low[a], tape.low[b]);
    const lowHigh = weight * apply(code, tape.low[a], tape.high[b]);
    const highLow = weight * apply(code, tape.high[a], tape.low[b]);
    const highHigh = weight * apply(code, tape.high[a], tape.high[b]);
    const aSlope = within(
      (highLow - lowLow + highHigh - lowHigh) / (2 * tape.width(a)) || 0,
      -abs(weight),
      abs(weight),
    );
    const bSlope = within(
      (lowHigh - lowLow + highHigh - highLow) / (2 * tape.width(b)) || 0,
      -abs(weight),
      abs(weight),
    );
    const atLow = min(lowLow - bSlope * tape.low[b], lowHigh - bSlope * tape.high[b]) - aSlope * tape.low[a];
    const atHigh = min(highLow - bSlope * tape.low[b], highHigh - bSlope * tape.high[b]) - aSlope * tape.high[a];
    this.pass(a, aSlope);
    this.pass(b, bSlope);
    this.add(min(atLow, atHigh));
    this.size += 4 * abs(weight) * (tape.magnitude(a) + tape.magnitude(b));
    const middle = apply(code, this.along(a, 0.5), this.along(b, 0.5));
    return abs(weight * middle - aSlope * this.along(a, 0.5) - bSlope * this.along(b, 0.5) - min(atLow, atHigh));
  }

  /** The mean value form about the middle of the operands. */
  private replaceForeign(slot: i32, weight: f64): f64 {
    const tape = this.tape;
    const operands = tape.operands(slot);
    const ends = tape.exchanged;
    for (let k = 0; k < 2 * operands.length; k++) ends[k] = this.middle(operands[k >> 1]);
    encloseForeign(tape.id, tape.origins[slot], changetype<usize>(ends));
    const middle = weight > 0 ? ends[0] : ends[1];
    encloseForeignSlopes(tape.id, tape.origins[slot], tape.exchangeRanges(slot));
    let gap: f64 = 0;
    for (let k = 0; k < operands.length; k++)
      if (tape.width(operands[k]) !== 0) gap += 0.25 * (ends[2 * k + 1] - ends[2 * k]) * tape.width(operands[k]);
    if (!(gap < 0.5 * tape.width(slot)) || !isFinite(middle + gap)) return this.flatten(slot, weight);
    for (let k = 0; k < operands.length; k++) {
      const a = operands[k];
      if (tape.width(a) === 0) continue;
      const slope = 0.5 * (ends[2 * k] + ends[2 * k + 1]);
      this.pass(a, weight * slope);
      this.add(-weight * slope * this.middle(a));
      this.size += abs(weight) * (2 * greater(-ends[2 * k], ends[2 * k + 1]) * tape.magnitude(a) + gap);
    }
    this.add(weight * middle);
    this.add(-abs(weight) * gap);
    return abs(weight) * gap;
  }

  private middle(slot: i32): f64 {
    return within(this.along(slot, 0.5), this.tape.low[slot], this.tape.high[slot]);
  }
}
