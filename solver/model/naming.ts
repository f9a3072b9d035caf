/** Names of a problem's parts, as messages give them. */
import { formatNumber } from "../numeric/format.ts";
import { MOST_GENERAL_INDICES } from "./index-set.ts";
import type { Place } from "./problem.ts";

/** The index point alone, such as `y = 0.5, z = 1`; empty for a finite constraint. */
export function describeIndex({ indexNames, index }: Pick<Place, "indexNames" | "index">): string {
  const positions = indexNames.map((name, axis) => `${name} = ${formatNumber(index[axis], 7)}`);
  return positions.length > MOST_GENERAL_INDICES ? listNames(positions) : positions.join(", ");
}

/** Such as `wave at y = 0.5`. */
export function describePlace(place: Place): string {
  return place.index.length === 0 ? place.label : `${place.label} at ${describeIndex(place)}`;
}

const LISTED = 8;

/** The first few names, and how many more there are. */
export function listNames(names: readonly string[]): string {
  const rest = names.length - LISTED;
  return rest > 0 ? `${names.slice(0, LISTED).join(", ")} and ${rest} more` : names.join(", ");
}
