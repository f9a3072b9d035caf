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

const MOST_COMPARED = 500;
const MOST_CHOSEN = 12;

/** Whether finding the highest among them would mean drawing too many. */
export const hasManyConstraints = ({ constraints }: Result): boolean => constraints.length > MOST_COMPARED;

/** Undefined for all. Of very many: the one that the proof found highest, and those with the largest multipliers. */
export function constraintsToDraw(result: Result): number[] | undefined {
  if (!hasManyConstraints(result)) return undefined;
  const { feasibility, diagnosis } = result;
  const active = diagnosis?.active.toSorted((a, b) => Math.abs(b.multiplier) - Math.abs(a.multiplier)) ?? [];
  const places = [feasibility.at ?? [], active].flat().filter(({ index }) => index.length > 0);
  return [...new Set(places.map(({ constraint }) => constraint))].slice(0, MOST_CHOSEN);
}
