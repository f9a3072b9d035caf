import type { Graph } from "../../expression/graph.ts";
import { outline, type Ranges } from "../../numeric/intervals/boxes.ts";
import { between, exactly, magnitude } from "../../numeric/intervals/interval.ts";
import type { IndexSet } from "../problem.ts";
import { clipRanges, narrowBox } from "./narrow.ts";

/** An endless axis that the conditions bound at each x is cut off here, and searched in a window that follows the set. */
export const VAST = 1e15;
/** The conditions of an empty set are eased by each of these in turn, to find where it is nearest to having a point. */
const EASINGS = [0, ...Array.from({ length: 16 }, (_, k) => 100 ** (k - 6))];
/** A window is no narrower than this share of its distance from 0, or of 1. */
const NARROWEST = 1e-6;

export function isVast({ ranges }: IndexSet): boolean {
  return outline(ranges).some((side) => magnitude(side) === VAST);
}

/** The ranges around a set that moves, as it is at x, with as much room again on each side. */
export function windowAt(graph: Graph, { ranges, where }: IndexSet, x: Float64Array): Ranges {
  const whole = outline(ranges);
  for (const easing of EASINGS) {
    const box = narrowBox(graph, where, whole, (j) => exactly(x[j]), easing);
    const roomy = box?.map((side) => {
      const room = Math.max(side.high - side.low, NARROWEST * Math.max(1, magnitude(side)));
      return between(side.low - room, side.high + room);
    });
    const window = roomy && clipRanges(ranges, roomy);
    if (window) return window;
  }
  return ranges;
}
