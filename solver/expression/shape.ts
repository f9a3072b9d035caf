import type { Interval } from "../numeric/intervals/interval.ts";

/** Bits for what is known of a function on a box. An affine function has both. */
export type Shape = number;
export const NEITHER = 0;
export const CONVEX = 1;
export const CONCAVE = 2;
export const AFFINE = CONVEX | CONCAVE;

/** The shape of a function whose second derivative has the sign of these numbers. */
export function ofSign({ low, high }: Interval): Shape {
  return (low >= 0 ? CONVEX : NEITHER) | (high <= 0 ? CONCAVE : NEITHER);
}

export function mirrored(shape: Shape): Shape {
  return ((shape & CONVEX) << 1) | ((shape & CONCAVE) >> 1);
}

/** The shape of a multiple of a function. */
export function times(shape: Shape, factor: Interval): Shape {
  if (shape === AFFINE) return shape;
  return (factor.low >= 0 ? shape : NEITHER) | (factor.high <= 0 ? mirrored(shape) : NEITHER);
}
