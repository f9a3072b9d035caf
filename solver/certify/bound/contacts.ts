/** Other ways to weigh a method's index points, for where its own multipliers have no room to be corrected. */
import type { Problem } from "../../model/problem.ts";
import type { Contact } from "./relaxation.ts";

const ROUND_PLACES = 6;
/** A tangency stands for close points, at this share of the range on either side. Each has this share of its weight. */
const SPLIT = { distance: 1e-4, weight: 0.02 };
/** Splitting along each of more axes than this would give too many points. */
const MOST_SPLIT_AXES = 8;

/** Each contact with its neighbours along each axis. One that has none opposite is given no weight. */
export function split({ constraints }: Problem, contacts: readonly Contact[]): Contact[] {
  const parts: Contact[] = [];
  for (const { constraint, node, point, multiplier } of contacts) {
    const { ranges } = constraints[constraint].indexSet;
    let rest = multiplier;
    for (let axis = 0; axis < ranges.length && ranges.length <= MOST_SPLIT_AXES; axis++) {
      const low = ranges[axis][0][0];
      const high = ranges[axis][ranges[axis].length - 1][1];
      const distance = SPLIT.distance * (high - low);
      const share = point[axis] - distance >= low && point[axis] + distance <= high ? SPLIT.weight * multiplier : 0;
      for (let side = -1; side <= 1; side += 2) {
        const moved = Array.from(point);
        moved[axis] += side * distance;
        parts.push({ constraint, node, point: moved, multiplier: share });
      }
      rest -= 2 * share;
    }
    parts.push({ constraint, node, point, multiplier: rest });
  }
  return parts;
}

/** The contacts with their points and multipliers rounded to short decimals, and joined where they then coincide. */
export function rounded(contacts: readonly Contact[]): Contact[] {
  const short = (value: number): number => Number(value.toFixed(ROUND_PLACES));
  const joined = new Map<string, Contact>();
  for (const { constraint, node, point: exact, multiplier } of contacts) {
    const point = Array.from(exact, short);
    const key = `${constraint} ${node} ${point}`;
    joined.set(key, { constraint, node, point, multiplier: multiplier + (joined.get(key)?.multiplier ?? 0) });
  }
  return [...joined.values()].map((contact) => ({ ...contact, multiplier: short(contact.multiplier) }));
}
