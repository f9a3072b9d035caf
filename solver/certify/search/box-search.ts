import { writeQuery } from "../expressions/query.ts";
import { Questions } from "./questions.ts";
import type { Subproblem } from "./subproblem.ts";

/** An upper bound on g, by branch and bound over the boxes of the index set, however far that comes. */
export function boundByBoxes(subproblem: Subproblem): number {
  const { ranges, query } = subproblem;
  const questions = new Questions(subproblem);
  const { workspace, aim } = questions;
  const ends = [ranges.length];
  ranges.forEach((parts) => {
    ends.push(parts.length);
    parts.forEach((part) => ends.push(part[0], part[1]));
  });
  return questions.during(() =>
    workspace.kernels.searchBoxes(aim, workspace.put(writeQuery(query, 0)), workspace.put(ends)),
  );
}
