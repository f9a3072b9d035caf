import { ARITHMETIC } from "./arithmetic.ts";
import { EXPONENTIAL } from "./exponential.ts";
import type { Algebra } from "./operator.ts";
import { SPECIAL } from "./special.ts";
import { SWITCHES } from "./switches.ts";
import { TRIGONOMETRIC } from "./trigonometric.ts";
import { GAMMAS } from "./gamma.ts";
import { WAVES } from "./waves.ts";

/** Every operator of the expression graph. */
export const OPERATORS = {
  ...ARITHMETIC,
  ...TRIGONOMETRIC,
  ...EXPONENTIAL,
  ...SPECIAL,
  ...GAMMAS,
  ...WAVES,
  ...SWITCHES,
} as const;

export type OperatorName = keyof typeof OPERATORS;

/** The algebra of plain numbers. */
export const NUMBERS: Algebra = {
  constant: (value) => value,
  apply: (operator, a, b = 0, c = 0) => OPERATORS[operator].evaluate(a, b, c),
};
