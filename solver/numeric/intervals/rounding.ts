// The proof's kernels compile this file too, and take a whole number without a type for an integer.

/** One rounded operation is off by at most this much of its result, unless it underflows. */
export const ROUNDOFF = Number.EPSILON / 2;

/** More than all the underflows of one step can add up to. */
export const UNDERFLOW = 1e-290;

/** Between these, the error of a product is itself a double, and splitting a factor cannot overflow. */
const SMALLEST_EXACT = 1e-270;
const LARGEST_EXACT = 1e290;

/** A double above `value`: the next one, or the one after. */
export function above(value: number): number {
  if (value === -Infinity) return -Number.MAX_VALUE;
  const size = Math.abs(value);
  return value + (size > SMALLEST_EXACT ? size * 1.2e-16 : size * 3e-16 + Number.MIN_VALUE);
}

/** An upper bound on a sum of products of non-negative numbers that took `steps` rounded operations in a row. */
export function padded(value: number, steps: number = 16): number {
  return value * (1 + (steps + 2) * Number.EPSILON) + UNDERFLOW;
}

/** a + b − sum, exactly (Knuth). Not a number if the sum overflowed. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** a·b − product, exactly unless it underflows (Dekker). Not a number if a factor is near overflow. */
export function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const bSplit = 134217729 * b;
  const aHead = aSplit - (aSplit - a);
  const bHead = bSplit - (bSplit - b);
  const aTail = a - aHead;
  const bTail = b - bHead;
  return aTail * bTail - (product - aHead * bHead - aTail * bHead - aHead * bTail);
}

function hasExactError(product: number): boolean {
  const size = Math.abs(product);
  return size > SMALLEST_EXACT && size < LARGEST_EXACT;
}

// These round towards +∞ and leave exact results alone, which is what keeps 1 − y² at 0 where y is 1.
// Rounding down is rounding the negative up. An infinite argument stands for the lack of a bound, so 0·∞ is 0.

export function addUp(a: number, b: number): number {
  const sum = a + b;
  return sumError(a, b, sum) <= 0 ? sum : above(sum);
}

export function multiplyUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (hasExactError(product)) return productError(a, b, product) <= 0 ? product : above(product);
  return product === 0 && a > 0 !== b > 0 ? 0 : above(product);
}

/** a / b for b > 0. */
export function divideUp(a: number, b: number): number {
  if (a === 0) return 0;
  const quotient = a / b;
  if (quotient === 0 && a < 0) return 0;
  return -multiplyUp(-quotient, b) >= a ? quotient : above(quotient);
}

export function rootUp(a: number): number {
  const root = Math.sqrt(a);
  return -multiplyUp(-root, root) >= a ? root : above(root);
}

export function rootDown(a: number): number {
  const root = Math.sqrt(a);
  return root < Infinity && multiplyUp(root, root) <= a ? root : -above(-root);
}
