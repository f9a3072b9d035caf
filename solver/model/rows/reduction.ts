/** Sums and maxima over the rows of long data, and where a problem may have them. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import type { Problem } from "../problem.ts";
import type { Cells } from "./cells.ts";
import { hasPlainSplines } from "./jacobian.ts";
import { partsOf, type Part } from "./parts.ts";

export interface Reduction {
  readonly kind: "sum" | "max";
  readonly template: NodeId;
  readonly length: number;
  /** What a row is called in a result, and the number of each, unless they count from 1. */
  readonly name: string;
  readonly numbers?: Float64Array;
}

/**
 * In the problem itself each reduction is a sketch, which has a few of its rows. That shows its form, but not its
 * value: whatever needs that must put something else in its place.
 */
export interface Rows {
  readonly cells: Cells;
  /** By sketch. The problem presses each of them down or, with the sign −1, up. */
  readonly reductions: ReadonlyMap<NodeId, Reduction & { readonly sign: 1 | -1 }>;
}

/** Evenly many, but at irregular steps, so that data with a period cannot hide from them. The first and last are in. */
export function sampleRows(length: number, count: number): number[] {
  const GOLDEN = 0.6180339887498949;
  const rows = Array.from({ length: count }, (_, k) => Math.floor(((k + ((k * GOLDEN) % 1)) * length) / count));
  return [...new Set([...rows, length - 1])];
}

/** In double precision. x is needed where the template uses variables. */
export function valueOfReduction(
  cells: Cells,
  { kind, template, length }: Omit<Reduction, "name" | "numbers">,
  x?: Float64Array,
): number {
  const values = cells.valuesOf(template, length, x);
  let total = values[0];
  for (let row = 1; row < length; row++) total = kind === "sum" ? total + values[row] : Math.max(total, values[row]);
  return total;
}

/** A sum has dense normal equations in the variables that it uses. */
const MOST_VARIABLES = 2000;

/** Bits that say whether the problem gains from a lower value of a node, from a higher one, or may from either. */
const DOWN = 1;
const UP = 2;
const EITHER = DOWN | UP;
const flip = (bits: number): number => (bits === EITHER ? bits : EITHER - bits);

type Sketches = ReadonlyMap<NodeId, Reduction>;

/** Whether a node is never below 0, even with stand-ins that fall short of its reductions. A root or a power needs that. */
function staysSize(cells: Cells, node: NodeId, all: Sketches): boolean {
  const { graph } = cells;
  const [kind, args, reduction] = [graph.kind[node], graph.args[node], all.get(node)];
  const isSize = (each: NodeId): boolean => staysSize(cells, each, all);
  if (reduction?.kind === "max") return isSize(reduction.template);
  // A curve's stand-in may be negative, but nothing is proved from it.
  const isSmooth = (part: Part): boolean => part.kind === "square" || part.kind === "curve";
  if (reduction) return partsOf(cells, reduction.template, reduction.length, 1)?.every(isSmooth) ?? false;
  if (kind === "constant") return graph.value[node] >= 0;
  if (kind === "power") return graph.equals(args[1], 2) || isSize(args[0]);
  if (kind === "add" || kind === "multiply" || kind === "divide") return args.every(isSize);
  return kind === "abs" || kind === "length" || kind === "sqrt";
}

/** Which way a node that is pressed as `bits` say presses its argument k. */
function pressureOn(cells: Cells, node: NodeId, k: number, bits: number, all: Sketches): number {
  const { graph } = cells;
  const [kind, args] = [graph.kind[node], graph.args[node]];
  if (kind === "add" || kind === "max" || kind === "min" || kind === "exp") return bits;
  if (kind === "negate" || kind === "subtract") return k === args.length - 1 ? flip(bits) : bits;
  const other = args.length === 2 && graph.isConstant(args[1 - k]) ? graph.value[args[1 - k]] : NaN;
  if (kind === "multiply" || (kind === "divide" && k === 0)) return other > 0 ? bits : other < 0 ? flip(bits) : EITHER;
  const isRaised = kind === "sqrt" || kind === "length" || (kind === "power" && k === 0 && other > 0);
  return isRaised && staysSize(cells, args[0], all) ? bits : EITHER;
}

/**
 * The reductions that a problem uses. Null unless it presses each one way only, a maximum down, and outside anything with
 * an index. Then whatever falls short of a reduction, in its place, gives a relaxation.
 */
export function rowsOf(problem: Problem, cells: Cells, all: Sketches): Rows | null {
  const { graph, objective, sense, constraints, rootLimits = [] } = problem;
  const pressures = new Map<NodeId, number>();
  const press = (node: NodeId, bits: number): unknown => pressures.set(node, (pressures.get(node) ?? 0) | bits);
  press(objective, sense === "minimize" ? DOWN : UP);
  for (const { node, equality, indexSet, strict, follower } of constraints) {
    press(node, equality || strict || follower || indexSet.names.length + indexSet.where.length > 0 ? EITHER : DOWN);
    for (const condition of indexSet.where) press(condition, EITHER);
  }
  for (const { limit, coefficients } of rootLimits) for (const node of [limit, ...coefficients]) press(node, EITHER);
  const reductions = new Map<NodeId, Reduction & { sign: 1 | -1 }>();
  const above = new Set(all.keys());
  for (const node of graph.reachable([...pressures.keys()], ON_VARIABLES))
    if (graph.args[node].some((argument) => above.has(argument))) above.add(node);
  for (const node of [...above].sort((a, b) => b - a)) {
    const [bits, reduction] = [pressures.get(node), all.get(node)];
    if (bits === undefined) continue;
    if (!reduction) graph.args[node].forEach((each, k) => press(each, pressureOn(cells, node, k, bits, all)));
    else if (bits === EITHER || (bits === UP && reduction.kind === "max")) return null;
    else reductions.set(node, { ...reduction, sign: bits === DOWN ? 1 : -1 });
  }
  const isTaken = ({ kind, template, length, sign }: Reduction & { sign: 1 | -1 }): boolean =>
    kind === "max" ||
    (hasPlainSplines(graph, template) &&
      graph.reachable([template], ON_VARIABLES).filter((node) => graph.kind[node] === "variable").length <=
        MOST_VARIABLES &&
      partsOf(cells, template, length, sign) !== null);
  return [...reductions.values()].every(isTaken) ? { cells, reductions } : null;
}
