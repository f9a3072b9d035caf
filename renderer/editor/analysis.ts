import { dataSourcesOf } from "../../solver/language/data/sources.ts";
import { checkProblem, outlineProblem, typesetProblem, type LocatedError } from "../../solver/language/index.ts";
import type { ScalarParameter } from "../../solver/language/present/outline.ts";
import type { TypesetRow } from "../../solver/language/present/typeset.ts";
import type { OptionOverrides } from "../../solver/model/options.ts";
import type { Parameter } from "../../solver/model/problem.ts";
import type { DataFiles } from "../../solver/result.ts";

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
  /** The files that the text asks for, and the key of those that it was given. */
  readonly dataPaths: readonly string[];
  readonly dataKey: string;
}

export interface Question {
  readonly text: string;
  readonly files?: DataFiles;
  readonly dataKey?: string;
}

export function analyse(text: string, { files, dataKey = "" }: Omit<Question, "text"> = {}): Analysis {
  const { problem, errors } = checkProblem(text, undefined, { files });
  const known = { text, errors, dataKey, dataPaths: dataSourcesOf(text).map(({ path }) => path) };
  if (problem === null) return { ...known, outline: null };
  const outline: Outline = {
    text,
    parameters: problem.parameters,
    sliders: outlineProblem(text).scalars.filter(({ derived }) => !derived),
    options: problem.options,
    variables: problem.level ?? problem.names.length,
    constraints: problem.constraints.filter(({ definesLevel }) => !definesLevel).length,
    rows: typesetProblem(text),
  };
  return { ...known, outline };
}
