/** What a text defines with `let`, as nodes, for writing it out in other languages. */
import { ON_VARIABLES, type NodeId } from "../expression/graph.ts";
import { Refusal } from "./errors.ts";
import { partsOfScalar, type Scalar } from "./expand/complex.ts";
import type { Expansion } from "./expand/expansion.ts";
import { isLong } from "./expand/long-lists.ts";
import { firstComplex, nodesOf, shapeOf, type Quantity } from "./expand/table.ts";
import { applyDefined } from "./expand/uses.ts";
import type { Definition, Statement } from "./syntax/tree.ts";

/** A number or an array, in row-major order. A complex entry is two nodes: its real part, then its imaginary part. */
export interface Nodes {
  readonly shape: readonly number[];
  readonly isComplex: boolean;
  readonly nodes: readonly NodeId[];
}

/** One place where a function is used, with a node for each leaf of its parameters. */
export interface Use {
  readonly args: readonly NodeId[];
  readonly results: readonly NodeId[];
}

export interface Let {
  readonly name: string;
  /** A complex one has a leaf for each of its parts. A definition without any is a value. */
  readonly parameters: readonly { readonly name: string; readonly leaves: readonly NodeId[] }[];
  /** Null where an argument must be a constant, as a subscript must. */
  readonly value: Nodes | null;
  readonly uses: readonly Use[];
}

function flatten(on: Expansion, quantity: Quantity, isComplex = firstComplex(quantity) !== undefined): Nodes {
  const partsOf = (entry: Scalar): readonly NodeId[] =>
    isComplex && typeof entry === "number" ? [entry, on.graph.constant(0)] : partsOfScalar(entry);
  return { shape: shapeOf(quantity), isComplex, nodes: nodesOf(quantity).flatMap(partsOf) };
}

/** The arguments of each use, from the key under which its result is remembered. */
const argumentsOf = (key: number | string): NodeId[][] =>
  String(key)
    .split(",")
    .map((argument) => argument.split("+").map(Number));

/** A function, or one case of it. */
interface Expanded extends Omit<Let, "uses"> {
  readonly statement: Definition;
  /** For each argument, how many parts it has; and the constant that it is in this case, if it is one. */
  readonly widths: readonly number[];
  readonly fixed: readonly (NodeId | undefined)[];
}

/** A function that needs constants, as for subscripts, is written once for each set of them, up to this many. */
const MOST_CASES = 64;

function expandCase(on: Expansion, statement: Definition, widths: number[], fixed: Expanded["fixed"]): Expanded {
  const { graph } = on;
  const { args } = statement;
  const defined = on.functions.get(statement.name);
  const leaves = widths.map((width) => Array.from({ length: width }, () => graph.placeholder()));
  const parameters = args.flatMap((name, k) => (fixed[k] === undefined ? { name, leaves: leaves[k] } : []));
  const scalars = leaves.map(
    ([re, im], k): Scalar => fixed[k] ?? (im === undefined ? re : { re, im, origin: args[k] }),
  );
  const constants = fixed.flatMap((node) =>
    node === undefined ? [] : String(graph.value[node]).replace("-", "minus"),
  );
  const own = { name: [statement.name, ...constants].join("_"), parameters, statement, widths, fixed };
  try {
    return { ...own, value: defined ? flatten(on, applyDefined(on, statement, defined, scalars)) : null };
  } catch (error) {
    if (error instanceof Refusal) return { ...own, value: null };
    throw error;
  }
}

function expandFunction(on: Expansion, statement: Definition): Expanded[] {
  const { graph } = on;
  const seen = [...(on.functions.get(statement.name)?.results.keys() ?? [])].map(argumentsOf);
  const widths = statement.args.map((_, k) => (seen.some((each) => each[k].length > 1) ? 2 : 1));
  const whole = expandCase(on, statement, widths, []);
  if (whole.value !== null || seen.length === 0) return [whole];
  const isWhole = ([node, imaginary]: NodeId[]): boolean =>
    imaginary === undefined && graph.isConstant(node) && Number.isInteger(graph.value[node]);
  const isFixed = widths.map((_, k) => seen.every((each) => isWhole(each[k])));
  const sets = seen.map((each) => each.map(([node], k) => (isFixed[k] ? node : undefined)));
  const distinct = [...new Map(sets.map((fixed) => [fixed.join(), fixed])).values()];
  const cases = distinct.length > MOST_CASES ? [] : distinct.map((fixed) => expandCase(on, statement, widths, fixed));
  cases.sort((a, b) => a.name.length - b.name.length || (a.name < b.name ? -1 : 1));
  return cases.length > 0 && cases.every(({ value }) => value !== null) ? cases : [whole];
}

function usesOf(on: Expansion, { statement, widths, fixed, value }: Expanded): Use[] {
  return [...(on.functions.get(statement.name)?.results ?? [])].flatMap(([key, result]) => {
    const given = argumentsOf(key);
    if (fixed.some((node, k) => node !== undefined && node !== given[k][0])) return [];
    const args = given.flatMap((parts, k) =>
      fixed[k] !== undefined ? [] : widths[k] > parts.length ? [parts[0], on.graph.constant(0)] : parts,
    );
    return { args, results: flatten(on, result, value?.isComplex).nodes };
  });
}

/** Every function, and every value that uses a variable, in the order written. */
export function letsOf(on: Expansion, statements: readonly Statement[]): Let[] {
  const { graph } = on;
  // From the last to the first, since only its uses show that a parameter is complex, or which constants it takes.
  const expanded = statements.toReversed().map((statement): Expanded[] => {
    if (statement.kind !== "let") return [];
    if (statement.args.length > 0) return expandFunction(on, statement);
    const quantity = on.lookUp(statement.name);
    // A value for each row of long data is no part of a design.
    if (isLong(quantity)) return [];
    const value = flatten(on, quantity);
    const usesVariables = value.nodes.some((node) => graph.dependsOn(node, ON_VARIABLES));
    return usesVariables ? [{ name: statement.name, parameters: [], statement, widths: [], fixed: [], value }] : [];
  });
  return expanded
    .toReversed()
    .flat()
    .map((own) => ({ name: own.name, parameters: own.parameters, value: own.value, uses: usesOf(on, own) }));
}
