/** Where an interval is looked at. The points follow the last peaks, so they crowd wherever those do. */
import {
  ball,
  exactly,
  midpoint,
  toFixed,
  topBit,
  twoTo,
  type Arithmetic,
  type Ball,
} from "../../numeric/digits/ball.ts";
import { ascending, compare } from "../../numeric/digits/points.ts";

type Ends = readonly [Ball, Ball];

/** Beside a much shorter gap, and towards an end, points are spaced in this ratio. */
const GRADING = 4;
const MOST_GRADED = 12;
const GRADED_AT_AN_END = 2;

const beyond = (on: Arithmetic, from: Ball, distance: number): Ball => midpoint(on.add(from, exactly(distance)));

export const within = (on: Arithmetic, [low, high]: Ends, points: readonly Ball[]): Ball[] =>
  points.filter((point) => compare(on, point, low) > 0 && compare(on, high, point) > 0);

/** The extrema of a Chebyshev polynomial with `gaps` gaps between them, ends included. */
export function chebyshevPoints(on: Arithmetic, [low, high]: Ends, gaps: number): Ball[] {
  const width = on.difference(high, low);
  if (width === 0) return [low];
  const inside = Array.from({ length: gaps - 1 }, (_, k) => Math.sin((Math.PI * (k + 1)) / (2 * gaps)) ** 2);
  return [low, ...inside.map((share) => beyond(on, low, width * share)), high];
}

/**
 * The ends, the knots between them, and points that cut each gap into about `parts`. Those are multiples of a power of
 * two, so most of them stay where they are as the knots move.
 */
export function samplesAround(on: Arithmetic, [low, high]: Ends, knots: readonly Ball[], parts: number): Ball[] {
  const width = on.difference(high, low);
  if (width === 0) return [low];
  const posts = ascending(on, [low, ...within(on, [low, high], knots), high]);
  const gaps = posts.slice(1).map((post, k) => on.difference(post, posts[k]));
  const points = [low];
  gaps.forEach((gap, k) => {
    // A long gap gets the share of points that it would with ten knots.
    const place = topBit(Math.min(gap, width / 10) / parts / Math.SQRT2);
    const spacing = twoTo(place);
    const graded = (side: 0 | 1): Ball[] => {
      const nearer: Ball[] = [];
      const neighbour = gaps[k - 1 + 2 * side] ?? spacing / GRADING ** GRADED_AT_AN_END;
      for (let step = spacing / GRADING; nearer.length < MOST_GRADED && step >= neighbour; step /= GRADING) {
        const fine = topBit(step) - 3;
        nearer.push(ball(toFixed(posts[k + side], -fine) + (side === 0 ? 4n : -4n), fine, 0));
      }
      return nearer;
    };
    // None comes within half a spacing of a post.
    const first = (toFixed(posts[k], 1 - place) + 3n) >> 1n;
    const last = (toFixed(posts[k + 1], 1 - place) - 1n) >> 1n;
    points.push(...graded(0).reverse());
    for (let multiple = first; multiple <= last; multiple++) points.push(ball(multiple, place, 0));
    points.push(...graded(1), posts[k + 1]);
  });
  return points;
}
