/** A run's answer as source code. A new language is a file in `languages/`, a row here and its name in `CODE_LANGUAGES`. */
import { ExactGraph } from "../../expression/digits/exact-graph.ts";
import { readDefinitions } from "../../language/read.ts";
import { flattenVariables } from "../report/variables.ts";
import { assemble } from "./assemble.ts";
import { headerOf } from "./header.ts";
import { has, spell, type Language } from "./language.ts";
import { C } from "./languages/c.ts";
import { JAVASCRIPT } from "./languages/javascript.ts";
import { MATLAB } from "./languages/matlab.ts";
import { PYTHON } from "./languages/python.ts";
import { RUST } from "./languages/rust.ts";
import { measure } from "./measure.ts";
import { identifierFor } from "./names.ts";
import type { CodeLanguage, CodeRequest } from "./types.ts";

const LANGUAGES: Readonly<Record<CodeLanguage, Language>> = {
  c: C,
  python: PYTHON,
  matlab: MATLAB,
  javascript: JAVASCRIPT,
  rust: RUST,
};

export function writeCode(job: CodeRequest): string {
  const { text, parameters, files, result } = job;
  const language = LANGUAGES[job.language];
  const exact = result.workingDigits === undefined ? null : new ExactGraph();
  const { problem, lets } = readDefinitions(text, parameters, { files }, exact ?? undefined);
  const x = flattenVariables(result.variables, result.blocks).map(({ value }) => value);
  const program = assemble(problem, lets, x, { ...language, has: (operator) => has(language, operator) });
  const measured = measure(problem, program, x, exact);
  const name = identifierFor(job.name);
  return language.file(spell(language, program, name, (renamings) => headerOf(job, program, measured, renamings)));
}
