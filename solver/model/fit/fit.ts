/** A one-index fit that is linear in its variables, or a ratio of two linear forms. */
import type { Formula, Formulas } from "../../expression/digits/formula.ts";
import type { Problem } from "../problem.ts";

/** A coefficient for each of the fit's variables, and then the constant term. None of them uses a variable. */
export type LinearForm = readonly Formula[];

/** The end of an interval lies between the least and the greatest of these constants. There is one, as a rule. */
export type End = readonly Formula[];

/** One smooth side of a constraint, over one interval. */
export interface Branch {
  /** The position in the problem's constraints; null for a bound on a variable. */
  readonly constraint: number | null;
  /** An `error` is to be at most the level, a `limit` at most 0, and an `equality` 0. */
  readonly role: "error" | "limit" | "equality";
  readonly formula: Formula;
  /** Whether the same holds of its negative. */
  readonly isTwoSided: boolean;
  /** Without an index, both ends are 0. */
  readonly low: End;
  readonly high: End;
  /** The formula is their quotient. */
  readonly numerator: LinearForm;
  readonly denominator: LinearForm | null;
  /** The branch follows from its constraint wherever none of these weights is negative. */
  readonly weights: readonly Formula[];
  /** What the level was multiplied by, and the formula divided by. The constraint follows where it is not negative. */
  readonly levelWeight: Formula;
  /** Which of the fit's stretches it lies in, if it has a denominator. */
  readonly stretch: number;
}

export interface Fit {
  readonly problem: Problem;
  readonly formulas: Formulas;
  /** The position of the variable that the objective is. */
  readonly level: number;
  /** The positions of the others, in the order of a linear form. */
  readonly variables: readonly number[];
  readonly branches: readonly Branch[];
  /** In how many separate intervals the denominator must keep its sign; 0 for a linear fit. */
  readonly stretches: number;
}
