/** Where an interval is looked at. The points follow the last peaks, so they crowd wherever those do. */
import { exactly, midpoint, type Arithmetic, type Ball } from "../../numeric/digits/ball.ts";
import { ascending } from "../../numeric/digits/points.ts";

type Ends = readonly [Ball, Ball];

/** Beside a much shorter gap, and towards an end, points are spaced in this ratio. */
const GRADING = 4;
const MOST_GRADED = 12;
const GRADED_AT_AN_END = 2;

const beyond = (on: Arithmetic, from: Ball, distance: number): Ball => midpoint(on.add(from, exactly(distance)));

/** The extrema of a Chebyshev polynomial with `gaps` gaps between them, ends included. */
export function chebyshevPoints(on: Arithmetic, [low, high]: Ends, gaps: number): Ball[] {
  const width = on.difference(high, low);
  if (width === 0) return [low];
  const inside = Array.from({ length: gaps - 1 }, (_, k) => Math.sin((Math.PI * (k + 1)) / (2 * gaps)) ** 2);
  return [low, ...inside.map((share) => beyond(on, low, width * share)), high];
}

/** The ends, the knots between them, and `parts` − 1 points or more in each gap. */
export function samplesAround(on: Arithmetic, [low, high]: Ends, knots: readonly Ball[], parts: number): Ball[] {
  const width = on.difference(high, low);
  if (width === 0) return [low];
  const inside = knots.filter((knot) => on.difference(knot, low) > 0 && on.difference(high, knot) > 0);
  const posts = ascending(on, [low, ...inside, high]);
  const gaps = posts.slice(1).map((post, k) => on.difference(post, posts[k]));
  const points = [...posts];
  gaps.forEach((gap, k) => {
    // A long gap gets the share of points that it would with ten knots.
    const count = Math.max(parts, Math.ceil((10 * parts * gap) / width));
    for (let part = 1; part < count; part++) points.push(beyond(on, posts[k], (gap * part) / count));
    for (const side of [0, 1]) {
      const neighbour = gaps[k - 1 + 2 * side] ?? gap / count / GRADING ** GRADED_AT_AN_END;
      for (let n = 0, step = gap / count / GRADING; n < MOST_GRADED && step >= neighbour; n++, step /= GRADING)
        points.push(beyond(on, posts[k + side], side === 0 ? step : -step));
    }
  });
  return ascending(on, points);
}
