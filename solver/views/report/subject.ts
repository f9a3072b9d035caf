import type { Subject } from "../inspect/types.ts";
import type { Result } from "../../result.ts";

/** A run's answer as the subject of pictures. Its landmarks are the active points, then the worst point. */
export function subjectOf(text: string, result: Result): Subject {
  const { parameters, data, variables, objective, diagnosis, feasibility, exactVariables, workingDigits } = result;
  const places = [...(diagnosis?.active ?? []), ...(feasibility.at ? [feasibility.at] : [])];
  const landmarks = places.map(({ constraint, index }) => ({ constraint, index }));
  return {
    text,
    parameters,
    ...(data && { data }),
    at: { variables, objective, ...(workingDigits && { exactVariables, workingDigits }) },
    landmarks,
  };
}
