/** Recurrences and sums, for two points at a time. A table's entries lie `stride` apart. */
import { List, Vector } from "../../numeric/kernels/memory.ts";

/** Fills `table` with cos(first + k·step) for k < count, and then with the sines, by rotation. */
export function harmonics(table: Vector, stride: i32, first: Vector, step: Vector, count: i32): void {
  const stepCosine = cosines(step);
  const stepSine = sines(step);
  let cosine = cosines(first);
  let sine = sines(first);
  for (let at = 0, end = count * stride; at !== end; at += stride) {
    table.setPair(at, cosine);
    table.setPair(end + at, sine);
    const next = f64x2.sub(f64x2.mul(cosine, stepCosine), f64x2.mul(sine, stepSine));
    sine = f64x2.add(f64x2.mul(sine, stepCosine), f64x2.mul(cosine, stepSine));
    cosine = next;
  }
}

function cosines(angles: Vector): v128 {
  const first = Math.cos(angles[0]);
  return f64x2(first, angles[0] === angles[1] ? first : Math.cos(angles[1]));
}

function sines(angles: Vector): v128 {
  const first = Math.sin(angles[0]);
  return f64x2(first, angles[0] === angles[1] ? first : Math.sin(angles[1]));
}

/** Fills `table` with T_k(u) for k < count, and then with each further derivative that fits in `size`. */
export function chebyshevs(table: Vector, stride: i32, u: v128, count: i32, size: i32): void {
  const twice = f64x2.add(u, u);
  for (let order = 0; order * count < size; order++) {
    const row = table.from(order * count * stride);
    const factor = f64x2.splat(2 * order);
    let previous = f64x2.splat(order === 0 ? 1 : 0);
    let current = order === 0 ? u : f64x2.splat(order === 1 ? 1 : 0);
    row.setPair(0, previous);
    for (let k = 1; k < count; k++) {
      row.setPair(k * stride, current);
      const rest =
        order === 0 ? f64x2.neg(previous) : f64x2.sub(f64x2.mul(factor, row.pair((k - count) * stride)), previous);
      previous = current;
      current = f64x2.add(f64x2.mul(twice, current), rest);
    }
  }
}

/** Σ weight k · entry k for k < count. From `from` on, `weights` lists where each weight stands among the `scalars`. */
export function series(table: Vector, stride: i32, scalars: Vector, weights: List, from: i32, count: i32): v128 {
  let even = f64x2.splat(0);
  let odd = even;
  let k = 0;
  for (; k + 1 < count; k += 2) {
    even = f64x2.add(even, f64x2.mul(scalars.pair(2 * weights[from + k]), table.pair(k * stride)));
    odd = f64x2.add(odd, f64x2.mul(scalars.pair(2 * weights[from + k + 1]), table.pair((k + 1) * stride)));
  }
  const sum = f64x2.add(even, odd);
  return k < count ? f64x2.add(sum, f64x2.mul(scalars.pair(2 * weights[from + k]), table.pair(k * stride))) : sum;
}
