import type { NodeId } from "../../expression/graph.ts";
import { counted, LimitRefusal } from "../errors.ts";
import { grouped } from "../limits.ts";
import type { Expression, Interval, Shaped } from "../syntax/tree.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandRange } from "./counters.ts";
import { expandValue } from "./expressions.ts";
import type { Table } from "./table.ts";

/** The subscripts of a new array, which must fit, with the `used` scalars before it, within a limit. */
export function expandShape(
  on: Expansion,
  shaped: Shaped,
  frame: Frame,
  used: number,
  limit: number,
  noun: string,
): Omit<Table, "nodes"> {
  const firstSubscripts: number[] = [];
  const shape: number[] = [];
  let size = 1;
  for (let axis = 0; axis < shaped.dimensions.length; axis++) {
    const { first, length } = expandRange(on, shaped.dimensions[axis], frame);
    if (length === 0) throw on.refuse(shaped.dimensions[axis], `is empty, so ${shaped.name} would have no entries.`);
    firstSubscripts.push(first);
    shape.push(length);
    size *= length;
  }
  const total = used + size;
  if (total > limit) {
    throw new LimitRefusal(
      shaped,
      `${on.source.quote(shaped)} makes ${grouped(total)} ${noun}, past the limit of ${grouped(limit)}.`,
    );
  }
  return { firstSubscripts, shape };
}

/** One node for each of `count` scalars, from one for all or from a list. */
export function expandForEach(on: Expansion, expression: Expression, frame: Frame, count: number): readonly NodeId[] {
  const value = expandValue(on, expression, frame);
  if (typeof value === "number") return count === 1 ? [value] : new Array<NodeId>(count).fill(value);
  if (value.nodes.length !== count) {
    throw on.refuse(
      expression,
      `has ${counted(value.nodes.length, "entry", "entries")} for ${counted(count, "scalar")}. Give one for each, or one number for all.`,
    );
  }
  return value.nodes;
}

/** Refuses the ends that an interval gives the scalars `names`, if they leave one empty or could be misread. */
export function checkBounds(
  on: Expansion,
  interval: Interval,
  names: readonly string[],
  low: readonly number[],
  high: readonly number[],
): void {
  if (names.length === 2 && interval.low.kind === "list" && interval.high.kind === "list") {
    const constraints = names.map((name, i) => `"${low[i]} <= ${name} <= ${high[i]}"`).join(" and ");
    const cure = `Write the bounds as constraints, such as ${constraints}, or give each name its own interval.`;
    throw on.refuse(interval, `is ambiguous: it could be the lows and the highs, or two intervals. ${cure}`);
  }
  for (let i = 0; i < low.length; i++) {
    if (low[i] > high[i] || low[i] === Infinity || high[i] === -Infinity)
      throw on.refuse(
        interval,
        `is empty: ${names[i]} cannot run from ${low[i]} up to ${high[i]}. Put the lower end first.`,
      );
  }
}
