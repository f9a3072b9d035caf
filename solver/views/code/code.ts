/** A run's answer as source code. A new language is a file in `languages/`, a row here and its name in `CODE_LANGUAGES`. */
import { substitute } from "../../expression/derivatives.ts";
import { ExactGraph } from "../../expression/digits/exact-graph.ts";
import type { NodeId } from "../../expression/graph.ts";
import type { Let } from "../../language/definitions.ts";
import { readDefinitions } from "../../language/read.ts";
import type { Problem } from "../../model/problem.ts";
import { valueOfReduction, type Reduction } from "../../model/rows/reduction.ts";
import { flattenVariables } from "../report/variables.ts";
import { assemble } from "./assemble.ts";
import { headerOf } from "./header.ts";
import { measureQuadrature } from "./integrals.ts";
import { has, spell, type Language } from "./language.ts";
import { C } from "./languages/c.ts";
import { JAVASCRIPT } from "./languages/javascript.ts";
import { MATLAB } from "./languages/matlab.ts";
import { PYTHON } from "./languages/python.ts";
import { RUST } from "./languages/rust.ts";
import { measure } from "./measure.ts";
import { identifierFor } from "./names.ts";
import type { Routine } from "./program.ts";
import type { CodeLanguage, CodeRequest } from "./types.ts";

const LANGUAGES: Readonly<Record<CodeLanguage, Language>> = {
  c: C,
  python: PYTHON,
  matlab: MATLAB,
  javascript: JAVASCRIPT,
  rust: RUST,
};

/** A sum or maximum over long data, as in a definition of the mean error, goes into the code as its value. */
function withValues(
  lets: Let[],
  { graph, rows }: Problem,
  reductions: ReadonlyMap<NodeId, Reduction>,
  x: Float64Array,
): Let[] {
  const used = rows ? graph.reachable(lets.flatMap(({ value }) => value?.nodes ?? [])) : [];
  const values = new Map<NodeId, NodeId>();
  for (const node of used) {
    const reduction = reductions.get(node);
    if (!rows || !reduction) continue;
    // It still uses a variable, so that it is written among the values at the solution.
    values.set(
      node,
      graph.apply("given", graph.constant(valueOfReduction(rows.cells, reduction, x)), graph.variable(0)),
    );
  }
  if (values.size === 0) return lets;
  const valued = (nodes: readonly NodeId[]): NodeId[] => nodes.map((node) => substitute(graph, node, values));
  return lets.map((own) => ({ ...own, value: own.value && { ...own.value, nodes: valued(own.value.nodes) } }));
}

export function writeCode(job: CodeRequest): string {
  const { text, parameters, files, result } = job;
  const language = LANGUAGES[job.language];
  const exact = result.workingDigits === undefined ? null : new ExactGraph();
  const { problem, lets: written, reductions } = readDefinitions(text, parameters, { files }, exact ?? undefined);
  const x = flattenVariables(result.variables, result.blocks).map(({ value }) => value);
  const lets = withValues(written, problem, reductions, Float64Array.from(x));
  const program = assemble(problem, lets, x, { ...language, has: (operator) => has(language, operator) });
  const met = new Map<Routine, (readonly number[])[]>();
  const measured = measure(problem, program, x, exact, (integrand, args) =>
    met.set(integrand, [...(met.get(integrand) ?? []), args]),
  );
  const quadrature = measureQuadrature(problem.graph, program, x, met);
  const name = identifierFor(job.name);
  return language.file(
    spell(language, program, name, (renamings) => headerOf(job, program, measured, quadrature, renamings)),
  );
}
