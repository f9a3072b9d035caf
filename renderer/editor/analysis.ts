import { checkProblem, outlineProblem, typesetProblem, type LocatedError } from "../../solver/language/index.ts";
import type { ScalarParameter } from "../../solver/language/present/outline.ts";
import type { TypesetRow } from "../../solver/language/present/typeset.ts";
import type { OptionOverrides } from "../../solver/model/options.ts";
import type { Parameter } from "../../solver/model/problem.ts";

/** What the window shows of a text that has no errors. */
export interface Outline {
  readonly text: string;
  readonly parameters: readonly Parameter[];
  /** The parameters that are single numbers, and not worked out from others. */
  readonly sliders: readonly ScalarParameter[];
  readonly options: OptionOverrides;
  readonly variables: number;
  readonly constraints: number;
  readonly rows: readonly TypesetRow[];
}

export interface Analysis {
  readonly text: string;
  readonly errors: readonly LocatedError[];
  readonly outline: Outline | null;
}

export function analyse(text: string): Analysis {
  const { problem, errors } = checkProblem(text);
  if (problem === null) return { text, errors, outline: null };
  const outline: Outline = {
    text,
    parameters: problem.parameters,
    sliders: outlineProblem(text).scalars.filter(({ derived }) => !derived),
    options: problem.options,
    variables: problem.level ?? problem.names.length,
    constraints: problem.constraints.filter(({ definesLevel }) => !definesLevel).length,
    rows: typesetProblem(text),
  };
  return { text, errors, outline };
}
