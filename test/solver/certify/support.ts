import { createHintProgram } from "../../../solver/subsolve/hint-program.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { prove } from "../../../solver/certify/prove.ts";
import type { ProofGoal } from "../../../solver/certify/types.ts";

export const GOAL: ProofGoal = { tolerance: 1e-8, hints: [], createProgram: createHintProgram, mustStop: () => false };

/** Tries to prove that an expression, written with its `for` clause, is at most `level`. */
export function proveBelow(statement: string, level: number, goal: Partial<ProofGoal> = {}) {
  const problem = readProblem(`var level\n${statement.replace(" for ", " <= level for ")}`);
  return prove(problem, Float64Array.of(level), { ...GOAL, ...goal });
}
