import { Source, type Span } from "../errors.ts";
import { define } from "../expand/declarations.ts";
import { Expansion } from "../expand/expansion.ts";

import { parseStatements } from "../syntax/parse.ts";
import { partsOf } from "../syntax/parts.ts";
import type { Definition, Expression, Statement, WholeRange } from "../syntax/tree.ts";

/** A declared name, and where it is declared. */
export interface OutlinedName extends Span {
  readonly name: string;
  readonly kind: "param" | "var" | "let" | "data";
  readonly isArray: boolean;
  readonly arguments: readonly string[];
  readonly line: number;
}

/** A `param` that is one finite number, and where its value is written. */
export interface ScalarParameter extends Span {
  readonly name: string;
  readonly value: number;
  /** Whether it is used as a count, a subscript or a degree. */
  readonly whole: boolean;
  /** Whether it is computed from other parameters. */
  readonly derived: boolean;
}

export interface Outline {
  readonly names: OutlinedName[];
  readonly scalars: ScalarParameter[];
}

const endsOf = (ranges: readonly WholeRange[]): Expression[] => ranges.flatMap(({ first, last }) => [first, last]);

/** The expressions of a statement that must be whole numbers, and its others. */
function expressionsOf(statement: Statement): [whole: Expression[], others: readonly Expression[]] {
  if (statement.kind === "var") return [endsOf(statement.declared.flatMap(({ dimensions }) => dimensions)), []];
  if (statement.kind === "option" || statement.kind === "data") return [[], []];
  const binders = "quantifier" in statement ? (statement.quantifier?.binders ?? []) : [];
  const ranges = binders.flatMap((binder) => (binder.kind === "counter" ? [binder.range] : binder.dimensions));
  return [endsOf(ranges), [statement.kind === "constraint" ? statement.comparison : statement.value]];
}

const WHOLE_ARGUMENTS = new Map(Object.entries({ chebyshev: 0, besselj: 0, bspline: 1, linspace: 2 }));

function mustBeWhole(expression: Expression, position: number, inherited: boolean): boolean {
  if (expression.kind === "element") return position > 0;
  if (expression.kind === "slice" || expression.kind === "column") return true;
  if (expression.kind === "series") return position > 0 || inherited;
  if (expression.kind !== "call") return inherited;
  return ["factorial", "binomial"].includes(expression.name) || WHOLE_ARGUMENTS.get(expression.name) === position;
}

/** Goes from the last statement to the first, so that `param m = 2*n` passes the need on to n. */
function namesThatCount(statements: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  const visit = (expression: Expression, whole: boolean): void => {
    if (expression.kind === "global" && whole) names.add(expression.name);
    partsOf(expression).forEach((part, position) => visit(part, mustBeWhole(expression, position, whole)));
  };
  for (const statement of statements.toReversed()) {
    const [whole, others] = expressionsOf(statement);
    for (const expression of whole) visit(expression, true);
    for (const expression of others) visit(expression, "args" in statement && names.has(statement.name));
  }
  return names;
}

function usesNames(expression: Expression): boolean {
  return expression.kind === "global" || expression.kind === "use" || partsOf(expression).some(usesNames);
}

/** What an editor needs for completion and sliders. Statements with errors are passed over. */
export function outlineProblem(text: string): Outline {
  const source = new Source(text);
  const { statements, declared } = parseStatements(source);
  const counting = namesThatCount(statements);
  const on = new Expansion(source);
  const scalars: ScalarParameter[] = [];

  function evaluate(definition: Definition): void {
    const { kind, name, value: written } = definition;
    define(on, definition);
    const node = on.values.get(name);
    const value = typeof node === "number" ? on.graph.value[node] : NaN;
    if (kind !== "param" || !Number.isFinite(value)) return;
    const whole = counting.has(name) && Number.isInteger(value);
    scalars.push({ name, value, from: written.from, to: written.to, whole, derived: usesNames(written) });
  }

  // No variable has a value here, so what depends on one drops out.
  for (const statement of statements) if ("args" in statement) on.attempt(statement, () => evaluate(statement));
  const names = [...declared.values()].map(({ name, keyword, form, args, line, from, to }) => {
    return { name, kind: keyword, isArray: form === "array", arguments: args, line, from, to };
  });
  return { names, scalars };
}
