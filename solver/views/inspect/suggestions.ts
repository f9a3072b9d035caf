/** Plots worth offering, in the words of the problem's own text. */
import { Source, type Span } from "../../language/errors.ts";
import { InputError, readExpressions } from "../../language/index.ts";
import { parseStatements } from "../../language/syntax/parse.ts";
import { bare } from "../../language/syntax/parts.ts";
import type { Definition, Expression, Index, Statement } from "../../language/syntax/tree.ts";
import type { Problem } from "../../model/problem.ts";
import { axesOf, indicesOf } from "./axis.ts";
import { contextOf } from "./subject.ts";
import { isPlainName } from "./typed-plot.ts";
import type { Axis, Plot, Suggestions, SuggestionsRequest } from "./types.ts";

const MOST_PLOTS = 8;
/** Each plot is checked by reading the text again, so a problem with many graph nodes gets fewer. */
const NODES_TO_READ = 1e6;
const LONGEST_EXPRESSION = 160;

type Quote = (span: Span) => string;

function plotOf(names: readonly string[], expressions: readonly string[], against = ""): Plot {
  return { expressions, against, indices: names.map((name) => ({ name, from: "", to: "" })) };
}

function isNumber(expression: Expression): boolean {
  const inner = bare(expression);
  return inner.kind === "number" || (inner.kind === "negation" && isNumber(inner.inner));
}

/** For `abs(A − B)`, a fit and its target. */
function fitOf(expression: Expression, quote: Quote): string[] | null {
  const call = bare(expression);
  const error = call.kind === "call" && call.name === "abs" ? bare(call.args[0]) : null;
  if (error?.kind !== "terms" || error.operators[0] !== "-") return null;
  const [first, second, ...rest] = error.operands;
  if (rest.length === 0 && (isNumber(first) || isNumber(second))) return null;
  const others = rest.map((term, k) => ` ${error.operators[k + 1] === "-" ? "+" : "-"} ${quote(term)}`);
  return [quote(first), quote(rest.length === 0 ? bare(second) : second) + others.join("")];
}

/** For `A <= B` and `L <= A <= U`, the sides; but one against a number would only repeat the constraint's picture. */
function sidesOf(sides: readonly Expression[], quote: Quote): string[] | null {
  return sides.length === 3 || (sides.length === 2 && !sides.some(isNumber)) ? sides.map(quote) : null;
}

/** An index over its range in one constraint, in the text's words so that it follows the parameters. */
function ownRange(binder: Index, axis: Axis | undefined, known: readonly Axis[], quote: Quote): Plot["indices"][0] {
  const { name, intervals } = binder;
  const usual = known.find((other) => other.name === name)?.range;
  if (axis === undefined || axis.range.every((end, side) => end === usual?.[side])) return { name, from: "", to: "" };
  const [from, to] = intervals.length === 1 ? [intervals[0].low, intervals[0].high].map(quote) : axis.range.map(String);
  return { name, from, to };
}

/** A plot for each statement over one or two indices in whose sides `find` finds something to compare. */
function statementPlots(
  problem: Problem,
  statements: readonly Statement[],
  quote: Quote,
  find: (sides: Expression[]) => string[] | null,
): Plot[] {
  const known = indicesOf(problem);
  const byLine = new Map(problem.constraints.map(({ line, indexSet }) => [line, indexSet]));
  return statements.flatMap((statement) => {
    if ((statement.kind !== "constraint" && statement.kind !== "objective") || !statement.quantifier) return [];
    const { binders } = statement.quantifier;
    if (binders.length > 2 || !binders.every((binder) => binder.kind === "index")) return [];
    const expressions = find(statement.kind === "objective" ? [statement.value] : statement.comparison.operands);
    if (!expressions) return [];
    const indexSet = byLine.get(statement.line);
    const axisOf = (index: string): Axis | undefined => indexSet && axesOf(indexSet).find(({ name }) => name === index);
    const indices = binders.map((binder) => ownRange(binder, axisOf(binder.name), known, quote));
    return [{ expressions, against: "", indices }];
  });
}

/** Each function over the problem's indices; a cosine series also in decibels; two in a row also as a shape. */
function definitionPlots(definitions: readonly Definition[], indexNames: readonly string[], quote: Quote): Plot[] {
  return definitions.flatMap(({ name, args, value }, position) => {
    const names = args.every((argument) => indexNames.includes(argument)) ? args : indexNames.slice(0, args.length);
    if (names.length !== args.length || names.length > 2) return [];
    const use = `${name}(${names.join(", ")})`;
    if (names.length > 1) return [plotOf(names, [use])];
    const before = position > 0 ? definitions[position - 1] : null;
    return [
      plotOf(names, [use]),
      ...(/\bsum\(.*\bcos\(/.test(quote(value)) ? [plotOf(names, [`20*log10(abs(${use}))`])] : []),
      ...(before?.args.join() === args.join() ? [plotOf(names, [use], `${before.name}(${names[0]})`)] : []),
    ];
  });
}

function isSound(request: SuggestionsRequest, { expressions, against, indices }: Plot): boolean {
  const [{ text, parameters }, context] = [request, contextOf(request)];
  try {
    const names = indices.map(({ name }) => name);
    const ends = indices.flatMap(({ from, to }) => [from, to]).filter((end) => end !== "");
    if (ends.length > 0) readExpressions(text, parameters, ends, [], context);
    readExpressions(text, parameters, against === "" ? expressions : [...expressions, against], names, context);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function suggestionsOf(problem: Problem, request: SuggestionsRequest): Suggestions {
  const indices = indicesOf(problem).filter(({ name }) => isPlainName(name));
  const { statements } = parseStatements(new Source(request.text));
  const quote: Quote = ({ from, to }) =>
    request.text
      .slice(from, to)
      .replace(/[#%].*/g, "")
      .replace(/\s+/g, " ");
  const functions = statements.filter((one): one is Definition => one.kind === "let" && one.args.length > 0);
  const names = indices.map(({ name }) => name);
  const candidates = [
    ...statementPlots(
      problem,
      statements,
      quote,
      (sides) => sides.map((side) => fitOf(side, quote)).find(Boolean) ?? null,
    ),
    ...definitionPlots(functions, names, quote),
    ...statementPlots(problem, statements, quote, (sides) => sidesOf(sides, quote)),
  ].filter(({ expressions }) => expressions.every((written) => written.length <= LONGEST_EXPRESSION));
  const distinct = new Map(candidates.map((plot) => [JSON.stringify(plot), plot]));
  const count = Math.min(MOST_PLOTS, Math.ceil(NODES_TO_READ / problem.graph.size));
  const plots = [...distinct.values()].slice(0, count).filter((plot) => isSound(request, plot));
  return { indices, plots };
}
