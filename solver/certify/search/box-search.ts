import { writeQuery } from "../expressions/query.ts";
import { Questions } from "./questions.ts";
import type { Subproblem } from "./subproblem.ts";

/** An upper bound on g, by branch and bound over the boxes of the index set, however far that comes. */
export function boundByBoxes(subproblem: Subproblem): number {
  const { ranges, query } = subproblem;
  const numbers = writeQuery(query, 0);
  numbers.push(ranges.length);
  for (let axis = 0; axis < ranges.length; axis++) {
    const parts = ranges[axis];
    numbers.push(parts.length);
    for (let k = 0; k < parts.length; k++) numbers.push(parts[k][0], parts[k][1]);
  }
  return new Questions(subproblem).during("searchBoxes", numbers);
}
