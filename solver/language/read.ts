import { ExactGraph } from "../expression/digits/exact-graph.ts";
import type { Graph, NodeId } from "../expression/graph.ts";
import type { Problem } from "../model/problem.ts";
import type { NamedValues } from "../model/problem.ts";
import { rowsOf, type Reduction } from "../model/rows/reduction.ts";
import { letsOf, type Let } from "./definitions.ts";
import { InputError, Source, type LocatedError } from "./errors.ts";
import { Expansion, type ReadingContext } from "./expand/expansion.ts";
import { expandScalar } from "./expand/expressions.ts";
import { expandProblem } from "./expand/problem.ts";
import type { Value } from "./expand/table.ts";
import { parseExpression, parseStatements, type Parsed } from "./syntax/parse.ts";
import { settle } from "../model/transforms/settle.ts";

export interface Reading {
  readonly parsed: Parsed;
  readonly on: Expansion;
  readonly problem: Problem;
  readonly errors: LocatedError[];
}

function read(text: string, parameters: NamedValues = {}, context?: ReadingContext, graph?: Graph): Reading {
  const source = new Source(text);
  const parsed = parseStatements(source);
  const on = new Expansion(source, graph ? { ...context, writesOut: true } : context, graph);
  const problem = expandProblem(on, parsed, parameters);
  const { long } = on;
  if (long === null || source.faulty) return { parsed, on, problem, errors: source.errors() };
  const rows = long.mustWriteOut ? null : rowsOf(problem, long.cells, long.reductions);
  return rows
    ? { parsed, on, problem: { ...problem, rows }, errors: [] }
    : read(text, parameters, { ...context, writesOut: true });
}

/** The statements of a sound text, with the means to expand any part of them again. */
export function readSound(text: string, parameters?: NamedValues, context?: ReadingContext): Reading {
  const reading = read(text, parameters, context);
  if (reading.errors.length > 0) throw new InputError(reading.errors);
  return reading;
}

/** The problem, or else every error in the text. Throws a SettingError only for a bad override of a parameter. */
export function checkProblem(
  text: string,
  parameters?: NamedValues,
  context?: ReadingContext,
): { problem: Problem | null; errors: LocatedError[] } {
  const { problem, errors } = read(text, parameters, context);
  if (errors.length > 0) return { problem: null, errors };
  problem.graph.capacity = Infinity;
  return { problem: settle(problem), errors };
}

/** Throws an InputError for a fault in the text, and a SettingError for a bad override of a parameter. */
export function readProblem(text: string, parameters?: NamedValues, context?: ReadingContext): Problem {
  const { problem, errors } = checkProblem(text, parameters, context);
  if (problem === null) throw new InputError(errors);
  return problem;
}

/** A text that has been read once, read again so that its constants keep what they stand for. */
export function readExactly(text: string, parameters?: NamedValues, context?: ReadingContext): Problem {
  return read(text, parameters, context, new ExactGraph()).problem;
}

/** The problem before any 0/0 in it is given its limit, and what it defines. */
export function readDefinitions(
  text: string,
  parameters: NamedValues | undefined,
  context: ReadingContext,
  graph?: Graph,
): { problem: Problem; lets: Let[]; reductions: ReadonlyMap<NodeId, Reduction> } {
  const { parsed, on, problem, errors } = read(text, parameters, context, graph);
  if (errors.length > 0) throw new InputError(errors);
  problem.graph.capacity = Infinity;
  const lets = letsOf(on, parsed.statements);
  return { problem, lets, reductions: on.long?.reductions ?? new Map() };
}

/** Gathers the axes of an index set, such as `y`, `z[1]` and `z[2]`, into what their names stand for. */
function indexValues({ graph }: Problem, indexNames: readonly string[]): Map<string, Value> {
  const values = new Map<string, Value>();
  indexNames.forEach((axisName, axis) => {
    const [name, ...written] = axisName.split(/[[\], ]+/).filter((part) => part !== "");
    const subscripts = written.map(Number);
    const earlier = values.get(name);
    const { firstSubscripts, nodes } =
      typeof earlier === "object" ? earlier : { firstSubscripts: subscripts, nodes: [] };
    const shape = subscripts.map((subscript, i) => subscript - firstSubscripts[i] + 1);
    values.set(
      name,
      shape.length === 0 ? graph.index(axis) : { firstSubscripts, shape, nodes: [...nodes, graph.index(axis)] },
    );
  });
  return values;
}

/**
 * The problem, with further expressions in its names and in the indices `indexNames`, of which the j-th is
 * `graph.index(j)`. The InputError for a faulty expression has positions in that expression.
 */
export function readExpressions(
  text: string,
  parameters: NamedValues | undefined,
  expressions: readonly string[],
  indexNames: readonly string[],
  context?: ReadingContext,
): { problem: Problem; nodes: NodeId[] } {
  const { parsed, on, problem } = readSound(text, parameters, context);
  const indices = indexValues(problem, indexNames);
  const nodes = expressions.map((written) => {
    const source = new Source(written);

    const expression = source.attempt(() =>
      parseExpression(source, parsed.declared, (locals) =>
        indices.forEach((value, name) => locals.bind(name, typeof value !== "number")),
      ),
    );
    const node = expression && on.attemptIn(source, () => expandScalar(on, expression, [...indices.values()]));
    if (node === undefined) throw new InputError(source.errors());
    return node;
  });
  if (on.long && (on.long.mustWriteOut || on.long.hasReduction(nodes)))
    return readExpressions(text, parameters, expressions, indexNames, { ...context, writesOut: true });
  problem.graph.capacity = Infinity;
  const settled = settle(problem);
  // Each is drawn over the index set that has these names, and has its limits there as a constraint would.
  const home = problem.constraints.find(({ indexSet }) => indexSet.names.join() === indexNames.join());
  if (home === undefined) return { problem: settled, nodes };
  const drawn = settle({ ...problem, constraints: nodes.map((node) => ({ ...home, node })) });
  return { problem: settled, nodes: drawn.constraints.map(({ node }) => node) };
}
