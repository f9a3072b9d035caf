/**
 * The commonest functions, on balls that hold nothing but rounding. Each sets the ball `at`, or returns false where the
 * operator's own enclosure would be closer.
 */
import { BASIC_ERROR } from "../../../numeric/intervals/library.ts";
import { padded, productError } from "../../../numeric/intervals/rounding.ts";
import { Balls, SMALLEST_EXACT } from "./balls.ts";

const NARROW: f64 = 1e-6;
/** The root of 1 − cos², from a library's cosine, is within this of the size of the sine; and the other way round. */
const SLOPE_ERROR: f64 = 1e-7;
/** Up to this size of its argument, an exponential is far from overflow and underflow. */
const LARGEST_EXPONENT: f64 = 600;

export function setWave(values: Balls, at: i32, isSine: bool, centre: f64, radius: f64): bool {
  const value = isSine ? Math.sin(centre) : Math.cos(centre);
  const slope = sqrt(abs(1 - value * value)) + SLOPE_ERROR + radius;
  values.set(at, value, centre === 0 && radius === 0 ? 0 : padded(slope * radius + BASIC_ERROR * abs(value), 16));
  // At a crest the operator's own keeps within ±1, which may be the edge of a domain.
  return radius > 0 ? radius < NARROW : abs(value) < 1 || centre === 0;
}

export function setExp(values: Balls, at: i32, centre: f64, radius: f64): bool {
  const value = Math.exp(centre);
  values.set(
    at,
    value,
    centre === 0 && radius === 0 ? 0 : padded(value * (BASIC_ERROR + radius) * (1 + 2 * radius), 16),
  );
  return radius < NARROW && abs(centre) < LARGEST_EXPONENT;
}

/** |√a − root| = |a − root²| / (√a + root), and √a is nearly the root. */
export function setRoot(values: Balls, at: i32, centre: f64, radius: f64): bool {
  const root = sqrt(centre);
  const square = root * root;
  const excess = abs(centre - square - productError(root, root, square)) + radius;
  values.set(at, root, excess === 0 ? 0 : padded((excess / (2 * root)) * (1 + NARROW), 16));
  return centre > SMALLEST_EXACT && radius < NARROW * centre && values.isFinite(at);
}

/** By repeated squaring, for an exponent of at least 1. */
export function setPower(values: Balls, at: i32, centre: f64, radius: f64, exponent: i32): void {
  values.set(at, centre, radius);
  for (let bit = 30 - clz(exponent); bit >= 0; bit--) {
    values.setProduct(at, values.centre(at), values.radius(at), values.centre(at), values.radius(at));
    if ((exponent >> bit) & 1) values.setProduct(at, values.centre(at), values.radius(at), centre, radius);
  }
}

/**
 * From T₂ₖ = 2Tₖ² − 1 and T₂ₖ₊₁ = 2TₖTₖ₊₁ − a. Radii then grow as the square of the degree, where the three-term
 * recurrence would let them grow exponentially.
 */
export function setChebyshev(values: Balls, at: i32, centre: f64, radius: f64, degree: i32): bool {
  let lower: f64 = 1;
  let lowerRadius: f64 = 0;
  let upper = centre;
  let upperRadius = radius;
  for (let bit = 31 - clz(degree); bit >= 0; bit--) {
    const isOdd = ((degree >> bit) & 1) === 1;
    const half = isOdd ? upper : lower;
    const halfRadius = isOdd ? upperRadius : lowerRadius;
    values.set(at, -centre, radius);
    values.addProduct(at, 2 * lower, 2 * lowerRadius, upper, upperRadius);
    const odd = values.centre(at);
    const oddRadius = values.radius(at);
    values.set(at, -1, 0);
    values.addProduct(at, 2 * half, 2 * halfRadius, half, halfRadius);
    lower = isOdd ? odd : values.centre(at);
    lowerRadius = isOdd ? oddRadius : values.radius(at);
    upper = isOdd ? values.centre(at) : odd;
    upperRadius = isOdd ? values.radius(at) : oddRadius;
  }
  values.set(at, lower, lowerRadius);
  return values.isFinite(at);
}
