import type { NodeId } from "../../expression/graph.ts";
import { counted, LimitRefusal, type Span } from "../errors.ts";
import { grouped } from "../limits.ts";
import type { Expression, Interval, Shaped } from "../syntax/tree.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandRange, expandValue } from "./expressions.ts";
import type { Table } from "./table.ts";

/** Turns a node into its number, or refuses it. */
export type NumberReader = (node: NodeId, span: Span) => number;

/** The subscripts of a new array, which must fit, with the `used` scalars before it, within a limit. */
export function expandShape(
  on: Expansion,
  shaped: Shaped,
  frame: Frame,
  used: number,
  limit: number,
  noun: string,
): Omit<Table, "nodes"> {
  const ranges = shaped.dimensions.map((dimension) => {
    const range = expandRange(on, dimension, frame);
    if (range.length === 0) throw on.refuse(dimension, `is empty, so ${shaped.name} would have no entries.`);
    return range;
  });
  const total = used + ranges.reduce((size, { length }) => size * length, 1);
  if (total > limit) {
    throw new LimitRefusal(
      shaped,
      `${on.source.quote(shaped)} makes ${grouped(total)} ${noun}, past the limit of ${grouped(limit)}.`,
    );
  }
  return { firstSubscripts: ranges.map(({ first }) => first), shape: ranges.map(({ length }) => length) };
}

/** One number for each of `count` scalars, from one for all or from a list. */
export function expandForEach(
  on: Expansion,
  expression: Expression,
  frame: Frame,
  count: number,
  read: NumberReader,
): number[] {
  const value = expandValue(on, expression, frame);
  if (typeof value === "number") return new Array<number>(count).fill(read(value, expression));
  if (value.nodes.length !== count) {
    throw on.refuse(
      expression,
      `has ${counted(value.nodes.length, "entry", "entries")} for ${counted(count, "scalar")}. Give one for each, or one number for all.`,
    );
  }
  return value.nodes.map((node) => read(node, expression));
}

/** The ends of an interval for each of the scalars `names`. */
export function expandBounds(
  on: Expansion,
  interval: Interval,
  frame: Frame,
  names: readonly string[],
  read: NumberReader,
): { low: number[]; high: number[] } {
  const low = expandForEach(on, interval.low, frame, names.length, read);
  const high = expandForEach(on, interval.high, frame, names.length, read);
  if (names.length === 2 && interval.low.kind === "list" && interval.high.kind === "list") {
    const constraints = names.map((name, i) => `"${low[i]} <= ${name} <= ${high[i]}"`).join(" and ");
    const cure = `Write the bounds as constraints, such as ${constraints}, or give each name its own interval.`;
    throw on.refuse(interval, `is ambiguous: it could be the lows and the highs, or two intervals. ${cure}`);
  }
  const empty = low.findIndex((end, i) => end > high[i] || end === Infinity || high[i] === -Infinity);
  if (empty >= 0) {
    throw on.refuse(
      interval,
      `is empty: ${names[empty]} cannot run from ${low[empty]} up to ${high[empty]}. Put the lower end first.`,
    );
  }
  return { low, high };
}
