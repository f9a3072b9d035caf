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

function expandFunction(on: Expansion, statement: Definition): Omit<Let, "uses"> & { widths: readonly number[] } {
  const { graph } = on;
  const { name, args } = statement;
  const defined = on.functions.get(name);
  const seen = [...(defined?.results.keys() ?? [])].map(argumentsOf);
  const widths = args.map((_, k) => (seen.some((each) => each[k].length > 1) ? 2 : 1));
  const leaves = widths.map((width) => Array.from({ length: width }, () => graph.placeholder()));
  const parameters = args.map((argument, k) => ({ name: argument, leaves: leaves[k] }));
  const scalars = leaves.map(([re, im], k): Scalar => (im === undefined ? re : { re, im, origin: args[k] }));
  try {
    return {
      name,
      parameters,
      widths,
      value: defined ? flatten(on, applyDefined(on, statement, defined, scalars)) : null,
    };
  } catch (error) {
    if (error instanceof Refusal) return { name, parameters, widths, value: null };
    throw error;
  }
}

/** Every function, and every value that uses a variable, in the order written. */
export function letsOf(on: Expansion, statements: readonly Statement[]): Let[] {
  const { graph } = on;
  // From the last to the first, since only its uses show that a parameter is complex.
  const expanded = statements.toReversed().flatMap((statement) => {
    if (statement.kind !== "let") return [];
    if (statement.args.length > 0) return expandFunction(on, statement);
    const quantity = on.lookUp(statement.name);
    // A value for each row of long data is no part of a design.
    if (isLong(quantity)) return [];
    const value = flatten(on, quantity);
    const usesVariables = value.nodes.some((node) => graph.dependsOn(node, ON_VARIABLES));
    return usesVariables ? { name: statement.name, parameters: [], widths: [], value } : [];
  });
  // Only now are the uses of one function in another's body all known.
  return expanded.toReversed().map(({ widths, ...own }) => ({
    ...own,
    uses: [...(on.functions.get(own.name)?.results ?? [])].map(([key, result]) => ({
      args: argumentsOf(key).flatMap((parts, k) => (widths[k] > parts.length ? [parts[0], graph.constant(0)] : parts)),
      results: flatten(on, result, own.value?.isComplex).nodes,
    })),
  }));
}
